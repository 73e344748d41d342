// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/checkpoint.h"

#include "learn/decide.h"

#include <stdlib.h>
#include <string.h>

static size_t grown_count(const rgl_solver *solver)
{
    return solver->arena.growing ? solver->arena.growing->count : 0;
}

size_t rgl_checkpoint_bytes(const rgl_solver *solver)
{
    return (solver->arena.kept_length + grown_count(solver)) * sizeof(double);
}

bool rgl_is_quick_to_copy(const rgl_solver *solver)
{
    enum { MOST_BYTES = 8000000 };
    return !solver->keeper || rgl_checkpoint_bytes(solver) <= MOST_BYTES;
}

rgl_checkpoint rgl_solver_state(const rgl_solver *solver)
{
    const rgl_numbers *growing = solver->arena.growing;
    return (rgl_checkpoint){solver->tables.tally, solver->arena.memory,
                            growing ? growing->items : NULL, grown_count(solver)};
}

bool rgl_copy_checkpoint(const rgl_solver *solver, rgl_checkpoint from, rgl_checkpoint *to)
{
    const size_t fixed = solver->arena.kept_length;
    double *kept = realloc(to->kept, (fixed + from.grown_count + 1) * sizeof *kept);
    if (!kept)
        return false;
    *to = (rgl_checkpoint){from.tally, kept, kept + fixed, from.grown_count};
    if (fixed)
        memcpy(kept, from.kept, fixed * sizeof *kept);
    if (from.grown_count)
        memcpy(kept + fixed, from.grown, from.grown_count * sizeof *kept);
    return true;
}

static bool restore_growing(rgl_numbers *growing, rgl_checkpoint state)
{
    growing->count = 0;
    if (!RGL_RESERVE(*growing, state.grown_count))
        return false;
    growing->count = state.grown_count;
    if (state.grown_count)
        memmove(growing->items, state.grown, state.grown_count * sizeof *state.grown);
    return true;
}

bool rgl_solver_restore(rgl_solver *solver, rgl_checkpoint state)
{
    rgl_arena *arena = &solver->arena;
    const bool has_room = arena->memory || !state.tally.iteration || rgl_arena_allocate(arena);
    solver->tables.tally = has_room ? state.tally : (rgl_tally){0};
    if (arena->memory && state.kept && state.tally.iteration)
        memmove(arena->memory, state.kept, arena->kept_length * sizeof(double));
    else if (arena->memory)
        memset(arena->memory, 0, arena->kept_length * sizeof(double));
    const bool ok =
        has_room && (!arena->growing || restore_growing(arena->growing, state)) &&
        (!solver->keeper || !solver->keeper->restore || solver->keeper->restore(solver));
    rgl_solver_refresh(solver);
    return ok;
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
