// SPDX-License-Identifier: GPL-3.0-or-later
// The numbers that a run keeps beside its arrays.
#ifndef REGRETLAB_ALGORITHMS_TALLY_H
#define REGRETLAB_ALGORITHMS_TALLY_H

#include "game/game.h"

typedef struct rgl_tally {
    uint64_t iteration;
    double weight; /* of all iterations in the average */
    double error[RGL_MAX_PLAYERS], cumulative_error;
    double touched; /* histories visited by sampling */
} rgl_tally;

/* The sum of |regret - estimate|, now. */
static inline double rgl_total_error(const rgl_tally *tally, size_t players)
{
    double error = 0;
    for (size_t player = 0; player < players; player++)
        error += tally->error[player];
    return error;
}

#endif
