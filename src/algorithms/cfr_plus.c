// SPDX-License-Identifier: GPL-3.0-or-later
// CFR+. Negative regret is forgotten at once, later iterations weigh more, and the players take
// turns:
//
//     R <- max(R + r, 0)          average <- average + t x
//
// Tammelin, "Solving Large Imperfect Information Games Using CFR+", 2014.
#include "config.h"

#include "algorithms/algorithm.h"

static rgl_discount discount(const rgl_settings *settings, double t)
{
    (void)settings;
    (void)t;
    return (rgl_discount){.positive = 1, .negative = 0};
}

static double weight(const rgl_settings *settings, double t)
{
    (void)settings;
    return t;
}

const rgl_algorithm rgl_cfr_plus = {
    .discount = discount,
    .weight = weight,
    .alternates = true,
    .samples = true,
};
