// SPDX-License-Identifier: GPL-3.0-or-later
// The step that the library's callers take. A typed link's fault is undone by playing the run again
// (see stepping.c), but a callback may be slow, or never give the same answer twice. So a run with
// a callback is copied before each iteration, and goes back to the copy without calling anything.
#include "config.h"

#include "base/number.h"
#include "learn/checkpoint.h"
#include "learn/solver.h"
#include "learn/stepping.h"

#include <stdlib.h>
#include <string.h>

typedef struct backup {
    rgl_checkpoint state;
    /* Restoring a state asks the link for these two again. A keeper has neither. */
    double *policy, *plan;
    size_t length;
} backup;

static bool take_backup(const rgl_solver *solver, backup *copy)
{
    if (copy->length) {
        memcpy(copy->policy, solver->tables.policy, copy->length * sizeof *copy->policy);
        memcpy(copy->plan, solver->tables.plan, copy->length * sizeof *copy->plan);
    }
    return rgl_copy_checkpoint(solver, rgl_solver_state(solver), &copy->state);
}

/* The failure is still on record, which keeps the callbacks from being called. */
static void go_back(rgl_solver *solver, const backup *copy)
{
    rgl_solver_restore(solver, copy->state);
    if (copy->length) {
        memcpy(solver->tables.policy, copy->policy, copy->length * sizeof *copy->policy);
        memcpy(solver->tables.plan, copy->plan, copy->length * sizeof *copy->plan);
    }
}

static bool step_once(rgl_solver *solver, backup *copy, rgl_error *error)
{
    if (!take_backup(solver, copy))
        return RGL_NO_MEMORY(error);
    const bool ok = rgl_step_together(&solver, 1, 1, NULL, error);
    if (rgl_callbacks_worked(solver, error))
        return ok;
    rgl_error_prefix(error, "at iteration %s ", rgl_grouped(copy->state.tally.iteration + 1).text);
    go_back(solver, copy);
    return false;
}

static bool step_with_callbacks(rgl_solver *solver, uint64_t iterations, rgl_error *error)
{
    backup copy = {.length = solver->keeper ? 0 : solver->game->sequences};
    copy.policy = rgl_allocate_doubles(copy.length);
    copy.plan = rgl_allocate_doubles(copy.length);
    bool ok = (copy.policy && copy.plan) || RGL_NO_MEMORY(error);
    rgl_forget_callback_failure(solver);
    for (uint64_t i = 0; ok && i < iterations; i++)
        ok = step_once(solver, &copy, error);
    free(copy.state.kept);
    free(copy.policy);
    free(copy.plan);
    return ok;
}

bool rgl_solver_step(rgl_solver *solver, uint64_t iterations, rgl_error *error)
{
    if (!rgl_solver_prepare(solver, NULL, error))
        return false;
    if (rgl_has_callbacks(&solver->settings))
        return step_with_callbacks(solver, iterations, error);
    return rgl_step_together(&solver, 1, iterations, NULL, error);
}
