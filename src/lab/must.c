// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/must.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void out_of_memory(void)
{
    fputs("regretlab: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

void *must_allocate(size_t count, size_t size)
{
    void *memory = rgl_allocate(count, size);
    if (!memory)
        out_of_memory();
    return memory;
}

char *must_copy(const char *text)
{
    const size_t size = strlen(text) + 1;
    return memcpy(must_allocate(size, 1), text, size);
}

char *take_text(rgl_buffer *buffer)
{
    rgl_buffer_add(buffer, "");
    if (buffer->failed)
        out_of_memory();
    char *text = buffer->bytes;
    *buffer = (rgl_buffer){0};
    return text;
}

char *format_text(const char *format, ...)
{
    rgl_buffer buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    rgl_buffer_vprintf(&buffer, format, arguments);
    va_end(arguments);
    return take_text(&buffer);
}

void string_list_add(string_list *list, const char *text)
{
    char *copy = must_copy(text);
    MUST_PUSH(*list, copy);
}

void string_list_free(string_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (string_list){0};
}

rgl_words string_list_words(const string_list *list)
{
    return (rgl_words){(const char *const *)list->items, list->count, sizeof *list->items};
}
