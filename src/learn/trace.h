// SPDX-License-Identifier: GPL-3.0-or-later
// One iteration, with every number that went into the update of one state.
#ifndef REGRETLAB_LEARN_TRACE_H
#define REGRETLAB_LEARN_TRACE_H

#include "base/text.h"
#include "measure/state_values.h"
#include "traverse/sampler.h"

#include <regretlab/solver.h>

typedef struct rgl_action_trace {
    double policy, value;                /* that it played, and the counterfactual value */
    double exact_regret, instant_regret; /* they differ under sampling */
    double regret_before, regret;
    double estimate, link_output; /* NaN under internal regret */
    double new_policy;
    double average_added, average_sum, average;
} rgl_action_trace;

typedef struct rgl_trace {
    size_t state;
    uint64_t key; /* what the samples' visits call it */
    rgl_action_trace *actions;
    rgl_state_values found; /* with its histories; empty if the game below it is too large */
    double *played;         /* by sequence: the policies that the values were worked out against */
    double *values;         /* by sequence: those values, and then their magnitudes */
    double state_value, own_reach, weight;
    rgl_discount discount;
    bool sampled;
    rgl_sample_watch samples;
    /* In words: what the algorithm does to the values, if anything; what the estimate is, which
     * completes "The estimate ..."; and the link's formula. */
    rgl_phrase adjustment, estimate, link;
} rgl_trace;

/* A run is explained or inspected without its exact values, at a state with more below it. */
enum { RGL_MOST_STATES_BELOW = 50000000 };

/* Steps the solver once. It is no failure if that diverges. Free the trace even after a failure. */
bool rgl_trace_update(rgl_solver *solver, size_t state, const rgl_progress *progress,
                      rgl_trace *trace, rgl_error *error);
void rgl_free_trace(rgl_trace *trace);
/* The same step, with only its samples, if `watch` is not NULL. */
bool rgl_watch_iteration(rgl_solver *solver, rgl_sample_watch *watch, const rgl_progress *progress,
                         rgl_error *error);

#endif
