// SPDX-License-Identifier: GPL-3.0-or-later
// Starting, stepping and rewinding solvers, alone or in a batch.
#ifndef REGRETLAB_LEARN_STEPPING_H
#define REGRETLAB_LEARN_STEPPING_H

#include "learn/solver.h"

/* As rgl_solver_new(), but it leaves the estimator's model to rgl_solver_prepare(). */
rgl_solver *rgl_solver_create(const rgl_game *game, const rgl_settings *settings,
                              const rgl_locks *locks, rgl_error *error);
bool rgl_solver_prepare(rgl_solver *solver, const rgl_progress *progress, rgl_error *error);
/* Takes up a tally and the arena's kept arrays. NULL for both means iteration 0. */
void rgl_solver_restore(rgl_solver *solver, const rgl_tally *tally, const double *kept);
/* Works out the policy and the plan again from the estimate. */
void rgl_solver_refresh(rgl_solver *solver);

/* Steps prepared solvers that share their model and their `update`; one that samples or has
 * phases goes alone. Each gets the bits that it would get alone. False if one diverged: see
 * rgl_solver_diverged(). */
bool rgl_step_together(rgl_solver *const solvers[], size_t count, uint64_t iterations,
                       rgl_error *error);
bool rgl_solver_diverged(const rgl_solver *solver);
/* Steps one prepared solver. If `progress` stops it, that may be in the middle of an iteration, and
 * the solver is then of no use until it is restored. */
bool rgl_step_or_stop(rgl_solver *solver, uint64_t iterations, const rgl_progress *progress,
                      rgl_error *error);

#endif
