// SPDX-License-Identifier: GPL-3.0-or-later
// CFR (Zinkevich et al., 2007), with the estimator and the link of f-RCFR (D'Orazio et al., 2020).
// Start at iterate(), near the end.
#include "config.h"

#include "learn/iterate.h"

#include "algorithms/swap_regret.h"
#include "learn/decide.h"
#include "learn/sampled.h"
#include "learn/tracking.h"
#include "learn/turn.h"

#include <string.h>

static void begin_iteration(rgl_solver *solver)
{
    const rgl_algorithm *algorithm = solver->algorithm;
    const double t = (double)solver->tables.tally.iteration + 1;
    solver->estimator.iteration = solver->tables.tally.iteration;
    solver->estimator.discount =
        algorithm->discount ? algorithm->discount(&solver->settings, t) : (rgl_discount){1, 1};
    solver->weight = algorithm->weight ? algorithm->weight(&solver->settings, t) : 1;
}

/* What each action earns at once, or under sampling its regret. Threads may each take a part. */
static inline void traverse(rgl_solver *solver, size_t player, size_t part, size_t parts)
{
    if (solver->settings.sampling) {
        rgl_sample_regrets(solver, player);
        return;
    }
    const bool sparse =
        rgl_immediate_payoffs(&solver->evaluator, player, solver->tables.faced, part, parts);
    if (part == 0)
        solver->sparse[player] = sparse;
}

static void keep_for_trace(const rgl_solver *solver, const rgl_side *side)
{
    const size_t bytes = (side->end - side->root) * sizeof(double);
    memcpy(&solver->traced_value[side->root], &solver->evaluator.value[side->root], bytes);
    memcpy(&solver->traced_magnitude[side->root], &solver->evaluator.magnitude[side->root], bytes);
}

/* Counterfactual values, then regrets, then the average. */
static inline void update(rgl_solver *solver, size_t player)
{
    if (solver->settings.sampling) { /* a table waits for the link, which goes state by state */
        if (!rgl_samples_a_table(solver))
            rgl_add_sampled_regrets(solver, player);
        return;
    }
    const rgl_algorithm *algorithm = solver->algorithm;
    const rgl_tables *tables = &solver->tables;
    const rgl_side *side = &solver->game->sides[player];
    rgl_overhear_payoffs(solver, player);
    if (algorithm->adjust)
        algorithm->adjust(tables, player);
    const rgl_regret_pass pass = {
        .policy = tables->policy,
        .value = solver->evaluator.value,
        .magnitude = solver->evaluator.magnitude,
        .instant = solver->instant,
        .regret = tables->regret,
        .predicted = algorithm->predicts ? tables->score : NULL,
        .changed = solver->changed,
        .discount = solver->estimator.discount,
        .sparse = solver->sparse[player] && !algorithm->adjust,
    };
    solver->kernels->regrets(side, &pass);
    rgl_overhear_value(solver, player);
    if (solver->swaps)
        rgl_add_swap_regrets(&solver->targets, player, &pass, solver->swaps);
    solver->kernels->accumulate(side, solver->weight, tables->plan, tables->plan_sum);
    if (solver->traced_value)
        keep_for_trace(solver, side);
}

static inline void traverse_and_update(rgl_solver *solver, size_t player)
{
    traverse(solver, player, 0, 1);
    update(solver, player);
}

static inline void revise(rgl_solver *solver, size_t player)
{
    if (solver->algorithm->revise)
        solver->algorithm->revise(&solver->tables, player);
}

static inline void link(rgl_solver *solver, size_t player)
{
    rgl_tally *tally = &solver->tables.tally;
    if (rgl_samples_a_table(solver))
        rgl_update_sampled_states(solver, player);
    else
        tally->error[player] = rgl_estimator_finish(&solver->estimator, player);
    /* The first policy was not the link's, so it goes even where no regret has changed. */
    if (tally->iteration == 0)
        rgl_decide(solver, player, NULL);
    else if (!rgl_samples_a_table(solver))
        rgl_decide(solver, player, solver->formulas.link_varies ? NULL : solver->changed);
}

static void end_iteration(rgl_solver *solver)
{
    rgl_tally *tally = &solver->tables.tally;
    tally->iteration++;
    tally->weight += solver->weight;
    tally->cumulative_error += rgl_total_error(tally, solver->game->players);
    if (solver->algorithm->finish)
        solver->algorithm->finish(&solver->tables);
}

RGL_ALWAYS_INLINE void iterate(rgl_solver *const runs[], size_t count, rgl_team *team)
{
    for (size_t i = 0; i < count; i++)
        begin_iteration(runs[i]);
    rgl_turn turn = {runs, count, .players = runs[0]->game->players, .team = team};
    if (count > 1 || rgl_tracks_play(runs[0]))
        rgl_for_each_player(&turn, rgl_track_play);
    if (runs[0]->settings.update == RGL_ALTERNATING)
        turn.players = 1;
    for (; turn.first < runs[0]->game->players; turn.first += turn.players) {
        for (size_t i = 0; i < count; i++) {
            if (runs[i]->algorithm->face)
                runs[i]->algorithm->face(&runs[i]->tables);
        }
        if (turn.team && rgl_traverse_in_parts(turn, traverse))
            rgl_for_each_player(&turn, update);
        else
            rgl_for_each_player(&turn, traverse_and_update);
        if (count > 1 || runs[0]->algorithm->revise)
            rgl_for_each_player_in_order(&turn, revise);
        if (runs[0]->estimator.type->fit)
            rgl_estimate(turn);
        rgl_for_each_player(&turn, link);
    }
    for (size_t i = 0; i < count; i++)
        end_iteration(runs[i]);
}

/* A keeper does the steps of a turn together. */
static void iterate_with_keeper(rgl_solver *solver)
{
    const size_t players = solver->game->players;
    const size_t at_once = solver->settings.update == RGL_ALTERNATING ? 1 : players;
    begin_iteration(solver);
    for (size_t first = 0; first < players; first += at_once) {
        if (solver->before_turn)
            solver->before_turn(solver, first, at_once);
        solver->keeper->take_turn(solver, first, at_once);
    }
    end_iteration(solver);
}

/* One run on one thread gets its own compiled copy of the loop, without the sharing. */
void rgl_iterate(rgl_solver *const runs[], size_t count)
{
    if (runs[0]->keeper)
        iterate_with_keeper(runs[0]);
    else if (count == 1 && !runs[0]->work.team)
        iterate(runs, 1, NULL);
    else
        iterate(runs, count, runs[0]->work.team);
}
