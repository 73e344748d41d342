// SPDX-License-Identifier: GPL-3.0-or-later
// The polynomial link: f(x) = max(x, 0)^(p-1). With p = 2 it is regret matching.
//
// D'Orazio, Morrill, Wright and Bowling, "Alternative Function Approximation Parameterizations for
// Solving Games", AAMAS 2020. Two of its corollaries give the bound, for p > 2 and for 1 < p <= 2.
#include "config.h"

#include "kernels/portable.h"
#include "links/link.h"

const rgl_setting rgl_p = {RGL_REAL_FIELD(p, 1, DBL_MAX),
                           RGL_MAY_BE_TYPED(p),
                           .above_least = true,
                           .initial = "2",
                           .is_parameter = true,
                           .carries_over = true,
                           .summary = "positive regrets are raised to p-1"};

static rgl_phrase describe(const rgl_link *link)
{
    return rgl_phrase_of("max(estimate, 0)^%g", link->p - 1);
}

/* Scaled so that the largest is 1, and nothing overflows. */
static void weigh(const rgl_link *link, size_t count, const double *estimates, double *weights)
{
    const double top = rgl_largest(count, estimates);
    for (size_t i = 0; i < count; i++) {
        if (estimates[i] <= 0)
            weights[i] = 0;
        else if (rgl_gap(estimates[i], top) == 0)
            weights[i] = 1;
        else
            weights[i] = rgl_pow(estimates[i] / top, link->p - 1);
    }
}

static double scale(const rgl_link *link, double top)
{
    return rgl_pow(fmax(top, 0), link->p - 1);
}

/* p f(x) up to p = 2, and above that 2 f(x) / |x+|_p^(p-2). */
static void gradient(const rgl_link *link, size_t count, const double *estimates, double *result)
{
    const double top = rgl_largest(count, estimates), p = link->p;
    weigh(link, count, estimates, result);
    if (top <= 0)
        return;
    double norm_to_the_p = 0; /* of x+ / top */
    for (size_t i = 0; p > 2 && i < count; i++)
        norm_to_the_p += estimates[i] > 0 ? result[i] * estimates[i] / top : 0;
    const double factor =
        p <= 2 ? p * scale(link, top) : 2 * top / rgl_pow(norm_to_the_p, (p - 2) / p);
    for (size_t i = 0; i < count; i++)
        result[i] *= factor;
}

static double bound(const rgl_link *link, const rgl_bound_terms *terms)
{
    const double t = terms->rounds, u = terms->reward_limit, mu = terms->activation, p = link->p;
    const double approximation = 2 * u * terms->link_error;
    if (p <= 2)
        return rgl_pow(t * rgl_pow(2 * u, p) * mu + approximation, 1 / p) / t;
    return sqrt(t * (p - 1) * 4 * u * u * rgl_pow(mu, 2 / p) + approximation) / t;
}

static bool policies(const rgl_link *link, const rgl_link_pass *pass)
{
    pass->kernels->poly_policy(pass->side, link->p, pass->estimates, pass->changed, pass->result);
    return true;
}

static void gradients(const rgl_link *link, const rgl_link_pass *pass)
{
    pass->kernels->poly_gradient(pass->side, link->p, pass->estimates, pass->result);
}

/* Regret matching without a branch, which a sampler would often mispredict. */
static bool one_policy(const rgl_link *link, size_t count, size_t stride, const double *estimates,
                       double *policy)
{
    if (link->p != 2)
        return false;
    double sum = 0;
    for (size_t i = 0; i < count * stride; i += stride) {
        policy[i] = (estimates[i] + fabs(estimates[i])) / 2;
        sum += policy[i];
    }
    const double share = 1 / (sum > 0 ? sum : (double)count), uniform = sum > 0 ? 0 : share;
    for (size_t i = 0; i < count * stride; i += stride)
        policy[i] = policy[i] * share + uniform;
    return true;
}

static bool is_proportional(const rgl_link *link)
{
    return link->p == 2;
}

const rgl_link_type rgl_poly_link = {
    .is_proportional = is_proportional,
    .parameters = {&rgl_p},
    .describe = describe,
    .weigh = weigh,
    .ignores_scale = true,
    .scale = scale,
    .gradient = gradient,
    .bound = bound,
    .policies = policies,
    .gradients = gradients,
    .one_policy = one_policy,
};
