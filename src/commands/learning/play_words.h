// SPDX-License-Identifier: GPL-3.0-or-later
// A hand of play in words.
#ifndef REGRETLAB_COMMANDS_LEARNING_PLAY_WORDS_H
#define REGRETLAB_COMMANDS_LEARNING_PLAY_WORDS_H

#include "game/history.h"

/* In poker a call with nothing to pay is a check, and a first raise is a bet. */
const char *spoken_action(const rgl_game *game, size_t state, size_t action);
/* The moves so far that the player who is to move knows of. */
void tell_known_moves(const rgl_history *hand, rgl_buffer *text);
/* All of a finished hand, with `player` as "you". */
void tell_hand(const rgl_history *hand, size_t player, rgl_buffer *text);

#endif
