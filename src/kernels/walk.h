// SPDX-License-Identifier: GPL-3.0-or-later
// A walk of the public tree. Each player's reach goes down it, as a vector with a number for each
// hand, and their counterfactual values come back up.
#ifndef REGRETLAB_KERNELS_WALK_H
#define REGRETLAB_KERNELS_WALK_H

#include "game/public_tree.h"

/* A node, as the walk comes to it. Vectors have the tree's padded length, and end in zeros. */
typedef struct rgl_stop {
    const rgl_public_node *node;
    size_t row[2];
    const double *reach[2]; /* NULL where the player never comes */
    double *value[2];       /* each is added to; NULL if it is not wanted, or would be 0 */
    double *earned;         /* NULL, or player 1's reach times value is added to it */
    const rgl_position *at; /* NULL unless a source needs it */
} rgl_stop;

/* Where a walk gets a player's policy. As {0} it is the uniform one. */
typedef struct rgl_policy_source {
    /* NULL, or it fills `policy`, by action and then by hand. Threads may call it at once. */
    void (*ask)(const struct rgl_policy_source *source, const rgl_stop *stop, double *policy,
                double *scratch);
    /* By row and hand. Without `ask`, the policy is in proportion to those that are positive. */
    const double *numbers;
    const void *context;
    size_t scratch; /* the doubles that `ask` works in */
    bool needs_position;
} rgl_policy_source;

typedef struct rgl_walk {
    const rgl_public_tree *tree;
    rgl_policy_source sources[2];
    bool responds; /* a player's values are then those of their best actions, not of their policy */

    /* By row and hand. NULL unless the player learns. */
    double *regret[2], *plan_sum[2];
    double weight;        /* in the average */
    double least_regret;  /* 0, or minus infinity */
    bool matches_regrets; /* somebody learns, and both sources are just the regrets */

    /* traverse/walker.c sets the rest. Subtrees of at most `grain` nodes go to `hand_over`, if
     * there is one: those below some of a stop's edges. A walk that `scouts` leaves the tables
     * alone. */
    void (*hand_over)(void *context, const rgl_stop *stop, size_t first_edge, size_t end_edge);
    void *context;
    size_t grain;
    bool scouts;
    double *scratch; /* for a source or a contest */
} rgl_walk;

/* The doubles that a contest works in. */
static inline size_t rgl_contest_scratch(const rgl_public_tree *tree)
{
    return 3 * tree->padded + RGL_LINE + tree->removal.parts;
}

#endif
