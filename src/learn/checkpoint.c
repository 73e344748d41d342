// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/checkpoint.h"

#include "learn/decide.h"

#include <stdlib.h>
#include <string.h>

size_t rgl_checkpoint_bytes(const rgl_solver *solver)
{
    return solver->arena.kept_length * sizeof(double);
}

rgl_checkpoint rgl_solver_state(const rgl_solver *solver)
{
    return (rgl_checkpoint){solver->tables.tally, solver->arena.memory};
}

bool rgl_copy_checkpoint(const rgl_solver *solver, rgl_checkpoint from, rgl_checkpoint *to)
{
    if (!to->kept)
        to->kept = malloc(rgl_checkpoint_bytes(solver));
    if (!to->kept)
        return false;
    to->tally = from.tally;
    memcpy(to->kept, from.kept, rgl_checkpoint_bytes(solver));
    return true;
}

void rgl_solver_restore(rgl_solver *solver, rgl_checkpoint state)
{
    solver->tables.tally = state.tally;
    if (state.kept)
        memmove(solver->arena.memory, state.kept, rgl_checkpoint_bytes(solver));
    else
        memset(solver->arena.memory, 0, rgl_checkpoint_bytes(solver));
    rgl_solver_refresh(solver);
}

const rgl_arena *rgl_solver_arena(const rgl_solver *solver)
{
    return &solver->arena;
}

/* Beside the largest. */
static bool agree(const double *a, const double *b, size_t count)
{
    double largest = 0, difference = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(a[i]));
        difference = fmax(difference, fabs(a[i] - b[i]));
    }
    return difference <= 1e-8 * largest;
}

bool rgl_same_state(const rgl_solver *a, const rgl_solver *b)
{
    const size_t sequences = a->game->sequences;
    return a->tables.tally.iteration == b->tables.tally.iteration &&
           agree(a->tables.regret, b->tables.regret, sequences) &&
           agree(a->tables.plan_sum, b->tables.plan_sum, sequences) &&
           agree(a->tables.policy, b->tables.policy, sequences) &&
           agree(a->estimate, b->estimate, a->targets.count);
}
