// SPDX-License-Identifier: GPL-3.0-or-later
// Writes a game as Gambit's .efg or .nfg, or as a matrix in CSV.
#ifndef REGRETLAB_FORMATS_GAMES_GAME_WRITE_H
#define REGRETLAB_FORMATS_GAMES_GAME_WRITE_H

#include "game/game.h"

#include <stdio.h>

/* For a game with a tree. False if memory runs out. */
bool rgl_write_efg(const rgl_game *game, FILE *stream);
/* The same, but names are not cut down to Gambit's ASCII, so that other files still fit them. */
bool rgl_write_efg_verbatim(const rgl_game *game, FILE *stream);
/* For a game of one simultaneous move; CSV needs two players. */
bool rgl_write_nfg(const rgl_game *game, FILE *stream);
bool rgl_write_matrix(const rgl_game *game, FILE *stream);

#endif
