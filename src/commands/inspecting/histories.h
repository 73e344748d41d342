// SPDX-License-Identifier: GPL-3.0-or-later
// Nodes of the game tree as histories of play, for tree.
#ifndef REGRETLAB_COMMANDS_INSPECTING_HISTORIES_H
#define REGRETLAB_COMMANDS_INSPECTING_HISTORIES_H

#include "game/game.h"

bool is_node_of(const rgl_game *game, size_t node, size_t state);
/* Appends the moves from the root to a node. */
void describe_history(const rgl_game *game, size_t node, rgl_buffer *moves);

#endif
