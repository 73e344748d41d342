// SPDX-License-Identifier: GPL-3.0-or-later
// Where a script waits: pauses, and questions whose answers are checked and scored.
#ifndef REGRETLAB_SHELL_STOPS_H
#define REGRETLAB_SHELL_STOPS_H

#include "shell/shell.h"

/* A question's answer is in the top frame by now. Without a prompt, it is simply told. */
void stop_script(shell *sh, waiting wait);
/* 1/3, 0.33, 33% and "548 mbb/hand" are all numbers. */
bool parse_guess(const char *text, double *number);
bool is_guess(const shell *sh, const char *line);
/* An empty line passes the question over. One that is no guess is asked again. */
void take_guess(shell *sh, const char *line);
/* As the top frame ends. */
void report_score(shell *sh);
/* The lesson that was last left unfinished: its file, for the caller to free, or NULL. */
char *read_bookmark(size_t *stops, rgl_buffer *marks);

#endif
