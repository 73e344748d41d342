// SPDX-License-Identifier: GPL-3.0-or-later
// The file that a sweep's runs are appended to, which survives a kill.
#ifndef REGRETLAB_SWEEP_SWEEP_FILE_H
#define REGRETLAB_SWEEP_SWEEP_FILE_H

#include "sweep/sweep_log.h"

typedef struct sweep_file {
    const char *path;
    int descriptor;
    unsigned long checksum; /* of what it holds */
    bool has_runs;
} sweep_file;

/* Gives the log what the file already holds. A file from anything else is refused and left alone.
 * Close it even after a failure. */
bool sweep_file_open(sweep_file *file, const char *path, sweep_log *log, rgl_error *error);
bool sweep_file_append(sweep_file *file, const sweep_log *log, size_t run, rgl_error *error);
/* Makes the file hold just what the log does: whole runs in this release's columns, and in the
 * grid's order, so that it does not depend on the threads' timing. */
bool sweep_file_tidy(sweep_file *file, const sweep_log *log, rgl_error *error);
void sweep_file_close(sweep_file *file);

#endif
