// SPDX-License-Identifier: GPL-3.0-or-later
// Named facts about states, from which features are made. See libregretlab(3).
#ifndef REGRETLAB_ATTRIBUTES_H
#define REGRETLAB_ATTRIBUTES_H

#include <regretlab/game.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

enum { RGL_MAX_ATTRIBUTES = 256 };

/* Attributes count from 0. A later one hides an earlier one of the same name. */
size_t rgl_game_attributes(const rgl_game *game);
const char *rgl_game_attribute_name(const rgl_game *game, size_t attribute);
bool rgl_game_attribute_is_numeric(const rgl_game *game, size_t attribute);
/* Where a state has no value, the text is "none". The number is then NaN, as for a category. */
const char *rgl_game_attribute_text(const rgl_game *game, size_t attribute, size_t state);
double rgl_game_attribute_number(const rgl_game *game, size_t attribute, size_t state);

/* These two change the game, so they come before it is shared. A failure changes nothing. The first
 * takes a number for each state, with NaN for none, and the second a file as in regretlab(5). */
bool rgl_game_add_attribute(rgl_game *game, const char *name, const double numbers[],
                            rgl_error *error);
bool rgl_game_read_attributes(rgl_game *game, const char *path, rgl_error *error);
bool rgl_game_write_attributes(const rgl_game *game, const char *path, rgl_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
