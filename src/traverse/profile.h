// SPDX-License-Identifier: GPL-3.0-or-later
// A policy for every player, however it is kept: as an array, or as something to ask.
#ifndef REGRETLAB_TRAVERSE_PROFILE_H
#define REGRETLAB_TRAVERSE_PROFILE_H

#include "game/game.h"
#include "kernels/walk.h"

typedef struct rgl_profile {
    const double *by_sequence;    /* NULL only in a game with a public tree */
    rgl_policy_source sources[2]; /* only in such a game */
    /* Whether the sources' `numbers` alone would do, where a player's own moves lead. */
    bool ask_is_for_unreached;
    double *owned; /* NULL, or for its user to free */
} rgl_profile;

rgl_profile rgl_profile_of(const rgl_game *game, const double *by_sequence);
/* Fills an array from the sources, in a listed game. False if memory runs out. */
bool rgl_write_profile(const rgl_game *game, const rgl_policy_source sources[2],
                       double *by_sequence);
/* One state's policy. False if memory runs out. */
bool rgl_profile_at(const rgl_game *game, const rgl_profile *profile, size_t state, double *policy);

#endif
