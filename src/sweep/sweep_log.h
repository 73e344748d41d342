// SPDX-License-Identifier: GPL-3.0-or-later
// A sweep's results as CSV, in memory and in a file that survives a kill.
//
// A run's rows are appended together, and only its last row has a `status`. So whatever follows
// the last such row is the torn end of an interrupted write, and is dropped on resuming.
#ifndef REGRETLAB_SWEEP_SWEEP_LOG_H
#define REGRETLAB_SWEEP_SWEEP_LOG_H

#include "lab/curve.h"
#include "sweep/grid.h"

typedef struct logged_run {
    size_t start, length; /* in the text; the length is 0 until the run is done */
} logged_run;

typedef struct sweep_log {
    const grid *plan;
    char *path; /* NULL for a sweep that stays in memory */
    int descriptor;
    char id[20];
    rgl_buffer description, text;
    size_t header_length;
    bool has_later_columns;
    logged_run *runs;
} sweep_log;

/* Takes up what the file already holds. A file from anything else is refused and left alone.
 * Close the log even after a failure. */
bool sweep_log_open(sweep_log *log, const grid *plan, const rgl_game *const games[],
                    const char *path, rgl_error *error);
/* Safe in any thread. */
void sweep_log_format(const sweep_log *log, size_t run, const curve *points, bool diverged,
                      rgl_buffer *rows);
bool sweep_log_append(sweep_log *log, size_t run, const rgl_buffer *rows, rgl_error *error);
/* Last of all, puts the runs in the grid's order, so that the file does not depend on the threads'
 * timing. */
bool sweep_log_sort(sweep_log *log, rgl_error *error);
void sweep_log_close(sweep_log *log);

#endif
