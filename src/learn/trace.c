// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/trace.h"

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

static void record_values(rgl_solver *solver, const rgl_state *state, rgl_trace *trace)
{
    rgl_evaluator found = {.value = trace->values,
                           .magnitude = trace->values + solver->game->sequences};
    /* In turn, a player learns against the new policies of those before. */
    if (solver->settings.update == RGL_ALTERNATING)
        memcpy(trace->played, solver->tables.policy,
               solver->game->sides[state->player].root * sizeof(double));
    if (solver->algorithm->face)
        record_faced(solver, state->player, trace);
    if (trace->sampled) { /* the exact values, which the sample estimates */
        found = solver->evaluator;
        rgl_policies_to_plan(&found, trace->played, solver->tables.plan);
        rgl_counterfactual_values(&found, trace->played, solver->tables.plan);
    }
    double magnitude = 0;
    for (size_t a = 0; a < state->width; a++) {
        trace->state_value += trace->actions[a].policy * found.value[rgl_sequence(state, a)];
        magnitude += trace->actions[a].policy * found.magnitude[rgl_sequence(state, a)];
    }
    trace->state_value = rgl_drop_rounding(trace->state_value, magnitude);
    for (size_t a = 0; a < state->width; a++) {
        const size_t i = rgl_sequence(state, a);
        rgl_action_trace *action = &trace->actions[a];
        action->value = rgl_drop_rounding(found.value[i], found.magnitude[i]);
        action->exact_regret =
            rgl_drop_rounding(found.value[i] - trace->state_value, magnitude + found.magnitude[i]);
        action->instant_regret = trace->sampled ? trace->samples.instant[i] : action->exact_regret;
    }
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
    double *weights = solver->evaluator.spare;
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

bool rgl_trace_update(rgl_solver *solver, size_t state, const rgl_progress *progress,
                      rgl_trace *trace, rgl_error *error)
{
    const rgl_state *at = &solver->game->states.items[state];
    *trace = (rgl_trace){.actions = rgl_allocate(at->width, sizeof *trace->actions),
                         .played = rgl_allocate_doubles(solver->game->sequences),
                         .values = rgl_allocate_doubles(2 * solver->game->sequences),
                         .sampled = solver->settings.sampling,
                         .samples.instant = rgl_allocate_doubles(solver->game->sequences)};
    if (!trace->actions || !trace->played || !trace->values || !trace->samples.instant)
        return RGL_NO_MEMORY(error);
    record_before(solver, at, trace);
    rgl_turn_clock_to(solver, (double)solver->tables.tally.iteration + 1);
    if (solver->algorithm->describe_values)
        trace->adjustment = solver->algorithm->describe_values(&solver->settings);
    solver->traced_value = trace->values;
    solver->traced_magnitude = trace->values + solver->game->sequences;
    const bool ok =
        rgl_watch_iteration(solver, trace->sampled ? &trace->samples : NULL, progress, error);
    solver->traced_value = solver->traced_magnitude = NULL;
    if (!ok)
        return false;
    trace->weight = solver->weight;
    trace->discount = solver->estimator.discount;
    record_values(solver, at, trace);
    record_after(solver, state, trace);
    record_link(solver, at->width, trace);
    const char *score = solver->algorithm->score_phrase;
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
    free(trace->samples.visits.items);
}
