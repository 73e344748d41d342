// SPDX-License-Identifier: GPL-3.0-or-later
// Readline, as both interactive front ends use it: history, completion and the queue of lines.
// Readline's hooks take no context, so there is one prompt in a process.
#ifndef REGRETLAB_TUI_PROMPT_H
#define REGRETLAB_TUI_PROMPT_H

#include "shell/shell.h"

#include <stdio.h>

/* Reads inputrc and the history. Readline writes to `output`. */
void prompt_open(shell *sh, FILE *output);
void prompt_close(void);
/* Starts taking a line, through Readline's callback interface. */
void prompt_begin(void);
/* Throws away the line in hand, and any search. */
void prompt_cancel(void);
/* As if it had been typed, but not for the history. */
void prompt_queue(const char *line);
size_t prompt_queued(void);
/* The oldest line, for the caller to free, or NULL. The end of input is "quit". */
char *prompt_take(void);
const char *prompt_newest(void);
void prompt_forget_queue(void);

/* What a newcomer should type, and how to get unsaved work back. */
void greet(shell *sh, bool newcomer);

#endif
