// SPDX-License-Identifier: GPL-3.0-or-later
// The shell's state. One shell serves scripts, the plain prompt and the full screen.
//
// Commands come from a stack of frames: a typed line, the script that it sourced, and so on. A
// `run` is a job that its own frame waits for, while lines typed meanwhile go ahead of it.
#ifndef REGRETLAB_SHELL_SHELL_H
#define REGRETLAB_SHELL_SHELL_H

#include "chart/chart.h"
#include "lab/label.h"
#include "lab/workspace.h"
#include "shell/lexer.h"
#include "shell/table.h"

typedef enum line_style {
    LINE_PLAIN,
    LINE_HEADING,
    LINE_ECHO, /* a command, as typed */
    LINE_ERROR,
    LINE_ASIDE, /* for people, while standard output carries CSV */
} line_style;

/* What a front end provides. */
typedef struct host {
    void *context;
    void (*write)(void *context, line_style style, const char *line);
    /* Called often during long work, to show the shell's activity and take keys. */
    void (*pulse)(void *context);
    /* Opens the state browser. NULL unless there is a full screen, with live charts. */
    void (*browse)(void *context, const char *pattern);
    /* Empties the output pane. NULL where there is none. */
    void (*clear)(void *context);
    size_t width;
    bool interactive, ascii, coloured;
} host;

typedef enum waiting { NOT_WAITING, FOR_ENTER, FOR_ANSWER } waiting;

/* A stop is a question or a pause. Each that a lesson has reached has one of these marks. */
enum {
    UNMARKED = '.',
    RIGHT = 'r',
    WRONG = 'w',
    PASSED_OVER = '-',
    HANDED_IN = 'h',
    LEFT_OPEN = 'o'
};

#define WITHHELD "?"

/* What a script asked last. */
typedef struct question {
    char *source, *text; /* before and after its live numbers are filled in */
    char *answer; /* NULL if any guess will do; WITHHELD in an exercise that was handed out */
    char *why, *hint;
    size_t place; /* among the script's questions that have an answer, from 1 */
    bool was_missed;
    string_list choices; /* none for a number */
    double number, tolerance;
} question;

typedef RGL_ARRAY(question) question_list;

typedef struct frame {
    char *name; /* NULL for a typed line */
    char *text;
    lexer in;
    bool root;    /* an error ends the frames down to this one */
    bool lesson;  /* an interruption only pauses it */
    bool borrows; /* its settings are not the user's own */
    waiting wait;
    size_t stops, replayed; /* those reached, and those to pass in silence */
    size_t questions;
    rgl_buffer marks;
    question asked;
} frame;

/* What the user had chosen when a lesson or the demo began to change it. */
typedef struct own_choices {
    bool kept;
    rgl_settings settings;
    double pace;
    size_t plots[MOST_PLOTS], plot_count; /* 0 if they have chosen others since */
} own_choices;

typedef struct job {
    run *running; /* NULL when there is no job */
    size_t depth; /* the frames that wait for it */
    uint64_t first, target;
    metric aim;
    double until;      /* negative for no target of exploitability */
    bool blames_locks; /* it has said so */
    bool capped;       /* `target` is the limit on an open-ended run */
    double due;        /* when the next iteration may start, at a set pace */
} job;

typedef struct activity {
    char text[96]; /* empty when idle */
    char task[16]; /* the start of its name, to notice a new one */
    double started, pulsed;
} activity;

typedef struct ranked_run {
    char *game;
    uint64_t identity; /* of the game; 0 if the results do not say */
    rgl_settings settings;
    uint64_t iterations;
    double exploitability;
} ranked_run;

typedef struct shell shell;

/* A command that goes on asking, and takes each answer as if it were a command. */
typedef struct dialogue {
    const char *prompt;
    bool (*claims)(const shell *sh, const char *line);
    bool (*answer)(shell *sh, const char *line);
    /* Fails, for a word that is neither an answer nor a command. */
    bool (*refuse)(shell *sh, const char *word);
    void (*list_answers)(const shell *sh, string_list *names);
    void (*end)(void *state);
} dialogue;

struct shell {
    RGL_ARRAY(struct command) commands;
    /* Those since release 2, with spaces between. They take no abbreviation from an older one. */
    const char *newer_commands;
    /* Hears a line that fits no command. It may fail with the error that it finds. */
    bool (*mend)(shell *sh, size_t count, char *const *words);
    workspace lab;
    own_choices own;
    host host;
    output_format format;
    RGL_ARRAY(frame) frames;
    job job;
    rgl_progress progress;
    activity activity;
    rgl_error error;
    chart_list report;             /* exported in place of the live charts, if there are any */
    chart_list preview;            /* of a sweep that is under way */
    RGL_ARRAY(ranked_run) ranking; /* the last one, by game */
    setting_mask just_set;    /* a bit for each setting that was set since the run last moved */
    string_list inputs;       /* the files that commands have read */
    rgl_buffer csv_header;    /* the last one printed */
    const dialogue *dialogue; /* NULL unless one is open */
    void *dialogue_state;
    question_list *key; /* NULL, or it takes over each question that has an answer */
    bool muted;         /* only errors are printed */
    bool quitting;
};

#define FAIL(sh, ...) RGL_FAIL(&(sh)->error, __VA_ARGS__)

static inline const rgl_game *current_game(const shell *sh)
{
    return sh->lab.current->loaded->game;
}

/* It has no commands until add_commands() gives it some. */
void shell_open(shell *sh, host front, output_format format);
void shell_close(shell *sh);
void shell_forget_ranking(shell *sh);

/* Takes `text` over. A root frame is one that no command started. */
bool shell_push_text(shell *sh, const char *name, char *text, size_t first_line, bool root);
bool shell_push_file(shell *sh, const char *path, bool root);

/* Shows a task that may take a while, and that has no progress to report. */
void shell_announce(shell *sh, const char *task);

/* False if there was none. */
bool shell_end_dialogue(shell *sh);

/* NULL if there is none. */
frame *top_frame(const shell *sh);
void pop_frame(shell *sh);
/* The lesson or demo that the running command belongs to, or NULL. */
frame *borrowing_frame(const shell *sh);
/* Whether a lesson is silently finding its place again. */
bool shell_replaying(const shell *sh);
void forget_question(question *asked);
/* Skips what is left of it. */
void finish_frame(frame *script);
waiting shell_waiting(const shell *sh);
const char *shell_prompt(const shell *sh);
/* Ends any lesson that is paused. False if there was none. */
bool shell_leave_lessons(shell *sh);
/* Ends the scripts in the lowest `depth` frames, down to a lesson, which pauses. */
void shell_abandon(shell *sh, size_t depth);

#endif
