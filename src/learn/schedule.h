// SPDX-License-Identifier: GPL-3.0-or-later
// The steps of an iteration, shared out among threads, or among runs that have one model. Neither
// changes a bit: each number is still worked out by one task, in the same order.
#ifndef REGRETLAB_LEARN_SCHEDULE_H
#define REGRETLAB_LEARN_SCHEDULE_H

#include "learn/solver.h"

/* Gets the first of so many prepared runs its threads and its scratch. False if memory runs out. */
bool rgl_set_up_work(rgl_solver *leader, size_t runs);
/* An iteration of each run, with what the bounds and the joint play need to know of it. */
void rgl_schedule_iteration(rgl_solver *const solvers[], size_t count);

#endif
