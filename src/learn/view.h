// SPDX-License-Identifier: GPL-3.0-or-later
// How the rest of the program reads a solver. Looking never changes a run.
#ifndef REGRETLAB_LEARN_VIEW_H
#define REGRETLAB_LEARN_VIEW_H

#include <regretlab/solver.h>

#include "estimate/estimator.h"
#include "measure/bounds.h"
#include "measure/state_values.h"

const rgl_game *rgl_solver_game(const rgl_solver *solver);
/* Those of the phase that it is in, with each `auto` resolved. */
const rgl_settings *rgl_solver_settings(const rgl_solver *solver);
const rgl_estimator *rgl_solver_estimator(const rgl_solver *solver);
/* For scoring any policy in its game. Its arrays need rgl_solver_open_lists(). */
rgl_evaluator *rgl_solver_evaluator(rgl_solver *solver);

/* What kind of run it is. */
typedef struct rgl_traits {
    bool exact;           /* the link sees what it would see without approximation */
    bool estimates;       /* each action has an estimate, and that is other than its regret */
    bool internal;        /* the link sees a regret for each swap of two actions */
    bool sparse;          /* an iteration touches only the states that it samples */
    bool tracks_joint;    /* it knows how often each profile of a matrix game was played */
    bool is_large;        /* it has no arrays by sequence, and its game need not be listed */
    bool aims_at_current; /* the algorithm is meant to make the current policy converge */
} rgl_traits;

rgl_traits rgl_solver_traits(const rgl_solver *solver);

typedef struct rgl_action_view {
    double regret;
    double estimate; /* NaN under internal regret */
    double current, average;
} rgl_action_view;

rgl_action_view rgl_view_action(const rgl_solver *solver, size_t state, size_t action);

typedef struct rgl_swap_view {
    double regret, estimate;
} rgl_swap_view;

/* Under internal regret: that of playing `instead` whenever it played `played`. */
rgl_swap_view rgl_view_swap(const rgl_solver *solver, size_t state, size_t played, size_t instead);

/* The sum of |regret - estimate| over a state. With table off it is 0 unless that is a probe. */
double rgl_state_error(const rgl_solver *solver, size_t state);
/* How much probability the estimates move there, beside the true regrets. NaN without memory. */
double rgl_policy_shift(const rgl_solver *solver, size_t state);
/* With table off, after the first iteration: the terms that add up to an estimate. */
void rgl_itemize_estimate(const rgl_solver *solver, size_t state, size_t action, rgl_terms terms);
/* The policy that the run's link would give to these estimates now. False if it would fail. */
bool rgl_solver_link(const rgl_solver *solver, size_t count, const double *estimates,
                     double *policy);

/* Fills an array by sequence with the average policy or the current one. */
void rgl_copy_policy(const rgl_solver *solver, bool average, double *policy);
static inline double rgl_policy(const rgl_solver *solver, bool average, size_t state, size_t action)
{
    return (average ? rgl_solver_average_policy : rgl_solver_current_policy)(solver, state, action);
}

/* Either of the two. The caller frees `owned`. False if memory runs out. */
bool rgl_solver_profile(const rgl_solver *solver, bool average, rgl_profile *profile);
/* rgl_value_state() under that profile. */
bool rgl_solver_values(rgl_solver *solver, bool average, size_t state, unsigned wanted,
                       rgl_state_values *found, rgl_error *error);

/* They are all NaN if the measurement was stopped, or memory ran out. Unless the run is large, each
 * sequence's best-response value is left in the evaluator. */
rgl_assessment rgl_assess_average(rgl_solver *solver);
rgl_assessment rgl_assess_current(rgl_solver *solver);
/* 0 if measuring is quick. Otherwise about how many iterations take as long. */
uint64_t rgl_measuring_gap(const rgl_solver *solver);

/* A curve has its points at these, unless measuring is slow. There are 19 in a decade. */
uint64_t rgl_next_round_number(uint64_t iteration);
/* Histories visited. A full pass visits them all, for each player. NaN without a tree. */
double rgl_histories_touched(const rgl_solver *solver);
/* One for each row of measure/figures.h. `seconds` is the time that its iterations took. */
void rgl_solver_figures(rgl_solver *solver, double seconds, double *figures);
/* The same, with NaN for those that need a walk of the whole game. */
void rgl_quick_figures(const rgl_solver *solver, double seconds, double *figures);
/* NULL, or why the run lacks the figure. */
const char *rgl_figure_obstacle(const rgl_solver *solver, const rgl_figure *figure);

/* These are as in measure/bounds.h and measure/joint_play.h. */
const char *rgl_bounds_obstacle(const rgl_solver *solver);
rgl_bounds rgl_solver_bounds(const rgl_solver *solver);
rgl_bounds rgl_state_bounds(const rgl_solver *solver, size_t state);
double rgl_joint_share(const rgl_solver *solver, size_t profile);

#endif
