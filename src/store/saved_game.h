// SPDX-License-Identifier: GPL-3.0-or-later
// A game inside a saved workspace. It is read back through the builder, which checks it all again.
#ifndef REGRETLAB_STORE_SAVED_GAME_H
#define REGRETLAB_STORE_SAVED_GAME_H

#include "game/game.h"
#include "store/wire.h"

void put_game(rgl_buffer *out, const rgl_game *game);
rgl_game *get_game(wire *in, const rgl_progress *progress, rgl_error *error);

/* Those that a built-in game does not bring with it. */
void put_added_attributes(rgl_buffer *out, const rgl_game *game);
/* Lists the game, for what comes next by state. */
bool get_list(wire *in, const rgl_game *game);
void get_added_attributes(wire *in, rgl_game *game);

#endif
