// SPDX-License-Identifier: GPL-3.0-or-later
// The builder's inside. builder_states.h and builder_tree.h add the parts of a game to it.
#ifndef REGRETLAB_GAME_BUILDER_H
#define REGRETLAB_GAME_BUILDER_H

#include "game/game.h"

/* A node whose children are still to come. */
typedef struct rgl_open_node {
    uint32_t node, moves, next_move;
    uint32_t last_action[RGL_MAX_PLAYERS];
    double chance;
} rgl_open_node;

struct rgl_builder {
    rgl_game *game;
    RGL_ARRAY(rgl_open_node) path;
    RGL_ARRAY(bool) placed;        /* by state: whether its parent is known */
    RGL_ARRAY(uint32_t) last_user; /* by label: the last state to have it, which finds repeats */
    rgl_intern keys;               /* the names given to rgl_builder_decision() */
    rgl_buffer scratch;
    uint32_t latest_state;        /* of the latest decision */
    const rgl_progress *progress; /* may be NULL */
    size_t ticks;
    double expected_ticks; /* 0 if that is not known */
    double small_game;     /* the most histories of a game that is listed at once */
    bool states_only;      /* it lists those of a public tree, and gets no histories */
    bool failed, interrupted;
    rgl_error error;
};

/* Records the first mistake, and returns false. */
bool rgl_builder_fail(rgl_builder *builder, const char *format, ...) RGL_PRINTF(2, 3);
/* For each small piece of work, so that a long build can be stopped. False once it has failed. */
bool rgl_builder_tick(rgl_builder *builder);
/* Settles the number of players, or checks it. */
bool rgl_builder_players(rgl_builder *builder, size_t players);
/* Of a player's number, from 1. */
bool rgl_builder_check_player(rgl_builder *builder, double number);
void rgl_builder_free(rgl_builder *builder);
/* The number of a text in the game's labels, or RGL_NONE after a mistake. */
uint32_t rgl_builder_label(rgl_builder *builder, const char *text);

#endif
