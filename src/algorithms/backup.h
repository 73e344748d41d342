// SPDX-License-Identifier: GPL-3.0-or-later
// For algorithms that work out values of their own: a pass from a player's deepest states up.
#ifndef REGRETLAB_ALGORITHMS_BACKUP_H
#define REGRETLAB_ALGORITHMS_BACKUP_H

#include "algorithms/algorithm.h"

/* One state's part of the arrays by sequence. Action a is at a * stride. */
typedef struct rgl_choice {
    size_t width, stride;
    double *value;
    const double *policy;
    double magnitude; /* the scale of the values' rounding error */
} rgl_choice;

/* What the state is worth to the move that led there. It may change the state's values. */
typedef double rgl_worth(const rgl_settings *settings, rgl_choice state);

/* Adds to each of the player's values in the evaluator the worth of the states that follow it. A
 * locked state is worth what its policy gets. */
void rgl_back_up(const rgl_tables *tables, size_t player, rgl_worth *worth);

/* Leaves in the evaluator each action's value against the plans, if the best actions follow it.
 * Those that tie for the best, to within rounding, get the same value. */
void rgl_value_best_response(const rgl_tables *tables, size_t player, const double *plan);
/* It plays the first of the actions that have the largest estimate. */
extern const rgl_link rgl_greedy_link;

#endif
