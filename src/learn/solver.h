// SPDX-License-Identifier: GPL-3.0-or-later
// What a solver holds. Nothing outside this folder sees it: view.h is for them.
// iterate.c has the loop, and stepping.c starts and drives it.
#ifndef REGRETLAB_LEARN_SOLVER_H
#define REGRETLAB_LEARN_SOLVER_H

#include <regretlab/solver.h>

#include "algorithms/algorithm.h"
#include "base/team.h"
#include "estimate/estimator.h"
#include "learn/keeper.h"
#include "learn/schedule.h"
#include "learn/setup.h"
#include "measure/assess.h"
#include "measure/play_sums.h"
#include "traverse/sampler.h"

struct rgl_solver {
    const rgl_game *game;
    const rgl_kernels *kernels;
    rgl_settings settings; /* resolved */
    rgl_locks locks;
    rgl_phases phases; /* empty unless it was forked */
    size_t phase;
    rgl_formulas formulas;
    double *given_start; /* NULL, or the first policy */

    /* The parts, in the order in which a regret meets them. */
    rgl_evaluator evaluator;
    const rgl_algorithm *algorithm;
    rgl_targets targets;
    rgl_estimator estimator;
    rgl_link link;

    /* With a keeper, only what it asks for is set below. `lists` then has the evaluator's arrays,
     * if they were needed. */
    const rgl_keeper *keeper;
    struct rgl_sampled_run *sampled;
    const char *estimate_phrase; /* NULL, or in place of the estimator's */
    rgl_arena lists;
    struct {
        bool is_known;
        rgl_assessment found;
    } assessed[2];                /* of the current policy, and of the average */
    const rgl_progress *progress; /* NULL, or who hears of a long measurement */

    /* The tally and the arena's kept arrays are the whole state of a run. */
    rgl_arena arena;
    rgl_tables tables;
    double *swaps;      /* NULL, or the internal regrets */
    double *weighted;   /* NULL, or see sampled.h */
    double *link_error; /* NULL, or by slot: see measure/bounds.h */
    double *joint;      /* NULL, or see measure/joint_play.h */
    rgl_play_sums play;
    /* Play is summed for the first `summed` players. The traversal gives the payoffs of the first
     * `overheard`, and the rest need a pass each. */
    size_t summed, overheard;

    const double *target;   /* what the link would see without approximation */
    const double *estimate; /* what it does see: the same array, where that is exact */
    double weight;          /* of the iteration in hand, in the average */
    double *instant;        /* NULL unless the estimator or the sampler needs it */
    double *state_scratch[RGL_MAX_PLAYERS]; /* for internal regret */
    double shrink[RGL_MAX_PLAYERS];         /* from `weighted` to regrets */
    rgl_link last_link[RGL_MAX_PLAYERS];    /* that of the player's last update, where the policy is
                                               worked out later */
    rgl_error faults[RGL_MAX_PLAYERS];      /* see fault.h */
    bool sparse[RGL_MAX_PLAYERS];           /* see rgl_regret_pass */
    bool *changed;                          /* NULL, or if the estimate is exact see there too */

    rgl_error callback_failure; /* the link and the estimator point here */

    size_t threads; /* the most that a large run may use */
    struct {
        size_t runs, threads; /* what it was set up for */
        rgl_team *team;
        double *scratch; /* `length` doubles for each thread */
        size_t length;
        rgl_sampler *sampler;
    } work;

    /* NULL unless an iteration is being traced. The last two get each player's values. */
    rgl_sample_watch *watch;
    double *traced_value, *traced_magnitude;
    void (*before_turn)(rgl_solver *solver, size_t first, size_t players); /* with a keeper */
    struct rgl_trace *trace;
};

/* Fails if the settings do not suit the game. The solver has no policy yet: see stepping.h. */
rgl_solver *rgl_solver_allocate(const rgl_game *game, const rgl_settings *settings,
                                const rgl_locks *locks, rgl_error *error);
/* A state's actions, for the caller to free. NULL if memory runs out. */
rgl_kept_action *rgl_read_kept(const rgl_solver *solver, size_t state);
/* Asks for the sums of play. */
void rgl_lay_out_play_sums(rgl_solver *solver);

/* A state whose sums for the average are no more than this has none. */
#define RGL_LEAST_REACH 1e-280

/* A keeper applies the link even to be looked at. So whatever may reach a callback starts with the
 * first of these, and ends with the second. */
static inline void rgl_forget_callback_failure(const rgl_solver *solver)
{
    *solver->estimator.failure->message = '\0';
}

static inline bool rgl_callbacks_worked(const rgl_solver *solver, rgl_error *error)
{
    return !*solver->callback_failure.message ||
           RGL_FAIL(error, "%s", solver->callback_failure.message);
}

/* Then an iteration touches only the states that it samples. */
static inline bool rgl_samples_a_table(const rgl_solver *solver)
{
    return solver->settings.sampling && !solver->estimator.estimate;
}

#endif
