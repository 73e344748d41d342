// SPDX-License-Identifier: GPL-3.0-or-later
// The saved workspace's primitives: little-endian numbers, and texts that start with their length.
#ifndef REGRETLAB_STORE_WIRE_H
#define REGRETLAB_STORE_WIRE_H

#include "base/buffer.h"
#include "base/error.h"

#include <stdint.h>

void put_count(rgl_buffer *out, uint64_t count);
void put_real(rgl_buffer *out, double number);
void put_text(rgl_buffer *out, const char *text);

/* After the first fault every read gives 0 or "", so a caller may check `damaged` late. */
typedef struct wire {
    const unsigned char *at, *end;
    unsigned long version; /* of the format */
    bool damaged;
    rgl_error *why; /* set if it is `damaged` only because something could not be done */
} wire;

/* Anything above `most` is damage. */
uint64_t get_count(wire *in, uint64_t most);
/* A count of things that each take at least a byte, so that it cannot exceed the file. */
size_t get_length(wire *in, size_t most);
double get_real(wire *in);
double get_within(wire *in, double least, double most);
/* Points into the input. */
const char *get_text(wire *in);

#endif
