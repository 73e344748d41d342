// SPDX-License-Identifier: GPL-3.0-or-later
// Predictive CFR+. It expects the last regret to come again, so the link sees R + r:
//
//     R <- max(R + r, 0)          average <- average + t^2 x
//
// Farina, Kroer and Sandholm, "Faster Game Solving via Predictive Blackwell Approachability", 2021.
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
    return t * t;
}

static void lay_out(rgl_tables *tables, rgl_arena *arena)
{
    rgl_arena_add(arena, "predicted", &tables->score, tables->game->sequences, RGL_BY_SEQUENCE);
}

const rgl_algorithm rgl_pcfr_plus = {
    .discount = discount,
    .weight = weight,
    .lay_out = lay_out,
    .predicts = true,
    .alternates = true,
    .score_phrase = "is the regret plus the instant regret again",
};
