// SPDX-License-Identifier: GPL-3.0-or-later
// Where a script waits: pauses, and questions whose answers are checked and scored.
#ifndef REGRETLAB_SHELL_STOPS_H
#define REGRETLAB_SHELL_STOPS_H

#include "shell/shell.h"

#include <string.h>

/* A question's answer is in the top frame by now. Without a prompt, it is simply told. */
void stop_script(shell *sh, waiting wait);
/* 1/3, 0.33, 33% and "548 mbb/hand" are all numbers. */
bool parse_guess(const char *text, double *number);
bool is_guess(const question *asked, const char *line);
bool is_right(const question *asked, const char *line);

static inline bool is_withheld(const question *asked)
{
    return asked->answer && strcmp(asked->answer, WITHHELD) == 0;
}

/* An empty line passes the question over. One that is no guess is asked again, and the first wrong
 * one gets a hint and another try. */
void take_guess(shell *sh, const char *line);
/* The question that waits beneath the running command, or NULL. */
const question *open_question(const shell *sh);
void put_question(shell *sh, const question *asked);
void repeat_question(shell *sh);
/* As the top frame ends. */
void report_score(shell *sh);
size_t count_marked(const frame *script, int mark);
/* The questions that were answered rightly, wrongly or not at all. */
size_t count_scored(const frame *script);

#endif
