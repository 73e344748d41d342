// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/estimates.h"

#include "lab/locks.h"
#include "lab/must.h"
#include "learn/measure.h"
#include "learn/swap_regret.h"
#include "links/links.h"

#include <stdlib.h>
#include <string.h>

double *scratch_for(const rgl_solver *solver)
{
    double *scratch = rgl_allocate_doubles(rgl_estimator_scratch(&solver->estimator, 1));
    if (!scratch)
        out_of_memory();
    return scratch;
}

rgl_picture picture_of(const rgl_solver *solver, size_t part)
{
    rgl_picture picture;
    double *scratch = scratch_for(solver);
    if (!solver->estimator.type->depict(&solver->estimator, part, &picture, scratch))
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

double *state_reaches(const rgl_solver *solver, bool average)
{
    const rgl_game *game = solver->game;
    double *policy = rgl_allocate_doubles(game->sequences),
           *plan = rgl_allocate_doubles(game->sequences);
    double *reaches = must_allocate(game->states.count, sizeof *reaches);
    if (!policy || !plan)
        out_of_memory();
    if (average)
        rgl_average_policies(solver, policy);
    else
        memcpy(policy, solver->policy, game->sequences * sizeof *policy);
    rgl_policies_to_plan(&solver->evaluator, policy, plan);
    if (!rgl_state_reaches(game, policy, plan, reaches))
        out_of_memory();
    free(policy);
    free(plan);
    return reaches;
}

double state_error(const rgl_solver *solver, size_t state)
{
    double error = 0;
    for (size_t k = 0; k < rgl_target_count(&solver->targets, state); k++) {
        const size_t at = rgl_target(&solver->targets, state, k);
        error += fabs(solver->target[at] - solver->estimate[at]);
    }
    return error;
}

/* `numbers` has room for the policy, the targets and the link's scratch. */
static void apply_link(const rgl_solver *solver, size_t state, const double *by_target,
                       double *numbers)
{
    const size_t width = rgl_game_actions(solver->game, state),
                 count = rgl_target_count(&solver->targets, state);
    for (size_t k = 0; k < count; k++)
        numbers[width + k] = by_target[rgl_target(&solver->targets, state, k)];
    if (solver->swaps)
        rgl_internal_policy(&solver->link, width, numbers + width, numbers,
                            numbers + width + count);
    else
        rgl_link_policy(&solver->link, width, numbers + width, numbers);
}

double policy_shift(const rgl_solver *solver, size_t state)
{
    if (solver->estimate == solver->target || is_locked(solver->locks, state))
        return 0;
    const size_t width = rgl_game_actions(solver->game, state);
    const size_t room = width + rgl_target_count(&solver->targets, state) +
                        (solver->swaps ? rgl_internal_scratch(width) : 0);
    double *exact = must_allocate(2 * room, sizeof *exact), *estimated = exact + room, shift = 0;
    apply_link(solver, state, solver->target, exact);
    apply_link(solver, state, solver->estimate, estimated);
    for (size_t a = 0; a < width; a++)
        shift += fabs(exact[a] - estimated[a]) / 2;
    free(exact);
    return shift;
}
