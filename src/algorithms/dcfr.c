// SPDX-License-Identifier: GPL-3.0-or-later
// Discounted CFR. With e = alpha for a positive sum, and e = beta otherwise:
//
//     R <- (R + r) t^e / (t^e + 1)          average <- average + t^gamma x
//
// Brown and Sandholm, "Solving Imperfect-Information Games via Discounted Regret Minimization",
// 2019.
#include "config.h"

#include "algorithms/algorithm.h"
#include "kernels/portable.h"

const rgl_setting rgl_alpha = {RGL_REAL_FIELD(alpha, -1000, 1000), .initial = "1.5",
                               .is_parameter = true, .carries_over = true,
                               .summary = "dcfr's discount of positive regret"};
const rgl_setting rgl_beta = {RGL_REAL_FIELD(beta, -1000, 1000), .initial = "0",
                              .is_parameter = true, .carries_over = true,
                              .summary = "dcfr's discount of negative regret"};
const rgl_setting rgl_gamma = {RGL_REAL_FIELD(gamma, 0, 16), .initial = "2", .is_parameter = true,
                               .carries_over = true,
                               .summary = "dcfr weighs iteration t by t^gamma"};

/* t^exponent / (t^exponent + 1), in a form that cannot give NaN. */
static double kept_share(double t, double exponent)
{
    return 1 / (1 + rgl_pow(t, -exponent));
}

static rgl_discount discount(const rgl_settings *settings, double t)
{
    return (rgl_discount){kept_share(t, settings->alpha), kept_share(t, settings->beta)};
}

static double weight(const rgl_settings *settings, double t)
{
    return rgl_pow(t, settings->gamma);
}

const rgl_algorithm rgl_dcfr = {
    .parameters = {&rgl_alpha, &rgl_beta, &rgl_gamma},
    .discount = discount,
    .weight = weight,
    .alternates = true,
};
