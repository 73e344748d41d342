// SPDX-License-Identifier: GPL-3.0-or-later
// CFR (Zinkevich et al., 2007), with the estimator and the link of f-RCFR (D'Orazio et al., 2020).
#include "config.h"

#include "learn/iterate.h"

#include "learn/swap_regret.h"
#include "learn/variants.h"

void rgl_iterate(rgl_solver *solver)
{
    rgl_estimator *estimator = &solver->estimator;
    for (size_t first = 0, end; first < RGL_PLAYERS; first = end) {
        end = first + rgl_players_in_turn(solver);
        for (size_t player = first; player < end; player++)
            rgl_observe(solver, player);
        rgl_estimator_fit(&estimator, 1, first, end, solver->fit_scratch);
        for (size_t player = first; player < end; player++)
            rgl_respond(solver, player);
    }
    rgl_count_iteration(solver);
}

/* Counterfactual values against the opponent's plan, then regrets, then the average. */
void rgl_observe(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    const uint64_t t = solver->tally.iteration + 1;
    const rgl_regret_pass pass = {
        .policy = solver->policy,
        .value = solver->value,
        .magnitude = solver->magnitude,
        .instant = solver->instant,
        .regret = solver->regret,
        .predicted = solver->predicted,
        .discount = rgl_variant_discount(&solver->settings, t),
    };
    solver->kernels->payoffs(side, solver->plan, solver->value, solver->magnitude);
    solver->kernels->regrets(side, &pass);
    if (solver->swaps)
        rgl_add_swap_regrets(&solver->targets, player, &pass, solver->swaps);
    solver->kernels->accumulate(side, rgl_variant_weight(&solver->settings, t), solver->plan,
                                solver->plan_sum);
    solver->estimator.iteration = t - 1;
    solver->estimator.discount = pass.discount;
}

void rgl_respond(rgl_solver *solver, size_t player)
{
    solver->tally.error[player] = rgl_estimator_finish(&solver->estimator, player);
    rgl_decide(solver, player);
}

static void apply_locks(rgl_solver *solver, size_t player)
{
    const rgl_locks *locks = solver->locks;
    for (size_t i = 0; i < locks->states.count; i++) {
        const rgl_lock *lock = &locks->states.items[i];
        const rgl_state *state = &solver->game->states.items[lock->state];
        for (size_t a = 0; state->player == player && a < state->width; a++)
            solver->policy[rgl_sequence(state, a)] = locks->probabilities.items[lock->first + a];
    }
}

/* The policy comes from the estimate alone. */
void rgl_decide(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    if (solver->swaps)
        rgl_swap_policies(&solver->targets, player, &solver->link, solver->estimate, solver->policy,
                          solver->state_scratch);
    else
        solver->kernels->policy(side, &solver->link, solver->estimate, solver->policy);
    if (solver->locks)
        apply_locks(solver, player);
    solver->kernels->plan(side, solver->policy, solver->plan);
}

void rgl_count_iteration(rgl_solver *solver)
{
    rgl_tally *tally = &solver->tally;
    tally->weight += rgl_variant_weight(&solver->settings, ++tally->iteration);
    tally->cumulative_error += tally->error[0] + tally->error[1];
}
