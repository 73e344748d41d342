// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "store/wire.h"

#include "base/memory.h"

#include <string.h>

/* Seven bits to a byte, lowest first; the eighth says that more follow (LEB128). */
void put_count(rgl_buffer *out, uint64_t count)
{
    do {
        const unsigned char byte = (unsigned char)((count & 0x7F) | (count > 0x7F ? 0x80 : 0));
        rgl_buffer_append(out, &byte, 1);
        count >>= 7;
    } while (count);
}

void put_real(rgl_buffer *out, double number)
{
    uint64_t bits;
    unsigned char bytes[sizeof bits];
    memcpy(&bits, &number, sizeof bits);
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (unsigned char)(bits >> 8 * i);
    rgl_buffer_append(out, bytes, sizeof bytes);
}

void put_text(rgl_buffer *out, const char *text)
{
    put_count(out, strlen(text));
    rgl_buffer_append(out, text, strlen(text) + 1);
}

static const unsigned char *take(wire *in, size_t length)
{
    in->damaged |= length > (size_t)(in->end - in->at);
    if (in->damaged)
        return NULL;
    in->at += length;
    return in->at - length;
}

uint64_t get_count(wire *in, uint64_t most)
{
    uint64_t count = 0;
    for (unsigned shift = 0; shift < 63; shift += 7) {
        const unsigned char *byte = take(in, 1);
        if (!byte)
            break;
        count |= (uint64_t)(*byte & 0x7F) << shift;
        if (count > most)
            break;
        if (*byte < 0x80)
            return count;
    }
    in->damaged = true;
    return 0;
}

size_t get_length(wire *in, size_t most)
{
    return (size_t)get_count(in, rgl_min_size(most, (size_t)(in->end - in->at)));
}

double get_real(wire *in)
{
    uint64_t bits = 0;
    const unsigned char *bytes = take(in, sizeof bits);
    for (size_t i = 0; bytes && i < sizeof bits; i++)
        bits |= (uint64_t)bytes[i] << 8 * i;
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

const char *get_text(wire *in)
{
    const size_t length = get_length(in, SIZE_MAX - 1);
    const unsigned char *bytes = take(in, length + 1);
    in->damaged |= !bytes || bytes[length] != '\0';
    return in->damaged ? "" : (const char *)bytes;
}

double get_within(wire *in, double least, double most)
{
    const double number = get_real(in);
    in->damaged |= !(number >= least && number <= most);
    return in->damaged ? 0 : number;
}
