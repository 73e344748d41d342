// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/timeline.h"

#include "base/file_read.h"
#include "learn/stepping.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_CHECKPOINTS = 4, BUDGET_BYTES = 64 * RGL_MEGABYTE };

/* Far enough apart that copying costs little beside the iterations. */
uint64_t next_checkpoint_iteration(const rgl_solver *solver)
{
    const size_t work = solver->estimator.type->plan ? 16384 : 131072;
    const size_t sequences = solver->game->sequences;
    const uint64_t interval = rgl_max_size(16, rgl_samples_a_table(solver)
                                                   ? (2 * sequences + 4096) / solver->settings.batch
                                                   : work / sequences);
    return (solver->tally.iteration / interval + 1) * interval;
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

void timeline_record(timeline *past, const rgl_solver *solver)
{
    const size_t bytes = solver->arena.kept_length * sizeof(double);
    const size_t most =
        rgl_min_size(rgl_max_size(BUDGET_BYTES / bytes, FEWEST_CHECKPOINTS), MOST_CHECKPOINTS);
    double *kept;
    if (past->count == most) {
        checkpoint *dropped = &past->points[least_useful(past, solver->tally.iteration)];
        kept = dropped->kept;
        memmove(dropped, dropped + 1,
                (size_t)(&past->points[--past->count] - dropped) * sizeof *dropped);
    } else {
        kept = malloc(bytes);
    }
    if (kept)
        past->points[past->count++] =
            (checkpoint){solver->tally, memcpy(kept, solver->arena.memory, bytes)};
}

void timeline_restore(const timeline *past, rgl_solver *solver, uint64_t iteration)
{
    size_t count = past->count;
    while (count && past->points[count - 1].tally.iteration > iteration)
        count--;
    if (count)
        rgl_solver_restore(solver, &past->points[count - 1].tally, past->points[count - 1].kept);
    else
        rgl_solver_restore(solver, NULL, NULL);
}

void timeline_forget_after(timeline *past, uint64_t iteration)
{
    while (past->count && past->points[past->count - 1].tally.iteration > iteration)
        free(past->points[--past->count].kept);
}
