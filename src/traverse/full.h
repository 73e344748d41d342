// SPDX-License-Identifier: GPL-3.0-or-later
// The full traversal, in sequence form: exact values of every action against given plans.
#ifndef REGRETLAB_TRAVERSE_FULL_H
#define REGRETLAB_TRAVERSE_FULL_H

#include "game/arena.h"
#include "kernels/kernels.h"
#include "traverse/walker.h"

/* Room to work out values in. The arrays are by sequence. */
typedef struct rgl_evaluator {
    const rgl_game *game;
    const rgl_kernels *kernels;
    double *value;
    double *magnitude; /* the size of the terms in each value, and so of its rounding error */
    double *spare;
    double *reaches[RGL_MAX_PLAYERS]; /* NULL with two players: see game/others.h */

    double *public_scratch[2]; /* NULL unless the public tree is to give the payoffs */
    bool uses_public_tree;

    /* In a game with a public tree, policies can also be scored without the arrays above. */
    rgl_walker *walker; /* NULL until it is needed; for the evaluator's owner to free */
    size_t threads;
} rgl_evaluator;

/* NULL if memory runs out. */
rgl_walker *rgl_walker_of(rgl_evaluator *self, rgl_error *error);

/* Asks for its arrays. */
void rgl_lay_out_evaluator(rgl_evaluator *self, rgl_arena *arena);

/* Leaves in `value` what each of the player's sequences earns at once against the others' plans, in
 * one of several parts. True if they reach little. */
bool rgl_immediate_payoffs(rgl_evaluator *self, size_t player, const double *plan, size_t part,
                           size_t parts);
/* The two may be the same array. */
void rgl_policies_to_plan(const rgl_evaluator *self, const double *policy, double *plan);
/* Replaces the player's part of the policy by a pure best response to the plan. */
void rgl_best_response(rgl_evaluator *self, size_t player, const double *plan, double *policy);
/* Leaves in `value` each sequence's counterfactual value under the policy and its plan. */
void rgl_counterfactual_values(rgl_evaluator *self, const double *policy, const double *plan);

#endif
