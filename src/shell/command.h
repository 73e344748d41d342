// SPDX-License-Identifier: GPL-3.0-or-later
// The command table, which drives parsing, help and completion, and what commands share.
#ifndef REGRETLAB_SHELL_COMMAND_H
#define REGRETLAB_SHELL_COMMAND_H

#include "shell/shell.h"

#define FAIL(sh, ...) RGL_FAIL(&(sh)->error, __VA_ARGS__)

typedef struct arguments {
    size_t count;
    char *const *words;
} arguments;

/* What Tab offers, besides the command's own keywords. */
typedef enum completes {
    COMPLETES_NOTHING,
    COMPLETES_GAME,
    COMPLETES_SETTING,
    COMPLETES_STATE,
    COMPLETES_FILE,
    COMPLETES_PLOT,
    COMPLETES_RUN,
    COMPLETES_SWEEP,
    COMPLETES_EXPORT,
    COMPLETES_LESSON,
    COMPLETES_TOPIC,
} completes;

enum { ANY_NUMBER = 100000 };

typedef bool command_function(shell *sh, arguments args);

typedef struct command {
    const char *name, *usage, *summary;
    command_function *function;
    size_t least, most; /* arguments */
    bool needs_game;
    completes completes;
    const char *keywords; /* separated by spaces */
    const char *details;
} command;

extern const command command_table[];
extern const size_t command_count;

const command *find_command(const char *name, rgl_error *error);
bool dispatch(shell *sh, const string_list *words);

command_function cmd_games, cmd_load, cmd_set, cmd_show, cmd_step, cmd_run, cmd_stop, cmd_back,
    cmd_goto, cmd_reset, cmd_status, cmd_bounds, cmd_states, cmd_browse, cmd_inspect, cmd_watch,
    cmd_unwatch, cmd_explain, cmd_tree, cmd_plot, cmd_runs, cmd_use, cmd_drop, cmd_sweep,
    cmd_report, cmd_export, cmd_evaluate, cmd_save, cmd_open, cmd_recover, cmd_lock, cmd_unlock,
    cmd_play, cmd_lesson, cmd_demo, cmd_say, cmd_ask, cmd_pause, cmd_source, cmd_help, cmd_quit;

/* arguments.c */
arguments skip_arguments(arguments args, size_t count);
char *join_arguments(arguments args);
/* The value in KEY=VALUE if the word has this key, and otherwise NULL. */
const char *option_value(const char *word, const char *key);
bool parse_count(shell *sh, const char *what, const char *text, uint64_t least, uint64_t most,
                 uint64_t *count);
bool parse_state(shell *sh, const char *name, size_t *state);
bool parse_action(shell *sh, size_t state, const char *name, size_t *action);
bool needs_tree(shell *sh, const char *what);

/* Whether the command comes from a lesson, whose narration leaves no room for routine remarks. */
bool in_lesson(const shell *sh);

/* paths.c. Each result is for the caller to free. */
char *expand_home(const char *path);
/* Looks in the working folder, beside the running script, and among the examples. */
char *find_input(const shell *sh, const char *path);
/* A file or folder of the examples that come with the program, or NULL. */
char *example_path(const char *name);

/* Fails if writing there would destroy work of another kind: a workspace, a sweep's results, or
 * the file of a loaded game. */
typedef enum file_kind { WORKSPACE_FILE, GAME_FILE, OTHER_FILE } file_kind;
bool may_overwrite(shell *sh, const char *path, file_kind written);

static inline const rgl_game *current_game(const shell *sh)
{
    return sh->lab.current->board->game;
}

/* cmd_games.c: a built-in game with its options, or a file. */
rgl_game *open_game(shell *sh, const char *spec);
/* cmd_settings.c: starts a new run if it must, and says so. */
bool change_run(shell *sh, const rgl_settings *settings, const rgl_locks *locks);
/* cmd_status.c: a sentence for people, and the status record otherwise. */
void report_position(shell *sh, const char *event);
/* cmd_runs.c: brings the current run's trace in line with the charts. */
void follow_plotted_state(shell *sh);
/* cmd_lessons.c: the files of the lessons, in order. */
void list_lessons(string_list *paths);
char *lesson_name(const char *path);

/* play.c. A word is a move if a hand is open and the word names a legal action. */
bool is_move(const shell *sh, const char *word);
bool make_move(shell *sh, const char *word);
/* Fails, naming the legal moves. */
bool refuse_move(shell *sh, const char *word);
void list_moves(const shell *sh, string_list *names);
/* False if there was no game in progress. */
bool leave_play(shell *sh);

#endif
