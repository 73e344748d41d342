// SPDX-License-Identifier: GPL-3.0-or-later
// Where a policy itself goes wrong, as against where a best response profits from that.
#ifndef REGRETLAB_MEASURE_MISTAKES_H
#define REGRETLAB_MEASURE_MISTAKES_H

#include "traverse/full.h"

enum { RGL_MOST_MISTAKES = 5 };

typedef struct rgl_mistake {
    size_t state;
    double cost;
    size_t action;      /* the one that should be played more */
    double probability; /* that it should have */
} rgl_mistake;

typedef struct rgl_blame {
    rgl_mistake worst[RGL_MOST_MISTAKES + 1]; /* the worst first; the last is room to sort in */
    size_t count;
    /* In a large game, the states that might belong in the list but were not tried, and the most
     * that one of them could cost. */
    size_t untried;
    double most_untried;
} rgl_blame;

/* Among the players that have a bit in `players`.
 *
 * In a two-player constant-sum game, a state's cost is how much less a best response would win if
 * that state alone were mended. Otherwise it is what the player would gain there against the
 * others' policies. */
bool rgl_find_mistakes(rgl_evaluator *evaluator, const double *policy, unsigned players,
                       const rgl_progress *progress, rgl_blame *blame, rgl_error *error);

#endif
