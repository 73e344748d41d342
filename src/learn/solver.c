// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/solver.h"

#include "learn/swap_regret.h"

#include <stdlib.h>
#include <string.h>

bool rgl_solver_check(const rgl_game *game, const rgl_settings *settings, rgl_error *error)
{
    if (!rgl_settings_check(settings, error))
        return false;
    if (settings->regret == RGL_INTERNAL) {
        size_t swaps = 0;
        for (size_t i = 0; i < game->states.count; i++)
            swaps += rgl_internal_count(game->states.items[i].width);
        if (game->widest > RGL_MAX_INTERNAL_WIDTH || swaps > RGL_MAX_INTERNAL_REGRETS)
            return RGL_FAIL(error,
                            "this game is too large for regret internal, which allows %d actions "
                            "in a state and %s pairs in all",
                            RGL_MAX_INTERNAL_WIDTH, rgl_grouped(RGL_MAX_INTERNAL_REGRETS).text);
    }
    return !settings->partitions || rgl_estimator_check(game, settings, error);
}

static bool number_targets(rgl_solver *solver)
{
    const rgl_game *game = solver->game;
    if (solver->settings.regret == RGL_EXTERNAL) {
        for (size_t player = 0; player < RGL_PLAYERS; player++)
            solver->targets[player + 1] = game->sides[player].end;
        return true;
    }
    solver->first_swap = rgl_allocate(game->states.count, sizeof *solver->first_swap);
    for (size_t player = 0, next = 0; solver->first_swap && player < RGL_PLAYERS; player++) {
        for (size_t i = 0; i < game->states.count; i++) {
            if (game->states.items[i].player == player) {
                solver->first_swap[i] = next;
                next += rgl_internal_count(game->states.items[i].width);
            }
        }
        solver->targets[player + 1] = next;
    }
    return solver->first_swap != NULL;
}

/* Takes the next part of `memory`, or only measures it while there is none. */
static double *carve(const rgl_solver *solver, size_t *used, size_t length)
{
    double *part = solver->memory ? solver->memory + *used : NULL;
    *used += rgl_round_up(length, RGL_LINE) + RGL_LINE;
    return part;
}

static double *keep(rgl_solver *solver, bool needed, size_t length, rgl_indexing indexing)
{
    if (!needed)
        return NULL;
    double *numbers = carve(solver, &solver->kept_length, length);
    solver->kept[solver->kept_count++] = (rgl_kept_array){numbers, length, indexing};
    return numbers;
}

/* Saved workspaces hold the kept arrays in this order. */
static size_t lay_out_memory(rgl_solver *solver)
{
    const rgl_game *game = solver->game;
    const rgl_settings *settings = &solver->settings;
    const size_t sequences = game->sequences, targets = solver->targets[RGL_PLAYERS];
    const bool internal = settings->regret == RGL_INTERNAL,
               gradient = settings->fit == RGL_GRADIENT;
    const bool approximate = settings->partitions || settings->noise > 0 || gradient;
    const bool matrix = rgl_game_is_matrix(game);
    const size_t cells =
        matrix ? (size_t)game->states.items[0].width * game->states.items[1].width : 0;

    solver->kept_length = solver->kept_count = 0;
    solver->regret = keep(solver, true, sequences, RGL_BY_SEQUENCE);
    solver->plan_sum = keep(solver, true, sequences, RGL_BY_SEQUENCE);
    solver->predicted =
        keep(solver, settings->algorithm == RGL_PCFR_PLUS, sequences, RGL_BY_SEQUENCE);
    solver->swaps = keep(solver, internal, targets, RGL_FLAT);
    solver->learned = keep(solver, gradient, sequences, RGL_BY_SEQUENCE);
    solver->estimate = keep(solver, approximate, targets, internal ? RGL_FLAT : RGL_BY_SEQUENCE);
    solver->link_error =
        keep(solver, approximate && settings->bounds == RGL_ON, game->states.count, RGL_BY_SLOT);
    solver->joint = keep(solver, matrix, cells, RGL_FLAT);

    double *target = internal            ? solver->swaps
                     : solver->predicted ? solver->predicted
                                         : solver->regret;
    solver->target = target;
    if (!approximate)
        solver->estimate = target;

    size_t used = solver->kept_length;
    double **by_sequence[] = {&solver->policy,    &solver->plan,    &solver->value,
                              &solver->magnitude, &solver->instant, &solver->spare};
    for (size_t i = 0; i < RGL_COUNT(by_sequence); i++)
        *by_sequence[i] = carve(solver, &used, sequences);
    solver->state_scratch =
        carve(solver, &used,
              internal ? rgl_internal_scratch(game->widest) + 2 * game->widest * game->widest : 0);
    return used;
}

rgl_solver *rgl_solver_create(const rgl_game *game, const rgl_settings *settings,
                              const rgl_locks *locks, rgl_error *error)
{
    if (!rgl_solver_check(game, settings, error))
        return NULL;
    rgl_solver *solver = rgl_allocate(1, sizeof *solver);
    if (solver) {
        solver->game = game;
        solver->settings = rgl_settings_resolved(settings);
        solver->link = rgl_link_of(settings);
        solver->kernels = rgl_best_kernels();
        solver->locks = locks && locks->states.count ? locks : NULL;
        if (number_targets(solver))
            solver->memory = rgl_allocate_doubles(lay_out_memory(solver));
    }
    if (!solver || !solver->memory) {
        rgl_solver_free(solver);
        rgl_error_set(error, "out of memory");
        return NULL;
    }
    lay_out_memory(solver);
    rgl_solver_refresh(solver);
    return solver;
}

bool rgl_solver_prepare(rgl_solver *solver, const rgl_progress *progress, rgl_error *error)
{
    if (!solver->settings.partitions || solver->estimator)
        return true;
    solver->estimator =
        rgl_estimator_new(solver->game, &solver->settings, solver->kernels, progress, error);
    return solver->estimator != NULL;
}

void rgl_solver_share_estimator(rgl_solver *solver, const rgl_solver *other)
{
    if (!solver->estimator && solver->game == other->game && solver->kernels == other->kernels &&
        rgl_same_features(&solver->settings, &other->settings))
        solver->estimator = rgl_estimator_share(other->estimator);
}

void rgl_solver_forget_estimator(rgl_solver *solver)
{
    rgl_estimator_release(solver->estimator);
    free(solver->smoothing_scratch);
    solver->estimator = NULL;
    solver->smoothing_scratch = NULL;
    solver->smoothing_lanes = 0;
}

rgl_solver *rgl_solver_new(const rgl_game *game, const rgl_settings *settings, rgl_error *error)
{
    const rgl_settings chosen = settings ? *settings : rgl_default_settings();
    rgl_solver *solver = rgl_solver_create(game, &chosen, NULL, error);
    if (solver && !rgl_solver_prepare(solver, NULL, error)) {
        rgl_solver_free(solver);
        return NULL;
    }
    return solver;
}

void rgl_solver_free(rgl_solver *solver)
{
    if (!solver)
        return;
    rgl_solver_forget_estimator(solver);
    free(solver->first_swap);
    free(solver->memory);
    free(solver);
}

void rgl_solver_restore(rgl_solver *solver, const rgl_tally *tally, const double *kept)
{
    solver->tally = tally ? *tally : (rgl_tally){0};
    if (kept)
        memcpy(solver->memory, kept, solver->kept_length * sizeof *kept);
    else
        memset(solver->memory, 0, solver->kept_length * sizeof *solver->memory);
    rgl_solver_refresh(solver);
}

uint64_t rgl_solver_iteration(const rgl_solver *solver)
{
    return solver->tally.iteration;
}

double rgl_solver_current_policy(const rgl_solver *solver, size_t state, size_t action)
{
    return solver->policy[rgl_sequence(&solver->game->states.items[state], action)];
}

double rgl_solver_regret(const rgl_solver *solver, size_t state, size_t action)
{
    return solver->regret[rgl_sequence(&solver->game->states.items[state], action)];
}
