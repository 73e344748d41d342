// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a policy that was written elsewhere.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_FILE_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_FILE_H

#include "base/text.h"
#include "game/game.h"

typedef struct rgl_policy_file {
    double *policy;   /* the caller's, by sequence; uniform for a player whom the file leaves out */
    unsigned players; /* a bit for each player that it gives */
    rgl_phrase how;   /* what had to be assumed, if anything */
} rgl_policy_file;

/* `text` is overwritten. */
bool rgl_read_policy(const rgl_game *game, const char *name, char *text, rgl_policy_file *file,
                     rgl_error *error);

#endif
