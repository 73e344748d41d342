// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/run.h"

#include "lab/clock.h"
#include "lab/locks.h"
#include "lab/must.h"
#include "learn/measure.h"
#include "learn/settings.h"
#include "learn/stepping.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SLICE_SECONDS 0.02

board *board_new(rgl_game *game)
{
    board *shared = must_allocate(1, sizeof *shared);
    *shared = (board){.game = game, .users = 1};
    return shared;
}

void board_release(board *shared)
{
    if (shared && --shared->users == 0) {
        rgl_game_free(shared->game);
        free(shared);
    }
}

run *run_new(board *shared, const rgl_settings *settings, const rgl_locks *locks, rgl_error *error)
{
    run *one = must_allocate(1, sizeof *one);
    one->board = shared;
    shared->users++;
    one->settings = *settings;

    if (locks)
        locks_copy(&one->locks, locks, shared->game, NULL);
    one->solver = rgl_solver_create(shared->game, settings, &one->locks, error);
    if (one->solver) {
        one->settings.attributes = one->solver->settings.attributes;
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
    free(one->course.items);
    free(one->samples.items);
    free(one->trace.items);
    board_release(one->board);
    free(one);
}

const sample *run_now(run *one)
{
    if (!one->latest_known || one->latest.iteration != run_iteration(one))
        one->latest = take_sample(one->solver, one->seconds);
    one->latest_known = true;
    return &one->latest;
}

trace_point run_trace_now(run *one)
{
    const rgl_solver *solver = one->solver;
    trace_point now = {.point = one->traced.to ? *run_now(one)
                                               : (sample){.iteration = run_iteration(one)}};
    now.point.figure[TOUCHED] = rgl_histories_touched(solver);
    for (size_t k = 0; k < one->traced.count; k++) {
        const rgl_state *state = &solver->game->states.items[one->traced.states[k]];
        for (size_t a = 0; a < rgl_min_size(state->width, TRACED_ACTIONS); a++) {
            const size_t sequence = rgl_sequence(state, a);
            now.numbers[k][CURRENT_POLICY][a] = solver->policy[sequence];
            now.numbers[k][AVERAGE_POLICY][a] =
                rgl_solver_average_policy(solver, one->traced.states[k], a);
            now.numbers[k][TRUE_REGRET][a] = solver->regret[sequence];
            now.numbers[k][ESTIMATED_REGRET][a] =
                solver->swaps ? (double)NAN : solver->estimate[sequence];
        }
    }
    return now;
}

const rgl_settings *run_settings_at(const run *one, uint64_t iteration)
{
    return one->course.count ? &one->course.items[rgl_leg_at(&one->course, iteration)].settings
                             : &one->settings;
}

void run_set_course(run *one, const rgl_course *course)
{
    for (size_t i = 0; i < course->count; i++) {
        MUST_PUSH(one->course, course->items[i]);
        one->course.items[i].settings.attributes = one->settings.attributes;
    }
    if (course->count) {
        one->solver->course = &one->course;
        rgl_solver_refresh(one->solver);
    }
}

run *run_fork(run *one, const rgl_settings *settings, rgl_error *error)
{
    const uint64_t now = run_iteration(one);
    rgl_settings pinned = *settings;
    pinned.attributes = one->settings.attributes;
    run *fork = rgl_settings_carry_over(&one->settings, settings, error)
                    ? run_new(one->board, &pinned, &one->locks, error)
                    : NULL;
    if (!fork)
        return NULL;
    rgl_course course = {0};
    MUST_PUSH(course, ((rgl_leg){0, *run_settings_at(one, 0)}));
    for (size_t i = 1; i < one->course.count && one->course.items[i].from < now; i++)
        MUST_PUSH(course, one->course.items[i]);
    MUST_PUSH(course, ((rgl_leg){now, pinned}));
    run_set_course(fork, &course);
    free(course.items);

    rgl_solver_restore(fork->solver, &one->solver->tally, one->solver->arena.memory);
    fork->seconds = one->seconds;
    for (size_t i = 0; i < one->samples.count; i++)
        MUST_PUSH(fork->samples,
                  one->samples.items[i].iteration < now ? one->samples.items[i] : *run_now(fork));
    timeline_record(&fork->past, fork->solver);
    if (one->saved.kept && one->saved.tally.iteration <= now) {
        const size_t bytes = one->solver->arena.kept_length * sizeof(double);
        fork->saved =
            (checkpoint){one->saved.tally, memcpy(must_allocate(bytes, 1), one->saved.kept, bytes)};
        fork->replays = one->replays;
    }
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

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Steps to `target` or to the next iteration at which there is something to record. */
static bool step_and_record(run *one, uint64_t target, rgl_error *error)
{
    const uint64_t now = run_iteration(one);
    const uint64_t sampled = next_sample_iteration(now),
                   saved = next_checkpoint_iteration(one->solver);
    const uint64_t followed = next_traced_iteration(&one->traced, now);
    const uint64_t opened =
        one->saved.tally.iteration > now ? one->saved.tally.iteration : UINT64_MAX;
    const uint64_t due =
        earlier(earlier(earlier(target, opened), followed), earlier(sampled, saved));
    const double start = seconds_now();
    const bool ok = rgl_step_together(&one->solver, 1, due - now, error);
    one->seconds += seconds_now() - start;
    if (!ok)
        return false;
    if (due == opened)
        rgl_solver_restore(one->solver, &one->saved.tally, one->saved.kept);
    if (due == sampled)
        MUST_PUSH(one->samples, *run_now(one));
    if (due == followed)
        MUST_PUSH(one->trace, run_trace_now(one));
    if (due == saved)
        timeline_record(&one->past, one->solver);
    return true;
}

bool run_advance(run *one, uint64_t target, double seconds, rgl_error *error)
{
    const uint64_t first = run_iteration(one), stride = 1 + (uint64_t)(one->speed * seconds / 2);
    const double start = seconds_now();
    double elapsed = 0;
    while (run_iteration(one) < target && elapsed < seconds) {
        if (!step_and_record(one, earlier(target, run_iteration(one) + stride), error))
            return false;
        elapsed = seconds_now() - start;
    }
    if (elapsed > 0) {
        const double speed = (double)(run_iteration(one) - first) / elapsed;
        one->speed += (speed - one->speed) * (one->speed > 0 ? fmin(1, 2 * elapsed) : 1);
    }
    return true;
}

static bool advance_all_the_way(run *one, uint64_t target, const rgl_progress *progress,
                                rgl_error *error)
{
    const uint64_t first = run_iteration(one);
    if (first < target && !rgl_solver_prepare(one->solver, progress, error))
        return false;
    while (run_iteration(one) < target) {
        const double fraction = (double)(run_iteration(one) - first) / (double)(target - first);
        if (!rgl_progress_report(progress, "stepping", fraction, error))
            return false;
        /* Replaying a run that diverged ends as it did. */
        if (!run_advance(one, target, SLICE_SECONDS, error) && run_iteration(one) < target)
            return false;
    }
    return true;
}

/* A copy of the run that has come to `target` from the latest checkpoint up to `start`. It holds
 * only what it recorded on the way. */
static run *replay(run *one, uint64_t start, uint64_t target, const focus *wanted,
                   const rgl_progress *progress, rgl_error *error)
{
    run *copy = run_new(one->board, &one->settings, &one->locks, error);
    if (!copy)
        return NULL;
    copy->traced = wanted ? *wanted : (focus){0};
    run_set_course(copy, &one->course);
    copy->solver->threads = one->solver->threads;
    copy->saved = one->saved;
    timeline_restore(&one->past, copy->solver, start);
    if (start >= one->saved.tally.iteration && run_iteration(copy) < one->saved.tally.iteration)
        rgl_solver_restore(copy->solver, &one->saved.tally, one->saved.kept);
    rgl_estimator_share(&copy->solver->estimator, &one->solver->estimator);
    const bool ok = advance_all_the_way(copy, target, progress, error);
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
    one->replays = REPLAY_UNTRIED;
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

bool run_check_past(run *one, uint64_t iteration, const rgl_progress *progress, rgl_error *error)
{
    const uint64_t opened = one->saved.tally.iteration;
    if (one->replays != REPLAY_UNTRIED || iteration >= opened)
        return true;
    rgl_solver *saved = rgl_solver_create(one->board->game, &one->settings, &one->locks, error);
    if (saved)
        saved->course = one->solver->course;
    run *copy = saved ? replay(one, 0, opened - 1, NULL, progress, error) : NULL;
    if (copy) {
        /* The last step is the solver's own, since the run's would take up the saved state. */
        rgl_solver_step(copy->solver, 1, NULL);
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
        return advance_all_the_way(one, target, progress, error);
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

rgl_solver *run_replay(run *one, uint64_t iteration, const rgl_progress *progress, rgl_error *error)
{
    run *copy = replay(one, iteration, iteration, NULL, progress, error);
    if (!copy)
        return NULL;
    rgl_solver *solver = copy->solver;
    solver->locks = one->solver->locks;
    solver->course = one->solver->course;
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
    rgl_solver_step(solver, 1, NULL);
    rgl_solver_free(solver);
    return true;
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

double *must_allocate_sequences(const rgl_game *game)
{
    double *numbers = rgl_allocate_doubles(game->sequences);
    if (!numbers)
        out_of_memory();
    return numbers;
}

double *copy_by_sequence(const rgl_game *game, const double *array)
{
    return memcpy(must_allocate_sequences(game), array, game->sequences * sizeof *array);
}
