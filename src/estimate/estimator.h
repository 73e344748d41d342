// SPDX-License-Identifier: GPL-3.0-or-later
// Linear estimators of regret on tug-of-war features: one for each player and action.
//
// The features X never change, so fitting each iteration's regrets and summing the weights, as the
// paper does, gives the estimate X (X'X + ridge I)^-1 X' R from the cumulative regrets R.
#ifndef REGRETLAB_ESTIMATE_ESTIMATOR_H
#define REGRETLAB_ESTIMATE_ESTIMATOR_H

#include "kernels/kernels.h"

enum { RGL_MAX_LANES = 16, RGL_MAX_SYSTEM = 8000, RGL_MAX_ESTIMATOR_MEGABYTES = 4096 };

typedef enum rgl_form {
    RGL_BY_STATES,   /* one states by states smoother */
    RGL_BY_FEATURES, /* X', then the features by features inverse, then X */
    RGL_UNFITTED,    /* X X' alone, for a gradient step */
} rgl_form;

/* The regression for one action, or under internal regret for one ordered pair of actions. */
typedef struct rgl_regression {
    size_t player;
    uint32_t identity[2]; /* labels; the second is RGL_NONE under external regret */
    size_t buckets;       /* in use: no more than there are states */
    uint32_t *states;     /* by row */
    uint32_t *targets;    /* by row: where its regret is in the solver's arrays */
    rgl_codes features;
    rgl_form form;
    rgl_symmetric matrix;
} rgl_regression;

/* Never changes once built, so runs that differ only in their link can share one. */
typedef struct rgl_estimator {
    const rgl_game *game;
    rgl_settings settings;
    const rgl_kernels *kernels;
    RGL_ARRAY(rgl_regression) regressions; /* player 1's first */
    size_t second_player;                  /* where player 2's start */
    size_t users;
} rgl_estimator;

/* Whether the features are within the limits. It is quick, and builds nothing large. */
bool rgl_estimator_check(const rgl_game *game, const rgl_settings *settings, rgl_error *error);
rgl_estimator *rgl_estimator_new(const rgl_game *game, const rgl_settings *settings,
                                 const rgl_kernels *kernels, const rgl_progress *progress,
                                 rgl_error *error);
rgl_estimator *rgl_estimator_share(rgl_estimator *estimator);
void rgl_estimator_release(rgl_estimator *estimator);
bool rgl_same_features(const rgl_settings *a, const rgl_settings *b);

static inline size_t rgl_regression_columns(const rgl_regression *regression)
{
    return regression->features.partitions * regression->buckets;
}

/* The side of its dense matrix. */
size_t rgl_regression_order(const rgl_regression *regression);

/* features.c: lists each regression's states, and then draws their buckets and signs. */
bool rgl_list_regressions(rgl_estimator *estimator);
bool rgl_draw_features(rgl_estimator *estimator, const rgl_progress *progress, rgl_error *error);

/* ridge.c */
bool rgl_factor_regression(rgl_regression *regression, double ridge, size_t width,
                           const rgl_progress *progress, rgl_error *error);

/* smoothing.c: the regrets of several runs, side by side. */
typedef struct rgl_lanes {
    size_t count;
    const double *in[RGL_MAX_LANES];
    double *out[RGL_MAX_LANES];
    double *scratch; /* rgl_smoothing_scratch() doubles */
} rgl_lanes;

size_t rgl_smoothing_scratch(const rgl_estimator *estimator, size_t lanes);
void rgl_smooth(const rgl_estimator *estimator, const rgl_regression *regression,
                const rgl_lanes *lanes);

#endif
