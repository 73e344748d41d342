// SPDX-License-Identifier: GPL-3.0-or-later
// Cholesky's factorization with GSL, a block at a time so that it can be watched and stopped.
#ifndef REGRETLAB_ESTIMATE_CHOLESKY_H
#define REGRETLAB_ESTIMATE_CHOLESKY_H

#include "base/error.h"

#include <gsl/gsl_matrix.h>

/* Replaces the lower triangle of L L' with L. The matrix has `ridge`
 * on its diagonal already; that is for the advice, if it turns out to be too small. */
bool rgl_factor_matrix(gsl_matrix *matrix, double ridge, const rgl_progress *progress,
                       rgl_error *error);
/* The same, but with L^-1, and zeros above it. */
bool rgl_invert_factor(gsl_matrix *matrix, double ridge, const rgl_progress *progress,
                       rgl_error *error);

#endif
