// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/measure.h"

#include <math.h>
#include <stdlib.h>

rgl_assessment rgl_assess_plan(rgl_solver *solver, const double *plan)
{
    rgl_assessment result = {0};
    const unsigned saved = rgl_flush_subnormals();
    for (size_t player = 0; player < RGL_PLAYERS; player++) {
        const rgl_side *side = &solver->game->sides[player];
        solver->kernels->payoffs(side, plan, solver->value, solver->magnitude, 0, 1);
        double value = 0, magnitude = 0;
        for (size_t i = side->root; i < side->end; i++) {
            value += plan[i] * solver->value[i];
            magnitude += plan[i] * solver->magnitude[i];
        }
        solver->kernels->best_response(side, solver->value);
        result.value[player] = rgl_drop_rounding(value, magnitude);
        result.gain[player] =
            fmax(0, rgl_drop_rounding(solver->value[side->root] - value, magnitude));
    }
    rgl_restore_subnormals(saved);
    result.nash_conv = result.gain[0] + result.gain[1];
    result.exploitability = result.nash_conv / 2;
    return result;
}

rgl_assessment rgl_assess_average(rgl_solver *solver)
{
    if (solver->tally.iteration == 0)
        return rgl_assess_plan(solver, solver->plan);
    const double weight = solver->tally.weight;
    for (size_t i = 0; i < solver->game->sequences; i++)
        solver->spare[i] = solver->plan_sum[i] / weight;
    return rgl_assess_plan(solver, solver->spare);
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
    return solver->plan_sum[rgl_action_sequence(solver->game, state->player, state->parent)];
}

/* A state that its player has never led to has no average, and shows its current policy. */
double rgl_solver_average_policy(const rgl_solver *solver, size_t state, size_t action)
{
    const rgl_state *at = &solver->game->states.items[state];
    const double reach = own_reach_sum(solver, at);
    const size_t sequence = rgl_sequence(at, action);
    return reach > 1e-280 ? solver->plan_sum[sequence] / reach : solver->policy[sequence];
}

void rgl_average_policies(const rgl_solver *solver, double *policy)
{
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        for (size_t a = 0; a < state->width; a++)
            policy[rgl_sequence(state, a)] = rgl_solver_average_policy(solver, i, a);
    }
}

void rgl_policies_to_plan(const rgl_solver *solver, const double *policy, double *plan)
{
    for (size_t player = 0; player < RGL_PLAYERS; player++)
        solver->kernels->plan(&solver->game->sides[player], policy, plan);
}

void rgl_counterfactual_values(rgl_solver *solver, const double *policy, const double *plan)
{
    /* The regrets that the pass also works out go to a scratch array. */
    const rgl_regret_pass pass = {.policy = policy,
                                  .value = solver->value,
                                  .magnitude = solver->magnitude,
                                  .regret = solver->spare};
    for (size_t player = 0; player < RGL_PLAYERS; player++) {
        const rgl_side *side = &solver->game->sides[player];
        solver->kernels->payoffs(side, plan, solver->value, solver->magnitude, 0, 1);
        solver->kernels->regrets(side, &pass);
    }
}

bool rgl_state_reaches(const rgl_game *game, const double *policy, const double *plan,
                       double *by_state)
{
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        by_state[i] =
            game->nodes.count ? 0 : plan[rgl_action_sequence(game, state->player, state->parent)];
    }
    double *by_node = rgl_allocate(game->nodes.count, sizeof *by_node);
    if (!by_node)
        return false;
    by_node[0] = 1;
    const rgl_node *nodes = game->nodes.items;
    for (size_t node = 0; node < game->nodes.count; node++) {
        if (nodes[node].kind == RGL_DECISION)
            by_state[nodes[node].index] += by_node[node];
        for (size_t child = node + 1, move = 0; child < nodes[node].end; child = nodes[child].end)
            by_node[child] = by_node[node] * rgl_move_probability(game, node, move++, policy);
    }
    free(by_node);
    return true;
}
