// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/measure.h"

#include <math.h>
#include <stdlib.h>

rgl_assessment rgl_assess_plan(rgl_solver *solver, const double *plan)
{
    rgl_assessment result = {0};
    const unsigned saved = rgl_flush_subnormals();
    for (size_t player = 0; player < solver->game->players; player++) {
        const rgl_side *side = &solver->game->sides[player];
        rgl_immediate_payoffs(solver, player, plan, 0, 1);
        double value = 0, magnitude = 0;
        for (size_t i = side->root; i < side->end; i++) {
            value += plan[i] * solver->value[i];
            magnitude += plan[i] * solver->magnitude[i];
        }
        solver->kernels->best_response(side, solver->value);
        result.value[player] = rgl_drop_rounding(value, magnitude);
        result.gain[player] =
            fmax(0, rgl_drop_rounding(solver->value[side->root] - value, magnitude));
        result.nash_conv += result.gain[player];
    }
    rgl_restore_subnormals(saved);
    result.exploitability = result.nash_conv / (double)solver->game->players;
    return result;
}

rgl_assessment rgl_assess_average(rgl_solver *solver)
{
    if (solver->tally.iteration == 0)
        return rgl_assess_plan(solver, solver->plan);
    if (solver->settings.sampling) { /* its sums are right only within each state */
        rgl_average_policies(solver, solver->spare);
        rgl_policies_to_plan(solver, solver->spare, solver->spare);
        return rgl_assess_plan(solver, solver->spare);
    }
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
        rgl_policies_to_plan(solver, solver->policy, solver->plan);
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

void rgl_policies_to_plan(const rgl_solver *solver, const double *policy, double *plan)
{
    for (size_t player = 0; player < solver->game->players; player++)
        solver->kernels->plan(&solver->game->sides[player], policy, plan);
}

void rgl_best_response(rgl_solver *solver, size_t player, const double *plan, double *policy)
{
    const rgl_side *side = &solver->game->sides[player];
    rgl_immediate_payoffs(solver, player, plan, 0, 1);
    solver->kernels->best_response(side, solver->value);
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        size_t best = 0;
        for (size_t a = 0; state->player == player && a < state->width; a++)
            best = solver->value[rgl_sequence(state, a)] > solver->value[rgl_sequence(state, best)]
                       ? a
                       : best;
        for (size_t a = 0; state->player == player && a < state->width; a++)
            policy[rgl_sequence(state, a)] = a == best;
    }
}

void rgl_counterfactual_values(rgl_solver *solver, const double *policy, const double *plan)
{
    /* The regrets that the pass also works out go to a scratch array. */
    const rgl_regret_pass pass = {.policy = policy,
                                  .value = solver->value,
                                  .magnitude = solver->magnitude,
                                  .regret = solver->spare};
    for (size_t player = 0; player < solver->game->players; player++) {
        const rgl_side *side = &solver->game->sides[player];
        rgl_immediate_payoffs(solver, player, plan, 0, 1);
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
