// SPDX-License-Identifier: GPL-3.0-or-later
// One run: a solver, with the curve and the checkpoints that it leaves behind.
#ifndef REGRETLAB_LAB_RUN_H
#define REGRETLAB_LAB_RUN_H

#include "lab/curve.h"
#include "lab/timeline.h"
#include "learn/setup.h"
#include "learn/view.h"

enum { MOST_WATCHES = 8, MOST_FOLLOWED = 4, TRACED_ACTIONS = 8, LONGEST_RUN_NAME = 32 };

/* What a run records beside its curve: some states, and every figure over a range of iterations. */
typedef struct focus {
    size_t count, states[MOST_FOLLOWED];
    uint64_t from, to; /* both 0 for no range */
} focus;

/* A loaded game. The runs that share one are charted together. */
typedef struct loaded_game {
    rgl_game *game;
    uint64_t identity; /* equal wherever the same game was loaded */
    size_t users;
    size_t watches[MOST_WATCHES], watch_count;
    focus followed; /* the states that the charts follow */
    double *exact;  /* NULL until it is solved: see exact_policy() */
} loaded_game;

/* Takes the game over. */
loaded_game *loaded_game_new(rgl_game *game);
void loaded_game_release(loaded_game *shared);

typedef enum traced {
    CURRENT_POLICY,
    AVERAGE_POLICY,
    TRUE_REGRET,
    ESTIMATED_REGRET,
    TRACED
} traced;

typedef struct trace_point {
    sample point; /* only its iteration, outside the range */
    double numbers[MOST_FOLLOWED][TRACED][TRACED_ACTIONS];
} trace_point;

/* Whether replaying a run from its start arrives at the state in which it was opened. It does not
 * if it was saved by a release that rounds otherwise, for long enough that CFR has amplified that.
 */
typedef enum replays { REPLAY_ARRIVES, REPLAY_UNTRIED, REPLAY_STRAYS } replays;

typedef struct run {
    size_t number;
    char name[LONGEST_RUN_NAME + 1];
    loaded_game *loaded;
    rgl_settings settings; /* as set, so `update` may be auto */
    rgl_phases phases;     /* empty unless it was forked; it ends with `settings` */
    rgl_locks locks;
    rgl_solver *solver;
    curve samples; /* only on the grid, so it does not depend on how the run was stepped */
    curve asides;  /* for the charts alone: what else was measured, where the grid is sparse */
    timeline past;
    rgl_checkpoint saved; /* the state in which it was opened, which it always passes through */
    replays replays;
    bool biased;   /* its average, as it was saved: see average_was_biased() */
    sample latest; /* a cache: see run_now() */
    bool latest_known;
    bool is_replay; /* so its curve is not wanted, if that takes long to measure */
    focus traced;
    RGL_ARRAY(trace_point) trace;
    double seconds; /* that its iterations took */
    double speed;   /* iterations a second, lately */
    bool quick;     /* its last steps took no time that a person would mind */
} run;

/* Copies what a run settles when it begins. */
static inline void pin_settings(rgl_settings *settings, const rgl_settings *begun)
{
    settings->attributes = begun->attributes;
    settings->traversal = begun->traversal;
    settings->unseen = begun->unseen;
}

run *run_new(loaded_game *shared, const rgl_settings *settings, const rgl_locks *locks,
             rgl_error *error);
void run_free(run *one);

static inline uint64_t run_iteration(const run *one)
{
    return rgl_solver_iteration(one->solver);
}

static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

const sample *run_now(run *one);
/* For drawing: the same, or NULL if they are not known and would take long to measure. */
const sample *run_glance(run *one);
/* Whether it has done as much work since it was last measured as measuring would take. */
bool run_has_earned_measuring(const run *one);
trace_point run_trace_now(run *one);
const rgl_settings *run_settings_at(const run *one, uint64_t iteration);
/* Between the points of its curve, that is an estimate. */
double seconds_at(const run *one, uint64_t iteration);
/* For a new run. */
void run_set_phases(run *one, const rgl_phases *phases);
/* A run that has this one's past, and goes on with other settings. */
run *run_fork(run *one, const rgl_settings *settings, rgl_error *error);

/* For a prepared solver. It may stop early, after about `seconds`. If `progress` stops it, the run
 * is whole. */
bool run_advance(run *one, uint64_t target, double seconds, const rgl_progress *progress,
                 rgl_error *error);
/* Forwards, all the way, unless it is interrupted. */
bool run_advance_to(run *one, uint64_t target, const rgl_progress *progress, rgl_error *error);

/* These are for the caller to free. */
double *must_allocate_sequences(const rgl_game *game);
double *must_copy_policy(const rgl_solver *solver, bool average);

#endif
