// SPDX-License-Identifier: GPL-3.0-or-later
// Extensive-form fictitious play. Each player plays a best response to the others' average so far:
//
//     average <- average + x          x <- a best response to the average
//
// The sums are of realization plans, so this is the fictitious play of the game's matrix. Regrets
// are kept only to be shown.
//
// Heinrich, Lanctot and Silver, "Fictitious Self-Play in Extensive-Form Games", 2015.
#include "config.h"

#include "algorithms/backup.h"

static void lay_out(rgl_tables *tables, rgl_arena *arena)
{
    rgl_arena_add(arena, "score", &tables->score, tables->game->sequences, RGL_BY_SEQUENCE);
    rgl_arena_add(arena, NULL, &tables->own, tables->game->sequences, RGL_BY_SEQUENCE);
}

/* A player whose first turn is still to come has no average but the first policy. */
static void find_average(const rgl_tables *tables, double *average)
{
    for (size_t player = 0; player < tables->game->players; player++) {
        const rgl_side *side = &tables->game->sides[player];
        const double turns = tables->plan_sum[side->root];
        for (size_t i = side->root; i < side->end; i++)
            average[i] = turns > 0 ? tables->plan_sum[i] / turns : tables->plan[i];
    }
}

static void score_responses(const rgl_tables *tables, size_t player)
{
    const rgl_side *side = &tables->game->sides[player];
    find_average(tables, tables->own);
    rgl_value_best_response(tables, player, tables->own);
    for (size_t i = side->root; i < side->end; i++)
        tables->score[i] = tables->evaluator->value[i];
}

const rgl_algorithm rgl_fictitious_play = {
    .lay_out = lay_out,
    .revise = score_responses,
    .link = &rgl_greedy_link,
    .score_phrase = "is the value of a best response to the average",
};
