// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/replay.h"

#include "lab/must.h"
#include "learn/stepping.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static run *start_copy(const run *one, const focus *wanted, rgl_error *error)
{
    run *copy = run_new(one->loaded, &one->settings, &one->locks, error);
    if (!copy)
        return NULL;
    copy->traced = wanted ? *wanted : (focus){0};
    run_set_phases(copy, &one->phases);
    copy->solver->threads = one->solver->threads;
    rgl_estimator_share(&copy->solver->estimator, &one->solver->estimator);
    return copy;
}

/* A copy of the run that has come to `target` from the latest checkpoint up to `start`. It holds
 * only what it recorded on the way. */
static run *replay(run *one, uint64_t start, uint64_t target, const focus *wanted,
                   const rgl_progress *progress, rgl_error *error)
{
    run *copy = start_copy(one, wanted, error);
    if (!copy)
        return NULL;
    copy->saved = one->saved;
    timeline_restore(&one->past, copy->solver, start);
    if (start >= one->saved.tally.iteration && run_iteration(copy) < one->saved.tally.iteration)
        rgl_solver_restore(copy->solver, &one->saved.tally, one->saved.kept);

    const bool ok = run_advance_to(copy, target, progress, error);
    copy->saved.kept = NULL;
    if (!ok) {
        run_free(copy);
        return NULL;
    }
    rgl_estimator_share(&one->solver->estimator, &copy->solver->estimator);
    return copy;
}

void run_mark_saved(run *one)
{
    const rgl_arena *arena = &one->solver->arena;
    if (run_iteration(one) == 0)
        return;
    one->saved =
        (checkpoint){one->solver->tally, must_allocate(arena->kept_length, sizeof(double))};
    memcpy(one->saved.kept, arena->memory, arena->kept_length * sizeof(double));
    one->replays = one->biased ? REPLAY_STRAYS : REPLAY_UNTRIED;
}

static void forget_saved(run *one)
{
    free(one->saved.kept);
    one->saved = (checkpoint){0};
    one->replays = REPLAY_ARRIVES;
}

/* To more digits than are ever shown, beside the largest. */
static bool agree(const double *a, const double *b, size_t count)
{
    double largest = 0, difference = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(a[i]));
        difference = fmax(difference, fabs(a[i] - b[i]));
    }
    return difference <= 1e-8 * largest;
}

static bool same_state(const rgl_solver *a, const rgl_solver *b)
{
    const size_t sequences = a->game->sequences;
    return a->tally.iteration == b->tally.iteration && agree(a->regret, b->regret, sequences) &&
           agree(a->plan_sum, b->plan_sum, sequences) && agree(a->policy, b->policy, sequences) &&
           agree(a->estimate, b->estimate, a->targets.count);
}

bool repeat_iteration(rgl_solver *solver, const rgl_progress *progress, rgl_error *error)
{
    return rgl_solver_prepare(solver, progress, error) &&
           (rgl_step_or_stop(solver, 1, progress, error) ||
            (!rgl_progress_stopped(progress) && rgl_solver_diverged(solver)));
}

bool run_check_past(run *one, uint64_t iteration, const rgl_progress *progress, rgl_error *error)
{
    const uint64_t opened = one->saved.tally.iteration;
    if (one->replays != REPLAY_UNTRIED || iteration >= opened)
        return true;
    rgl_solver *saved = rgl_solver_create(one->loaded->game, &one->settings, &one->locks, error);
    if (saved)
        saved->phases = one->solver->phases;
    run *copy = saved ? replay(one, 0, opened - 1, NULL, progress, error) : NULL;
    /* The last step is the solver's own, since the run's would take up the saved state. */
    if (copy && repeat_iteration(copy->solver, progress, error)) {
        rgl_solver_restore(saved, &one->saved.tally, one->saved.kept);
        one->replays = same_state(saved, copy->solver) ? REPLAY_ARRIVES : REPLAY_STRAYS;
    }
    if (copy && one->replays == REPLAY_ARRIVES) { /* so that the next replay is quick */
        const timeline later = one->past;
        one->past = copy->past;
        copy->past = later;
    }
    rgl_solver_free(saved);
    run_free(copy);
    return one->replays != REPLAY_UNTRIED;
}

uint64_t run_earliest(const run *one)
{
    return one->replays == REPLAY_STRAYS ? one->saved.tally.iteration : 0;
}

/* The replay's checkpoints are close together near its end, where the next step back will land. */
static void adopt_checkpoints(run *one, const run *copy)
{
    for (size_t i = 0; i < copy->past.count; i++) {
        rgl_solver_restore(one->solver, &copy->past.points[i].tally, copy->past.points[i].kept);
        timeline_record(&one->past, one->solver);
    }
}

bool run_go_to(run *one, uint64_t target, const rgl_progress *progress, rgl_error *error)
{
    if (target >= run_iteration(one))
        return run_advance_to(one, target, progress, error);
    run *copy = replay(one, target, target, NULL, progress, error);
    if (!copy)
        return false;
    one->seconds = seconds_at(one, target);
    one->latest_known = false;
    timeline_forget_after(&one->past, target);
    if (target == 0)
        forget_saved(one);
    adopt_checkpoints(one, copy);
    rgl_solver_restore(one->solver, &copy->solver->tally, copy->solver->arena.memory);
    run_free(copy);
    while (one->samples.count && one->samples.items[one->samples.count - 1].iteration > target)
        one->samples.count--;
    while (one->trace.count && one->trace.items[one->trace.count - 1].point.iteration > target)
        one->trace.count--;
    return true;
}

bool run_correct(run *one, uint64_t target, const rgl_progress *progress, rgl_error *error)
{
    run *copy = start_copy(one, &one->traced, error);
    if (!copy || !run_advance_to(copy, target, progress, error)) {
        run_free(copy);
        return false;
    }
    const run old = *one;
    one->samples = copy->samples;
    one->past = copy->past;
    one->trace = copy->trace;
    copy->samples = old.samples;
    copy->past = old.past;
    copy->trace = old.trace;
    one->seconds = copy->seconds;
    one->biased = one->latest_known = false;
    forget_saved(one);
    rgl_solver_restore(one->solver, &copy->solver->tally, copy->solver->arena.memory);
    run_free(copy);
    return true;
}

rgl_solver *run_replay(run *one, uint64_t iteration, const rgl_progress *progress, rgl_error *error)
{
    run *copy = replay(one, iteration, iteration, NULL, progress, error);
    if (!copy)
        return NULL;
    rgl_solver *solver = copy->solver;
    solver->locks = one->solver->locks;
    solver->phases = one->solver->phases;
    copy->solver = NULL;
    run_free(copy);
    return solver;
}

bool run_last_samples(run *one, rgl_sample_watch *watch, const rgl_progress *progress,
                      rgl_error *error)
{
    if (!one->settings.sampling || !run_iteration(one))
        return true;
    rgl_solver *solver = run_replay(one, run_iteration(one) - 1, progress, error);
    if (!solver)
        return false;
    solver->watch = watch;
    const bool ok = repeat_iteration(solver, progress, error);
    rgl_solver_free(solver);
    return ok;
}

bool run_follow(run *one, const focus *wanted, const rgl_progress *progress, rgl_error *error)
{
    if (memcmp(wanted, &one->traced, sizeof *wanted) == 0)
        return true;
    if (!wanted->count && !wanted->to) {
        one->traced = *wanted;
        one->trace.count = 0;
        return true;
    }
    if (!run_check_past(one, 0, progress, error))
        return false;
    const uint64_t end = earlier(wanted->to ? wanted->to : UINT64_MAX, run_iteration(one)),
                   start = earlier(wanted->from - (wanted->from > 0), end);
    run *copy = replay(one, start > run_earliest(one) ? start : run_earliest(one), end, wanted,
                       progress, error);
    if (!copy)
        return false;
    one->traced = *wanted;
    one->trace.count = 0;
    for (size_t i = 0; i < copy->trace.count; i++)
        MUST_PUSH(one->trace, copy->trace.items[i]);
    run_free(copy);
    return true;
}
