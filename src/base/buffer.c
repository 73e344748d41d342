// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/buffer.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(rgl_buffer *buffer, size_t extra)
{
    const size_t wanted = buffer->length + extra + 1;
    if (!buffer->failed)
        buffer->bytes = rgl_grow(buffer->bytes, &buffer->capacity, wanted, 1);
    if (!buffer->bytes || buffer->capacity < wanted)
        buffer->failed = true;
    return !buffer->failed;
}

void rgl_buffer_append(rgl_buffer *buffer, const void *bytes, size_t length)
{
    if (!make_room(buffer, length))
        return;
    if (length)
        memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

void rgl_buffer_add(rgl_buffer *buffer, const char *text)
{
    rgl_buffer_append(buffer, text, strlen(text));
}

void rgl_buffer_repeat(rgl_buffer *buffer, const char *text, size_t times)
{
    for (size_t i = 0; i < times; i++)
        rgl_buffer_add(buffer, text);
}

void rgl_buffer_vprintf(rgl_buffer *buffer, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    const int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0 || !make_room(buffer, (size_t)length))
        return;
    vsnprintf(buffer->bytes + buffer->length, (size_t)length + 1, format, arguments);
    buffer->length += (size_t)length;
}

void rgl_buffer_printf(rgl_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    rgl_buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void rgl_buffer_join(rgl_buffer *buffer, const char *separator, const char *text)
{
    if (buffer->length)
        rgl_buffer_add(buffer, separator);
    rgl_buffer_add(buffer, text);
}

void rgl_buffer_truncate(rgl_buffer *buffer, size_t length)
{
    if (length < buffer->length) {
        buffer->length = length;
        buffer->bytes[length] = '\0';
    }
}

const char *rgl_buffer_text(const rgl_buffer *buffer)
{
    return buffer->length ? buffer->bytes : "";
}

void rgl_buffer_free(rgl_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (rgl_buffer){0};
}
