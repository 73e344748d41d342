// SPDX-License-Identifier: GPL-3.0-or-later
// Bounds on exploitability. The CFR theorem's is the sum of the states' largest average regrets
// (Zinkevich et al., 2007). The paper's (D'Orazio et al., 2020) sums each link's own bound, which
// has a term for the link error: epsilon(s), the sum over iterations of |g(R) - g(estimate)|.
#ifndef REGRETLAB_MEASURE_BOUNDS_H
#define REGRETLAB_MEASURE_BOUNDS_H

#include "measure/figure.h"

/* Why the theorems say nothing about this run, or NULL if they apply. */
const char *rgl_find_bounds_obstacle(const rgl_subject *run);
/* A figure that does not apply is NaN. */
rgl_bounds rgl_find_bounds(const rgl_subject *run);
/* One state's share of each figure, where the theorems apply. */
rgl_bounds rgl_find_state_bounds(const rgl_subject *run, size_t state);

#endif
