// SPDX-License-Identifier: GPL-3.0-or-later
// Nodes of the game tree as histories of play, for explain, tree and play.
#ifndef REGRETLAB_COMMANDS_INSPECTING_HISTORIES_H
#define REGRETLAB_COMMANDS_INSPECTING_HISTORIES_H

#include "game/game.h"

bool is_node_of(const rgl_game *game, size_t node, size_t state);
/* Appends the moves from the root to a node. */
void describe_history(const rgl_game *game, size_t node, rgl_buffer *moves);

/* How likely chance, and the players other than `player` under `policy`, are to play to a node. */
typedef struct history_reach {
    double chance, opponent;
} history_reach;

history_reach reach_of(const rgl_game *game, size_t node, size_t player, const double *policy);
/* The product of the two, summed over a state's nodes. Its counterfactual values carry this weight.
 */
double counterfactual_reach(const rgl_game *game, size_t state, const double *policy);

#endif
