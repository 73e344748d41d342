// SPDX-License-Identifier: GPL-3.0-or-later
// Exact figures of a profile: values, best responses and reaches.
// They use only a solver's scratch arrays, so measuring never changes a run.
#ifndef REGRETLAB_LEARN_MEASURE_H
#define REGRETLAB_LEARN_MEASURE_H

#include "learn/solver.h"
#include "measure/assess.h"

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

#endif
