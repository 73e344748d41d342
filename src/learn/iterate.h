// SPDX-License-Identifier: GPL-3.0-or-later
// The one loop. Runs that have one model go through it together, and threads may share its steps.
// Neither changes a bit: each number is still worked out by one task, in the same order.
#ifndef REGRETLAB_LEARN_ITERATE_H
#define REGRETLAB_LEARN_ITERATE_H

#include "learn/solver.h"

/* One iteration of each run. */
void rgl_iterate(rgl_solver *const runs[], size_t count);

#endif
