// SPDX-License-Identifier: GPL-3.0-or-later
// A user's own attributes: CSV with a state column, and a column for each attribute.
#ifndef REGRETLAB_FORMATS_ATTRIBUTE_FILE_H
#define REGRETLAB_FORMATS_ATTRIBUTE_FILE_H

#include "game/game.h"

/* Adds them to the game, or on failure changes nothing. `text` is overwritten. */
bool rgl_read_attributes(rgl_game *game, const char *name, char *text, rgl_error *error);

#endif
