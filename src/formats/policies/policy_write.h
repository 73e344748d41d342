// SPDX-License-Identifier: GPL-3.0-or-later
// The part of a policy's file that holds the policy, which is given by sequence.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_WRITE_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_WRITE_H

#include "game/game.h"

#include <jansson.h>
#include <stdio.h>

/* A row for each action. The header ends with `more_names`, and every row with `more_cells`; each
 * of those is empty or starts with a comma. False if memory runs out. */
bool rgl_write_policy_csv(const rgl_game *game, const double *policy, const char *more_names,
                          const char *more_cells, FILE *stream);
/* By state, and then by action. NULL if memory runs out. */
json_t *rgl_policy_object(const rgl_game *game, const double *policy);
/* Frees the document. False if that is NULL, or memory runs out. A failed write shows in the
 * stream, where the caller finds its cause. */
bool rgl_write_policy_json(json_t *document, FILE *stream);

#endif
