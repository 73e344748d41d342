// SPDX-License-Identifier: GPL-3.0-or-later
// CFR's variants differ in how they discount regrets and weigh the average.
//
//   cfr+    Tammelin, "Solving Large Imperfect Information Games Using CFR+", 2014.
//   linear  Brown and Sandholm, "Solving Imperfect-Information Games via Discounted Regret
//   dcfr      Minimization", 2019. Linear CFR is DCFR with alpha, beta and gamma all 1.
//   pcfr+   Farina, Kroer and Sandholm, "Faster Game Solving via Predictive Blackwell
//             Approachability", 2021. Its prediction is made in the regrets pass.
//   rtcfr+  Meng et al., "Efficient Last-Iterate Convergence in Solving Extensive-Form Games",
//             2025. CFR+ on transformed rewards: iterate.c adds the pull towards the anchor.
#include "config.h"

#include "learn/variants.h"

#include "kernels/portable.h"

/* t^exponent / (t^exponent + 1), in a form that cannot give NaN. */
static double kept_share(uint64_t t, double exponent)
{
    return 1 / (1 + rgl_pow((double)t, -exponent));
}

rgl_discount rgl_variant_discount(const rgl_settings *settings, uint64_t t)
{
    switch (settings->algorithm) {
    case RGL_CFR_PLUS:
    case RGL_RTCFR_PLUS:
    case RGL_PCFR_PLUS:
        return (rgl_discount){.positive = 1, .negative = 0};
    case RGL_LINEAR:
        return (rgl_discount){kept_share(t, 1), kept_share(t, 1)};
    case RGL_DCFR:
        return (rgl_discount){kept_share(t, settings->alpha), kept_share(t, settings->beta)};
    default:
        return (rgl_discount){1, 1};
    }
}

double rgl_variant_weight(const rgl_settings *settings, uint64_t t)
{
    switch (settings->algorithm) {
    case RGL_CFR_PLUS:
    case RGL_RTCFR_PLUS:
    case RGL_LINEAR:
        return (double)t;
    case RGL_PCFR_PLUS:
        return (double)t * (double)t;
    case RGL_DCFR:
        return rgl_pow((double)t, settings->gamma);
    default:
        return 1;
    }
}
