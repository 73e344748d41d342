// SPDX-License-Identifier: GPL-3.0-or-later
// Reading whole files, as people save them, and writing files that are never half there.
#ifndef REGRETLAB_BASE_FILE_H
#define REGRETLAB_BASE_FILE_H

#include "base/buffer.h"

#include <stdio.h>

enum { RGL_MEGABYTE = 1024 * 1024, RGL_MAX_TEXT_BYTES = 256 * RGL_MEGABYTE };

/* On failure the buffer is left empty, and the error names the file. */
bool rgl_read_bytes(const char *path, size_t limit, rgl_buffer *bytes, rgl_error *error);
/* As rgl_read_bytes(), then rgl_decode_text(). */
bool rgl_read_text(const char *path, size_t limit, rgl_buffer *text, rgl_error *error);
/* Turns UTF-8, UTF-16 or Windows-1252, with any line ends, into UTF-8 with newlines. Byte-order
 * marks go, and no-break spaces become spaces. On success text->bytes is not NULL. */
bool rgl_decode_text(rgl_buffer *text, rgl_error *error);

/* Writes go to a temporary file, which takes the place of the real one on commit. */
typedef struct rgl_output {
    FILE *stream;
    rgl_buffer path, temporary;
} rgl_output;

bool rgl_output_open(rgl_output *output, const char *path, rgl_error *error);
/* Both close the stream. If any write failed, the old file stays. */
bool rgl_output_commit(rgl_output *output, rgl_error *error);
void rgl_output_abandon(rgl_output *output);
bool rgl_write_file(const char *path, const rgl_buffer *contents, rgl_error *error);

#endif
