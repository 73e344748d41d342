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

void rgl_track_play(rgl_solver *solver, size_t player)
{
    if (solver->link_error && solver->link.type->gradient)
        add_link_errors(solver, player);
    if (solver->joint && player == 0)
        add_profiles(solver, 0, solver->weight, solver->joint);
}
