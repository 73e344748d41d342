// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/sweep.h"

#include "estimate/store.h"
#include "lab/clock.h"
#include "lab/cores.h"
#include "learn/stepping.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Runs that share their features advance together, so that one pass over a matrix serves all. */
typedef struct batch {
    size_t count, runs[RGL_MAX_LANES];
    double cost;         /* of one iteration, in no particular unit */
    const curve *curves; /* while it runs */
} batch;

typedef struct crew {
    sweep *job;
    RGL_ARRAY(batch) batches;
    atomic_size_t next_batch;
    atomic_bool stopping;

    pthread_mutex_t lock; /* for the log and what follows */
    pthread_cond_t finished;
    size_t working;
    double cost_done, total_cost;
    size_t points;    /* on the curves, until a run is finished */
    size_t previewed; /* points and finished runs */
    double next_preview;
    bool alone;            /* no thread would start, so the caller does the work */
    rgl_progress progress; /* for the workers */
    bool failed;
    rgl_error error;
} crew;

static bool can_join(const grid *plan, const batch *group, const grid_run *run)
{
    const grid_run *first = &plan->runs.items[group->runs[0]];
    return group->count < RGL_MAX_LANES && !rgl_is_sampled(&first->settings) &&
           first->game == run->game && rgl_same_model(&first->settings, &run->settings) &&
           rgl_settings_resolved(&first->settings).update ==
               rgl_settings_resolved(&run->settings).update;
}

static void form_batches(crew *team)
{
    const grid *plan = team->job->plan;
    for (size_t i = 0; i < plan->runs.count; i++) {
        const grid_run *run = &plan->runs.items[i];
        if (run->obstacle)
            continue;
        const rgl_estimator_type *type = rgl_estimator_type_of(&run->settings);
        /* A run that samples or may diverge goes alone. A run's partners have its seed, so they
         * are among the latest batches. */
        const bool shares = type->build && !rgl_is_sampled(&run->settings) && !type->divergence;
        batch *group = NULL;
        for (size_t b = team->batches.count; shares && !group && b-- > 0;) {
            if (plan->runs.items[team->batches.items[b].runs[0]].settings.seed !=
                run->settings.seed)
                break;
            if (can_join(plan, &team->batches.items[b], run))
                group = &team->batches.items[b];
        }
        if (group)
            group->runs[group->count++] = i;
        else
            MUST_PUSH(team->batches, ((batch){.count = 1, .runs = {i}}));
    }
}

/* Halves the largest batches until there is one for each of `wanted` workers or shards. */
static void split_batches(crew *team, size_t wanted)
{
    while (team->batches.count && team->batches.count < wanted) {
        batch *largest = team->batches.items;
        for (size_t b = 0; b < team->batches.count; b++)
            largest =
                team->batches.items[b].count > largest->count ? &team->batches.items[b] : largest;
        if (largest->count == 1)
            return;
        batch half = {0};
        while (half.count + 1 < largest->count)
            half.runs[half.count++] = largest->runs[--largest->count];
        MUST_PUSH(team->batches, half);
    }
}

static void keep_own_unfinished(crew *team)
{
    sweep *job = team->job;
    size_t kept = 0;
    for (size_t b = job->shard; b < team->batches.count; b += job->shards) {
        const batch whole = team->batches.items[b];
        batch rest = {0};
        for (size_t i = 0; i < whole.count; i++) {
            if (!job->log->runs[whole.runs[i]].rows.length)
                rest.runs[rest.count++] = whole.runs[i];
        }
        job->assigned += whole.count;
        job->resumed += whole.count - rest.count;
        if (rest.count)
            team->batches.items[kept++] = rest;
    }
    team->batches.count = kept;
}

/* A rough guide, for the time left and for how often a worker looks up. */
static double batch_cost(const sweep *job, const batch *group)
{
    const grid_run *run = &job->plan->runs.items[group->runs[0]];
    const double sequences = rgl_count_actions(job->games[run->game]) + 1;
    if (run->settings.table == RGL_TABLE_OFF)
        return (rgl_store_type_of(&run->settings)->fit ? 5000.0 : 300.0) * run->settings.batch;
    if (run->settings.sampling && !rgl_estimator_type_of(&run->settings)->fit)
        return 100.0 * run->settings.batch;
    const double columns = (double)run->settings.partitions * run->settings.buckets;
    const double regression =
        run->settings.fit == RGL_NETWORK ? run->settings.epochs * (double)run->settings.hidden / 25
        : run->settings.fit == RGL_TREE  ? 2
                                         : fmin(sequences / 8, 1.5 * columns) / 200;
    return sequences * ((double)group->count * (1 + regression) + 3 * regression);
}

static int compare_costs(const void *left, const void *right)
{
    const batch *a = left, *b = right;
    return a->cost != b->cost ? RGL_ORDER(b->cost, a->cost) : RGL_ORDER(a->runs[0], b->runs[0]);
}

/* The finished runs, or until there are any, those that have started, as if they ended where the
 * slowest is. Under the lock. */
static char *results_so_far(const crew *team)
{
    rgl_buffer text = sweep_log_text(team->job->log);
    if (team->job->resumed + team->job->finished)
        return take_text(&text);
    const batch *const first = team->batches.items, *const end = first + team->batches.count;
    size_t shortest = SIZE_MAX;
    for (const batch *group = first; group < end; group++) {
        if (group->curves && group->curves[group->count - 1].count)
            shortest = rgl_min_size(shortest, group->curves[group->count - 1].count);
    }
    for (const batch *group = first; group < end; group++) {
        for (size_t i = 0; group->curves && i < group->count && group->curves[i].count >= shortest;
             i++) {
            const curve so_far = {.items = group->curves[i].items, .count = shortest};
            logged_run made = sweep_log_format(team->job->log, group->runs[i], &so_far, false);
            rgl_buffer_add(&text, rgl_buffer_text(&made.rows));
            rgl_buffer_free(&made.rows);
        }
    }
    return take_text(&text);
}

/* For the caller's thread. */
static void report_progress(crew *team)
{
    const sweep *job = team->job;
    pthread_mutex_lock(&team->lock);
    const rgl_phrase task =
        rgl_phrase_of("sweep: %zu of %zu runs", job->resumed + job->finished, job->assigned);
    const double fraction = team->cost_done / team->total_cost;
    const double now = seconds_now();
    const size_t news = team->points + job->finished;
    const bool due = job->preview && news > team->previewed && now >= team->next_preview;
    char *results = due ? results_so_far(team) : NULL;
    team->previewed = due ? news : team->previewed;
    pthread_mutex_unlock(&team->lock);
    if (due) {
        job->preview(job->context, results);
        team->next_preview = now + 20 * (seconds_now() - now);
    }
    if (!rgl_progress_report(job->progress, task.text, fraction, NULL))
        team->stopping = true;
}

static bool keep_going(void *context, const char *task, double fraction)
{
    (void)fraction;
    crew *team = context;
    if (team->alone && (task || rgl_progress_stopped(team->job->progress)))
        report_progress(team);
    return !team->stopping;
}

static bool start_solvers(crew *team, const batch *group, rgl_solver *solvers[], rgl_error *error)
{
    for (size_t i = 0; i < group->count; i++) {
        const grid_run *run = &team->job->plan->runs.items[group->runs[i]];
        solvers[i] = rgl_solver_create(team->job->games[run->game], &run->settings, NULL, error);
        if (!solvers[i])
            return false;
        rgl_solver_share(solvers[i], solvers[0]);
        rgl_solver_set_progress(solvers[i], &team->progress);

        if (!rgl_solver_prepare(solvers[i], &team->progress, error))
            return false;
    }
    return true;
}

static bool advance_solvers(crew *team, const batch *group, rgl_solver *solvers[], curve curves[],
                            rgl_error *error)
{
    const uint64_t last = team->job->plan->iterations, stride = 1 + (uint64_t)(2e6 / group->cost);
    double seconds = team->job->timed ? 0 : (double)NAN;
    for (uint64_t t = 0; t < last && !rgl_solver_diverged(solvers[0]);) {
        const uint64_t next = rgl_solver_next_point(solvers[0], t), due = next < last ? next : last;
        const uint64_t count = due - t < stride ? due - t : stride;
        const double start = seconds_now();
        const bool diverged =
            !rgl_step_together(solvers, group->count, count, &team->progress, error);
        seconds += (seconds_now() - start) / (double)group->count;
        if (!keep_going(team, "sweep", 0) || (diverged && !rgl_solver_diverged(solvers[0])))
            return false;
        t += count;
        for (size_t i = 0; (t == due || diverged) && i < group->count; i++) {
            const sample point = take_sample(solvers[i], seconds);
            if (team->stopping)
                return false;
            pthread_mutex_lock(&team->lock);
            const bool kept = RGL_PUSH(curves[i], point);
            team->points += team->job->finished == 0;
            pthread_mutex_unlock(&team->lock);
            if (!kept)
                return RGL_NO_MEMORY(error);
        }
        pthread_mutex_lock(&team->lock);
        team->cost_done += group->cost * (double)(diverged ? last - t + count : count);
        pthread_mutex_unlock(&team->lock);
    }
    return true;
}

static void show_curves(crew *team, batch *group, const curve *curves)
{
    pthread_mutex_lock(&team->lock);
    group->curves = curves;
    pthread_mutex_unlock(&team->lock);
}

static bool log_run(crew *team, size_t run, const curve *points, bool diverged)
{
    sweep *job = team->job;
    logged_run made = sweep_log_format(job->log, run, points, diverged);
    if (made.rows.failed)
        out_of_memory();
    pthread_mutex_lock(&team->lock);
    job->log->runs[run] = made;
    /* After a failed write, more rows would follow a torn one. */
    if (job->file && !team->failed)
        team->failed = !sweep_file_append(job->file, job->log, run, &team->error);
    const bool ok = !team->failed;
    job->finished += ok;
    pthread_mutex_unlock(&team->lock);
    return ok;
}

/* Some obstacles show only as a run goes: a ridge that is too small, or a link that overflows. */
static bool leave_out(crew *team, const batch *group, const rgl_error *why)
{
    if (team->stopping || strstr(why->message, "out of memory"))
        return false;
    pthread_mutex_lock(&team->lock);
    for (size_t i = 0; i < group->count; i++)
        grid_leave_out(team->job->plan, group->runs[i], why->message);
    team->job->assigned -= group->count;
    team->cost_done += group->cost * (double)team->job->plan->iterations;
    pthread_mutex_unlock(&team->lock);
    return true;
}

static bool run_batch(crew *team, batch *group, rgl_error *error);

/* A fault ends its batch, so each of the runs tries again alone. */
static bool run_apart(crew *team, const batch *group, rgl_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < group->count; i++) {
        batch single = {.count = 1, .runs = {group->runs[i]}};
        single.cost = batch_cost(team->job, &single);
        pthread_mutex_lock(&team->lock);
        team->total_cost += single.cost * (double)team->job->plan->iterations;
        pthread_mutex_unlock(&team->lock);
        ok = run_batch(team, &single, error);
    }
    return ok;
}

static bool run_batch(crew *team, batch *group, rgl_error *error)
{
    rgl_solver *solvers[RGL_MAX_LANES] = {0};
    curve curves[RGL_MAX_LANES] = {0};
    show_curves(team, group, curves);
    const bool started = start_solvers(team, group, solvers, error);
    bool ok = started && advance_solvers(team, group, solvers, curves, error);
    show_curves(team, group, NULL);
    bool faulty = false;
    for (size_t i = 0; i < group->count; i++) {
        faulty |= started && !ok && rgl_solver_has_fault(solvers[i], NULL);
        ok = ok && log_run(team, group->runs[i], &curves[i], rgl_solver_diverged(solvers[i]));
        free(curves[i].items);
        rgl_solver_free(solvers[i]);
    }
    if (faulty && group->count > 1)
        return run_apart(team, group, error);
    return started && !faulty ? ok : leave_out(team, group, error);
}

static void *work(void *context)
{
    crew *team = context;
    rgl_error error = {""};
    bool ok = true;
    for (size_t b; ok && !team->stopping && (b = team->next_batch++) < team->batches.count;)
        ok = run_batch(team, &team->batches.items[b], &error);
    pthread_mutex_lock(&team->lock);
    if (!ok && !team->stopping && !team->failed) {
        team->failed = true;
        team->error = error;
    }
    if (!ok)
        team->stopping = true;
    team->working--;
    pthread_cond_signal(&team->finished);
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

static void supervise(crew *team)
{
    pthread_mutex_lock(&team->lock);
    while (team->working) {
        struct timespec wake;
        clock_gettime(CLOCK_REALTIME, &wake);
        const long nanoseconds = wake.tv_nsec + 50000000;
        wake = (struct timespec){wake.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
        pthread_cond_timedwait(&team->finished, &team->lock, &wake);
        pthread_mutex_unlock(&team->lock);
        report_progress(team);
        pthread_mutex_lock(&team->lock);
    }
    pthread_mutex_unlock(&team->lock);
}

bool sweep_run(sweep *job, rgl_error *error)
{
    crew team = {.job = job,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .finished = PTHREAD_COND_INITIALIZER,
                 .progress = {keep_going, &team}};
    form_batches(&team);
    split_batches(&team, job->shards);
    keep_own_unfinished(&team);
    split_batches(&team, job->threads);

    for (size_t b = 0; b < team.batches.count; b++) {
        team.batches.items[b].cost = batch_cost(job, &team.batches.items[b]);
        team.total_cost += team.batches.items[b].cost * (double)job->plan->iterations;
    }
    /* Longest first, so that the threads finish together. */
    if (team.batches.count)
        qsort(team.batches.items, team.batches.count, sizeof *team.batches.items, compare_costs);

    pthread_t threads[MOST_THREADS];
    size_t started = 0;
    pthread_mutex_lock(&team.lock);
    while (started < rgl_min_size(job->threads, team.batches.count) &&
           pthread_create(&threads[started], NULL, work, &team) == 0)
        team.working = ++started;
    pthread_mutex_unlock(&team.lock);
    if (!started) {
        team.alone = true;
        team.working = 1;
        work(&team);
    }
    supervise(&team);
    for (size_t i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    free(team.batches.items);

    if (team.failed)
        return RGL_FAIL(error, "%s", team.error.message);
    if (job->resumed + job->finished < job->assigned)
        return RGL_FAIL(error, "interrupted after %zu of %zu runs%s", job->resumed + job->finished,
                        job->assigned, job->file ? "; the same command resumes it" : "");
    sweep_log_describe(job->log);
    return grid_is_possible(job->plan, error) &&
           (!job->file || sweep_file_tidy(job->file, job->log, error));
}
