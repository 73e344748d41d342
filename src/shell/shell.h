// SPDX-License-Identifier: GPL-3.0-or-later
// The command language: one shell serves scripts, the plain prompt and the full screen.
//
// Commands come from a stack of frames: a typed line, the script that it sourced, and so on. A
// `run` is a job that its own frame waits for, while lines typed meanwhile go ahead of it.
#ifndef REGRETLAB_SHELL_SHELL_H
#define REGRETLAB_SHELL_SHELL_H

#include "base/number.h"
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
    size_t width;
    bool interactive, ascii, coloured;
} host;

typedef enum waiting { NOT_WAITING, FOR_ENTER, FOR_ANSWER } waiting;

typedef struct frame {
    char *name; /* NULL for a typed line */
    char *text;
    lexer in;
    bool root;   /* an error ends the frames down to this one */
    bool lesson; /* an interruption only pauses it */
    waiting wait;
} frame;

typedef struct job {
    run *running; /* NULL when there is no job */
    size_t depth; /* the frames that wait for it */
    uint64_t first, target;
    double until; /* negative for no target of exploitability */
    bool capped;  /* `target` is the limit on an open-ended run */
    double due;   /* when the next iteration may start, at a set pace */
} job;

typedef struct activity {
    char text[96]; /* empty when idle */
    char task[16]; /* the start of its name, to notice a new one */
    double started, pulsed;
} activity;

typedef struct shell {
    workspace lab;
    host host;
    output_format format;
    RGL_ARRAY(frame) frames;
    job job;
    rgl_progress progress;
    activity activity;
    rgl_error error;
    chart_list report;       /* shown in place of the live charts, if there are any */
    rgl_buffer last_sweep;   /* its results */
    rgl_buffer csv_header;   /* the last one printed */
    struct play_table *play; /* see play.c */
    bool quitting;
} shell;

void shell_open(shell *sh, host front, output_format format);
void shell_close(shell *sh);

/* A line from the prompt: commands, or the reply that a lesson waits for. */
void shell_type(shell *sh, const char *line);
/* Takes `text` over. A root frame is one that no command started. */
bool shell_push_text(shell *sh, const char *name, char *text, size_t first_line, bool root);
bool shell_push_file(shell *sh, const char *path, bool root);
/* Whether shell_work() has anything to do. */
bool shell_busy(const shell *sh);
/* Whether that is a command, and not the job. */
bool shell_command_ready(const shell *sh);
/* Runs one command, or a slice of the job. False if a command failed; it has said why. */
bool shell_work(shell *sh);
/* Shows a task that may take a while, and that has no progress to report. */
void shell_announce(shell *sh, const char *task);
/* Works until idle. False after a failure or an interruption. */
bool shell_drain(shell *sh);
/* Ctrl-C: ends the job, and the scripts that wait for it. */
void shell_interrupt(shell *sh);
waiting shell_waiting(const shell *sh);
const char *shell_prompt(const shell *sh);
/* Ends any lesson that is paused. False if there was none. */
bool shell_leave_lessons(shell *sh);
/* Ends the scripts in the lowest `depth` frames, down to a lesson, which pauses. */
void shell_abandon(shell *sh, size_t depth);

/* output.c. Text for people wraps to the width; in JSON it is a record of type "note". */
void say(shell *sh, const char *format, ...) RGL_PRINTF(2, 3);
void say_heading(shell *sh, const char *format, ...) RGL_PRINTF(2, 3);
/* As say(), for people only. */
void remark(shell *sh, const char *format, ...) RGL_PRINTF(2, 3);
void say_error(shell *sh, const char *message);
table new_table(const shell *sh, const char *type);
/* Also frees the table. */
void print_table(shell *sh, table *rows);
void print_charts(shell *sh, const chart *charts, size_t count);
/* "467 mbb/hand", or the bare number for a metric that is not in thousandths. */
rgl_numeral with_unit(const rgl_game *game, metric shown, double figure);

/* job.c */
bool job_advance(shell *sh);
/* Ends the job early, and says where. */
void job_stop(shell *sh);
/* Seconds until the job wants to go on, which is 0 unless it is paced. */
double job_delay(const shell *sh);

/* completion.c: what could replace `word`, given the line before it. True if a file could too. */
bool shell_complete(const shell *sh, const char *before, const char *word, string_list *matches);

/* batch.c: a host that writes to standard output, and running commands from standard input. */
typedef struct printer {
    shell *sh;
    double progress_shown;
    bool progress_on_line;
} printer;

host printer_host(printer *out, shell *sh, bool ascii);
void printer_clear_progress(printer *out);
bool run_standard_input(shell *sh);

#endif
