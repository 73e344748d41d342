// SPDX-License-Identifier: GPL-3.0-or-later
// CFR (Zinkevich et al., 2007), with the estimator and the link of f-RCFR (D'Orazio et al., 2020).
#include "config.h"

#include "learn/iterate.h"

#include "base/random.h"
#include "kernels/portable.h"
#include "learn/sampling.h"
#include "learn/swap_regret.h"
#include "learn/variants.h"

#include <string.h>

void rgl_iterate(rgl_solver *solver)
{
    rgl_begin_iteration(solver);
    for (size_t first = 0, end; first < solver->game->players; first = end) {
        end = first + rgl_players_in_turn(solver);
        for (size_t player = first; player < end; player++) {
            if (solver->settings.sampling) {
                rgl_sample_regrets(solver, player);
                continue;
            }
            rgl_find_payoffs(solver, player, 0, 1);
            rgl_observe(solver, player);
        }
        rgl_estimator_fit(&solver->estimator, first, end, solver->work.scratch);
        for (size_t player = first; player < end; player++)
            rgl_respond(solver, player);
    }
    rgl_end_iteration(solver);
}

void rgl_begin_iteration(rgl_solver *solver)
{
    solver->estimator.iteration = solver->tally.iteration;
    solver->estimator.discount =
        rgl_variant_discount(&solver->settings, solver->tally.iteration + 1);
    solver->weight = rgl_variant_weight(&solver->settings, solver->tally.iteration + 1);
}

/* What each action earns at once, against the others' plans. */
void rgl_find_payoffs(rgl_solver *solver, size_t player, size_t part, size_t parts)
{
    const bool sparse =
        rgl_immediate_payoffs(&solver->evaluator, player, solver->plan, part, parts);
    if (part == 0)
        solver->sparse[player] = sparse;
}

/* Each sequence also pays mu (anchor - plan), which damps the cycles of the current policy. */
static void pull_towards_anchor(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    solver->kernels->pull(side, solver->settings.mu, solver->anchor, solver->plan,
                          solver->evaluator.value, solver->evaluator.magnitude);
    solver->sparse[player] = false;
}

/* Counterfactual values, then regrets, then the average. */
void rgl_observe(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    if (solver->anchor)
        pull_towards_anchor(solver, player);
    const rgl_regret_pass pass = {
        .policy = solver->policy,
        .value = solver->evaluator.value,
        .magnitude = solver->evaluator.magnitude,
        .instant = solver->instant,
        .regret = solver->regret,
        .predicted = solver->predicted,
        .changed = solver->changed,
        .discount = solver->estimator.discount,
        .sparse = solver->sparse[player],
    };
    solver->kernels->regrets(side, &pass);
    if (solver->swaps)
        rgl_add_swap_regrets(&solver->targets, player, &pass, solver->swaps);
    solver->kernels->accumulate(side, solver->weight, solver->plan, solver->plan_sum);
}

void rgl_respond(rgl_solver *solver, size_t player)
{
    if (rgl_samples_a_table(solver)) {
        rgl_update_sampled_states(solver, player);
        if (solver->tally.iteration == 0)
            rgl_decide(solver, player, NULL);
        return;
    }
    solver->tally.error[player] = rgl_estimator_finish(&solver->estimator, player);
    /* A random first policy goes even where no regret has changed. */
    rgl_decide(solver, player, solver->tally.iteration ? solver->changed : NULL);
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
void rgl_decide(rgl_solver *solver, size_t player, const bool *changed)
{
    const rgl_side *side = &solver->game->sides[player];
    if (solver->swaps)
        rgl_swap_policies(&solver->targets, player, &solver->link, solver->estimate, solver->policy,
                          solver->state_scratch[player]);
    else if (rgl_samples_a_table(solver))
        rgl_sampled_policies(solver, player);
    else
        rgl_link_policies(
            &solver->link,
            &(rgl_link_pass){solver->kernels, side, solver->estimate, changed, solver->policy},
            solver->evaluator.spare + side->root);
    if (solver->locks)
        apply_locks(solver, player);
    solver->kernels->plan(side, solver->policy, solver->plan);
}

/* Uniform over the policies of each state. */
void rgl_draw_first_policy(rgl_solver *solver)
{
    uint64_t stream = rgl_random_stream(solver->settings.seed, UINT64_MAX / 2);
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        double sum = 0;
        for (size_t a = 0; a < state->width; a++)
            sum += solver->policy[rgl_sequence(state, a)] =
                1e-9 - rgl_log(1 - rgl_random_fraction(&stream));
        for (size_t a = 0; a < state->width; a++)
            solver->policy[rgl_sequence(state, a)] /= sum;
    }
    for (size_t player = 0; player < solver->game->players; player++) {
        if (solver->locks)
            apply_locks(solver, player);
        solver->kernels->plan(&solver->game->sides[player], solver->policy, solver->plan);
    }
}

void rgl_end_iteration(rgl_solver *solver)
{
    rgl_tally *tally = &solver->tally;
    tally->iteration++;
    if (solver->anchor && tally->iteration % solver->settings.period == 0)
        memcpy(solver->anchor, solver->plan, solver->game->sequences * sizeof *solver->plan);
    tally->weight += solver->weight;
    tally->cumulative_error += rgl_solver_error(solver);
}
