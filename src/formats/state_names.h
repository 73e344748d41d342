// SPDX-License-Identifier: GPL-3.0-or-later
// The names that other programs and tutorials give to states and actions.
#ifndef REGRETLAB_FORMATS_STATE_NAMES_H
#define REGRETLAB_FORMATS_STATE_NAMES_H

#include "game/game.h"

/* A name is understood if its key is that of one or more states. */
typedef struct rgl_naming {
    const char *description; /* it completes "The states were read ..."; NULL for the game's own */
    bool (*suits)(const rgl_game *game);
    void (*state_key)(const rgl_game *game, size_t state, rgl_buffer *key);
    void (*name_key)(const rgl_game *game, const char *name, rgl_buffer *key);
    bool merges; /* a name may stand for several states */
} rgl_naming;

enum { RGL_NAMINGS = 7 };
extern const rgl_naming rgl_namings[RGL_NAMINGS];

/* By its name, by a usual other name, or as # and OpenSpiel's number for it. SIZE_MAX if there is
 * none. */
size_t rgl_find_action(const rgl_game *game, size_t state, const char *name);

#endif
