// SPDX-License-Identifier: GPL-3.0-or-later
// Turning a command's words into counts, states and actions.
#ifndef REGRETLAB_SHELL_ARGUMENTS_H
#define REGRETLAB_SHELL_ARGUMENTS_H

#include "shell/shell.h"

typedef struct arguments {
    size_t count;
    char *const *words;
} arguments;

arguments skip_arguments(arguments args, size_t count);
char *join_arguments(arguments args);
/* The value in KEY=VALUE if the word has this key, and otherwise NULL. */
static inline const char *option_value(const char *word, const char *key)
{
    return rgl_option_value(word, key);
}

bool parse_count(shell *sh, const char *what, const char *text, uint64_t least, uint64_t most,
                 uint64_t *count);
/* In the current game's payoffs, or with m or mbb after it in thousandths. */
bool parse_exploitability(shell *sh, const char *what, const char *text, double *level);
/* From 2, p2 or player2, and counting from 0. SIZE_MAX if the word is none of the game's players.
 */
size_t find_player(const rgl_game *game, const char *word);
bool parse_state(shell *sh, const char *name, size_t *state);
bool parse_action(shell *sh, size_t state, const char *name, size_t *action);
/* Each fails if `what` cannot have that: a game that can be played by its rules; a list of its
 * states; and one of its histories too. They make the lists. */
bool needs_histories(shell *sh, const char *what);
bool needs_list(shell *sh, const char *what);
bool needs_tree(shell *sh, const char *what);
/* For a command that takes an excerpt of a game that is not small. */
bool list_if_small(shell *sh);

/* Also prepares the current solver. */
bool needs_features(shell *sh);

#endif
