// SPDX-License-Identifier: GPL-3.0-or-later
// Holding states out of the fit. The estimator learns from the regrets of the other states alone,
// and still estimates all, which shows whether its features generalize or only memorize.
#ifndef REGRETLAB_ESTIMATE_HOLDOUT_H
#define REGRETLAB_ESTIMATE_HOLDOUT_H

#include "estimate/estimator.h"

extern const rgl_setting rgl_holdout;

/* A table has nothing to say of a state that it has not seen, so it holds none out. */
bool rgl_holds_out(const rgl_settings *settings);
/* Fills in `held_out`, if the settings ask for it. False if memory runs out. */
bool rgl_draw_holdout(rgl_targets *targets, const rgl_settings *settings);
/* What a fit may see of one regression: by target, the regrets, with 0 for those held out. */
const double *rgl_training_targets(const rgl_estimator *self, size_t part);

/* Sums over the states that are held out, or over the others. */
typedef struct rgl_fit_errors {
    size_t states;
    double error; /* of |regret - estimate| */
    double size;  /* of |regret|: the error of estimating 0 */
} rgl_fit_errors;

rgl_fit_errors rgl_sum_fit_errors(const rgl_estimator *self, bool held_out);

#endif
