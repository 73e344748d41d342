// SPDX-License-Identifier: GPL-3.0-or-later
// The solver's inside. iterate.c has the algorithm; solver.c owns the memory.
#ifndef REGRETLAB_LEARN_SOLVER_H
#define REGRETLAB_LEARN_SOLVER_H

#include <regretlab/solver.h>

#include "estimate/estimator.h"

enum { RGL_MAX_INTERNAL_WIDTH = 256, RGL_MAX_INTERNAL_REGRETS = 20000000 };

typedef struct rgl_tally {
    uint64_t iteration;
    double weight; /* of all iterations in the average */
    double error[RGL_PLAYERS], cumulative_error;
} rgl_tally;

typedef enum rgl_indexing { RGL_BY_SEQUENCE, RGL_BY_SLOT, RGL_FLAT } rgl_indexing;

typedef struct rgl_kept_array {
    double *numbers;
    size_t length;
    rgl_indexing indexing;
} rgl_kept_array;

/* A state whose policy is fixed, which starts at `first` in the list of probabilities. */
typedef struct rgl_lock {
    size_t state, first;
} rgl_lock;

typedef struct rgl_locks {
    RGL_ARRAY(rgl_lock) states;
    RGL_ARRAY(double) probabilities;
} rgl_locks;

struct rgl_solver {
    const rgl_game *game;
    rgl_settings settings; /* resolved */
    rgl_link link;
    const rgl_kernels *kernels;
    rgl_estimator *estimator; /* NULL until needed */
    const rgl_locks *locks;   /* NULL, or the caller's */

    /* The tally and the kept arrays are the whole state of a run. The arrays lie together at the
     * start of `memory`; an array that the settings do not need is NULL. */
    rgl_tally tally;
    double *memory;
    size_t kept_length, kept_count;
    rgl_kept_array kept[8];

    double *regret;     /* true and cumulative, by sequence */
    double *plan_sum;   /* the weighted sum of realization plans, by sequence */
    double *predicted;  /* pcfr+: regret plus the last instantaneous regret */
    double *swaps;      /* internal regrets, from `first_swap` of each state */
    double *learned;    /* gradient fit: the estimate before noise */
    double *estimate;   /* of `target`; the same array where that is exact */
    double *link_error; /* by slot */
    double *joint;      /* matrix games: the weighted sum of joint play, row by row */

    const double *target;            /* what the link would see without approximation */
    size_t targets[RGL_PLAYERS + 1]; /* where each player's part of it starts, and the end */
    size_t *first_swap;

    double *policy, *plan; /* they follow from the estimate */
    double *value, *magnitude, *instant, *spare, *state_scratch;
    double *smoothing_scratch;
    size_t smoothing_lanes;
};

/* Whether the settings suit the game. It is quick. */
bool rgl_solver_check(const rgl_game *game, const rgl_settings *settings, rgl_error *error);
/* As rgl_solver_new(), but it leaves the estimator to rgl_solver_prepare(). */
rgl_solver *rgl_solver_create(const rgl_game *game, const rgl_settings *settings,
                              const rgl_locks *locks, rgl_error *error);
/* Builds the estimator, if one is needed and missing. */
bool rgl_solver_prepare(rgl_solver *solver, const rgl_progress *progress, rgl_error *error);
/* Takes the other's estimator if it is the same one. */
void rgl_solver_share_estimator(rgl_solver *solver, const rgl_solver *other);
void rgl_solver_forget_estimator(rgl_solver *solver);
/* Takes up a state: a tally and `kept_length` doubles. NULL for both means iteration 0. */
void rgl_solver_restore(rgl_solver *solver, const rgl_tally *tally, const double *kept);

/* Works out the policy and the plan again from the estimate. */
void rgl_solver_refresh(rgl_solver *solver);
/* Steps prepared solvers that share their estimator and their `update`. Each gets the bits that it
 * would get alone. False if one diverged: see rgl_solver_diverged(). */
bool rgl_step_together(rgl_solver *const solvers[], size_t count, uint64_t iterations,
                       rgl_error *error);
bool rgl_solver_diverged(const rgl_solver *solver);

/* variants.c: what iteration t, from 1, does to regrets and weighs in the average. */
rgl_discount rgl_variant_discount(const rgl_settings *settings, uint64_t t);
double rgl_variant_weight(const rgl_settings *settings, uint64_t t);

/* estimating.c: brings the estimates of the players from `first` to before `end` up to date. */
void rgl_estimate_regrets(rgl_solver *const solvers[], size_t count, size_t first, size_t end);

/* swaps.c: internal regret at every state. */
void rgl_add_swap_regrets(rgl_solver *solver, size_t player);
void rgl_swap_policies(rgl_solver *solver, size_t player);
void rgl_add_swap_link_errors(rgl_solver *solver);

#endif
