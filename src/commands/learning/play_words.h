// SPDX-License-Identifier: GPL-3.0-or-later
// A hand in words, as one of its players would tell it.
#ifndef REGRETLAB_COMMANDS_LEARNING_PLAY_WORDS_H
#define REGRETLAB_COMMANDS_LEARNING_PLAY_WORDS_H

#include "game/game.h"

/* In poker, a call with nothing to call is a check, and a raise there is a bet. */
const char *spoken_action(const rgl_game *game, size_t state, size_t action);
/* Every move that leads to the node: "you get Q, they get K, you check". */
void tell_hand(const rgl_game *game, size_t node, size_t player, rgl_buffer *text);
/* The same, with only what the player who moves there knows. */
void tell_known_moves(const rgl_game *game, size_t node, rgl_buffer *text);

#endif
