// SPDX-License-Identifier: GPL-3.0-or-later
// The history tree and the payoffs, taken one node at a time.
#ifndef REGRETLAB_GAME_BUILDER_TREE_H
#define REGRETLAB_GAME_BUILDER_TREE_H

#include "game/builder.h"

/* Whether the sum is 1, if each of the probabilities may have been rounded to three places. */
bool rgl_sums_to_one(double sum, size_t count);

/* Fails if a tree of so many nodes is over the limit. */
bool rgl_builder_check_nodes(rgl_builder *builder, size_t nodes);
/* The next node is a decision in this state. */
bool rgl_builder_visit(rgl_builder *builder, uint32_t state);
bool rgl_builder_tree_complete(const rgl_builder *builder);
/* For a game without a tree. */
bool rgl_builder_add_entry(rgl_builder *builder, const uint32_t actions[], const double payoffs[]);

typedef struct rgl_matrix_game {
    size_t players, count[RGL_MAX_PLAYERS];
    const char *const *labels[RGL_MAX_PLAYERS];
    const double *cells; /* each player's payoff, with the last player's action changing fastest */
} rgl_matrix_game;

bool rgl_builder_matrix(rgl_builder *builder, const rgl_matrix_game *matrix);

#endif
