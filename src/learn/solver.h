// SPDX-License-Identifier: GPL-3.0-or-later
// What a solver holds. iterate.c has the algorithm, and stepping.c starts and drives it.
#ifndef REGRETLAB_LEARN_SOLVER_H
#define REGRETLAB_LEARN_SOLVER_H

#include <regretlab/solver.h>

#include "base/team.h"
#include "estimate/estimator.h"
#include "links/link.h"
#include "traverse/full.h"

enum { RGL_MAX_INTERNAL_WIDTH = 256, RGL_MAX_INTERNAL_REGRETS = 20000000 };

typedef struct rgl_tally {
    uint64_t iteration;
    double weight; /* of all iterations in the average */
    double error[RGL_MAX_PLAYERS], cumulative_error;
    double touched; /* histories visited by sampling */
} rgl_tally;

/* A state whose policy is fixed, which starts at `first` in the list of probabilities. */
typedef struct rgl_lock {
    size_t state, first;
} rgl_lock;

typedef struct rgl_locks {
    RGL_ARRAY(rgl_lock) states;
    RGL_ARRAY(double) probabilities;
} rgl_locks;

/* The settings that a run has from some iteration on. The first phase is from 0. */
typedef struct rgl_phase {
    uint64_t from;
    rgl_settings settings;
} rgl_phase;
typedef RGL_ARRAY(rgl_phase) rgl_phases;

struct rgl_solver {
    const rgl_game *game;
    rgl_settings settings; /* resolved */
    rgl_link link;
    const rgl_kernels *kernels;
    const rgl_locks *locks;   /* NULL, or the caller's */
    const rgl_phases *phases; /* NULL, or the caller's */
    size_t phase;
    rgl_targets targets;
    rgl_estimator estimator;

    /* The tally and the arena's kept arrays are the whole state of a run. */
    rgl_tally tally;
    rgl_arena arena;
    double *regret;     /* true and cumulative, by sequence */
    double *plan_sum;   /* the weighted sum of realization plans, by sequence */
    double *weighted;   /* NULL, or see sampling.h */
    double *anchor;     /* NULL, or for rtcfr+ the plan that it is pulled towards */
    double *predicted;  /* NULL, or for pcfr+ the regret plus the last instantaneous regret */
    double *swaps;      /* NULL, or the internal regrets */
    double *link_error; /* NULL, or by slot: see bounds.h */
    double *joint;      /* NULL, or see joint_play.h */

    const double *target;   /* what the link would see without approximation */
    const double *estimate; /* what it does see: the same array, where that is exact */
    double *policy, *plan;  /* they follow from the estimate; see rgl_current_plan() */
    double weight;          /* of the iteration in hand, in the average */
    rgl_evaluator evaluator;
    double *instant; /* NULL unless the estimator or the sampler needs it */
    double *state_scratch[RGL_MAX_PLAYERS];
    double shrink[RGL_MAX_PLAYERS]; /* from `weighted` to regrets */
    bool sparse[RGL_MAX_PLAYERS];   /* see rgl_regret_pass */
    bool *changed;                  /* NULL, or if the estimate is exact see rgl_regret_pass */

    size_t threads; /* the most that a large run may use */
    struct {
        size_t runs, threads; /* what it was set up for */
        rgl_team *team;
        double *scratch; /* `length` doubles for each thread */
        size_t length;
        struct rgl_sampler *sampler; /* one block of memory */
    } work;
    struct rgl_sample_watch *watch; /* NULL, or the caller's */
};

/* Frees the model and the threads, which the next step sets up again. */
void rgl_solver_rest(rgl_solver *solver);
/* Fails if the settings do not suit the game. The solver has no policy yet: see stepping.h. */
rgl_solver *rgl_solver_allocate(const rgl_game *game, const rgl_settings *settings,
                                rgl_error *error);

/* The sum of |regret - estimate|, now. */
static inline double rgl_solver_error(const rgl_solver *solver)
{
    double error = 0;
    for (size_t player = 0; player < solver->game->players; player++)
        error += solver->tally.error[player];
    return error;
}

/* Then an iteration touches only the states that it samples. */
static inline bool rgl_samples_a_table(const rgl_solver *solver)
{
    return solver->settings.sampling && !solver->estimator.estimate;
}

static inline size_t rgl_phase_at(const rgl_phases *phases, uint64_t iteration)
{
    size_t phase = phases->count - 1;
    while (phases->items[phase].from > iteration)
        phase--;
    return phase;
}

#endif
