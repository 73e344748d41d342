// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a policy that was written elsewhere, as CSV or JSON.
#ifndef REGRETLAB_FORMATS_POLICY_FILE_H
#define REGRETLAB_FORMATS_POLICY_FILE_H

#include "game/game.h"

/* Fills `policy`, which is by sequence. `text` is overwritten. */
bool rgl_read_policy(const rgl_game *game, const char *name, char *text, double *policy,
                     rgl_error *error);

#endif
