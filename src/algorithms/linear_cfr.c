// SPDX-License-Identifier: GPL-3.0-or-later
// Linear CFR. Iteration t counts t times, in the regrets as in the average:
//
//     R <- (R + r) t / (t + 1)          average <- average + t x
//
// Brown and Sandholm, "Solving Imperfect-Information Games via Discounted Regret Minimization",
// 2019.
#include "config.h"

#include "algorithms/algorithm.h"

static rgl_discount discount(const rgl_settings *settings, double t)
{
    (void)settings;
    const double kept = 1 / (1 + 1 / t);
    return (rgl_discount){kept, kept};
}

static double weight(const rgl_settings *settings, double t)
{
    (void)settings;
    return t;
}

const rgl_algorithm rgl_linear_cfr = {
    .discount = discount,
    .weight = weight,
    .alternates = true,
    .samples = true,
    .weighs_regrets = true,
};
