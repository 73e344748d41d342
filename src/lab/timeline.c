// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/timeline.h"

#include "base/file_read.h"
#include "estimate/store.h"
#include "lab/must.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_CHECKPOINTS = 4, BUDGET_BYTES = 64 * RGL_MEGABYTE };

void must_restore(rgl_solver *solver, rgl_checkpoint state)
{
    if (!rgl_solver_restore(solver, state))
        out_of_memory();
}

static bool fits_without_table(const rgl_solver *solver)
{
    return rgl_store_type_of(rgl_solver_settings(solver))->fit != NULL;
}

/* Far enough apart that copying costs little beside the iterations. */
uint64_t next_checkpoint_iteration(const rgl_solver *solver)
{
    if (fits_without_table(solver)) {
        const uint64_t interval = 1 + 2048 / rgl_solver_settings(solver)->batch;
        return (rgl_solver_iteration(solver) / interval + 1) * interval;
    }
    const size_t work = rgl_solver_estimator(solver)->type->plan ? 16384 : 131072;
    const size_t sequences = rgl_solver_traits(solver).is_large
                                 ? rgl_checkpoint_bytes(solver) / 16 + 1
                                 : rgl_solver_game(solver)->sequences;
    const uint64_t interval =
        rgl_max_size(rgl_solver_traits(solver).is_large ? 128 : 16,
                     rgl_solver_traits(solver).sparse
                         ? (2 * sequences + 4096) / rgl_solver_settings(solver)->batch
                         : work / sequences);
    return (rgl_solver_iteration(solver) / interval + 1) * interval;
}

/* The one whose loss leaves the smallest gap for its age. */
static size_t least_useful(const timeline *past, uint64_t now)
{
    size_t chosen = 0;
    double smallest = HUGE_VAL;
    for (size_t i = 0; i + 1 < past->count; i++) {
        const uint64_t before = i ? past->points[i - 1].tally.iteration : 0,
                       after = past->points[i + 1].tally.iteration;
        const double gap = (double)(after - before) / (double)(now - after + 1);
        if (gap < smallest) {
            smallest = gap;
            chosen = i;
        }
    }
    return chosen;
}

/* A large run may get none, and is then replayed from its start. */
static size_t most_checkpoints(const rgl_solver *solver)
{
    const size_t bytes = rgl_checkpoint_bytes(solver) + 1;
    if (rgl_solver_traits(solver).is_large)
        return rgl_min_size(BUDGET_BYTES / (fits_without_table(solver) ? 1U : 4U) / bytes,
                            MOST_CHECKPOINTS);
    return rgl_min_size(rgl_max_size(BUDGET_BYTES / bytes, FEWEST_CHECKPOINTS), MOST_CHECKPOINTS);
}

void timeline_record(timeline *past, const rgl_solver *solver)
{
    const size_t most = most_checkpoints(solver);
    rgl_checkpoint added = {0};
    while (most && past->count >= most) {
        rgl_checkpoint *dropped = &past->points[least_useful(past, rgl_solver_iteration(solver))];
        free(added.kept);
        added = *dropped;
        memmove(dropped, dropped + 1,
                (size_t)(&past->points[--past->count] - dropped) * sizeof *dropped);
    }
    if (most && rgl_copy_checkpoint(solver, rgl_solver_state(solver), &added))
        past->points[past->count++] = added;
    else
        free(added.kept);
}

void timeline_restore(const timeline *past, rgl_solver *solver, uint64_t iteration)
{
    size_t count = past->count;
    while (count && past->points[count - 1].tally.iteration > iteration)
        count--;
    must_restore(solver, count ? past->points[count - 1] : (rgl_checkpoint){0});
}

void timeline_forget_after(timeline *past, uint64_t iteration)
{
    while (past->count && past->points[past->count - 1].tally.iteration > iteration)
        free(past->points[--past->count].kept);
}
