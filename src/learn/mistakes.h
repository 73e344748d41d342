// SPDX-License-Identifier: GPL-3.0-or-later
// Where a policy itself goes wrong, as against where a best response profits from that.
#ifndef REGRETLAB_LEARN_MISTAKES_H
#define REGRETLAB_LEARN_MISTAKES_H

#include "learn/solver.h"

enum { RGL_MOST_MISTAKES = 5 };

typedef struct rgl_mistake {
    size_t state;
    double cost;
    size_t action;      /* the one that should be played more */
    double probability; /* that it should have */
} rgl_mistake;

/* The worst first, among the players that have a bit in `players`. Gives their number, or SIZE_MAX
 * if memory runs out.
 *
 * In a two-player constant-sum game, a state's cost is how much less a best response would win if
 * that state alone were mended. Otherwise it is what the player would gain there against the
 * others' policies. */
size_t rgl_find_mistakes(rgl_solver *solver, const double *policy, unsigned players,
                         rgl_mistake mistakes[RGL_MOST_MISTAKES]);

#endif
