// SPDX-License-Identifier: GPL-3.0-or-later
// Checkpoints of a run, so that going back replays only a few iterations. They are close together
// near the present and ever sparser in the past, which bounds their memory.
#ifndef REGRETLAB_LAB_TIMELINE_H
#define REGRETLAB_LAB_TIMELINE_H

#include "learn/checkpoint.h"
#include "learn/view.h"

enum { MOST_CHECKPOINTS = 48 };

typedef struct timeline {
    size_t count;
    rgl_checkpoint points[MOST_CHECKPOINTS];
} timeline;

void must_restore(rgl_solver *solver, rgl_checkpoint state);

uint64_t next_checkpoint_iteration(const rgl_solver *solver);
/* Without memory for it, the checkpoint is skipped: that costs only time. */
void timeline_record(timeline *past, const rgl_solver *solver);
/* Puts the solver at the latest checkpoint up to `iteration`, or at 0. */
void timeline_restore(const timeline *past, rgl_solver *solver, uint64_t iteration);
void timeline_forget_after(timeline *past, uint64_t iteration);

#endif
