// SPDX-License-Identifier: GPL-3.0-or-later
// Splits text into commands and words. regretlab(1) has the rules.
#ifndef REGRETLAB_SHELL_LEXER_H
#define REGRETLAB_SHELL_LEXER_H

#include "lab/must.h"

typedef struct lexer {
    const char *at;
    size_t line;
    size_t command_line; /* where the last command began */
} lexer;

/* Adds the next command's words, of which there are none at the end of the text. */
bool next_command(lexer *in, string_list *words, rgl_error *error);

#endif
