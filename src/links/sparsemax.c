// SPDX-License-Identifier: GPL-3.0-or-later
// Sparsemax: the point of the simplex that is nearest to x / temperature. That is
//
//     f(x) = max(x / temperature - threshold, 0)
//
// with the one threshold at which the weights add up to 1. Like softmax it heeds only differences,
// and like regret matching it gives a poor action nothing at all.
//
// Martins and Astudillo, "From Softmax to Sparsemax", 2016.
#include "config.h"

#include "links/link.h"

static rgl_phrase describe(const rgl_link *link)
{
    return rgl_phrase_of("max(estimate / %g − c, 0) with c such that they add up to 1",
                         link->temperature);
}

/* Michelot's method (1986): share 1 out among the actions that are above the threshold, and again,
 * until no more drop below it. The best action is at 0, so the threshold is at least -1. */
static double find_threshold(size_t count, const double *scores)
{
    double threshold = -1;
    for (size_t before = count + 1;;) {
        double sum = 0;
        size_t above = 0;
        for (size_t i = 0; i < count; i++) {
            sum += scores[i] > threshold ? scores[i] : 0;
            above += scores[i] > threshold;
        }
        if (above == 0 || above >= before)
            return threshold;
        before = above;
        threshold = (sum - 1) / (double)above;
    }
}

static void weigh(const rgl_link *link, size_t count, const double *estimates, double *weights)
{
    const double top = rgl_largest(count, estimates);
    for (size_t i = 0; i < count; i++)
        weights[i] = rgl_gap(estimates[i], top) * link->sharpness;
    const double threshold = find_threshold(count, weights);
    for (size_t i = 0; i < count; i++)
        weights[i] = weights[i] > threshold ? weights[i] - threshold : 0;
}

const rgl_link_type rgl_sparsemax_link = {
    .parameters = {&rgl_temperature},
    .describe = describe,
    .weigh = weigh,
};
