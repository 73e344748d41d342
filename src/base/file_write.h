// SPDX-License-Identifier: GPL-3.0-or-later
// Writing files that are never half there.
#ifndef REGRETLAB_BASE_FILE_WRITE_H
#define REGRETLAB_BASE_FILE_WRITE_H

#include "base/buffer.h"

#include <stdio.h>

/* Writes go to a temporary file, which takes the place of the real one on commit. A stream is
 * written in place: a device, a pipe, an open descriptor, or "-" for standard output. */
typedef struct rgl_output {
    FILE *stream;
    rgl_buffer path, temporary;
} rgl_output;

bool rgl_output_open(rgl_output *output, const char *path, rgl_error *error);
/* Both close the stream. If any write failed, the old file stays. */
bool rgl_output_commit(rgl_output *output, rgl_error *error);
void rgl_output_abandon(rgl_output *output);
bool rgl_write_file(const char *path, const rgl_buffer *contents, rgl_error *error);

bool rgl_is_stream(const char *path);
/* The descriptor of this process that the path stands for, or -1. */
int rgl_descriptor_of(const char *path);
/* Makes the file's name outlast a power cut, where the file system can. */
void rgl_sync_folder_of(const char *path);

#endif
