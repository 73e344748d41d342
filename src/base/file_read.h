// SPDX-License-Identifier: GPL-3.0-or-later
// Reading whole files, as people save them.
#ifndef REGRETLAB_BASE_FILE_READ_H
#define REGRETLAB_BASE_FILE_READ_H

#include "base/buffer.h"

enum { RGL_MEGABYTE = 1024 * 1024, RGL_MAX_TEXT_BYTES = 256 * RGL_MEGABYTE };

/* On failure the buffer is left empty, and the error names the file. */
bool rgl_read_bytes(const char *path, size_t limit, rgl_buffer *bytes, rgl_error *error);
/* As rgl_read_bytes(), then rgl_decode_text(). */
bool rgl_read_text(const char *path, size_t limit, rgl_buffer *text, rgl_error *error);
/* Turns UTF-8, UTF-16 or Windows-1252, with any line ends, into UTF-8 with newlines. Byte-order
 * marks and a terminal's colour codes go, and no-break spaces become spaces. On success text->bytes
 * is not NULL. */
bool rgl_decode_text(rgl_buffer *text, rgl_error *error);

bool rgl_is_ordinary_file(const char *path);

#endif
