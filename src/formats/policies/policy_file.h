// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a policy that was written elsewhere.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_FILE_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_FILE_H

#include "formats/reader.h"
#include "game/game.h"

typedef struct rgl_policy_file {
    double *policy;   /* the caller's, by sequence; uniform for a player whom the file leaves out */
    unsigned players; /* a bit for each player that it gives */
    rgl_phrase how;   /* what had to be assumed, if anything */
    /* The states that it leaves out, of the players that it gives. For the caller to free. */
    RGL_ARRAY(uint32_t) missing;
    size_t missing_named; /* how many of those the error, or `how`, had room for */
} rgl_policy_file;

/* Missing states are an error, unless they are to be played uniformly. Reports to the reader. */
bool rgl_read_policy(rgl_reader *reader, const rgl_game *game, const char *text,
                     bool missing_is_uniform, rgl_policy_file *file);

#endif
