// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/stepping.h"

#include "base/machine.h"
#include "game/listing.h"
#include "learn/checkpoint.h"
#include "learn/decide.h"
#include "learn/fault.h"
#include "learn/iterate.h"
#include "learn/sampled.h"
#include "learn/settings.h"
#include "learn/turn.h"
#include "links/links.h"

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

bool rgl_solver_open_lists(rgl_solver *solver, const char *purpose, rgl_error *error)
{
    const rgl_game *game = solver->game;
    if (solver->evaluator.value)
        return true;
    if (!rgl_list_game(game, purpose, error))
        return false;
    rgl_arena_free(&solver->lists);
    solver->lists = (rgl_arena){0};
    solver->evaluator.uses_public_tree = !game->nodes.count;
    rgl_lay_out_evaluator(&solver->evaluator, &solver->lists);
    return rgl_arena_allocate(&solver->lists) || RGL_NO_MEMORY(error);
}

rgl_solver *rgl_solver_create(const rgl_game *game, const rgl_settings *settings,
                              const rgl_locks *locks, rgl_error *error)
{
    rgl_solver *solver = rgl_solver_allocate(game, settings, locks, error);
    const bool ok = solver && (!locks || !locks->states.count || copy_locks(solver, locks)) &&
                    (game->public_tree || rgl_solver_open_lists(solver, "", NULL));
    if (solver && !ok) {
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
    rgl_solver *trial = rgl_solver_allocate(game, settings, NULL, error);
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
    if (rgl_has_callbacks(&solver->settings))
        threads = 1;
    solver->threads = threads;
    if (solver->evaluator.threads != threads) {
        rgl_walker_free(solver->evaluator.walker);
        solver->evaluator.walker = NULL;
    }
    solver->evaluator.threads = threads;
}

void rgl_solver_set_progress(rgl_solver *solver, const rgl_progress *progress)
{
    solver->progress = progress;
}

void rgl_solver_share(rgl_solver *solver, const rgl_solver *other)
{
    rgl_estimator_share(&solver->estimator, &other->estimator);
    rgl_solver_set_threads(solver, solver->threads ? solver->threads : other->threads);
}

void rgl_solver_rest(rgl_solver *solver)
{
    rgl_estimator_release(&solver->estimator);
    rgl_walker_free(solver->evaluator.walker);
    solver->evaluator.walker = NULL;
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
    if (solver->keeper && solver->keeper->close)
        solver->keeper->close(solver);
    rgl_arena_free(&solver->arena);
    rgl_arena_free(&solver->lists);
    rgl_free_targets(&solver->targets);
    free(solver->changed);
    free(solver->given_start);
    free(solver);
}

bool rgl_solver_make_room(rgl_solver *solver, rgl_error *error)
{
    if (solver->arena.memory)
        return true;
    const double bytes = rgl_arena_bytes(&solver->arena);
    if (bytes > 64e6 && bytes > rgl_memory_for_a_table())
        return RGL_FAIL(
            error,
            "a table for these %s states would take %s, and there is room for %s. 'set table off' "
            "learns without one, and 'set sampling external' keeps only the states that it visits",
            rgl_grouped(solver->game->states.count).text, rgl_bytes(bytes).text,
            rgl_bytes(rgl_memory_for_a_table()).text);
    return rgl_arena_allocate(&solver->arena) || RGL_NO_MEMORY(error);
}

bool rgl_solver_prepare(rgl_solver *solver, const rgl_progress *progress, rgl_error *error)
{
    return rgl_solver_make_room(solver, error) &&
           rgl_estimator_prepare(&solver->estimator, progress, error);
}

rgl_solver *rgl_solver_new(const rgl_game *game, const rgl_settings *settings, rgl_error *error)
{
    const rgl_settings chosen = settings ? *settings : rgl_default_settings();
    rgl_solver *solver = rgl_solver_create(game, &chosen, NULL, error);
    if (solver && !rgl_estimator_prepare(&solver->estimator, NULL, error)) {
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

bool rgl_solver_has_fault(const rgl_solver *solver, rgl_error *error)
{
    return !rgl_is_faultless(solver, error);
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

static bool turn_clocks(rgl_solver *const solvers[], size_t count)
{
    bool ok = true;
    for (size_t i = 0; i < count; i++)
        ok &= rgl_turn_clock_to(solvers[i], (double)solvers[i]->tables.tally.iteration + 1);
    return ok;
}

static bool all_faultless(rgl_solver *const solvers[], size_t count, rgl_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!rgl_is_faultless(solvers[i], error))
            return false;
    }
    return true;
}

static bool has_formulas(const rgl_solver *solver)
{
    return *solver->settings.typed.link || solver->formulas.count || solver->phases.count;
}

/* `whole` is left at the last iteration that had no fault. */
static bool step_all(rgl_solver *const solvers[], size_t count, uint64_t target, uint64_t *whole,
                     const rgl_progress *progress, rgl_error *error)
{
    rgl_solver *leader = solvers[0];
    bool typed = false, may_fault = false, may_diverge = false;
    for (size_t i = 0; i < count; i++) {
        typed |= has_formulas(solvers[i]);
        may_fault |= typed || solvers[i]->keeper;
        solvers[i]->assessed[0].is_known = solvers[i]->assessed[1].is_known = false;
        may_diverge |= solvers[i]->estimator.type->divergence != NULL;
        solvers[i]->estimator.progress = progress;
        rgl_forget_faults(solvers[i]);
    }
    bool ok = none_diverged(solvers, count, error);
    while (ok && (*whole = leader->tables.tally.iteration) < target) {
        if (!typed || turn_clocks(solvers, count))
            rgl_iterate(solvers, count);
        if (rgl_progress_stopped(progress))
            return RGL_FAIL(error, "interrupted");
        if (may_fault && !all_faultless(solvers, count, error))
            return false;
        if (leader->phases.count && rgl_enter_phase(leader))
            rgl_solver_refresh(leader);
        ok = !may_diverge || none_diverged(solvers, count, error);
    }
    if (leader->weighted || (rgl_samples_a_table(leader) && leader->formulas.link_varies))
        rgl_solver_refresh(leader);
    return ok;
}

static bool link_may_fail(const rgl_solver *solver)
{
    bool may = solver->link.type->may_fail;
    for (size_t i = solver->phase; i < solver->phases.count; i++)
        may |= rgl_link_type_of(&solver->phases.items[i].settings)->may_fail;
    return may;
}

/* A fault shows only once its iteration has changed the tables. So the run goes back to where this
 * call found it, and on again to the iteration before. */
static void undo_fault(rgl_solver *solver, rgl_checkpoint before, uint64_t whole)
{
    rgl_error fault;
    rgl_is_faultless(solver, &fault);
    rgl_solver_restore(solver, before);
    step_all(&solver, 1, whole, &whole, NULL, NULL);
    solver->faults[0] = fault;
}

bool rgl_step_together(rgl_solver *const solvers[], size_t count, uint64_t iterations,
                       const rgl_progress *progress, rgl_error *error)
{
    rgl_solver *leader = solvers[0];
    rgl_checkpoint before = {0};
    /* A keeper's state may be too large to copy at every step, and a store seldom fails. They go
     * back to the start instead. */
    const bool may_undo =
                   count == 1 && (link_may_fail(leader) || leader->settings.table == RGL_TABLE_OFF),
               copies = may_undo && link_may_fail(leader) && rgl_is_quick_to_copy(leader);
    if (!rgl_set_up_work(leader, count) ||
        (leader->settings.sampling && !rgl_set_up_sampler(leader)) ||
        (copies && !rgl_copy_checkpoint(leader, rgl_solver_state(leader), &before)))
        return RGL_NO_MEMORY(error);
    const unsigned saved = rgl_flush_subnormals();
    uint64_t whole = leader->tables.tally.iteration;
    const bool ok = step_all(solvers, count, whole + iterations, &whole, progress, error);
    if (!ok && count == 1 && !rgl_progress_stopped(progress) && rgl_solver_has_fault(leader, NULL))
        undo_fault(leader, may_undo ? before : rgl_solver_state(leader), whole);
    rgl_restore_subnormals(saved);
    free(before.kept);
    return ok;
}
