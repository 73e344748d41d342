// SPDX-License-Identifier: GPL-3.0-or-later
// CFR and f-RCFR as the papers print them: a walk of the history tree, dense features, and one
// ridge fit of each iteration's regrets. It shares the game and the features with the solver, and
// none of its arithmetic. Arrays are indexed like the game's actions.
#ifndef REGRETLAB_TESTS_SUPPORT_PLAIN_CFR_H
#define REGRETLAB_TESTS_SUPPORT_PLAIN_CFR_H

#include "support.h"

#include <gsl/gsl_matrix.h>

typedef struct plain_cfr {
    const rgl_game *game;
    rgl_settings settings;
    const rgl_model *model; /* for its features; may be NULL */
    gsl_vector **weights;   /* by regression */
    double t, cumulative_error;
    double *regret, *instant, *estimate, *policy, *average_sum;
    double *link_error; /* by state */
} plain_cfr;

plain_cfr plain_cfr_new(const rgl_solver *twin);
void plain_cfr_step(plain_cfr *plain);
void plain_cfr_free(plain_cfr *plain);
/* Fails the test unless the two hold the same numbers. */
void assert_same_run(const rgl_solver *solver, const plain_cfr *plain, double tolerance);

#endif
