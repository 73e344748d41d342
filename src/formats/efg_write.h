// SPDX-License-Identifier: GPL-3.0-or-later
// Writes a game as Gambit's .efg.
#ifndef REGRETLAB_FORMATS_EFG_WRITE_H
#define REGRETLAB_FORMATS_EFG_WRITE_H

#include "game/game.h"

#include <stdio.h>

/* For a game with a tree. False if memory runs out. */
bool rgl_write_efg(const rgl_game *game, FILE *stream);

#endif
