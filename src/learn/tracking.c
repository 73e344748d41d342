// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/tracking.h"

static void add_swap_link_errors(rgl_solver *solver, size_t player)
{
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        if (state->player != player)
            continue;
        const size_t count = rgl_internal_count(state->width),
                     first = solver->targets.first_swap[i];
        double *exact = solver->state_scratch[player], *estimated = exact + count;
        solver->link.type->gradient(&solver->link, count, &solver->swaps[first], exact);
        solver->link.type->gradient(&solver->link, count, &solver->estimate[first], estimated);
        solver->link_error[state->slot] += solver->kernels->distance(count, exact, estimated);
    }
}

/* epsilon(s) += |g(R) - g(estimate)|, for the regrets that chose the policy. */
static void add_link_errors(rgl_solver *solver, size_t player)
{
    if (solver->swaps) {
        add_swap_link_errors(solver, player);
        return;
    }
    const rgl_kernels *kernels = solver->kernels;
    const rgl_side *side = &solver->game->sides[player];
    const rgl_link *link = &solver->link;
    const bool policy_is_gradient = link->type->gradient_is_policy && !solver->tables.is_locked;
    link->type->gradients(
        link, &(rgl_link_pass){kernels, side, solver->target, .result = solver->evaluator.value});
    if (!policy_is_gradient)
        link->type->gradients(link, &(rgl_link_pass){kernels, side, solver->estimate,
                                                     .result = solver->evaluator.spare});
    kernels->state_distances(side, solver->evaluator.value,
                             policy_is_gradient ? solver->tables.policy : solver->evaluator.spare,
                             solver->link_error);
}

/* Gives the cell after the last one that it added to. */
static double *add_profiles(const rgl_solver *solver, size_t player, double weight, double *cell)
{
    const rgl_state *state = &solver->game->states.items[rgl_matrix_state(solver->game, player)];
    const bool last = player + 1 == solver->game->players;
    for (size_t a = 0; a < state->width; a++) {
        const double share = weight * solver->tables.policy[rgl_sequence(state, a)];
        if (last)
            *cell++ += share;
        else
            cell = add_profiles(solver, player + 1, share, cell);
    }
    return cell;
}

void rgl_plan_tracking(rgl_solver *solver)
{
    /* In turn, only player 1 learns against the profile that the iteration started with. */
    size_t against_start = solver->settings.update == RGL_ALTERNATING ? 1 : solver->game->players;
    if (solver->algorithm->face)
        against_start = 0;
    solver->summed = solver->play.earned ? rgl_summed_players(solver->game) : 0;
    if (against_start < solver->summed && solver->settings.bounds == RGL_OFF)
        solver->summed = 0;
    solver->overheard = rgl_min_size(against_start, solver->summed);
}

void rgl_sum_offered(rgl_solver *solver, size_t player)
{
    solver->kernels->accumulate(&solver->game->sides[player], solver->weight,
                                solver->evaluator.value, solver->play.offered);
}

/* Four sums, so that no addition waits for the one before it. */
double rgl_expected_payoff(const rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    const double *plan = solver->tables.plan, *value = solver->evaluator.value;
    double sums[4] = {0};
    size_t i = side->root;
    for (; i + 4 <= side->end; i += 4) {
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++)
            sums[k] += plan[i + k] * value[i + k];
    }
    double sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    for (; i < side->end; i++)
        sum += plan[i] * value[i];
    return sum;
}

static void sum_by_own_pass(rgl_solver *solver, size_t player)
{
    rgl_immediate_payoffs(&solver->evaluator, player, solver->tables.plan, 0, 1);
    if (solver->play.offered)
        rgl_sum_offered(solver, player);
    rgl_sum_earned(solver, player, rgl_expected_payoff(solver, player));
}

void rgl_track_play(rgl_solver *solver, size_t player)
{
    if (solver->link_error && solver->link.type->gradient)
        add_link_errors(solver, player);
    if (solver->joint && player == 0)
        add_profiles(solver, 0, solver->weight, solver->joint);
    if (player >= solver->overheard && player < solver->summed)
        sum_by_own_pass(solver, player);
}
