// SPDX-License-Identifier: GPL-3.0-or-later
// The runs of a sweep that cannot be done: finding them, and saying which they are.
#ifndef REGRETLAB_COMMANDS_SWEEPING_LEFT_OUT_H
#define REGRETLAB_COMMANDS_SWEEPING_LEFT_OUT_H

#include "shell/shell.h"
#include "sweep/grid.h"

/* Before the first run, so that the user need not wait to hear of it. */
void leave_out_unsuited(grid *plan, const rgl_game *const games[]);
/* Those that the plan's obstacles, from the one at `first`, stand in the way of. */
void name_left_out(shell *sh, const grid *plan, size_t first);

#endif
