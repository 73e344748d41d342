// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/sampled.h"

#include <string.h>

#include "learn/fault.h"

bool rgl_set_up_sampler(rgl_solver *solver)
{
    if (!solver->work.sampler)
        solver->work.sampler = rgl_sampler_new(solver->game, solver->keeper != NULL);
    return solver->work.sampler != NULL;
}

static inline bool link_state(rgl_solver *solver, const rgl_link *link, rgl_place state)
{
    const double *regret =
        (solver->weighted ? solver->weighted : solver->tables.regret) + state.first;
    double *policy = solver->tables.policy + state.first, *numbers = solver->evaluator.spare;
    if (link->type->one_policy &&
        link->type->one_policy(link, state.width, state.stride, regret, policy))
        return true;
    const double scale =
        solver->weighted && !link->type->ignores_scale ? solver->shrink[state.player] : 1;
    for (size_t a = 0; a < state.width; a++)
        numbers[a] = scale * regret[a * state.stride];
    const bool valid = rgl_link_policy(link, state.width, numbers, numbers);
    for (size_t a = 0; a < state.width; a++)
        policy[a * state.stride] = numbers[a];
    return valid;
}

static inline void link_unless_locked(rgl_solver *solver, const rgl_link *link, rgl_place state)
{
    if (!rgl_is_locked(&solver->tables, state.first) && !link_state(solver, link, state))
        rgl_note_link_fault(solver, link, state.player);
}

static void renew(void *context, rgl_place state)
{
    rgl_solver *solver = context;
    link_unless_locked(solver, &solver->last_link[state.player], state);
}

/* Whether policies change even where no sample goes. */
static bool policies_drift(const rgl_solver *solver)
{
    const bool shrinks = solver->weighted && !solver->link.type->ignores_scale;
    return solver->tables.tally.iteration && rgl_samples_a_table(solver) &&
           (shrinks || solver->formulas.link_varies);
}

void rgl_sample_regrets(rgl_solver *solver, size_t player)
{
    rgl_tables *tables = &solver->tables;
    const rgl_sampling task = {
        .settings = &solver->settings,
        .iteration = tables->tally.iteration,
        .weight = solver->weight,
        .policy = tables->policy,
        .instant = solver->instant,
        .plan_sum = tables->plan_sum,
        .value = solver->evaluator.value,
        .renew = policies_drift(solver) ? renew : NULL,
        .context = solver,
        .progress = solver->estimator.progress,
        .watch = solver->watch,
    };
    const rgl_side *side = &solver->game->sides[player];
    if (!rgl_samples_a_table(solver))
        memset(&solver->instant[side->root], 0, (side->end - side->root) * sizeof *solver->instant);
    tables->tally.touched += (double)rgl_sample(solver->work.sampler, player, &task);
}

void rgl_add_sampled_regrets(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    double *regret = solver->tables.regret;
    for (size_t i = side->root; i < side->end; i++)
        regret[i] = rgl_add_regret(regret[i], solver->instant[i], solver->estimator.discount);
    rgl_take_touched(solver->work.sampler, &(const rgl_place *){NULL});
}

/* With simultaneous updates, the first player's call does the work for all. */
void rgl_update_sampled_states(rgl_solver *solver, size_t player)
{
    double *sums = solver->weighted ? solver->weighted : solver->tables.regret;
    const double scale = solver->weighted ? solver->weight : 1;
    const rgl_discount kept = solver->weighted ? (rgl_discount){1, 1} : solver->estimator.discount;
    if (solver->weighted)
        solver->shrink[player] = 1 / (solver->weight + 1);
    if (solver->formulas.link_varies)
        solver->last_link[player] = solver->link;
    const rgl_place *states;
    for (size_t k = 0, count = rgl_take_touched(solver->work.sampler, &states); k < count; k++) {
        const rgl_place state = states[k];
        for (size_t a = 0, i = state.first; a < state.width; a++, i += state.stride) {
            sums[i] = rgl_add_regret(sums[i], scale * solver->instant[i], kept);
            solver->instant[i] = 0;
        }
        link_unless_locked(solver, &solver->link, state);
    }
}

/* Where the link fails is no fault until a sample goes there, or how a run is stepped would matter.
 */
void rgl_sampled_policies(rgl_solver *solver, size_t player)
{
    solver->last_link[player] = solver->link;
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        if (state->player == player)
            link_state(
                solver, &solver->link,
                (rgl_place){state->player, state->first_sequence, state->stride, state->width});
    }
}

void rgl_unweigh_regrets(rgl_solver *solver)
{
    const double shrink = 1 / ((double)solver->tables.tally.iteration + 1);
    for (size_t player = 0; player < solver->game->players; player++)
        solver->shrink[player] = shrink;
    for (size_t i = 0; i < solver->game->sequences; i++)
        solver->tables.regret[i] = shrink * solver->weighted[i];
}
