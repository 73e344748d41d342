// SPDX-License-Identifier: GPL-3.0-or-later
// The exponential link: f(x) = exp(x / temperature). Its policy is the softmax, as in Hedge.
//
// D'Orazio, Morrill, Wright and Bowling, "Alternative Function Approximation Parameterizations for
// Solving Games", AAMAS 2020. Its third corollary gives the bound.
#include "config.h"

#include "kernels/portable.h"
#include "links/link.h"

const rgl_setting rgl_temperature = {RGL_POSITIVE_FIELD(temperature, DBL_MAX),
                                     RGL_MAY_BE_TYPED(temperature),
                                     .symbol = "τ",
                                     .initial = "0.1",
                                     .is_parameter = true,
                                     .carries_over = true,
                                     .summary = "softmax temperature, also called tau"};

static rgl_phrase describe(const rgl_link *link)
{
    return rgl_phrase_of("exp((estimate − largest) / %g)", link->temperature);
}

/* Scaled so that the largest is 1, and nothing overflows. */
static void weigh(const rgl_link *link, size_t count, const double *estimates, double *weights)
{
    const double top = rgl_largest(count, estimates);
    for (size_t i = 0; i < count; i++)
        weights[i] = rgl_exp(rgl_gap(estimates[i], top) * link->sharpness);
}

/* The softmax itself. */
static void gradient(const rgl_link *link, size_t count, const double *estimates, double *result)
{
    weigh(link, count, estimates, result);
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += result[i];
    for (size_t i = 0; i < count; i++)
        result[i] *= 1 / sum;
}

static double bound(const rgl_link *link, const rgl_bound_terms *terms)
{
    const double u = terms->reward_limit, approximation = 2 * u * terms->link_error;
    return (link->temperature * rgl_log(terms->transformations) + approximation) / terms->rounds +
           2 * u * u / link->temperature;
}

static void gradients(const rgl_link *link, const rgl_link_pass *pass)
{
    pass->kernels->softmax(pass->side, link->sharpness, pass->estimates, pass->changed,
                           pass->result);
}

static bool policies(const rgl_link *link, const rgl_link_pass *pass)
{
    gradients(link, pass);
    return true;
}

const rgl_link_type rgl_exp_link = {
    .parameters = {&rgl_temperature},
    .describe = describe,
    .weigh = weigh,
    .gradient = gradient,
    .bound = bound,
    .gradient_is_policy = true,
    .policies = policies,
    .gradients = gradients,
};
