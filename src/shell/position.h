// SPDX-License-Identifier: GPL-3.0-or-later
// Where the current run stands.
#ifndef REGRETLAB_SHELL_POSITION_H
#define REGRETLAB_SHELL_POSITION_H

#include "learn/view.h"
#include "shell/shell.h"

/* A sentence for people, and the status record otherwise. */
void report_position(shell *sh, const char *event);
void print_status_record(shell *sh);

/* For a run whose replay strays: the start of a sentence that says so. */
rgl_phrase why_no_replay(const run *one);

/* Each player's value and gain: as cells for programs, and as a table for people. */
void put_players(table *rows, const rgl_game *game, const rgl_assessment *scores);
void print_players(shell *sh, const rgl_game *game, const rgl_assessment *scores);

#endif
