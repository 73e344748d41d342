// SPDX-License-Identifier: GPL-3.0-or-later
// A number that tells whether two games are the same, however and whenever each was loaded.
#ifndef REGRETLAB_GAME_IDENTITY_H
#define REGRETLAB_GAME_IDENTITY_H

#include "game/game.h"

/* It covers the states, the tree and the payoffs, but not the file's name or any attributes. It is
 * never 0. Files of results hold it, so it must be the same on every machine and in every release.
 */
uint64_t rgl_game_identity(const rgl_game *game);

#endif
