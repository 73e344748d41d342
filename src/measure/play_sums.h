// SPDX-License-Identifier: GPL-3.0-or-later
// What a run sums about the profile at the start of each iteration, with the iteration's weight.
// coarse_gap.c reads it.
#ifndef REGRETLAB_MEASURE_PLAY_SUMS_H
#define REGRETLAB_MEASURE_PLAY_SUMS_H

#include "game/game.h"

typedef struct rgl_play_sums {
    double *earned; /* NULL, or by player: the payoff */
    /* By sequence: the immediate payoff. NULL with two players, where the one opponent's average
     * plan gives it. */
    double *offered;
    double *iterations; /* one number: how many the sums hold, which may not be all */
} rgl_play_sums;

/* The sums are of so many players, from the first. Of two with a constant sum, one tells both. */
static inline size_t rgl_summed_players(const rgl_game *game)
{
    return game->players == 2 && game->constant_sum ? 1 : game->players;
}

#endif
