// SPDX-License-Identifier: GPL-3.0-or-later
// Games by their rules: playing through any game, and defining one. See libregretlab(3).
#ifndef REGRETLAB_RULES_H
#define REGRETLAB_RULES_H

#include <regretlab/game.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* The moves so far in one play of a game, which must outlive it. */
typedef struct rgl_history rgl_history;

enum { RGL_CHANCE_TURN = 0, RGL_GAME_OVER = -1 };

/* At the start of the game. */
rgl_history *rgl_history_new(const rgl_game *game, rgl_error *error);
void rgl_history_free(rgl_history *history);

/* A player, from 1, or one of the two above. */
int rgl_history_mover(const rgl_history *history);
size_t rgl_history_moves(const rgl_history *history);
/* It lasts until the next call. */
const char *rgl_history_move_name(rgl_history *history, size_t move);
/* On chance's turn. A move whose probability is 0 must not be made. */
double rgl_history_chance(const rgl_history *history, size_t move);
/* On a player's turn: the number of their information state. */
size_t rgl_history_state(const rgl_history *history);
/* When the game is over. */
double rgl_history_payoff(const rgl_history *history, int player);

/* False if memory runs out. */
bool rgl_history_apply(rgl_history *history, size_t move);
void rgl_history_undo(rgl_history *history);

/* A position is any `size` bytes that can be copied. `describe` gives the builder the one node that
 * the position is, with any attributes, and `apply` makes one of that node's moves. */
rgl_game *rgl_game_from_rules(const char *name, const void *first, size_t size,
                              void (*describe)(const void *position, rgl_builder *builder),
                              void (*apply)(void *position, size_t move), rgl_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
