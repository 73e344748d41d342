// SPDX-License-Identifier: GPL-3.0-or-later
// Exact figures of a profile: values, best responses and reaches.
// They use only a solver's scratch arrays, so measuring never changes a run.
#ifndef REGRETLAB_LEARN_MEASURE_H
#define REGRETLAB_LEARN_MEASURE_H

#include "learn/solver.h"

typedef struct rgl_assessment {
    double value[RGL_MAX_PLAYERS];
    double gain[RGL_MAX_PLAYERS]; /* from best responding */
    double nash_conv, exploitability;
} rgl_assessment;

/* Leaves each sequence's best-response value in solver->value. */
rgl_assessment rgl_assess_plan(rgl_solver *solver, const double *plan);
rgl_assessment rgl_assess_average(rgl_solver *solver);

static inline double rgl_policy(const rgl_solver *solver, bool average, size_t state, size_t action)
{
    return (average ? rgl_solver_average_policy : rgl_solver_current_policy)(solver, state, action);
}

/* Sampling leaves solver->plan behind, so this brings it up to date. */
const double *rgl_current_plan(rgl_solver *solver);
/* Histories visited. A full pass visits them all, for each player. NaN without a tree. */
double rgl_histories_touched(const rgl_solver *solver);
/* Fills an array by sequence. */
void rgl_average_policies(const rgl_solver *solver, double *policy);
void rgl_policies_to_plan(const rgl_solver *solver, const double *policy, double *plan);
/* Replaces the player's part of the policy by a pure best response to the plan. */
void rgl_best_response(rgl_solver *solver, size_t player, const double *plan, double *policy);
/* Leaves in solver->value each sequence's counterfactual value under the policy and its plan. */
void rgl_counterfactual_values(rgl_solver *solver, const double *policy, const double *plan);
/* How likely play is to reach each state under the policy. Without a tree, chance and the
 * opponent are unknown, and it is the player's own reach. False if memory runs out. */
bool rgl_state_reaches(const rgl_game *game, const double *policy, const double *plan,
                       double *by_state);

#endif
