// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 65536, TICKS_PER_REPORT = 16384, MOST_RANGES = 8 };
static const uint64_t most_memory = UINT64_C(4) << 30;

void rgl_reader_free(rgl_reader *reader)
{
    for (size_t i = 0; i < reader->blocks.count; i++)
        free(reader->blocks.items[i]);
    free(reader->blocks.items);
    free(reader->asides.items);
    rgl_buffer_free(&reader->remarks);
}

rgl_reader rgl_reader_attempt(const rgl_reader *reader)
{
    return (rgl_reader){.progress = reader->progress, .has_cells = reader->has_cells};
}

void rgl_reader_adopt(rgl_reader *reader, rgl_reader *attempt)
{
    reader->error = attempt->error;
    reader->line = attempt->line;
    reader->stopped |= attempt->stopped;
    rgl_buffer_add(&reader->remarks, rgl_buffer_text(&attempt->remarks));
    for (size_t i = 0; i < attempt->asides.count; i++)
        rgl_reader_set_aside(reader, attempt->asides.items[i]);
    while (attempt->blocks.count &&
           RGL_PUSH(reader->blocks, attempt->blocks.items[attempt->blocks.count - 1]))
        attempt->blocks.count--;
    if (attempt->blocks.count)
        rgl_reader_no_memory(reader);
    reader->block_size = reader->block_used = 0;
    rgl_reader_free(attempt);
}

static bool add_block(rgl_reader *reader, size_t size)
{
    if (reader->allocated + size > most_memory)
        return false;
    char *block = calloc(1, size);
    if (!block || !RGL_PUSH(reader->blocks, block)) {
        free(block);
        return false;
    }
    reader->allocated += size;
    reader->block_size = size;
    reader->block_used = 0;
    return true;
}

void *rgl_reader_allocate(rgl_reader *reader, size_t count, size_t size)
{
    const bool possible = count < most_memory / size;
    const size_t wanted = possible ? rgl_round_up(count * size, sizeof(double)) : 0;
    const bool fits = reader->block_size && wanted <= reader->block_size - reader->block_used;
    if (!possible || (!fits && !add_block(reader, rgl_max_size(wanted, BLOCK)))) {
        rgl_reader_no_memory(reader);
        return NULL;
    }
    char *memory = reader->blocks.items[reader->blocks.count - 1] + reader->block_used;
    reader->block_used += wanted;
    return memory;
}

char *rgl_reader_copy(rgl_reader *reader, const char *text, size_t length)
{
    char *copy = rgl_reader_allocate(reader, length + 1, 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

void rgl_reader_fail(rgl_reader *reader, size_t line, const char *format, ...)
{
    if (reader->stopped)
        return;
    rgl_error error; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    reader->error = error;
    reader->line = line;
}

bool rgl_reader_no_memory(rgl_reader *reader)
{
    rgl_reader_fail(reader, 0, "out of memory");
    reader->stopped = true;
    return false;
}

bool rgl_reader_tick(rgl_reader *reader)
{
    if (!reader->stopped && ++reader->ticks % TICKS_PER_REPORT == 0)
        reader->stopped = !rgl_progress_report(reader->progress, "loading", 0, &reader->error);
    return !reader->stopped;
}

void rgl_reader_remark(rgl_reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    rgl_buffer_vprintf(&reader->remarks, format, arguments);
    va_end(arguments);
    rgl_buffer_add(&reader->remarks, "\n");
}

void rgl_reader_set_aside(rgl_reader *reader, size_t line)
{
    const size_t count = reader->asides.count;
    if (count && reader->asides.items[count - 1] == line)
        return;
    if (!RGL_PUSH(reader->asides, line))
        rgl_reader_no_memory(reader);
}

static int by_line(const void *a, const void *b)
{
    return RGL_ORDER(*(const size_t *)a, *(const size_t *)b);
}

void rgl_remark_on_asides(rgl_reader *reader)
{
    if (!reader->asides.count)
        return;
    qsort(reader->asides.items, reader->asides.count, sizeof *reader->asides.items, by_line);
    const size_t *lines = reader->asides.items, count = reader->asides.count;
    rgl_phrase list = {""};
    size_t next = 0;
    for (size_t ranges = 0; next < count && ranges < MOST_RANGES; ranges++) {
        const size_t first = lines[next++];
        while (next < count && lines[next] <= lines[next - 1] + 1)
            next++;
        const rgl_phrase range = lines[next - 1] == first
                                     ? rgl_phrase_of("%zu", first)
                                     : rgl_phrase_of("%zu-%zu", first, lines[next - 1]);
        rgl_phrase_join(&list, next == count ? " and " : ", ", range.text);
    }
    if (next < count)
        rgl_phrase_join(&list, " and ", rgl_phrase_of("%zu more", count - next).text);
    if (lines[0] == lines[count - 1])
        rgl_reader_remark(reader, "Line %s was taken for a title or a note.", list.text);
    else
        rgl_reader_remark(reader, "Lines %s were taken for titles or notes.", list.text);
    reader->asides.count = 0;
}

void rgl_locate_error(rgl_error *error, const char *name, size_t line)
{
    if (line)
        rgl_error_prefix(error, "%s:%zu: ", name, line);
    else
        rgl_error_prefix(error, "%s: ", name);
}

rgl_phrase rgl_reader_message(const rgl_reader *reader)
{
    rgl_phrase message = rgl_phrase_of("%s", reader->error.message);
    rgl_phrase_join(&message, ". ", reader->choice.text);
    return message;
}

void rgl_reader_report(const rgl_reader *reader, const char *name, rgl_error *error)
{
    rgl_error_set(error, "%s", rgl_reader_message(reader).text);
    rgl_locate_error(error, name, reader->line);
}
