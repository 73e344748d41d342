// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/exact.h"

#include "learn/settings.h"
#include "measure/equilibrium.h"

#include <stdlib.h>

/* Enough to show which actions matter, and brief beside the linear program. */
enum { GUESSING_ITERATIONS = 500 };

/* A short run of CFR+, or NULL. */
static rgl_solver *guess(const rgl_game *game, const rgl_progress *progress, rgl_error *error)
{
    rgl_settings settings = rgl_default_settings();
    settings.traversal = RGL_SEQUENCE_FORM; /* the linear program reads its payoff matrix */
    rgl_solver *solver = rgl_settings_set(&settings, "algorithm", "cfr+", error)
                             ? rgl_solver_new(game, &settings, error)
                             : NULL;
    for (size_t i = 0; solver && i < GUESSING_ITERATIONS; i++) {
        if (!rgl_progress_report(progress, "solving", 0, error) ||
            !rgl_solver_step(solver, 1, error)) {
            rgl_solver_free(solver);
            return NULL;
        }
    }
    return solver;
}

const double *exact_policy(loaded_game *shared, const rgl_progress *progress, rgl_error *error)
{
    if (shared->exact)
        return shared->exact;
    rgl_solver *solver =
        rgl_can_solve(shared->game, error) ? guess(shared->game, progress, error) : NULL;
    if (!solver)
        return NULL;
    double *policy = must_copy_policy(solver, true);
    if (rgl_find_equilibrium(rgl_solver_evaluator(solver), policy, progress, error))
        shared->exact = policy;
    else
        free(policy);
    rgl_solver_free(solver);
    return shared->exact;
}
