// SPDX-License-Identifier: GPL-3.0-or-later
// Editing the list of states whose policy is fixed.
#ifndef REGRETLAB_LAB_LOCKS_H
#define REGRETLAB_LAB_LOCKS_H

#include "learn/setup.h"
#include "learn/view.h"

/* Appends to `copy` the locks of states that are not marked in `left_out`, which may be NULL. */
void locks_copy(rgl_locks *copy, const rgl_locks *locks, const rgl_game *game,
                const bool *left_out);
/* NULL probabilities mean uniform. */
void locks_add(rgl_locks *locks, const rgl_game *game, size_t state, const double *probabilities);
/* `locks` may be NULL. */
bool is_locked(const rgl_locks *locks, size_t state);
bool locks_equal(const rgl_locks *a, const rgl_locks *b);
/* The commands that would make these locks, for the caller to free. */
char *locks_describe(const rgl_locks *locks, const rgl_game *game);
void locks_free(rgl_locks *locks);

/* The part of a plan's exploitability that a best response gets only by breaking the locks. */
double locked_exploitability(rgl_evaluator *evaluator, const rgl_locks *locks, const double *plan);

#endif
