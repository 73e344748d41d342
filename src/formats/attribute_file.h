// SPDX-License-Identifier: GPL-3.0-or-later
// A user's own attributes: a table with a state column, and a column for each attribute.
#ifndef REGRETLAB_FORMATS_ATTRIBUTE_FILE_H
#define REGRETLAB_FORMATS_ATTRIBUTE_FILE_H

#include "formats/reader.h"
#include "game/game.h"

/* Adds them to the game, or on failure changes nothing. Reports to the reader. */
bool rgl_read_attributes(rgl_reader *reader, rgl_game *game, const char *text);

#endif
