// SPDX-License-Identifier: GPL-3.0-or-later
// Walks the public tree, on several threads if it is large. kernels/walk_passes.h has the walk
// itself.
//
// The top of the tree is walked twice: to find the reaches of the subtrees below it, and once those
// are done, to add up their values. Where it is cut depends on the game alone, so the bits are the
// same for any number of threads.
#ifndef REGRETLAB_TRAVERSE_WALKER_H
#define REGRETLAB_TRAVERSE_WALKER_H

#include "kernels/kernels.h"

typedef struct rgl_walker rgl_walker;

/* NULL, with the error set, if memory runs out. */
rgl_walker *rgl_walker_new(rgl_public_tree *tree, const rgl_kernels *kernels, size_t threads,
                           rgl_error *error);
void rgl_walker_free(rgl_walker *walker);

/* The stop at a spot, without reaches or values. */
rgl_stop rgl_stop_at(const rgl_spot *spot);
/* It clears the stop's values first. False if memory ran out before it began, or if `progress`
 * stopped it. That may be NULL. */
bool rgl_walk_from(rgl_walker *walker, rgl_walk walk, rgl_stop stop, const rgl_progress *progress,
                   rgl_error *error);
/* What the walk would play at a decision, by action and then by hand. `scratch` is for the source.
 */
void rgl_ask_policy(const rgl_public_tree *tree, const rgl_policy_source *source,
                    const rgl_stop *stop, double *policy, double *scratch);
/* 1 for each hand that is possible there. */
void rgl_first_reach(const rgl_public_tree *tree, double *reach);

#endif
