// SPDX-License-Identifier: GPL-3.0-or-later
// Bytes that grow. Start a buffer as {0}, and check `failed` once, after the last append.
#ifndef REGRETLAB_BASE_BUFFER_H
#define REGRETLAB_BASE_BUFFER_H

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>

typedef struct rgl_buffer {
    char *bytes; /* followed by a NUL, once there are any */
    size_t length, capacity;
    bool failed; /* memory ran out */
} rgl_buffer;

void rgl_buffer_append(rgl_buffer *buffer, const void *bytes, size_t length);
void rgl_buffer_add(rgl_buffer *buffer, const char *text);
void rgl_buffer_repeat(rgl_buffer *buffer, const char *text, size_t times);
void rgl_buffer_printf(rgl_buffer *buffer, const char *format, ...) RGL_PRINTF(2, 3);
void rgl_buffer_vprintf(rgl_buffer *buffer, const char *format, va_list arguments) RGL_PRINTF(2, 0);
/* Adds `separator` first, unless the buffer is empty. */
void rgl_buffer_join(rgl_buffer *buffer, const char *separator, const char *text);
void rgl_buffer_truncate(rgl_buffer *buffer, size_t length);
/* Never NULL. */
const char *rgl_buffer_text(const rgl_buffer *buffer);
void rgl_buffer_free(rgl_buffer *buffer);

#endif
