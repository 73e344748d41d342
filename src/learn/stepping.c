// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/stepping.h"

#include "learn/decide.h"
#include "learn/iterate.h"
#include "learn/sampled.h"
#include "learn/settings.h"
#include "learn/turn.h"

#include <stdlib.h>
#include <string.h>

static bool copy_locks(rgl_solver *solver, const rgl_locks *locks)
{
    solver->tables.is_locked = rgl_allocate(solver->game->sequences, sizeof(bool));
    bool ok = solver->tables.is_locked != NULL;
    for (size_t i = 0; ok && i < locks->states.count; i++) {
        solver->tables
            .is_locked[solver->game->states.items[locks->states.items[i].state].first_sequence] =
            true;
        ok = RGL_PUSH(solver->locks.states, locks->states.items[i]);
    }
    for (size_t i = 0; ok && i < locks->probabilities.count; i++)
        ok = RGL_PUSH(solver->locks.probabilities, locks->probabilities.items[i]);
    return ok;
}

rgl_solver *rgl_solver_create(const rgl_game *game, const rgl_settings *settings,
                              const rgl_locks *locks, rgl_error *error)
{
    rgl_solver *solver = rgl_solver_allocate(game, settings, error);
    if (solver && locks && locks->states.count && !copy_locks(solver, locks)) {
        rgl_solver_free(solver);
        rgl_error_set(error, "out of memory");
        return NULL;
    }
    if (solver)
        rgl_solver_refresh(solver);
    return solver;
}

bool rgl_can_start(const rgl_game *game, const rgl_settings *settings, rgl_error *error)
{
    rgl_solver *trial = rgl_solver_allocate(game, settings, error);
    const bool started = trial != NULL;
    rgl_solver_free(trial);
    return started;
}

bool rgl_solver_set_phases(rgl_solver *solver, const rgl_phases *phases)
{
    for (size_t i = 0; i < phases->count; i++) {
        if (!RGL_PUSH(solver->phases, phases->items[i]))
            return false;
    }
    if (phases->count)
        rgl_solver_refresh(solver);
    return true;
}

void rgl_solver_set_threads(rgl_solver *solver, size_t threads)
{
    solver->threads = threads;
}

void rgl_solver_share(rgl_solver *solver, const rgl_solver *other)
{
    rgl_estimator_share(&solver->estimator, &other->estimator);
    solver->threads = solver->threads ? solver->threads : other->threads;
}

void rgl_solver_rest(rgl_solver *solver)
{
    rgl_estimator_release(&solver->estimator);
    rgl_team_free(solver->work.team);
    free(solver->work.scratch);
    free(solver->work.sampler);
    memset(&solver->work, 0, sizeof solver->work);
}

void rgl_solver_free(rgl_solver *solver)
{
    if (!solver)
        return;
    rgl_solver_rest(solver);
    free(solver->locks.states.items);
    free(solver->locks.probabilities.items);
    free(solver->tables.is_locked);
    free(solver->phases.items);
    rgl_arena_free(&solver->arena);
    free(solver->targets.first_swap);
    free(solver->changed);
    free(solver);
}

bool rgl_solver_prepare(rgl_solver *solver, const rgl_progress *progress, rgl_error *error)
{
    return rgl_estimator_prepare(&solver->estimator, progress, error);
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

/* Far from any sane fit, and far from overflow: a billion times the most that regrets could be. */
bool rgl_solver_diverged(const rgl_solver *solver)
{
    if (!solver->estimator.type->divergence)
        return false;
    const rgl_tally *tally = &solver->tables.tally;
    const double regret_limit = 2 * solver->game->payoff_limit * (double)tally->iteration;
    const double noise = 10 * solver->settings.noise * (double)solver->game->sequences;
    return !(rgl_total_error(&solver->tables.tally, solver->game->players) <=
             1e9 * regret_limit + noise);
}

static bool none_diverged(rgl_solver *const solvers[], size_t count, rgl_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (rgl_solver_diverged(solvers[i]))
            return RGL_FAIL(error, "%s diverged at iteration %s with rate %g; set a smaller rate",
                            solvers[i]->estimator.type->divergence,
                            rgl_grouped(solvers[i]->tables.tally.iteration).text,
                            solvers[i]->settings.rate);
    }
    return true;
}

bool rgl_step_together(rgl_solver *const solvers[], size_t count, uint64_t iterations,
                       const rgl_progress *progress, rgl_error *error)
{
    for (size_t i = 0; i < count; i++)
        solvers[i]->estimator.progress = progress;
    if (!rgl_set_up_work(solvers[0], count) ||
        (solvers[0]->settings.sampling && !rgl_set_up_sampler(solvers[0])))
        return RGL_NO_MEMORY(error);
    const unsigned saved = rgl_flush_subnormals();
    bool ok = none_diverged(solvers, count, error);
    for (; ok && iterations > 0; iterations--) {
        rgl_iterate(solvers, count);
        if (rgl_progress_stopped(progress)) {
            ok = RGL_FAIL(error, "interrupted");
            break;
        }
        if (solvers[0]->phases.count && rgl_enter_phase(solvers[0]))
            rgl_solver_refresh(solvers[0]);
        ok = none_diverged(solvers, count, error);
    }
    if (solvers[0]->weighted)
        rgl_solver_refresh(solvers[0]);
    rgl_restore_subnormals(saved);
    return ok;
}

bool rgl_solver_step(rgl_solver *solver, uint64_t iterations, rgl_error *error)
{
    return rgl_solver_prepare(solver, NULL, error) &&
           rgl_step_together(&solver, 1, iterations, NULL, error);
}
