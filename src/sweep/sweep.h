// SPDX-License-Identifier: GPL-3.0-or-later
// Runs a grid on several threads.
#ifndef REGRETLAB_SWEEP_SWEEP_H
#define REGRETLAB_SWEEP_SWEEP_H

#include "sweep/sweep_file.h"

typedef struct sweep {
    grid *plan;                   /* a run whose model cannot be built is left out of it */
    const rgl_game *const *games; /* in the order of the grid's */
    size_t threads;
    size_t shard, shards; /* `shard` counts from 0 */
    sweep_log *log;
    sweep_file *file;             /* NULL for a sweep that stays in memory */
    const rgl_progress *progress; /* called from the caller's thread only */

    bool timed; /* then the rows have seconds, and differ from one sweep to the next */
    /* NULL, or gets the results so far to keep, now and then, in the caller's thread. */
    void (*preview)(void *context, char *results);
    void *context;

    size_t assigned, resumed, finished; /* runs: of this shard, done before, and done now */
} sweep;

bool sweep_run(sweep *job, rgl_error *error);

#endif
