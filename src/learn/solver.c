// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/solver.h"

#include "algorithms/algorithms.h"
#include "algorithms/swap_regret.h"
#include "estimate/holdout.h"
#include "game/listing.h"
#include "learn/settings.h"
#include "learn/start.h"
#include "learn/traversal.h"

#include <stdlib.h>
#include <string.h>

static bool suits_game(const rgl_game *game, const rgl_settings *settings, rgl_error *error)
{

    size_t swaps = 0;
    for (size_t i = 0; i < game->states.count; i++)
        swaps += rgl_internal_count(game->states.items[i].width);
    return settings->regret == RGL_EXTERNAL ||
           (game->widest <= RGL_MAX_INTERNAL_WIDTH && swaps <= RGL_MAX_INTERNAL_REGRETS) ||
           RGL_FAIL(error,
                    "this game is too large for regret internal, which allows %d actions "
                    "in a state and %s pairs in all",
                    RGL_MAX_INTERNAL_WIDTH, rgl_grouped(RGL_MAX_INTERNAL_REGRETS).text);
}

/* A small matrix game needs none, since its joint play says it all. */
void rgl_lay_out_play_sums(rgl_solver *solver)
{
    const rgl_game *game = solver->game;
    rgl_arena *arena = &solver->arena;
    if (rgl_game_is_matrix(game) && game->widest <= RGL_MAX_INTERNAL_WIDTH)
        return;
    rgl_arena_add(arena, "earned", &solver->play.earned, rgl_summed_players(game), RGL_FLAT);
    rgl_arena_add(arena, "summed_iterations", &solver->play.iterations, 1, RGL_FLAT);
    if (game->players != 2)
        rgl_arena_add(arena, "offered", &solver->play.offered, game->sequences, RGL_BY_SEQUENCE);
}

static bool lay_out(rgl_solver *solver, rgl_error *error)
{
    const rgl_game *game = solver->game;
    rgl_arena *arena = &solver->arena;
    rgl_arena_add(arena, "regret", &solver->tables.regret, game->sequences, RGL_BY_SEQUENCE);
    rgl_arena_add(arena, "plan_sum", &solver->tables.plan_sum, game->sequences, RGL_BY_SEQUENCE);
    if (solver->algorithm->lay_out)
        solver->algorithm->lay_out(&solver->tables, arena);
    if (solver->targets.first_swap) {
        rgl_add_by_target(&solver->targets, arena, "swaps", &solver->swaps);
        for (size_t player = 0; player < game->players; player++)
            rgl_arena_add(arena, NULL, &solver->state_scratch[player],
                          rgl_internal_scratch(game->widest) + game->widest, RGL_FLAT);
    }
    const size_t exact_arrays = arena->arrays.count;
    if (!rgl_estimator_open(&solver->estimator, arena, error))
        return false;
    const bool exact = arena->arrays.count == exact_arrays, samples = solver->settings.sampling;
    if (!exact && !samples && game->players == 2 && solver->settings.bounds == RGL_ON)
        rgl_arena_add(arena, "link_error", &solver->link_error, game->states.count, RGL_BY_SLOT);
    if (exact && samples && solver->algorithm->weighs_regrets)
        rgl_arena_add(arena, "weighted", &solver->weighted, game->sequences, RGL_BY_SEQUENCE);
    if (samples || solver->estimator.type->needs_instant)
        rgl_arena_add(arena, NULL, &solver->instant, game->sequences, RGL_BY_SEQUENCE);
    if (exact && !samples && !solver->algorithm->revise &&
        !(solver->changed = rgl_allocate(game->states.count, sizeof *solver->changed)))
        return RGL_NO_MEMORY(error);
    size_t profiles = rgl_game_is_matrix(game) && !samples;
    for (size_t player = 0; profiles && player < game->players; player++)
        profiles *= game->states.items[player].width;
    if (profiles)
        rgl_arena_add(arena, "joint", &solver->joint, profiles, RGL_FLAT);
    if (!samples)
        rgl_lay_out_play_sums(solver);
    rgl_lay_out_evaluator(&solver->evaluator, arena);
    rgl_arena_add(arena, NULL, &solver->tables.plan, game->sequences, RGL_BY_SEQUENCE);
    rgl_arena_add(arena, NULL, &solver->tables.policy, game->sequences, RGL_BY_SEQUENCE);
    return rgl_arena_allocate(arena) || RGL_NO_MEMORY(error);
}

static bool read_start(rgl_solver *solver, rgl_error *error)
{
    const char *name = solver->settings.typed.start;
    solver->given_start = *name ? rgl_read_start(solver->game, name, error) : NULL;
    return solver->given_start || !*name;
}

static bool open_with_lists(rgl_solver *solver, const rgl_locks *locks, rgl_error *error)
{
    const rgl_game *game = solver->game;
    const rgl_settings *settings = &solver->settings;
    if (!rgl_list_game(game, rgl_why_listed(settings, locks).text, error)) {
        if (rgl_reads_attributes(settings) || settings->partitions)
            rgl_error_prefix(error, "try 'set table off': with table on, ");
        return false;
    }
    if (!suits_game(game, settings, error))
        return false;
    if (!rgl_number_targets(&solver->targets, game, settings->regret == RGL_INTERNAL) ||
        !rgl_draw_holdout(&solver->targets, settings))
        return RGL_NO_MEMORY(error);
    solver->evaluator.uses_public_tree = settings->traversal == RGL_PUBLIC_TREE;
    if (!read_start(solver, error) || !lay_out(solver, error))
        return false;
    const double *external = solver->tables.score ? solver->tables.score : solver->tables.regret;
    solver->estimator.target = solver->target = solver->swaps ? solver->swaps : external;
    solver->estimator.instant = solver->instant;
    solver->tables.faced = solver->tables.plan;
    solver->estimate = solver->estimator.estimate ? solver->estimator.estimate : solver->target;
    return true;
}

static bool open_with_keeper(rgl_solver *solver, rgl_error *error)
{
    solver->targets.game = solver->game;
    solver->estimator.type = &rgl_table;
    return solver->keeper->open(solver, error);
}

rgl_solver *rgl_solver_allocate(const rgl_game *game, const rgl_settings *settings,
                                const rgl_locks *locks, rgl_error *error)
{
    const rgl_kernels *kernels = rgl_choose_kernels(error);
    if (!kernels || !rgl_settings_check(settings, error))
        return NULL;
    if (rgl_is_sampled(settings) && !game->rules) {
        rgl_error_set(
            error,
            "sampling walks the history tree, and this game came in sequence form without one");
        return NULL;
    }
    rgl_solver *solver = rgl_allocate(1, sizeof *solver);
    if (!solver) {
        rgl_error_set(error, "out of memory");
        return NULL;
    }
    *solver = (rgl_solver){game,
                           kernels,
                           rgl_settings_resolved(settings),
                           .evaluator = {game, kernels},
                           .algorithm = rgl_algorithm_at(settings->algorithm),
                           .progress = game->progress,
                           .tables = {game, &solver->settings, .evaluator = &solver->evaluator}};
    if (!settings->attributes)
        solver->settings.attributes = (uint32_t)game->attributes.count;
    solver->estimator = (rgl_estimator){&solver->targets, &solver->settings, .kernels = kernels};
    solver->estimator.failure = &solver->callback_failure;
    if (rgl_choose_traversal(game, &solver->settings, locks, &solver->keeper, error) &&
        (solver->keeper ? open_with_keeper(solver, error) : open_with_lists(solver, locks, error)))
        return solver;
    rgl_solver_free(solver);
    return NULL;
}

rgl_kept_action *rgl_read_kept(const rgl_solver *solver, size_t state)
{
    const size_t width = rgl_game_actions(solver->game, state);
    const rgl_link *link = &solver->last_link[rgl_game_state_player(solver->game, state) - 1];
    rgl_kept_action *actions = rgl_allocate(width, sizeof *actions);
    double *policy = rgl_allocate_doubles(width);
    rgl_forget_callback_failure(solver);
    const bool ok =
        actions && policy && (!link->type || solver->keeper->read(solver, state, actions));
    for (size_t a = 0; ok && a < width; a++)
        policy[a] = link->type ? actions[a].estimate : 1 / (double)width;
    if (ok && link->type)
        rgl_link_policy(link, width, policy, policy);
    for (size_t a = 0; ok && a < width; a++)
        actions[a].current = policy[a];
    free(policy);
    if (ok && rgl_callbacks_worked(solver, NULL))
        return actions;
    free(actions);
    return NULL;
}
