// SPDX-License-Identifier: GPL-3.0-or-later
// Reward-transformed CFR+. It is CFR+ in a game where each of a player's sequences also pays
//
//     mu (anchor - x)
//
// which damps the cycles of the current policy. Every `period` iterations the anchor moves to x.
//
// Meng et al., "Efficient Last-Iterate Convergence in Solving Extensive-Form Games", NeurIPS 2025.
#include "config.h"

#include "algorithms/algorithm.h"

#include <string.h>

const rgl_setting rgl_mu = {
    RGL_POSITIVE_FIELD(mu, 1e9), RGL_MAY_BE_TYPED(mu),
    .initial = "0.001",          .is_parameter = true,
    .carries_over = true,        .summary = "pull towards an anchor, or to uniform"};
const rgl_setting rgl_period = {RGL_WHOLE_FIELD(period, 1, 1000000000), .initial = "100",
                                .is_parameter = true, .carries_over = true,
                                .summary = "iterations until the anchor moves"};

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

static void lay_out(rgl_tables *tables, rgl_arena *arena)
{
    rgl_arena_add(arena, "anchor", &tables->own, tables->game->sequences, RGL_BY_SEQUENCE);
}

static void drop_anchor(const rgl_tables *tables)
{
    memcpy(tables->own, tables->plan, tables->game->sequences * sizeof *tables->own);
}

static void pull_towards_anchor(const rgl_tables *tables, size_t player)
{
    const rgl_evaluator *payoffs = tables->evaluator;
    payoffs->kernels->pull(&tables->game->sides[player], tables->settings->mu, tables->own,
                           tables->plan, payoffs->value, payoffs->magnitude);
}

static void finish(const rgl_tables *tables)
{
    if (tables->tally.iteration % tables->settings->period == 0)
        drop_anchor(tables);
}

static rgl_phrase describe_values(const rgl_settings *settings)
{
    return rgl_phrase_of("In rtcfr+ these values include %g × (anchor − plan) for each of the "
                         "player's moves from here on.",
                         settings->mu);
}

const rgl_algorithm rgl_rtcfr_plus = {
    .parameters = {&rgl_mu, &rgl_period},
    .discount = discount,
    .weight = weight,
    .lay_out = lay_out,
    .start = drop_anchor,
    .adjust = pull_towards_anchor,
    .finish = finish,
    .alternates = true,
    .aims_at_current = true,
    .describe_values = describe_values,
};
