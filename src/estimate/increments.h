// SPDX-License-Identifier: GPL-3.0-or-later
// Keeps a smoother's output up to date by adding only the regrets that changed, which are few.
//
// A state's own regret counts in double precision. What the others add to it is summed in single
// precision, which halves the memory that an iteration reads. Whenever the rounding errors of those
// sums could near a millionth of the largest regret, the smoother works the whole product out
// again.
#ifndef REGRETLAB_ESTIMATE_INCREMENTS_H
#define REGRETLAB_ESTIMATE_INCREMENTS_H

#include "estimate/smoother.h"

/* The smoother as a states by states matrix. Runs share it. */
typedef struct rgl_increments {
    const rgl_smoother *smoother;
    size_t most_changes; /* beyond this the whole product is cheaper; 0 if it always is */
    double
        negligible; /* a change below this share of the largest regret waits until it has grown */
    double *diagonal;
    float *slabs; /* the rest */
} rgl_increments;

/* One run. `kept` is rgl_increments_kept() doubles, for which zeros are a valid start. */
typedef struct rgl_follower {
    const double *target;
    double *fitted, *kept;
} rgl_follower;

/* It depends on the shape alone, and allocates nothing. */
rgl_increments rgl_plan_increments(const rgl_smoother *smoother);
bool rgl_build_increments(rgl_increments *increments, const rgl_progress *progress,
                          rgl_error *error);
void rgl_free_increments(rgl_increments *increments);

size_t rgl_increments_kept(const rgl_increments *increments);
size_t rgl_increments_scratch(const rgl_increments *increments, size_t runs);
/* Brings each run's `fitted` up to date, after so many earlier iterations. */
void rgl_follow(const rgl_increments *increments, const rgl_follower runs[], size_t count,
                uint64_t iteration, double *scratch);

#endif
