// SPDX-License-Identifier: GPL-3.0-or-later
// The rules of a game that came as a tree: a position is one of its nodes, and a key is its state.
#ifndef REGRETLAB_GAME_TREE_RULES_H
#define REGRETLAB_GAME_TREE_RULES_H

#include "game/game.h"

/* NULL if memory runs out. */
rgl_rules *rgl_rules_of_tree(const rgl_game *game);
rgl_position rgl_position_of_node(const rgl_game *game, size_t node);
size_t rgl_node_at(const rgl_position *at);

#endif
