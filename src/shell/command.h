// SPDX-License-Identifier: GPL-3.0-or-later
// What a command is. Its row drives parsing, help and completion.
#ifndef REGRETLAB_SHELL_COMMAND_H
#define REGRETLAB_SHELL_COMMAND_H

#include "shell/arguments.h"

enum { ANY_NUMBER = 100000 };

struct offers;

typedef struct command {
    const char *name, *usage, *summary;
    bool (*function)(shell *sh, arguments args);
    size_t least, most; /* arguments */
    const char *details;
    /* What Tab offers: words separated by spaces, and others. True if a file would do too. */
    const char *keywords;
    bool (*complete)(const struct offers *to);
    const char *alias;
    bool needs_game;
    bool needs_list;     /* of all its states */
    bool routine;        /* it prints nothing in a lesson, whose narration takes its place */
    bool always_heard;   /* even at a question that takes any guess */
    const char *example; /* it works from a fresh start */
    const char *task;    /* under which 'help' lists it */
} command;

/* A family is rows up to one without a name. */
void add_commands(shell *sh, const char *task, const command *family);
const command *find_command(const shell *sh, const char *name, rgl_error *error);
bool dispatch(shell *sh, const string_list *words);

#endif
