// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/run.h"

#include "game/identity.h"
#include "lab/clock.h"
#include "lab/locks.h"
#include "lab/must.h"
#include "learn/settings.h"
#include "learn/stepping.h"
#include "learn/view.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SLICE_SECONDS 0.02
#define QUICK_SECONDS 0.1

loaded_game *loaded_game_new(rgl_game *game)
{
    loaded_game *shared = must_allocate(1, sizeof *shared);
    *shared = (loaded_game){.game = game, .identity = rgl_game_identity(game), .users = 1};
    return shared;
}

void loaded_game_release(loaded_game *shared)
{
    if (shared && --shared->users == 0) {
        rgl_game_free(shared->game);
        free(shared->exact);
        free(shared);
    }
}

run *run_new(loaded_game *shared, const rgl_settings *settings, const rgl_locks *locks,
             rgl_error *error)
{
    run *one = must_allocate(1, sizeof *one);
    one->loaded = shared;
    shared->users++;
    one->settings = *settings;

    if (locks)
        locks_copy(&one->locks, locks, shared->game, NULL);

    one->solver = rgl_solver_create(shared->game, settings, &one->locks, error);
    if (one->solver) {
        pin_settings(&one->settings, rgl_solver_settings(one->solver));
        return one;
    }
    run_free(one);
    return NULL;
}

void run_free(run *one)
{
    if (!one)
        return;
    timeline_forget_after(&one->past, 0);
    free(one->saved.kept);
    rgl_solver_free(one->solver);
    locks_free(&one->locks);
    free(one->phases.items);
    free(one->samples.items);
    free(one->asides.items);
    free(one->trace.items);
    loaded_game_release(one->loaded);
    free(one);
}

static void set_aside(run *one, const sample *point)
{
    while (one->asides.count &&
           one->asides.items[one->asides.count - 1].iteration >= point->iteration)
        one->asides.count--;
    MUST_PUSH(one->asides, *point);
}

const sample *run_now(run *one)
{
    if (!one->latest_known || one->latest.iteration != run_iteration(one))
        one->latest = take_sample(one->solver, one->seconds);
    one->latest_known = !isnan(one->latest.figure[CURRENT_EXPLOITABILITY]) ||
                        !rgl_solver_traits(one->solver).is_large;
    if (one->latest_known && run_iteration(one) && rgl_measuring_gap(one->solver))
        set_aside(one, &one->latest);
    return &one->latest;
}

const sample *run_glance(run *one)
{
    const bool is_known = one->latest_known && one->latest.iteration == run_iteration(one);
    return is_known || !rgl_measuring_gap(one->solver) ? run_now(one) : NULL;
}

bool run_has_earned_measuring(const run *one)
{
    const uint64_t last = one->latest_known && one->latest.iteration <= run_iteration(one)
                              ? one->latest.iteration
                              : 0;
    return run_iteration(one) - last >= rgl_measuring_gap(one->solver);
}

trace_point run_trace_now(run *one)
{
    const rgl_solver *solver = one->solver;
    trace_point now = {.point = one->traced.to ? *run_now(one)
                                               : (sample){.iteration = run_iteration(one)}};
    now.point.figure[TOUCHED] = rgl_histories_touched(solver);
    for (size_t k = 0; k < one->traced.count; k++) {
        const size_t width = rgl_game_actions(rgl_solver_game(solver), one->traced.states[k]);
        for (size_t a = 0; a < rgl_min_size(width, TRACED_ACTIONS); a++) {
            const rgl_action_view action = rgl_view_action(solver, one->traced.states[k], a);
            now.numbers[k][CURRENT_POLICY][a] = action.current;
            now.numbers[k][AVERAGE_POLICY][a] = action.average;
            now.numbers[k][TRUE_REGRET][a] = action.regret;
            now.numbers[k][ESTIMATED_REGRET][a] = action.estimate;
        }
    }
    return now;
}

const rgl_settings *run_settings_at(const run *one, uint64_t iteration)
{
    return one->phases.count ? &one->phases.items[rgl_phase_at(&one->phases, iteration)].settings
                             : &one->settings;
}

void run_set_phases(run *one, const rgl_phases *phases)
{
    for (size_t i = 0; i < phases->count; i++) {
        MUST_PUSH(one->phases, phases->items[i]);
        pin_settings(&one->phases.items[i].settings, &one->settings);
    }
    if (!rgl_solver_set_phases(one->solver, &one->phases))
        out_of_memory();
}

run *run_fork(run *one, const rgl_settings *settings, rgl_error *error)
{
    const uint64_t now = run_iteration(one);
    rgl_settings pinned = *settings;
    pin_settings(&pinned, &one->settings);
    run *fork = rgl_settings_carry_over(&one->settings, settings, error)
                    ? run_new(one->loaded, &pinned, &one->locks, error)
                    : NULL;
    if (!fork)
        return NULL;
    rgl_phases phases = {0};
    MUST_PUSH(phases, ((rgl_phase){0, *run_settings_at(one, 0)}));
    for (size_t i = 1; i < one->phases.count && one->phases.items[i].from < now; i++)
        MUST_PUSH(phases, one->phases.items[i]);
    MUST_PUSH(phases, ((rgl_phase){now, pinned}));
    run_set_phases(fork, &phases);
    free(phases.items);

    must_restore(fork->solver, rgl_solver_state(one->solver));
    if (rgl_solver_has_fault(fork->solver, error)) {
        run_free(fork);
        return NULL;
    }
    fork->seconds = one->seconds;
    for (size_t i = 0; i < one->samples.count; i++)
        MUST_PUSH(fork->samples,
                  one->samples.items[i].iteration < now ? one->samples.items[i] : *run_now(fork));
    timeline_record(&fork->past, fork->solver);
    if (one->saved.kept && one->saved.tally.iteration <= now) {
        if (!rgl_copy_checkpoint(one->solver, one->saved, &fork->saved))
            out_of_memory();
        fork->replays = one->replays;
    }
    fork->biased = one->biased;
    return fork;
}

double seconds_at(const run *one, uint64_t iteration)
{
    double from = 0, before = 0, to = (double)run_iteration(one), after = one->seconds;
    for (size_t i = 0; i < one->samples.count; i++) {
        const sample *point = &one->samples.items[i];
        if (point->iteration > iteration) {
            to = (double)point->iteration;
            after = point->figure[SECONDS];
            break;
        }
        from = (double)point->iteration;
        before = point->figure[SECONDS];
    }
    return (double)iteration > from
               ? before + (after - before) * ((double)iteration - from) / (to - from)
               : before;
}

/* A range gets up to a thousand evenly spaced points. */
static uint64_t next_traced_iteration(const focus *wanted, uint64_t now)
{
    const uint64_t stride = 1 + (wanted->to - wanted->from) / 1000;
    if (!wanted->to)
        return wanted->count ? next_fine_iteration(now) : UINT64_MAX;
    if (now < wanted->from)
        return wanted->from;
    return now < wanted->to ? now + stride - (now - wanted->from) % stride : UINT64_MAX;
}

/* A sampled table's iteration can cost far less than a copy of the table. So once it has proved
 * quick it is left to finish, unless a fork may change its batch. */
static bool may_be_slow(const run *one)
{
    if (!rgl_is_quick_to_copy(one->solver))
        return false;
    if (rgl_solver_traits(one->solver).sparse)
        return !one->quick || one->phases.count;
    return one->settings.sampling || rgl_solver_estimator(one->solver)->type->may_be_slow;
}

/* Slow iterations can be stopped in the middle, and a copy of the state then undoes them. */
static bool step(run *one, uint64_t iterations, const rgl_progress *progress, rgl_error *error)
{
    rgl_solver *solver = one->solver;
    rgl_checkpoint before = {0};
    if (may_be_slow(one))
        rgl_copy_checkpoint(solver, rgl_solver_state(solver), &before);
    const double start = seconds_now();
    const bool ok = rgl_step_together(&solver, 1, iterations, before.kept ? progress : NULL, error);
    const double seconds = seconds_now() - start;
    if (!ok && before.kept && rgl_progress_stopped(progress)) {
        must_restore(solver, before);
    } else {
        one->seconds += seconds;
        one->quick = seconds < QUICK_SECONDS;
    }
    free(before.kept);
    return ok;
}

/* Steps to `target` or to the next iteration at which there is something to record. */
static bool step_and_record(run *one, uint64_t target, const rgl_progress *progress,
                            rgl_error *error)
{
    const uint64_t now = run_iteration(one);
    const uint64_t sampled = rgl_solver_next_point(one->solver, now),
                   saved = next_checkpoint_iteration(one->solver);
    const uint64_t followed = next_traced_iteration(&one->traced, now);
    const uint64_t opened =
        one->saved.tally.iteration > now ? one->saved.tally.iteration : UINT64_MAX;
    /* The error and the memory are charted even where exploitability is too slow to measure. */
    const bool glances = one->settings.table == RGL_TABLE_OFF && rgl_measuring_gap(one->solver);
    const uint64_t glanced = glances ? rgl_next_round_number(now) : UINT64_MAX;
    const uint64_t due = earlier(earlier(earlier(target, opened), earlier(followed, glanced)),
                                 earlier(sampled, saved));
    if (!step(one, due - now, progress, error))
        return false;
    if (due == opened)
        must_restore(one->solver, one->saved);
    if (due == glanced) {
        sample quick = {.iteration = due};
        rgl_quick_figures(one->solver, one->seconds, quick.figure);
        set_aside(one, &quick);
    }
    const bool is_wanted = !one->is_replay || !rgl_measuring_gap(one->solver);
    const sample *point = due == sampled && is_wanted ? run_now(one) : NULL;
    if (point && one->latest_known)
        MUST_PUSH(one->samples, *point);
    if (due == followed)
        MUST_PUSH(one->trace, run_trace_now(one));
    if (due == saved)
        timeline_record(&one->past, one->solver);
    return true;
}

bool run_advance(run *one, uint64_t target, double seconds, const rgl_progress *progress,
                 rgl_error *error)
{
    const uint64_t first = run_iteration(one), stride = 1 + (uint64_t)(one->speed * seconds / 2);
    const double start = seconds_now();
    double elapsed = 0;
    while (run_iteration(one) < target && elapsed < seconds) {
        if (!step_and_record(one, earlier(target, run_iteration(one) + stride), progress, error))
            return false;
        elapsed = seconds_now() - start;
    }
    if (elapsed > 0) {
        const double speed = (double)(run_iteration(one) - first) / elapsed;
        one->speed += (speed - one->speed) * (one->speed > 0 ? fmin(1, 2 * elapsed) : 1);
    }
    return true;
}

bool run_advance_to(run *one, uint64_t target, const rgl_progress *progress, rgl_error *error)
{
    const uint64_t first = run_iteration(one);
    if (first < target && !rgl_solver_prepare(one->solver, progress, error))
        return false;
    while (run_iteration(one) < target) {
        const double fraction = (double)(run_iteration(one) - first) / (double)(target - first);
        if (!rgl_progress_report(progress, "stepping", fraction, error))
            return false;
        /* Replaying a run that diverged ends as it did. */
        if (!run_advance(one, target, SLICE_SECONDS, progress, error) &&
            run_iteration(one) < target)
            return false;
    }
    return true;
}

double *must_allocate_sequences(const rgl_game *game)
{
    double *numbers = rgl_allocate_doubles(game->sequences);
    if (!numbers)
        out_of_memory();
    return numbers;
}

double *must_copy_policy(const rgl_solver *solver, bool average)
{
    double *policy = must_allocate_sequences(rgl_solver_game(solver));
    rgl_copy_policy(solver, average, policy);
    return policy;
}
