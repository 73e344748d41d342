// SPDX-License-Identifier: GPL-3.0-or-later
// What one state's actions are worth under a profile, and the histories that this is the sum of.
#ifndef REGRETLAB_MEASURE_STATE_VALUES_H
#define REGRETLAB_MEASURE_STATE_VALUES_H

#include "traverse/full.h"
#include "traverse/profile.h"

/* What to work out beside the counterfactual values. */
enum {
    RGL_THEN_BEST = 1, /* the player's later moves are the best ones, not the policy's */
    RGL_WITH_REACH = 2,
    RGL_WITH_HISTORIES = 4 | RGL_WITH_REACH,
};

typedef struct rgl_weighed_history {
    size_t name;           /* where its moves start in `names` */
    double chance, others; /* how likely chance and the other players are to play to it */
} rgl_weighed_history;

typedef struct rgl_state_values {
    size_t width;
    double *values, *magnitudes; /* by action; the second is the scale of the first's rounding */
    double own_reach;
    double reach; /* that of chance and the others, which the values carry */
    RGL_ARRAY(rgl_weighed_history) histories;
    rgl_buffer names;
    rgl_numbers payoffs; /* by history, then by action: what the player can expect after it */
} rgl_state_values;

/* Free the values even after a failure. `progress` may be NULL. */
bool rgl_value_state(rgl_evaluator *evaluator, const rgl_profile *profile, size_t state,
                     unsigned wanted, const rgl_progress *progress, rgl_state_values *found,
                     rgl_error *error);
void rgl_free_state_values(rgl_state_values *found);
/* How many states that has to walk through. */
size_t rgl_states_below(const rgl_game *game, size_t state);

#endif
