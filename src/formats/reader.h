// SPDX-License-Identifier: GPL-3.0-or-later
// What the reading of one file keeps: its memory, its mistake, and what it has to tell the user.
#ifndef REGRETLAB_FORMATS_READER_H
#define REGRETLAB_FORMATS_READER_H

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"

/* Start it as {.progress = ...}. */
typedef struct rgl_reader {
    const rgl_progress *progress; /* may be NULL */
    size_t ticks;
    bool has_cells; /* the text is from a workbook, and tabs alone part its cells */

    rgl_error error;
    size_t line;  /* of the error, or 0 where no line applies */
    bool stopped; /* by the user, or for lack of memory: no other reading is worth trying */

    rgl_phrase choice;        /* a guess that may be behind an error, and so goes with it */
    rgl_buffer remarks;       /* a line for each guess */
    RGL_ARRAY(size_t) asides; /* the lines that were taken for titles or notes */

    RGL_ARRAY(char *) blocks;
    size_t block_size, block_used, allocated;
} rgl_reader;

void rgl_reader_free(rgl_reader *reader);
/* A reader for one of several attempts at the same text. Free it, or adopt it. */
rgl_reader rgl_reader_attempt(const rgl_reader *reader);
/* Takes over all that the attempt has, its error too. */
void rgl_reader_adopt(rgl_reader *reader, rgl_reader *attempt);

/* Zeroed memory that lasts until the reader is freed. NULL once there is no more. */
void *rgl_reader_allocate(rgl_reader *reader, size_t count, size_t size);
char *rgl_reader_copy(rgl_reader *reader, const char *text, size_t length);

void rgl_reader_fail(rgl_reader *reader, size_t line, const char *format, ...) RGL_PRINTF(3, 4);
/* For `return RGL_REFUSE(reader, line, ...)`. */
#define RGL_REFUSE(...) (rgl_reader_fail(__VA_ARGS__), false)
/* Both return false once the reader has to stop. Tick for each small piece of work. */
bool rgl_reader_no_memory(rgl_reader *reader);
bool rgl_reader_tick(rgl_reader *reader);

void rgl_reader_remark(rgl_reader *reader, const char *format, ...) RGL_PRINTF(2, 3);
void rgl_reader_set_aside(rgl_reader *reader, size_t line);
/* Says which lines those were, if there were any. */
void rgl_remark_on_asides(rgl_reader *reader);

/* Puts "name:line: " before the message. */
void rgl_locate_error(rgl_error *error, const char *name, size_t line);
rgl_phrase rgl_reader_message(const rgl_reader *reader);
/* Hands over the reader's error, with its place. */
void rgl_reader_report(const rgl_reader *reader, const char *name, rgl_error *error);

#endif
