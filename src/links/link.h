// SPDX-License-Identifier: GPL-3.0-or-later
// A link turns a state's estimates into weights, and the policy is each weight's share of the total
// (D'Orazio et al., 2020). Each kind is a constant type, in a file of its own.
#ifndef REGRETLAB_LINKS_LINK_H
#define REGRETLAB_LINKS_LINK_H

#include "base/setting.h"
#include "kernels/kernels.h"

typedef struct rgl_link_type rgl_link_type;

/* A type with the values of its parameters. */
typedef struct rgl_link {
    const rgl_link_type *type;
    const rgl_expression *formula; /* of a typed link */
    double t, p, temperature;
    double sharpness; /* 1 / temperature, kept finite */
    /* Of a caller's link. Its owner provides `failure`, and looks there after using it. */
    rgl_link_callback *callback;
    void *context;
    rgl_error *failure;
} rgl_link;

typedef struct rgl_bound_terms {
    double rounds;          /* t */
    double reward_limit;    /* U */
    double transformations; /* |Phi| */
    double activation;      /* mu(Phi): the most transformations that move any one action */
    double link_error;      /* epsilon: the sum over rounds of |g(R) - g(estimate)| */
} rgl_bound_terms;

/* The arrays of one player's states, by sequence. */
typedef struct rgl_link_pass {
    const rgl_kernels *kernels;
    const rgl_side *side;
    const double *estimates;
    const bool *changed; /* NULL, or see rgl_regret_pass */
    double *result;
} rgl_link_pass;

struct rgl_link_type {
    rgl_parameters parameters;
    /* For people: its formula, with the parameters' values. */
    rgl_phrase (*describe)(const rgl_link *link);
    /* f(x), in any scale. The two arrays may be the same. */
    void (*weigh)(const rgl_link *link, size_t count, const double *estimates, double *weights);

    /* The rest may be left out. */

    bool may_fail;      /* its weights may be negative or not finite */
    bool ignores_scale; /* the policy is the same for any multiple of the estimates */
    /* What the weights must be multiplied by to be the formula's own, if the largest is `top`. */
    double (*scale)(const rgl_link *link, double top);

    /* Whether the policy is simply in proportion to the positive estimates. */
    bool (*is_proportional)(const rgl_link *link);

    /* Where a theorem covers the link: g(x), the multiple of f(x) in which it measures the link
     * error, and its bound on the largest average regret. */
    void (*gradient)(const rgl_link *link, size_t count, const double *estimates, double *gradient);
    double (*bound)(const rgl_link *link, const rgl_bound_terms *terms);
    bool gradient_is_policy;

    /* Fast paths, which a test holds to the plain forms above. The first is rgl_link_policies().
     * The last is for one state whose actions are `stride` apart, and is false if it does not
     * apply. */
    bool (*policies)(const rgl_link *link, const rgl_link_pass *pass);
    void (*gradients)(const rgl_link *link, const rgl_link_pass *pass);
    bool (*one_policy)(const rgl_link *link, size_t count, size_t stride, const double *estimates,
                       double *policy);
};

extern const rgl_setting rgl_p, rgl_temperature;

double rgl_largest(size_t count, const double *numbers);
/* How far an estimate is below the largest, as a negative number. Rounding error is no gap. */
static inline double rgl_gap(double estimate, double top)
{
    return rgl_drop_rounding(estimate - top, fabs(top));
}

/* Turns weights that lie `stride` apart into their shares, or uniform where all are 0. */
static inline void rgl_share_out(size_t count, size_t stride, double *weights)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += weights[i * stride];
    for (size_t i = 0; i < count; i++)
        weights[i * stride] = sum > 0 ? weights[i * stride] / sum : 1 / (double)count;
}

/* False, with all of them 0, if one is negative or their sum is not finite. */
bool rgl_link_weights(const rgl_link *link, size_t count, const double *estimates, double *weights);
/* Their shares, or uniform where all are 0. The two arrays may be the same. */
bool rgl_link_policy(const rgl_link *link, size_t count, const double *estimates, double *policy);
/* Why rgl_link_weights() failed. It leaves the weights as they came, and finds the one to blame. */
rgl_phrase rgl_blame_weight(const rgl_link *link, size_t count, const double *estimates,
                            double *weights, size_t *blamed);
/* rgl_link_policy() at each of a player's states. `scratch` has room for the widest. */
bool rgl_link_policies(const rgl_link *link, const rgl_link_pass *pass, double *scratch);

#endif
