// SPDX-License-Identifier: GPL-3.0-or-later
// Policies that a run can start from. The game keeps them, so that a run can be replayed and saved
// whatever becomes of the file.
#ifndef REGRETLAB_LEARN_START_H
#define REGRETLAB_LEARN_START_H

#include "game/game.h"

/* NULL if the game has none of that name. */
const double *rgl_find_start(const rgl_game *game, const char *name);
/* Copies the policy. False if memory runs out. */
bool rgl_keep_start(rgl_game *game, const char *name, const double *policy);
/* A copy of the game's, or else the policy in the file of that name, for the caller to free. */
double *rgl_read_start(const rgl_game *game, const char *name, rgl_error *error);

#endif
