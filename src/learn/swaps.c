// SPDX-License-Identifier: GPL-3.0-or-later
// Internal regret at every information state.
#include "config.h"

#include "learn/solver.h"

#include "learn/swap_regret.h"

#include <math.h>

void rgl_add_swap_regrets(rgl_solver *solver, size_t player)
{
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        double *swap = &solver->swaps[solver->first_swap[i]];
        for (size_t a = 0; state->player == player && a < state->width; a++) {
            const size_t from = rgl_sequence(state, a);
            for (size_t b = 0; b < state->width; b++) {
                if (b == a)
                    continue;
                const size_t to = rgl_sequence(state, b);
                const double regret =
                    solver->policy[from] * (solver->value[to] - solver->value[from]);
                const double magnitude =
                    solver->policy[from] * (solver->magnitude[to] + solver->magnitude[from]);
                *swap = rgl_drop_rounding(*swap + regret, fabs(*swap) + magnitude);
                swap++;
            }
        }
    }
}

void rgl_swap_policies(rgl_solver *solver, size_t player)
{
    double *policy = solver->state_scratch, *scratch = policy + solver->game->widest;
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        if (state->player != player)
            continue;
        rgl_internal_policy(&solver->link, state->width, &solver->estimate[solver->first_swap[i]],
                            policy, scratch);
        for (size_t a = 0; a < state->width; a++)
            solver->policy[rgl_sequence(state, a)] = policy[a];
    }
}

void rgl_add_swap_link_errors(rgl_solver *solver)
{
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        const size_t count = rgl_internal_count(state->width), first = solver->first_swap[i];
        double *exact = solver->state_scratch, *estimated = exact + count;
        rgl_link_gradient(&solver->link, count, &solver->swaps[first], exact);
        rgl_link_gradient(&solver->link, count, &solver->estimate[first], estimated);
        solver->link_error[state->slot] += solver->kernels->distance(count, exact, estimated);
    }
}
