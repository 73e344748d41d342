// SPDX-License-Identifier: GPL-3.0-or-later
// The builder's inside, for the built-in games and the file readers.
#ifndef REGRETLAB_GAME_BUILDER_H
#define REGRETLAB_GAME_BUILDER_H

#include "game/game.h"

/* A node whose children are still to come. */
typedef struct rgl_open_node {
    uint32_t node, moves, next_move;
    uint32_t last_action[RGL_PLAYERS];
    double chance;
} rgl_open_node;

struct rgl_builder {
    rgl_game *game;
    RGL_ARRAY(rgl_open_node) path;
    RGL_ARRAY(bool) placed;        /* by state: whether its parent is known */
    RGL_ARRAY(uint32_t) last_user; /* by label: the last state to have it, which finds repeats */
    rgl_intern keys;               /* the names given to rgl_builder_decision() */
    rgl_buffer scratch;
    bool failed;
    rgl_error error;
};

/* Records the first mistake, and returns false. */
bool rgl_builder_fail(rgl_builder *builder, const char *format, ...) RGL_PRINTF(2, 3);
void rgl_builder_free(rgl_builder *builder);
/* The number of a text in the game's labels, or RGL_NONE after a mistake. */
uint32_t rgl_builder_label(rgl_builder *builder, const char *text);

/* A new state's number, or RGL_NONE after a mistake. `player` is 0 or 1. The name is changed if
 * it is taken or could not be typed without quotes. */
uint32_t rgl_builder_add_state(rgl_builder *builder, size_t player, const char *name, size_t count,
                               const char *const actions[]);
/* Whether the newest state still lacks its description. */
bool rgl_builder_wants_description(const rgl_builder *builder);
void rgl_builder_describe(rgl_builder *builder, const char *format, ...) RGL_PRINTF(2, 3);
/* Fails unless the state has exactly these actions. */
bool rgl_builder_check_actions(rgl_builder *builder, uint32_t state, size_t count,
                               const char *const actions[]);
/* Says which of the player's actions (or RGL_NONE) leads to the state. Perfect recall means that
 * the answer is always the same. */
bool rgl_builder_place(rgl_builder *builder, uint32_t state, uint32_t parent_action);

/* Whether the sum is 1, if each of the probabilities may have been rounded to three places. */
bool rgl_sums_to_one(double sum, size_t count);

/* Fails if a tree of so many nodes is over the limit. */
bool rgl_builder_check_nodes(rgl_builder *builder, size_t nodes);
/* The next node is a decision in this state. */
bool rgl_builder_visit(rgl_builder *builder, uint32_t state);
bool rgl_builder_tree_complete(const rgl_builder *builder);
/* For a game without a tree. */
bool rgl_builder_add_entry(rgl_builder *builder, rgl_payoff_entry entry);

typedef struct rgl_matrix_game {
    size_t count[RGL_PLAYERS];
    const char *const *labels[RGL_PLAYERS];
    const rgl_leaf *cells; /* row by row */
} rgl_matrix_game;

bool rgl_builder_matrix(rgl_builder *builder, const rgl_matrix_game *matrix);

/* The steps of rgl_builder_finish(). False if memory runs out. */
bool rgl_lay_out_sequences(rgl_game *game);
bool rgl_pack_payoffs(rgl_game *game, size_t player);

#endif
