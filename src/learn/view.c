// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/view.h"

#include "algorithms/swap_regret.h"
#include "learn/solver.h"
#include "measure/figures.h"
#include "measure/joint_play.h"

#include <stdlib.h>
#include <string.h>

const rgl_game *rgl_solver_game(const rgl_solver *solver)
{
    return solver->game;
}

const rgl_settings *rgl_solver_settings(const rgl_solver *solver)
{
    return &solver->settings;
}

const rgl_estimator *rgl_solver_estimator(const rgl_solver *solver)
{
    return &solver->estimator;
}

rgl_evaluator *rgl_solver_evaluator(rgl_solver *solver)
{
    return &solver->evaluator;
}

rgl_traits rgl_solver_traits(const rgl_solver *solver)
{
    return (rgl_traits){
        .exact = solver->estimate == solver->target,
        .estimates = !solver->swaps && solver->estimate != solver->tables.regret,
        .internal = solver->swaps,
        .sparse = rgl_samples_a_table(solver),
        .tracks_joint = solver->joint,
        .aims_at_current = solver->algorithm->aims_at_current,
    };
}

uint64_t rgl_solver_iteration(const rgl_solver *solver)
{
    return solver->tables.tally.iteration;
}

double rgl_solver_current_policy(const rgl_solver *solver, size_t state, size_t action)
{
    return solver->tables.policy[rgl_sequence(&solver->game->states.items[state], action)];
}

double rgl_solver_regret(const rgl_solver *solver, size_t state, size_t action)
{
    return solver->tables.regret[rgl_sequence(&solver->game->states.items[state], action)];
}

rgl_assessment rgl_assess_average(rgl_solver *solver)
{
    if (solver->tables.tally.iteration == 0)
        return rgl_assess_plan(&solver->evaluator, solver->tables.plan);
    if (solver->settings.sampling) { /* its sums are right only within each state */
        rgl_copy_policy(solver, true, solver->evaluator.spare);
        rgl_policies_to_plan(&solver->evaluator, solver->evaluator.spare, solver->evaluator.spare);
        return rgl_assess_plan(&solver->evaluator, solver->evaluator.spare);
    }
    const double weight = solver->tables.tally.weight;
    for (size_t i = 0; i < solver->game->sequences; i++)
        solver->evaluator.spare[i] = solver->tables.plan_sum[i] / weight;
    return rgl_assess_plan(&solver->evaluator, solver->evaluator.spare);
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
        return solver->tables
            .plan_sum[rgl_action_sequence(solver->game, state->player, state->parent)];
    double sum = 0;
    for (size_t a = 0; a < state->width; a++)
        sum += solver->tables.plan_sum[rgl_sequence(state, a)];
    return sum;
}

/* A state that its player has never led to has no average, and shows its current policy. */
static double average_of(const rgl_solver *solver, double reach, size_t sequence)
{
    return reach > 1e-280 ? solver->tables.plan_sum[sequence] / reach
                          : solver->tables.policy[sequence];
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

static const double *current_plan(rgl_solver *solver)
{
    if (rgl_samples_a_table(solver))
        rgl_policies_to_plan(&solver->evaluator, solver->tables.policy, solver->tables.plan);
    return solver->tables.plan;
}

void rgl_copy_policy(const rgl_solver *solver, bool average, double *policy)
{
    if (!average) {
        memcpy(policy, solver->tables.policy, solver->game->sequences * sizeof *policy);
        return;
    }
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        const double reach = own_reach_sum(solver, state);
        for (size_t a = 0; a < state->width; a++)
            policy[rgl_sequence(state, a)] = average_of(solver, reach, rgl_sequence(state, a));
    }
}

rgl_assessment rgl_assess_current(rgl_solver *solver)
{
    return rgl_assess_plan(&solver->evaluator, current_plan(solver));
}

const rgl_evaluator *rgl_current_values(rgl_solver *solver)
{
    rgl_counterfactual_values(&solver->evaluator, solver->tables.policy, current_plan(solver));
    return &solver->evaluator;
}

rgl_action_view rgl_view_action(const rgl_solver *solver, size_t state, size_t action)
{
    const size_t sequence = rgl_sequence(&solver->game->states.items[state], action);
    return (rgl_action_view){
        .regret = solver->tables.regret[sequence],
        .estimate = solver->swaps ? (double)NAN : solver->estimate[sequence],
        .current = solver->tables.policy[sequence],
        .average = rgl_solver_average_policy(solver, state, action),
    };
}

rgl_swap_view rgl_view_swap(const rgl_solver *solver, size_t state, size_t played, size_t instead)
{
    const size_t width = rgl_game_actions(solver->game, state),
                 at = rgl_target(&solver->targets, state, rgl_swap_index(width, played, instead));
    return (rgl_swap_view){solver->swaps[at], solver->estimate[at]};
}

double rgl_state_error(const rgl_solver *solver, size_t state)
{
    double error = 0;
    for (size_t k = 0; k < rgl_target_count(&solver->targets, state); k++) {
        const size_t at = rgl_target(&solver->targets, state, k);
        error += fabs(solver->target[at] - solver->estimate[at]);
    }
    return error;
}

bool rgl_solver_link(const rgl_solver *solver, size_t count, const double *estimates,
                     double *policy)
{
    return rgl_link_policy(&solver->link, count, estimates, policy);
}

/* `numbers` has room for the policy, the targets and the link's scratch. */
static void apply_link(const rgl_solver *solver, size_t state, const double *by_target,
                       double *numbers)
{
    const size_t width = rgl_game_actions(solver->game, state),
                 count = rgl_target_count(&solver->targets, state);
    for (size_t k = 0; k < count; k++)
        numbers[width + k] = by_target[rgl_target(&solver->targets, state, k)];
    if (solver->swaps)
        rgl_internal_policy(&solver->link, width, numbers + width, numbers,
                            numbers + width + count);
    else
        rgl_link_policy(&solver->link, width, numbers + width, numbers);
}

double rgl_policy_shift(const rgl_solver *solver, size_t state)
{
    if (solver->estimate == solver->target ||
        rgl_is_locked(&solver->tables, solver->game->states.items[state].first_sequence))
        return 0;
    const size_t width = rgl_game_actions(solver->game, state);
    const size_t room = width + rgl_target_count(&solver->targets, state) +
                        (solver->swaps ? rgl_internal_scratch(width) : 0);
    double *exact = rgl_allocate(2 * room, sizeof *exact), shift = 0;
    if (!exact)
        return (double)NAN;
    double *estimated = exact + room;
    apply_link(solver, state, solver->target, exact);
    apply_link(solver, state, solver->estimate, estimated);
    for (size_t a = 0; a < width; a++)
        shift += fabs(exact[a] - estimated[a]) / 2;
    free(exact);
    return shift;
}

static rgl_subject subject_of(const rgl_solver *solver)
{
    return (rgl_subject){solver->game,         &solver->tables,
                         solver->algorithm,    &solver->link,
                         &solver->estimator,   solver->link_error,
                         solver->joint,        .forked = solver->phase > 0,
                         .play = solver->play, .spares_passes = !solver->summed};
}

void rgl_solver_figures(rgl_solver *solver, double seconds, double *figures)
{
    rgl_subject run = subject_of(solver);
    current_plan(solver);
    run.average = rgl_assess_average(solver);
    run.bounds = rgl_find_bounds(&run);
    run.seconds = seconds;
    for (size_t i = 0; rgl_figures[i]; i++)
        figures[i] = rgl_figures[i]->measure(&run);
}

const char *rgl_figure_obstacle(const rgl_solver *solver, const rgl_figure *figure)
{
    const rgl_subject run = subject_of(solver);
    return figure->obstacle ? figure->obstacle(&run) : NULL;
}

double rgl_histories_touched(const rgl_solver *solver)
{
    const rgl_subject run = subject_of(solver);
    return rgl_touched_figure.measure(&run);
}

const char *rgl_bounds_obstacle(const rgl_solver *solver)
{
    const rgl_subject run = subject_of(solver);
    return rgl_find_bounds_obstacle(&run);
}

rgl_bounds rgl_solver_bounds(const rgl_solver *solver)
{
    const rgl_subject run = subject_of(solver);
    return rgl_find_bounds(&run);
}

rgl_bounds rgl_state_bounds(const rgl_solver *solver, size_t state)
{
    const rgl_subject run = subject_of(solver);
    return rgl_find_state_bounds(&run, state);
}

double rgl_joint_share(const rgl_solver *solver, size_t profile)
{
    const rgl_subject run = subject_of(solver);
    return rgl_find_joint_share(&run, profile);
}
