// SPDX-License-Identifier: GPL-3.0-or-later
// The link functions and their regret bounds, for one decision at a time.
// kernels/link_passes.h has the same formulas for many states at once.
#ifndef REGRETLAB_LEARN_LINK_H
#define REGRETLAB_LEARN_LINK_H

#include "base/settings.h"
#include "kernels/kernels.h"

rgl_link rgl_link_of(const rgl_settings *settings);

/* f(x), scaled so that its largest entry is 1 and nothing overflows. Returns its sum. */
double rgl_link_weights(const rgl_link *link, size_t count, const double *regrets, double *weights);
/* f(x) normalized, or uniform where f is all zero. */
void rgl_link_policy(const rgl_link *link, size_t count, const double *regrets, double *policy);
/* g(x), the multiple of f(x) in which the paper's corollaries measure the link error. */
void rgl_link_gradient(const rgl_link *link, size_t count, const double *regrets, double *gradient);

typedef struct rgl_bound_terms {
    double rounds;          /* t */
    double reward_limit;    /* U */
    double transformations; /* |Phi| */
    double activation;      /* mu(Phi): the most transformations that move any one action */
    double link_error;      /* epsilon: the sum over rounds of |g(R) - g(estimate)| */
} rgl_bound_terms;

/* The bound on the largest average regret. */
double rgl_link_bound(const rgl_link *link, const rgl_bound_terms *terms);

#endif
