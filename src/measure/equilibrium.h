// SPDX-License-Identifier: GPL-3.0-or-later
// An equilibrium of a two-player constant-sum game, by linear programming.
#ifndef REGRETLAB_MEASURE_EQUILIBRIUM_H
#define REGRETLAB_MEASURE_EQUILIBRIUM_H

#include "traverse/full.h"

enum { RGL_MOST_SOLVED_ACTIONS = 100000, RGL_MOST_SOLVED_PAYOFFS = 1000000 };

/* Fails for another kind of game, or one that is too large, and says what to do instead. */
bool rgl_can_solve(const rgl_game *game, rgl_error *error);
/* Replaces a guess in `policy` by an equilibrium, which is uniform where a player's own moves never
 * lead. Any guess will do, and a good one saves time. One thread at a time may call it. */
bool rgl_find_equilibrium(rgl_evaluator *evaluator, double *policy, const rgl_progress *progress,
                          rgl_error *error);

#endif
