// SPDX-License-Identifier: GPL-3.0-or-later
// Starting and stepping solvers, alone or in a batch.
#ifndef REGRETLAB_LEARN_STEPPING_H
#define REGRETLAB_LEARN_STEPPING_H

#include <regretlab/solver.h>

#include "base/error.h"
#include "learn/setup.h"

/* As rgl_solver_new(), but it leaves the estimator's model to rgl_solver_prepare(). It keeps its
 * own copy of the locks, which may be NULL. */
rgl_solver *rgl_solver_create(const rgl_game *game, const rgl_settings *settings,
                              const rgl_locks *locks, rgl_error *error);
/* Whether that would work. */
bool rgl_can_start(const rgl_game *game, const rgl_settings *settings, rgl_error *error);
/* It keeps its own copy. False if memory runs out. */
bool rgl_solver_set_phases(rgl_solver *solver, const rgl_phases *phases);
/* Takes the other's model, if it is the same one, and its limit on threads, if it has none. */
void rgl_solver_share(rgl_solver *solver, const rgl_solver *other);
/* Who hears of a long measurement, in place of the game's `progress`. */
void rgl_solver_set_progress(rgl_solver *solver, const rgl_progress *progress);
/* Lists the game, and gives the solver's evaluator its arrays, unless that is done. */
bool rgl_solver_open_lists(rgl_solver *solver, const char *purpose, rgl_error *error);
/* A large run has no arrays until it needs them. This fails if they would not fit. */
bool rgl_solver_make_room(rgl_solver *solver, rgl_error *error);
/* That, and the estimator's model. */
bool rgl_solver_prepare(rgl_solver *solver, const rgl_progress *progress, rgl_error *error);
/* Frees the model and the threads, which the next step sets up again. */
void rgl_solver_rest(rgl_solver *solver);

/* Steps prepared solvers that share their model and their `update`; one that samples or has phases
 * goes alone. Each gets the bits that it would get alone. False if one diverged: see
 * rgl_solver_diverged(). If `progress` stops it, that may be in the middle of an iteration, and the
 * solvers are then of no use until they are restored. */
bool rgl_step_together(rgl_solver *const solvers[], size_t count, uint64_t iterations,
                       const rgl_progress *progress, rgl_error *error);
bool rgl_solver_diverged(const rgl_solver *solver);
/* Whether a typed link or schedule has stopped it: see fault.h. A solver that went alone is then at
 * its last whole iteration, and those of a batch are of no use. */
bool rgl_solver_has_fault(const rgl_solver *solver, rgl_error *error);

#endif
