// SPDX-License-Identifier: GPL-3.0-or-later
// Exact figures of any profile: its values, what best responses gain, and where it goes.
#ifndef REGRETLAB_MEASURE_ASSESS_H
#define REGRETLAB_MEASURE_ASSESS_H

#include "traverse/full.h"

typedef struct rgl_assessment {
    double value[RGL_MAX_PLAYERS];
    double gain[RGL_MAX_PLAYERS]; /* from best responding */
    double nash_conv, exploitability;
} rgl_assessment;

/* Leaves each sequence's best-response value in the evaluator. */
rgl_assessment rgl_assess_plan(rgl_evaluator *self, const double *plan);
/* How likely play is to reach each state under the policy. Without a tree, chance and the
 * opponent are unknown, and it is the player's own reach. False if memory runs out. */
bool rgl_state_reaches(const rgl_game *game, const double *policy, const double *plan,
                       double *by_state);

#endif
