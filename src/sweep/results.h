// SPDX-License-Identifier: GPL-3.0-or-later
// Finished runs, read from sweep or curve files, and grouped over their seeds.
#ifndef REGRETLAB_SWEEP_RESULTS_H
#define REGRETLAB_SWEEP_RESULTS_H

#include "base/intern.h"
#include "lab/curve.h"
#include "sweep/grid.h"

typedef struct result {
    size_t game; /* in `games` */
    rgl_settings settings;
    curve points;
    bool diverged;
    bool altered; /* by locks or a fork, so that its settings do not say it all */
    bool biased;  /* its average, by an earlier release */
} result;

/* Runs that differ only in their seed. They are consecutive in `runs`. */
typedef struct result_group {
    const result *runs;
    size_t count;
    uint64_t iterations;
    bool diverged;
    double mean, deviation, least, most;         /* of final exploitability */
    double cumulative_error, parameters, memory; /* the means of the final ones */
} result_group;

/* A sweep that some row came from, and which of its runs were found. */
typedef struct known_sweep {
    grid plan; /* without runs if no row has the grid */
    RGL_ARRAY(bool) found;
} known_sweep;

typedef struct results {
    rgl_intern games, sweep_ids;
    RGL_ARRAY(uint64_t) identities; /* of the games; 0 where no row says */
    RGL_ARRAY(result) runs;
    RGL_ARRAY(known_sweep) sweeps;
    RGL_ARRAY(result_group) groups; /* by game, best first; from results_rank() */
} results;

/* Adds the runs in a file's text, which it overwrites. */
bool results_read(results *all, const char *name, char *text, rgl_error *error);
void results_rank(results *all);
void results_free(results *all);
/* 0 outside poker, or if the results do not say. */
double big_blind_of(const results *all, size_t game);
bool has_gradient_runs(const results *all, size_t game);

static inline const sample *last_point(const result *one)
{
    return &one->points.items[one->points.count - 1];
}

#endif
