// SPDX-License-Identifier: GPL-3.0-or-later
// A solver's state, which is its tally and the kept arrays of its arena, and nothing else.
#ifndef REGRETLAB_LEARN_CHECKPOINT_H
#define REGRETLAB_LEARN_CHECKPOINT_H

#include <regretlab/solver.h>

#include "algorithms/tally.h"
#include "game/arena.h"

typedef struct rgl_checkpoint {
    rgl_tally tally;
    double *kept;        /* for its owner to free; NULL stands for iteration 0 */
    const double *grown; /* the arena's growing array; in a copy it follows `kept` */
    size_t grown_count;
} rgl_checkpoint;

size_t rgl_checkpoint_bytes(const rgl_solver *solver);
/* Beside a few iterations. */
bool rgl_is_quick_to_copy(const rgl_solver *solver);
/* The state as it stands, which is the solver's own and lasts until that moves. */
rgl_checkpoint rgl_solver_state(const rgl_solver *solver);
/* It makes `kept`, or uses it again. False if memory runs out. */
bool rgl_copy_checkpoint(const rgl_solver *solver, rgl_checkpoint from, rgl_checkpoint *to);
/* Takes up a state of a solver like this one, which may be its own. False if memory runs out, or a
 * growing array makes no sense. */
bool rgl_solver_restore(rgl_solver *solver, rgl_checkpoint state);
/* The same state as named arrays, for files. Restore the solver after changing them. */
const rgl_arena *rgl_solver_arena(const rgl_solver *solver);
/* To more digits than are ever shown. */
bool rgl_same_state(const rgl_solver *a, const rgl_solver *b);

#endif
