// SPDX-License-Identifier: GPL-3.0-or-later
// D'Orazio, Morrill, Wright and Bowling, "Alternative Function Approximation Parameterizations for
// Solving Games", AAMAS 2020. Its three corollaries cover p > 2, 1 < p <= 2 and the exponential.
#include "config.h"

#include "learn/link.h"

#include "kernels/portable.h"

#include <float.h>
#include <math.h>

rgl_link rgl_link_of(const rgl_settings *settings)
{
    return (rgl_link){
        .exponential = settings->link == RGL_EXP,
        .p = settings->p,
        .temperature = settings->temperature,
        .sharpness = fmin(1 / settings->temperature, DBL_MAX),
    };
}

static double largest(size_t count, const double *numbers)
{
    double top = -HUGE_VAL;
    for (size_t i = 0; i < count; i++)
        top = numbers[i] > top ? numbers[i] : top;
    return top;
}

double rgl_link_weights(const rgl_link *link, size_t count, const double *regrets, double *weights)
{
    const double top = largest(count, regrets);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double gap = rgl_drop_rounding(regrets[i] - top, fabs(top));
        if (link->exponential)
            weights[i] = rgl_exp(gap * link->sharpness);
        else if (regrets[i] > 0)
            weights[i] = gap == 0 ? 1 : rgl_pow(regrets[i] / top, link->p - 1);
        else
            weights[i] = 0;
        sum += weights[i];
    }
    return sum;
}

void rgl_link_policy(const rgl_link *link, size_t count, const double *regrets, double *policy)
{
    const double sum = rgl_link_weights(link, count, regrets, policy);
    for (size_t i = 0; i < count; i++)
        policy[i] = sum > 0 ? policy[i] / sum : 1 / (double)count;
}

void rgl_link_gradient(const rgl_link *link, size_t count, const double *regrets, double *gradient)
{
    const double sum = rgl_link_weights(link, count, regrets, gradient);
    if (sum == 0)
        return;
    const double top = largest(count, regrets), p = link->p;
    double scale;
    if (link->exponential) {
        scale = 1 / sum; /* softmax */
    } else if (p <= 2) {
        scale = p * rgl_pow(top, p - 1); /* p (x+)^(p-1) */
    } else {
        double norm_to_the_p = 0; /* of x+ / top */
        for (size_t i = 0; i < count; i++)
            norm_to_the_p += regrets[i] > 0 ? gradient[i] * regrets[i] / top : 0;
        scale = 2 * top / rgl_pow(norm_to_the_p, (p - 2) / p); /* 2 (x+)^(p-1) / |x+|_p^(p-2) */
    }
    for (size_t i = 0; i < count; i++)
        gradient[i] *= scale;
}

double rgl_link_bound(const rgl_link *link, const rgl_bound_terms *terms)
{
    const double t = terms->rounds, u = terms->reward_limit, mu = terms->activation, p = link->p;
    const double approximation = 2 * u * terms->link_error;
    if (link->exponential)
        return (link->temperature * rgl_log(terms->transformations) + approximation) / t +
               2 * u * u / link->temperature;
    if (p <= 2)
        return rgl_pow(t * rgl_pow(2 * u, p) * mu + approximation, 1 / p) / t;
    return sqrt(t * (p - 1) * 4 * u * u * rgl_pow(mu, 2 / p) + approximation) / t;
}
