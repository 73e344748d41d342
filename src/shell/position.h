// SPDX-License-Identifier: GPL-3.0-or-later
// Where the current run stands.
#ifndef REGRETLAB_SHELL_POSITION_H
#define REGRETLAB_SHELL_POSITION_H

#include "shell/shell.h"

/* A sentence for people, and the status record otherwise. */
void report_position(shell *sh, const char *event);
void print_status_record(shell *sh);

/* For a run whose replay strays: the start of a sentence that says so. */
rgl_phrase why_no_replay(const run *one);

#endif
