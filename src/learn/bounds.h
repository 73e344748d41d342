// SPDX-License-Identifier: GPL-3.0-or-later
// The paper's bounds on exploitability.
#ifndef REGRETLAB_LEARN_BOUNDS_H
#define REGRETLAB_LEARN_BOUNDS_H

#include <regretlab/solver.h>

typedef struct rgl_bounds {
    double link_error;
    double regret_bound; /* the CFR theorem's, from the true regrets */
    double bound;        /* the corollaries' */
    double learning;     /* what `bound` would be with no link error */
} rgl_bounds;

/* Why the theorems say nothing about this run, or NULL if they apply. */
const char *rgl_bounds_obstacle(const rgl_solver *solver);
/* A figure that does not apply is NaN. */
rgl_bounds rgl_solver_bounds(const rgl_solver *solver);
/* One state's share of each figure, where the theorems apply. */
rgl_bounds rgl_state_bounds(const rgl_solver *solver, size_t state);

#endif
