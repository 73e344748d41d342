// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/stepping.h"

#include "learn/iterate.h"
#include "learn/sampling.h"
#include "learn/schedule.h"
#include "learn/settings.h"
#include "links/links.h"

#include <string.h>

rgl_solver *rgl_solver_create(const rgl_game *game, const rgl_settings *settings,
                              const rgl_locks *locks, rgl_error *error)
{
    rgl_solver *solver = rgl_solver_allocate(game, settings, error);
    if (solver) {
        solver->locks = locks && locks->states.count ? locks : NULL;
        rgl_solver_refresh(solver);
    }
    return solver;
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

/* Takes up the settings of this iteration's phase. True if they are new. */
static bool enter_phase(rgl_solver *solver)
{
    const size_t before = solver->phase;
    solver->phase = rgl_phase_at(solver->phases, solver->tally.iteration);
    return solver->phase != before;
}

void rgl_solver_refresh(rgl_solver *solver)
{
    if (solver->phases) {
        enter_phase(solver);
        solver->settings = rgl_settings_resolved(&solver->phases->items[solver->phase].settings);
        solver->link = rgl_link_of(&solver->settings);
    }
    const unsigned saved = rgl_flush_subnormals();
    if (solver->weighted)
        rgl_unweigh_regrets(solver);
    for (size_t player = 0; player < solver->game->players; player++)
        rgl_decide(solver, player, NULL);
    if (solver->tally.iteration == 0 && solver->settings.start == RGL_RANDOM_START)
        rgl_draw_first_policy(solver);
    if (solver->tally.iteration == 0 && solver->anchor)
        memcpy(solver->anchor, solver->plan, solver->game->sequences * sizeof *solver->plan);
    rgl_restore_subnormals(saved);
}

void rgl_solver_restore(rgl_solver *solver, const rgl_tally *tally, const double *kept)
{
    solver->tally = tally ? *tally : (rgl_tally){0};
    if (kept)
        memcpy(solver->arena.memory, kept, solver->arena.kept_length * sizeof *kept);
    else
        memset(solver->arena.memory, 0, solver->arena.kept_length * sizeof *kept);
    rgl_solver_refresh(solver);
}

/* Far from any sane fit, and far from overflow: a billion times the most that regrets could be. */
bool rgl_solver_diverged(const rgl_solver *solver)
{
    if (!solver->estimator.type->divergence)
        return false;
    const rgl_tally *tally = &solver->tally;
    const double regret_limit = 2 * solver->game->payoff_limit * (double)tally->iteration;
    const double noise = 10 * solver->settings.noise * (double)solver->game->sequences;
    return !(rgl_solver_error(solver) <= 1e9 * regret_limit + noise);
}

static bool none_diverged(rgl_solver *const solvers[], size_t count, rgl_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (rgl_solver_diverged(solvers[i]))
            return RGL_FAIL(error, "%s diverged at iteration %s with rate %g; set a smaller rate",
                            solvers[i]->estimator.type->divergence,
                            rgl_grouped(solvers[i]->tally.iteration).text,
                            solvers[i]->settings.rate);
    }
    return true;
}

bool rgl_step_together(rgl_solver *const solvers[], size_t count, uint64_t iterations,
                       rgl_error *error)
{
    if (!rgl_set_up_work(solvers[0], count) ||
        (solvers[0]->settings.sampling && !rgl_set_up_sampler(solvers[0])))
        return RGL_NO_MEMORY(error);
    const unsigned saved = rgl_flush_subnormals();
    bool ok = none_diverged(solvers, count, error);
    for (; ok && iterations > 0; iterations--) {
        rgl_schedule_iteration(solvers, count);
        if (rgl_progress_stopped(solvers[0]->estimator.progress)) {
            ok = RGL_FAIL(error, "interrupted");
            break;
        }
        if (solvers[0]->phases && enter_phase(solvers[0]))
            rgl_solver_refresh(solvers[0]);
        ok = none_diverged(solvers, count, error);
    }
    if (solvers[0]->weighted)
        rgl_solver_refresh(solvers[0]);
    rgl_restore_subnormals(saved);
    return ok;
}

bool rgl_step_or_stop(rgl_solver *solver, uint64_t iterations, const rgl_progress *progress,
                      rgl_error *error)
{
    solver->estimator.progress = progress;
    const bool ok = rgl_step_together(&solver, 1, iterations, error);
    solver->estimator.progress = NULL;
    return ok;
}

bool rgl_solver_step(rgl_solver *solver, uint64_t iterations, rgl_error *error)
{
    return rgl_solver_prepare(solver, NULL, error) &&
           rgl_step_together(&solver, 1, iterations, error);
}
