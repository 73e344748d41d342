// SPDX-License-Identifier: GPL-3.0-or-later
// Monte Carlo CFR (Lanctot, Waugh, Zinkevich and Bowling, 2009).
//
// A table is updated only where a sample went. So under algorithm linear it keeps `weighted`, the
// sum of t times the regret of iteration t, and `regret` is worked out from that when stepping
// stops.
#ifndef REGRETLAB_LEARN_SAMPLING_H
#define REGRETLAB_LEARN_SAMPLING_H

#include "learn/solver.h"

/* Where a sampler adds a policy to the average. On average a state must get its player's own reach,
 * times a factor that is the same in every iteration. So no other player's policy may decide
 * whether the walk comes there: where that policy is 0, no weight could make up for it. */
typedef enum rgl_averaging {
    RGL_AT_OWN_MOVES,       /* no other player's move is drawn */
    RGL_AT_OPPONENTS_MOVES, /* the traverser tries every move, or may */
    RGL_IN_A_SECOND_WALK,   /* a third player would be in the way */
} rgl_averaging;

static inline rgl_averaging rgl_averaging_of(uint32_t sampling, size_t players)
{
    if (sampling == RGL_CHANCE_SAMPLING || players == 1)
        return RGL_AT_OWN_MOVES;
    return players == 2 ? RGL_AT_OPPONENTS_MOVES : RGL_IN_A_SECOND_WALK;
}

typedef struct rgl_visit {
    uint32_t player, node; /* the player whose traversal it is */
    double probability;    /* that the sample came here */
    double weight;         /* the reach of chance and the other players, over that probability */
} rgl_visit;

/* For explaining and testing an iteration. Start one as {0}. */
typedef struct rgl_sample_watch {
    RGL_ARRAY(rgl_visit) visits; /* depth first */
    double *instant;             /* NULL, or by sequence: the sampled regrets are added to it */
    /* NULL, or it picks each move in place of the random numbers. */
    size_t (*steer)(void *context, size_t moves);
    void *context;
    double probability; /* is multiplied by that of each move that is picked */
} rgl_sample_watch;

/* False if memory runs out. */
bool rgl_set_up_sampler(rgl_solver *solver);
/* In place of the full pass: a batch of traversals for one player. */
void rgl_sample_regrets(rgl_solver *solver, size_t player);

/* These three are for a table. */
void rgl_update_sampled_states(rgl_solver *solver, size_t player);
void rgl_sampled_policies(rgl_solver *solver, size_t player);
/* Brings `regret` and `shrink` in line with `weighted`. */
void rgl_unweigh_regrets(rgl_solver *solver);

#endif
