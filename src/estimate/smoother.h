// SPDX-License-Identifier: GPL-3.0-or-later
// A linear map from one regression's regrets to their estimates. It takes the regrets of one run,
// or of several in one pass over its matrix. The map is symmetric, so the caller puts 0 in place of
// any regret that is held out.
#ifndef REGRETLAB_ESTIMATE_SMOOTHER_H
#define REGRETLAB_ESTIMATE_SMOOTHER_H

#include "estimate/features.h"

enum { RGL_MAX_SYSTEM = 8000 };

typedef enum rgl_form {
    RGL_UNFITTED,    /* X X' alone, for a gradient step */
    RGL_BY_STATES,   /* one states by states matrix */
    RGL_BY_FEATURES, /* X', then a features by features matrix, then X */
    RGL_DIAGONAL,    /* the same with a diagonal matrix, for a formula of one term */
} rgl_form;

typedef struct rgl_smoother {
    const rgl_kernels *kernels;
    const rgl_regression *regression;
    rgl_form form;
    rgl_symmetric matrix;
    double shrinkage; /* how far it scales its input down, at most 1 */
} rgl_smoother;

/* Arrays by target, of several runs side by side. */
typedef struct rgl_lanes {
    size_t count;
    const double *in[RGL_MAX_LANES];
    double *out[RGL_MAX_LANES];
    double *scratch; /* rgl_smoothing_scratch() doubles */
    /* NULL, or by column: `share` of the first lane's weights is added, unless the form is by
     * states. */
    double *weights, share;
} rgl_lanes;

rgl_form rgl_cheapest_form(const rgl_regression *regression);
/* The side of its dense matrix. */
size_t rgl_smoother_order(const rgl_smoother *smoother);
/* Of that matrix. */
double rgl_smoother_entry(const rgl_smoother *smoother, size_t row, size_t column);
size_t rgl_smoothing_scratch(const rgl_smoother *smoother, size_t lanes);
void rgl_smooth(const rgl_smoother *smoother, const rgl_lanes *lanes);

#endif
