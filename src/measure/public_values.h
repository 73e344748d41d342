// SPDX-License-Identifier: GPL-3.0-or-later
// Exact figures from walks of the public tree. They ask for the policy as they go, and store none.
#ifndef REGRETLAB_MEASURE_PUBLIC_VALUES_H
#define REGRETLAB_MEASURE_PUBLIC_VALUES_H

#include "measure/assess.h"

bool rgl_assess_by_walk(rgl_evaluator *evaluator, const rgl_policy_source sources[2],
                        const rgl_progress *progress, rgl_assessment *result, rgl_error *error);

/* How likely play is to reach each hand's state at a decision. `by_hand` has the tree's padded
 * length. False if memory runs out. */
bool rgl_reaches_at_spot(const rgl_game *game, const rgl_policy_source sources[2],
                         const rgl_spot *spot, double *by_hand);

typedef struct rgl_public_values {
    double *values; /* the caller's, by action */
    bool then_best, with_others;

    double magnitude, own_reach;
    double *others_reach;  /* by hand */
    double *others_values; /* by action, then by hand: what they get against this one hand */
    double *memory;        /* of those two, for the caller to free */
} rgl_public_values;

bool rgl_walk_below_state(rgl_evaluator *evaluator, const rgl_policy_source sources[2],
                          size_t state, const rgl_progress *progress, rgl_public_values *found,
                          rgl_error *error);

#endif
