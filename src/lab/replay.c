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
    copy->is_replay = true;
    run_set_phases(copy, &one->phases);

    rgl_solver_share(copy->solver, one->solver);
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
        must_restore(copy->solver, one->saved);

    const bool ok = run_advance_to(copy, target, progress, error);
    copy->saved.kept = NULL;
    if (!ok) {
        run_free(copy);
        return NULL;
    }
    rgl_solver_share(one->solver, copy->solver);
    return copy;
}

void run_mark_saved(run *one)
{
    /* No release has rounded a large run otherwise, so its replay arrives. */
    if (run_iteration(one) == 0 || rgl_solver_traits(one->solver).is_large)
        return;
    if (!rgl_copy_checkpoint(one->solver, rgl_solver_state(one->solver), &one->saved))
        out_of_memory();
    one->replays = one->biased ? REPLAY_STRAYS : REPLAY_UNTRIED;
}

static void forget_saved(run *one)
{
    free(one->saved.kept);
    one->saved = (rgl_checkpoint){0};
    one->replays = REPLAY_ARRIVES;
}

bool run_check_past(run *one, uint64_t iteration, const rgl_progress *progress, rgl_error *error)
{
    const uint64_t opened = one->saved.tally.iteration;
    if (one->replays != REPLAY_UNTRIED || iteration >= opened)
        return true;
    run *saved = start_copy(one, NULL, error);
    run *copy = saved ? replay(one, 0, opened - 1, NULL, progress, error) : NULL;
    /* The last step is the solver's own, since the run's would take up the saved state. */
    if (copy && rgl_watch_iteration(copy->solver, NULL, progress, error)) {
        must_restore(saved->solver, one->saved);
        one->replays = rgl_same_state(saved->solver, copy->solver) ? REPLAY_ARRIVES : REPLAY_STRAYS;
    }
    if (copy && one->replays == REPLAY_ARRIVES) { /* so that the next replay is quick */
        const timeline later = one->past;
        one->past = copy->past;
        copy->past = later;
    }
    run_free(saved);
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
        must_restore(one->solver, copy->past.points[i]);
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
    must_restore(one->solver, rgl_solver_state(copy->solver));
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
    must_restore(one->solver, rgl_solver_state(copy->solver));
    run_free(copy);
    return true;
}

rgl_solver *run_replay(run *one, uint64_t iteration, const rgl_progress *progress, rgl_error *error)
{
    run *copy = replay(one, iteration, iteration, NULL, progress, error);
    if (!copy)
        return NULL;
    rgl_solver *solver = copy->solver;

    copy->solver = NULL;
    run_free(copy);
    return solver;
}

bool run_last_samples(run *one, rgl_sample_watch *watch, const rgl_progress *progress,
                      rgl_error *error)
{
    if (!rgl_is_sampled(&one->settings) || !run_iteration(one))
        return true;
    rgl_solver *solver = run_replay(one, run_iteration(one) - 1, progress, error);
    if (!solver)
        return false;
    const bool ok = rgl_watch_iteration(solver, watch, progress, error);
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
