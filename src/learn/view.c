// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/view.h"

#include "algorithms/swap_regret.h"
#include "learn/solver.h"
#include "measure/figures.h"
#include "measure/joint_play.h"
#include "measure/public_values.h"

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
    const bool has_table = solver->settings.table == RGL_TABLE_ON;
    return (rgl_traits){
        .exact = has_table && solver->estimate == solver->target,
        .estimates = !has_table || (!solver->swaps && solver->estimate != solver->tables.regret),
        .internal = solver->swaps,
        .sparse = rgl_samples_a_table(solver),
        .tracks_joint = solver->joint,
        .is_large = solver->keeper,
        .aims_at_current = solver->algorithm->aims_at_current,
    };
}

uint64_t rgl_solver_iteration(const rgl_solver *solver)
{
    return solver->tables.tally.iteration;
}

bool rgl_solver_profile(const rgl_solver *solver, bool average, rgl_profile *profile)
{
    const rgl_game *game = solver->game;
    *profile = (rgl_profile){0};
    if (solver->keeper && game->public_tree && !solver->last_link[0].type)
        return true;
    if (solver->keeper)
        return solver->keeper->profile(solver, average, profile);
    double *policy = rgl_allocate_doubles(game->sequences);
    if (policy)
        rgl_copy_policy(solver, average, policy);
    *profile = rgl_profile_of(game, policy);
    profile->owned = policy;
    return policy != NULL;
}

/* A short wait needs no report, and then nothing can come between the walks of one measurement. */
static const rgl_progress *progress_for(const rgl_solver *solver, size_t states)
{
    return states > 1000000 ? solver->progress : NULL;
}

bool rgl_solver_values(rgl_solver *solver, bool average, size_t state, unsigned wanted,
                       rgl_state_values *found, rgl_error *error)
{
    rgl_profile profile;
    *found = (rgl_state_values){0};
    const rgl_progress *progress = progress_for(solver, rgl_states_below(solver->game, state));
    const bool ok =
        (rgl_solver_profile(solver, average, &profile) || RGL_NO_MEMORY(error)) &&
        rgl_value_state(&solver->evaluator, &profile, state, wanted, progress, found, error);
    free(profile.owned);
    return ok;
}

static bool assess_profile(rgl_solver *solver, rgl_profile *profile, rgl_assessment *found)
{
    if (profile->owned) {
        rgl_policies_to_plan(&solver->evaluator, profile->owned, profile->owned);
        *found = rgl_assess_plan(&solver->evaluator, profile->owned);
        return true;
    }
    if (profile->ask_is_for_unreached)
        profile->sources[0].ask = profile->sources[1].ask = NULL;
    return rgl_assess_by_walk(&solver->evaluator, profile->sources,
                              progress_for(solver, solver->game->states.count), found, NULL);
}

/* It may take long, so it is remembered until the run moves. */
static rgl_assessment assess_kept(rgl_solver *solver, bool average)
{
    average &= solver->tables.tally.iteration > 0;
    rgl_profile profile = {0};
    rgl_forget_callback_failure(solver);
    if (!solver->assessed[average].is_known)
        solver->assessed[average].is_known =
            rgl_solver_profile(solver, average, &profile) &&
            assess_profile(solver, &profile, &solver->assessed[average].found) &&
            rgl_callbacks_worked(solver, NULL);
    free(profile.owned);
    const double unknown = (double)NAN;
    return solver->assessed[average].is_known
               ? solver->assessed[average].found
               : (rgl_assessment){{unknown, unknown}, {unknown, unknown}, unknown, unknown};
}

uint64_t rgl_measuring_gap(const rgl_solver *solver)
{
    const bool is_small = solver->game->states.count <= 50000 || rgl_game_has_tree(solver->game);
    if (is_small && solver->settings.traversal != RGL_BY_THE_RULES)
        return 0;
    return solver->keeper ? (uint64_t)ceil(solver->keeper->measuring_cost(solver)) : 2;
}

/* NaN if memory runs out. */
static rgl_action_view view_kept_action(const rgl_solver *solver, size_t state, size_t action)
{
    const size_t width = rgl_game_actions(solver->game, state);
    rgl_kept_action *kept = rgl_read_kept(solver, state);
    if (!kept)
        return (rgl_action_view){(double)NAN, (double)NAN, (double)NAN, (double)NAN};
    double total = 0;
    for (size_t a = 0; a < width; a++)
        total += kept[a].sum;
    const rgl_kept_action own = kept[action];
    free(kept);
    return (rgl_action_view){own.regret, own.estimate, own.current,
                             total > RGL_LEAST_REACH ? own.sum / total : own.current};
}

double rgl_solver_current_policy(const rgl_solver *solver, size_t state, size_t action)
{
    if (solver->keeper)
        return view_kept_action(solver, state, action).current;
    return solver->tables.policy[rgl_sequence(&solver->game->states.items[state], action)];
}

double rgl_solver_regret(const rgl_solver *solver, size_t state, size_t action)
{
    if (solver->keeper)
        return view_kept_action(solver, state, action).regret;
    return solver->tables.regret[rgl_sequence(&solver->game->states.items[state], action)];
}

rgl_assessment rgl_assess_average(rgl_solver *solver)
{
    if (solver->keeper)
        return assess_kept(solver, true);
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
    if (solver->keeper)
        return view_kept_action(solver, state, action).average;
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

/* The policy is all NaN if memory runs out. */
static void copy_kept_policy(const rgl_solver *solver, bool average, double *policy)
{
    rgl_profile profile;
    bool ok = rgl_solver_profile(solver, average, &profile);
    if (ok && profile.owned)
        memcpy(policy, profile.owned, solver->game->sequences * sizeof *policy);
    else if (ok)
        ok = rgl_write_profile(solver->game, profile.sources, policy);
    for (size_t i = 0; !ok && i < solver->game->sequences; i++)
        policy[i] = (double)NAN;
    free(profile.owned);
}

void rgl_copy_policy(const rgl_solver *solver, bool average, double *policy)
{
    if (solver->keeper) {
        copy_kept_policy(solver, average, policy);
        return;
    }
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
    if (solver->keeper)
        return assess_kept(solver, false);
    return rgl_assess_plan(&solver->evaluator, current_plan(solver));
}

rgl_action_view rgl_view_action(const rgl_solver *solver, size_t state, size_t action)
{
    if (solver->keeper)
        return view_kept_action(solver, state, action);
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
    if (solver->keeper)
        return solver->keeper->measure_error ? solver->keeper->measure_error(solver, state) : 0;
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
    return (rgl_subject){solver->game,
                         &solver->tables,
                         solver->algorithm,
                         &solver->link,
                         &solver->estimator,
                         solver->link_error,
                         solver->joint,
                         .forked = solver->phase > 0,
                         .play = solver->play,
                         .spares_passes = !solver->summed && !solver->keeper,
                         .is_by_rows = solver->keeper == &rgl_public_table};
}

static double count_bytes(const rgl_solver *solver)
{
    const rgl_arena *arena = &solver->arena;
    if (!arena->memory || (solver->keeper && !solver->tables.tally.iteration))
        return 0;
    double bytes =
        solver->keeper && solver->keeper->count_bytes ? solver->keeper->count_bytes(solver) : 0;
    if (solver->estimator.model)
        bytes += solver->estimator.model->regressions.bytes;
    for (size_t i = 0; i < arena->arrays.count; i++)
        bytes += arena->arrays.items[i].name
                     ? (double)(arena->arrays.items[i].length * sizeof(double))
                     : 0;
    return bytes;
}

void rgl_itemize_estimate(const rgl_solver *solver, size_t state, size_t action, rgl_terms terms)
{
    solver->keeper->itemize(solver, state, action, terms);
}

static void find_figures(const rgl_solver *solver, rgl_assessment average, rgl_assessment current,
                         double seconds, double *figures)
{
    rgl_subject run = subject_of(solver);
    run.average = average;
    run.current = current;
    run.parameters = solver->keeper ? solver->keeper->count_parameters(solver)
                                    : rgl_estimator_parameters(&solver->estimator);
    run.error = solver->keeper ? rgl_state_error(solver, SIZE_MAX)
                               : rgl_total_error(&solver->tables.tally, solver->game->players);
    run.bytes = count_bytes(solver);
    run.bounds = rgl_find_bounds(&run);
    run.seconds = seconds;
    for (size_t i = 0; rgl_figures[i]; i++)
        figures[i] = rgl_figures[i]->measure(&run);
}

void rgl_solver_figures(rgl_solver *solver, double seconds, double *figures)
{
    const rgl_assessment average = rgl_assess_average(solver);
    find_figures(solver, average, rgl_assess_current(solver), seconds, figures);
}

void rgl_quick_figures(const rgl_solver *solver, double seconds, double *figures)
{
    const rgl_assessment unknown = {
        {(double)NAN}, .nash_conv = (double)NAN, .exploitability = (double)NAN};
    find_figures(solver, unknown, unknown, seconds, figures);
}

const char *rgl_figure_obstacle(const rgl_solver *solver, const rgl_figure *figure)
{
    const rgl_subject run = subject_of(solver);
    return figure->obstacle ? figure->obstacle(&run) : NULL;
}

uint64_t rgl_next_round_number(uint64_t iteration)
{
    static const unsigned marks[] = {12, 14, 16, 18, 20, 22, 25, 28, 30, 35,
                                     40, 45, 50, 55, 60, 70, 80, 90, 100};
    if (iteration < 10)
        return iteration + 1;
    uint64_t scale = 1;
    while (iteration / scale >= 100)
        scale *= 10;
    size_t mark = 0;
    while (marks[mark] * scale <= iteration)
        mark++;
    return marks[mark] * scale;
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
