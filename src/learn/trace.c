// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/trace.h"

#include "game/unlisted.h"
#include "learn/fault.h"
#include "learn/solver.h"
#include "learn/stepping.h"
#include "learn/view.h"

#include <stdlib.h>
#include <string.h>

bool rgl_watch_iteration(rgl_solver *solver, rgl_sample_watch *watch, const rgl_progress *progress,
                         rgl_error *error)
{
    solver->watch = watch;
    const bool ok = rgl_solver_prepare(solver, progress, error) &&
                    (rgl_step_together(&solver, 1, 1, progress, error) ||
                     (!rgl_progress_stopped(progress) && rgl_solver_diverged(solver)));
    solver->watch = NULL;
    return ok;
}

/* Until the step is done, `average_sum` is the sum before it, and `average_added` the plan. */
static void record_before(rgl_solver *solver, const rgl_state *state, rgl_trace *trace)
{
    double *plan = solver->evaluator.spare;
    rgl_copy_policy(solver, false, trace->played);
    rgl_policies_to_plan(&solver->evaluator, trace->played, plan);
    trace->own_reach = plan[rgl_action_sequence(solver->game, state->player, state->parent)];
    for (size_t a = 0; a < state->width; a++) {
        const size_t i = rgl_sequence(state, a);
        trace->actions[a] = (rgl_action_trace){.policy = solver->tables.policy[i],
                                               .regret_before = solver->tables.regret[i],
                                               .average_sum = solver->tables.plan_sum[i],
                                               .average_added = plan[i]};
    }
}

/* The algorithm chose the others' plans from the policies that were played. It chooses them again.
 */
static void record_faced(rgl_solver *solver, size_t player, rgl_trace *trace)
{
    rgl_tables then = solver->tables;
    rgl_policies_to_plan(then.evaluator, trace->played, then.plan);
    solver->algorithm->face(&then);
    for (size_t i = 0; i < then.game->states.count; i++) {
        const rgl_state *state = &then.game->states.items[i];
        const double reach =
            then.faced[rgl_action_sequence(then.game, state->player, state->parent)];
        for (size_t a = 0; state->player != player && reach > 0 && a < state->width; a++)
            trace->played[rgl_sequence(state, a)] = then.faced[rgl_sequence(state, a)] / reach;
    }
    rgl_policies_to_plan(then.evaluator, then.policy, then.plan);
}

static void record_regrets(rgl_trace *trace, size_t width, const double *values,
                           const double *magnitudes, size_t stride)
{
    double magnitude = 0;
    for (size_t a = 0; a < width; a++) {
        trace->state_value += trace->actions[a].policy * values[a * stride];
        magnitude += trace->actions[a].policy * magnitudes[a * stride];
    }
    trace->state_value = rgl_drop_rounding(trace->state_value, magnitude);
    for (size_t a = 0; a < width; a++) {
        rgl_action_trace *action = &trace->actions[a];
        action->value = rgl_drop_rounding(values[a * stride], magnitudes[a * stride]);
        action->exact_regret = rgl_drop_rounding(values[a * stride] - trace->state_value,
                                                 magnitude + magnitudes[a * stride]);
        action->instant_regret = action->exact_regret;
    }
}

static bool record_values(rgl_solver *solver, const rgl_state *state, rgl_trace *trace,
                          rgl_error *error)
{
    const rgl_game *game = solver->game;
    /* In turn, a player learns against the new policies of those before. */
    if (solver->settings.update == RGL_ALTERNATING)
        memcpy(trace->played, solver->tables.policy,
               game->sides[state->player].root * sizeof(double));
    if (solver->algorithm->face)
        record_faced(solver, state->player, trace);
    const rgl_profile played = rgl_profile_of(game, trace->played);
    if (!rgl_value_state(&solver->evaluator, &played, trace->state, RGL_WITH_HISTORIES, NULL,
                         &trace->found, error))
        return false;
    const double *own = trace->values + state->first_sequence;
    if (trace->sampled) /* the exact values, which the sample estimates */
        record_regrets(trace, state->width, trace->found.values, trace->found.magnitudes, 1);
    else
        record_regrets(trace, state->width, own, own + game->sequences, state->stride);
    for (size_t a = 0; trace->sampled && a < state->width; a++)
        trace->actions[a].instant_regret = trace->samples.instant[rgl_sequence(state, a)];
    return true;
}

static void record_after(const rgl_solver *solver, size_t index, rgl_trace *trace)
{
    const rgl_state *state = &solver->game->states.items[index];
    for (size_t a = 0; a < state->width; a++) {
        const rgl_action_view now = rgl_view_action(solver, index, a);
        const double sum = solver->tables.plan_sum[rgl_sequence(state, a)];
        rgl_action_trace *action = &trace->actions[a];
        action->regret = now.regret;
        action->estimate = now.estimate;
        action->new_policy = now.current;
        action->average = now.average;
        action->average_added =
            trace->sampled ? sum - action->average_sum : trace->weight * action->average_added;
        action->average_sum = sum;
    }
}

/* The formula's own values where they fit in a double, and otherwise as the link scales them. */
static void record_link(const rgl_solver *solver, size_t width, rgl_trace *trace)
{
    const rgl_link *link = &solver->link;
    double *weights = trace->values;
    for (size_t a = 0; a < width; a++)
        weights[a] = trace->actions[a].estimate;
    const double scale =
        link->type->scale ? link->type->scale(link, rgl_largest(width, weights)) : 1;
    if (!solver->swaps)
        link->type->weigh(link, width, weights, weights);
    for (size_t a = 0; a < width; a++)
        trace->actions[a].link_output = weights[a] * (isnormal(scale) ? scale : 1);
    trace->link = link->type->describe(link);
}

static bool trace_lists(rgl_solver *solver, const rgl_progress *progress, rgl_trace *trace,
                        rgl_error *error)
{
    const rgl_state *at = &solver->game->states.items[trace->state];
    record_before(solver, at, trace);
    solver->traced_value = trace->values;
    solver->traced_magnitude = trace->values + solver->game->sequences;
    const bool ok =
        rgl_watch_iteration(solver, trace->sampled ? &trace->samples : NULL, progress, error);
    solver->traced_value = solver->traced_magnitude = NULL;
    trace->weight = solver->weight;
    if (!ok || !record_values(solver, at, trace, error))
        return false;
    record_after(solver, trace->state, trace);
    return true;
}

/* A keeper forgets the policies that were played, so their values are found just before the turn.
 */
static void value_before_turn(rgl_solver *solver, size_t first, size_t players)
{
    rgl_trace *trace = solver->trace;
    const size_t player = (size_t)rgl_game_state_player(solver->game, trace->state) - 1;
    if (player >= first && player < first + players &&
        rgl_states_below(solver->game, trace->state) <= RGL_MOST_STATES_BELOW)
        rgl_solver_values(solver, false, trace->state, RGL_WITH_HISTORIES, &trace->found,
                          &solver->faults[player]);
}

static void record_kept(const rgl_solver *solver, const rgl_kept_action *before,
                        const rgl_kept_action *after, rgl_trace *trace)
{
    const size_t width = rgl_game_actions(solver->game, trace->state);
    const double unknown = (double)NAN;
    for (size_t a = 0; a < width; a++)
        trace->actions[a] =
            (rgl_action_trace){.policy = before[a].current,
                               .value = unknown,
                               .exact_regret = unknown,
                               .instant_regret = unknown,
                               .regret_before = before[a].regret,
                               .regret = after[a].regret,
                               .estimate = after[a].estimate,
                               .new_policy = after[a].current,
                               .average_added = after[a].sum - before[a].sum,
                               .average_sum = after[a].sum,
                               .average = rgl_solver_average_policy(solver, trace->state, a)};
    trace->own_reach = trace->found.width ? trace->found.own_reach : unknown;
    if (trace->found.width)
        record_regrets(trace, width, trace->found.values, trace->found.magnitudes, 1);
    else
        trace->state_value = unknown;
    for (size_t a = 0; trace->sampled && a < width; a++)
        trace->actions[a].instant_regret = trace->samples.instant[a];
}

static bool trace_keeper(rgl_solver *solver, const rgl_progress *progress, rgl_trace *trace,
                         rgl_error *error)
{
    const rgl_game *game = solver->game;
    if (game->public_tree) {
        const rgl_position at = rgl_state_position(game->public_tree, trace->state);
        trace->key = game->rules->type->key(game->rules, &at);
    }
    trace->samples.key = trace->key;
    rgl_kept_action *before = rgl_read_kept(solver, trace->state);
    solver->trace = trace;
    solver->before_turn = value_before_turn;
    bool ok = rgl_watch_iteration(solver, trace->sampled ? &trace->samples : NULL, progress, error);
    solver->before_turn = NULL;
    trace->weight = solver->weight;
    rgl_kept_action *after = rgl_read_kept(solver, trace->state);
    if (ok && before && after)
        record_kept(solver, before, after, trace);
    else if (ok)
        ok = RGL_NO_MEMORY(error);
    free(before);
    free(after);
    return ok;
}

bool rgl_trace_update(rgl_solver *solver, size_t state, const rgl_progress *progress,
                      rgl_trace *trace, rgl_error *error)
{
    const size_t width = rgl_game_actions(solver->game, state),
                 length = solver->keeper ? width : solver->game->sequences;
    *trace = (rgl_trace){state,
                         .key = state,
                         .actions = rgl_allocate(width, sizeof *trace->actions),
                         .played = rgl_allocate_doubles(length),
                         .values = rgl_allocate_doubles(2 * length),
                         .sampled = solver->settings.sampling,
                         .samples.instant = rgl_allocate_doubles(length)};
    if (!trace->actions || !trace->played || !trace->values || !trace->samples.instant)
        return RGL_NO_MEMORY(error);
    rgl_turn_clock_to(solver, (double)solver->tables.tally.iteration + 1);
    if (solver->algorithm->describe_values)
        trace->adjustment = solver->algorithm->describe_values(&solver->settings);
    if (!(solver->keeper ? trace_keeper : trace_lists)(solver, progress, trace, error))
        return false;

    trace->discount = solver->estimator.discount;
    record_link(solver, width, trace);
    const char *score =
        solver->estimate_phrase ? solver->estimate_phrase : solver->algorithm->score_phrase;
    trace->estimate = rgl_phrase_of(
        "%s%s", score && !solver->estimator.fitted ? score : solver->estimator.type->phrase,
        solver->settings.noise > 0 ? ", plus noise" : "");
    return true;
}

void rgl_free_trace(rgl_trace *trace)
{
    free(trace->actions);
    free(trace->played);
    free(trace->values);
    free(trace->samples.instant);
    rgl_free_sample_watch(&trace->samples);
    rgl_free_state_values(&trace->found);
}
