// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/estimates.h"

#include "lab/must.h"
#include "learn/stepping.h"
#include "learn/view.h"

#include <stdlib.h>

double *scratch_for(const rgl_solver *solver)
{
    double *scratch = rgl_allocate_doubles(rgl_estimator_scratch(rgl_solver_estimator(solver), 1));
    if (!scratch)
        out_of_memory();
    return scratch;
}

rgl_picture picture_of(const rgl_solver *solver, size_t part)
{
    rgl_picture picture;
    double *scratch = scratch_for(solver);
    if (!rgl_solver_estimator(solver)->type->depict(rgl_solver_estimator(solver), part, &picture,
                                                    scratch))
        out_of_memory();
    free(scratch);
    return picture;
}

size_t row_of(const rgl_regression *regression, size_t state)
{
    for (size_t row = 0; row < regression->features.rows; row++) {
        if (regression->states[row] == state)
            return row;
    }
    return SIZE_MAX;
}

size_t bucket_number(const rgl_regression *regression, size_t column)
{
    return (regression->buckets ? column % regression->buckets : column) + 1;
}

double *policy_reaches(rgl_solver *solver, const double *policy)
{
    const rgl_game *game = rgl_solver_game(solver);
    double *plan = rgl_allocate_doubles(game->sequences);
    double *reaches = must_allocate(game->states.count, sizeof *reaches);
    if (!plan || !rgl_solver_open_lists(solver, "", NULL))
        out_of_memory();
    rgl_policies_to_plan(rgl_solver_evaluator(solver), policy, plan);
    if (!rgl_state_reaches(game, policy, plan, reaches))
        out_of_memory();
    free(plan);
    return reaches;
}

double *state_reaches(rgl_solver *solver, bool average)
{
    double *policy = rgl_allocate_doubles(rgl_solver_game(solver)->sequences);
    if (!policy)
        out_of_memory();
    rgl_copy_policy(solver, average, policy);
    double *reaches = policy_reaches(solver, policy);
    free(policy);
    return reaches;
}
