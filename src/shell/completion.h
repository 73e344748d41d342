// SPDX-License-Identifier: GPL-3.0-or-later
// What Tab offers. Readline's side of it is in tui/prompt.c.
#ifndef REGRETLAB_SHELL_COMPLETION_H
#define REGRETLAB_SHELL_COMPLETION_H

#include "shell/shell.h"

typedef struct offers {
    const shell *sh;
    const string_list *before; /* the command's earlier words, from its name on */
    const char *word, *previous;
    string_list *matches;
} offers;

/* Each offers what starts with the word. */
void offer(const offers *to, const char *candidate);
void offer_joined(const offers *to, const char *first, const char *joint, const char *second);
void offer_words(const offers *to, const char *prefix, const char *joint, rgl_words words);
void offer_list(const offers *to, const char *spaced);
void offer_states(const offers *to);
/* Attributes, at the end of a formula that starts so many bytes into the word. */
void offer_formulas(const offers *to, size_t start);
void offer_games(const offers *to, const char *prefix);

/* For the rows of commands. */
bool complete_state(const offers *to);
bool complete_run(const offers *to);
bool complete_policy(const offers *to);
/* Files alone, until the word starts like another policy's name. */
bool complete_policy_file(const offers *to);
bool complete_file(const offers *to);

/* What could replace `word`, given the line before it. True if a file could too. */
bool shell_complete(const shell *sh, const char *before, const char *word, string_list *matches);

#endif
