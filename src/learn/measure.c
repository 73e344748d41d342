// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/measure.h"

#include <math.h>
#include <stdlib.h>

rgl_assessment rgl_assess_average(rgl_solver *solver)
{
    if (solver->tally.iteration == 0)
        return rgl_assess_plan(&solver->evaluator, solver->plan);
    if (solver->settings.sampling) { /* its sums are right only within each state */
        rgl_average_policies(solver, solver->evaluator.spare);
        rgl_policies_to_plan(&solver->evaluator, solver->evaluator.spare, solver->evaluator.spare);
        return rgl_assess_plan(&solver->evaluator, solver->evaluator.spare);
    }
    const double weight = solver->tally.weight;
    for (size_t i = 0; i < solver->game->sequences; i++)
        solver->evaluator.spare[i] = solver->plan_sum[i] / weight;
    return rgl_assess_plan(&solver->evaluator, solver->evaluator.spare);
}

double rgl_solver_exploitability(rgl_solver *solver)
{
    return rgl_assess_average(solver).exploitability;
}

double rgl_solver_value(rgl_solver *solver)
{
    return rgl_assess_average(solver).value[0];
}

static double own_reach_sum(const rgl_solver *solver, const rgl_state *state)
{
    if (!solver->settings.sampling)
        return solver->plan_sum[rgl_action_sequence(solver->game, state->player, state->parent)];
    double sum = 0;
    for (size_t a = 0; a < state->width; a++)
        sum += solver->plan_sum[rgl_sequence(state, a)];
    return sum;
}

/* A state that its player has never led to has no average, and shows its current policy. */
static double average_of(const rgl_solver *solver, double reach, size_t sequence)
{
    return reach > 1e-280 ? solver->plan_sum[sequence] / reach : solver->policy[sequence];
}

double rgl_solver_average_policy(const rgl_solver *solver, size_t state, size_t action)
{
    const rgl_state *at = &solver->game->states.items[state];
    return average_of(solver, own_reach_sum(solver, at), rgl_sequence(at, action));
}

double rgl_solver_player_value(rgl_solver *solver, int player)
{
    return rgl_assess_average(solver).value[player - 1];
}

double rgl_solver_player_gain(rgl_solver *solver, int player)
{
    return rgl_assess_average(solver).gain[player - 1];
}

const double *rgl_current_plan(rgl_solver *solver)
{
    if (rgl_samples_a_table(solver))
        rgl_policies_to_plan(&solver->evaluator, solver->policy, solver->plan);
    return solver->plan;
}

double rgl_histories_touched(const rgl_solver *solver)
{
    const double pass = (double)(solver->game->nodes.count * solver->game->players);
    return solver->settings.sampling ? solver->tally.touched
           : pass > 0                ? pass * (double)solver->tally.iteration
                                     : (double)NAN;
}

void rgl_average_policies(const rgl_solver *solver, double *policy)
{
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        const double reach = own_reach_sum(solver, state);
        for (size_t a = 0; a < state->width; a++)
            policy[rgl_sequence(state, a)] = average_of(solver, reach, rgl_sequence(state, a));
    }
}
