// SPDX-License-Identifier: GPL-3.0-or-later
// A sweep's results as rows of CSV.
//
// A run's rows stay together, and only its last row has a `status`. So whatever follows the last
// such row is the torn end of an interrupted write, and is dropped on resuming.
#ifndef REGRETLAB_SWEEP_SWEEP_LOG_H
#define REGRETLAB_SWEEP_SWEEP_LOG_H

#include "lab/curve.h"
#include "sweep/grid.h"

typedef struct logged_run {
    rgl_buffer rows; /* none until the run is done */
    size_t grid_at;  /* the grid's cell in the last row, which is empty here */
} logged_run;

typedef struct sweep_log {
    const grid *plan;
    const rgl_game *const *games; /* in the order of the grid's */
    uint64_t *identities;         /* of those */
    char id[20];
    rgl_buffer header, grid_cell;
    size_t foreign_columns; /* those of a resumed file that this release does not write */
    size_t biased;          /* runs of a resumed file that have to be done again */
    logged_run *runs;
} sweep_log;

void sweep_log_open(sweep_log *log, const grid *plan, const rgl_game *const games[]);
/* After more runs have been left out. */
void sweep_log_describe(sweep_log *log);
/* Takes up the finished runs in a file's text, which it overwrites. Columns are found by name, so
 * the file may come from a release with other settings. A run with a biased average is dropped. */
bool sweep_log_read(sweep_log *log, const char *name, char *text, rgl_error *error);
/* Safe in any thread. */
logged_run sweep_log_format(const sweep_log *log, size_t run, const curve *points, bool diverged);
/* A finished run's rows, as they stand in a file. */
void sweep_log_add_run(const sweep_log *log, size_t run, bool first_in_file, rgl_buffer *text);
/* The header and the finished runs, in the grid's order. */
rgl_buffer sweep_log_text(const sweep_log *log);
void sweep_log_close(sweep_log *log);

#endif
