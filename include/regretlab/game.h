// SPDX-License-Identifier: GPL-3.0-or-later
// Games of 1 to 10 players with perfect recall. See libregretlab(3).
#ifndef REGRETLAB_GAME_H
#define REGRETLAB_GAME_H

#include <regretlab/error.h>

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* A game never changes, so threads and solvers may share one. */
typedef struct rgl_game rgl_game;

/* A built-in game with its options, such as "leduc" or "goofspiel cards=4". */
rgl_game *rgl_game_builtin(const char *spec, rgl_error *error);
/* A game file in any format of regretlab(5). */
rgl_game *rgl_game_read(const char *path, rgl_error *error);
/* Whatever the `load` command takes: either of those, a typed matrix, or a file for each player. */
rgl_game *rgl_game_load(const char *spec, rgl_error *error);
/* Payoffs are row by row. Without player 2's, the game is zero-sum. Without labels, the rows or the
 * columns are numbered. */
rgl_game *rgl_game_from_matrix(size_t rows, size_t columns, const double payoffs1[],
                               const double payoffs2[], const char *const row_labels[],
                               const char *const column_labels[], rgl_error *error);
void rgl_game_free(rgl_game *game);

const char *rgl_game_name(const rgl_game *game);
/* A line for each thing that the readers of its files had to assume. It may be empty. */
const char *rgl_game_remarks(const rgl_game *game);
/* As .efg, or a matrix as .nfg or .csv, by the end of the name. */
bool rgl_game_write(const rgl_game *game, const char *path, rgl_error *error);

/* States and actions count from 0, and players from 1. */
size_t rgl_game_players(const rgl_game *game);
size_t rgl_game_states(const rgl_game *game);
bool rgl_game_find_state(const rgl_game *game, const char *name, size_t *state);
const char *rgl_game_state_name(const rgl_game *game, size_t state);
int rgl_game_state_player(const rgl_game *game, size_t state);
size_t rgl_game_actions(const rgl_game *game, size_t state);
const char *rgl_game_action_name(const rgl_game *game, size_t state, size_t action);

/* Takes a game tree depth first: each node, then the subtree of each of its moves in turn.
 * After a mistake every call returns false, and rgl_builder_finish() reports the first one. */
typedef struct rgl_builder rgl_builder;

rgl_builder *rgl_builder_new(const char *name);
bool rgl_builder_chance(rgl_builder *builder, size_t count, const char *const labels[],
                        const double probabilities[]);
/* Nodes that name the same state are the ones that the player cannot tell apart. */
bool rgl_builder_decision(rgl_builder *builder, int player, const char *state, size_t count,
                          const char *const actions[]);
/* These two give an attribute to the state of the latest decision. */
bool rgl_builder_category(rgl_builder *builder, const char *attribute, const char *value);
bool rgl_builder_number(rgl_builder *builder, const char *attribute, double value);
bool rgl_builder_terminal(rgl_builder *builder, double payoff1, double payoff2);
/* A terminal with a payoff for each player. The first one settles how many there are. */
bool rgl_builder_payoffs(rgl_builder *builder, size_t players, const double payoffs[]);
/* Frees the builder, whether or not it succeeds. */
rgl_game *rgl_builder_finish(rgl_builder *builder, rgl_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
