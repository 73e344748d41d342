// SPDX-License-Identifier: GPL-3.0-or-later
// What game.c answers about a state while the game is not listed. It comes from the rules.
#ifndef REGRETLAB_GAME_UNLISTED_H
#define REGRETLAB_GAME_UNLISTED_H

#include "game/public_tree.h"

rgl_position rgl_state_position(const rgl_public_tree *tree, size_t state);
/* A copy that lasts as long as the tree, or "" if memory runs out. It frees the buffer. */
const char *rgl_lasting_text(rgl_public_tree *tree, rgl_buffer *text);
bool rgl_find_unlisted_state(const rgl_public_tree *tree, const char *name, size_t *state);

#endif
