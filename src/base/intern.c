// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/intern.h"

#include <stdlib.h>
#include <string.h>

static size_t key_start(const rgl_intern *set, size_t number)
{
    return number ? set->ends.items[number - 1] : 0;
}

static size_t key_length(const rgl_intern *set, size_t number)
{
    return set->ends.items[number] - key_start(set, number) - 1;
}

const char *rgl_intern_key(const rgl_intern *set, size_t number)
{
    return set->keys.bytes + key_start(set, number);
}

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 32);
}

static size_t hash_bytes(const unsigned char *bytes, size_t length)
{
    uint64_t hash = length, word;
    for (; length >= sizeof word; bytes += sizeof word, length -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = mix(hash, word);
    }
    for (word = 0; length; length--)
        word = word << 8 | *bytes++;
    return (size_t)mix(mix(hash, word), 0);
}

/* The slot that holds the key, or the free one where it belongs. */
static uint32_t *find_slot(const rgl_intern *set, const void *key, size_t length)
{
    for (size_t at = hash_bytes(key, length);; at++) {
        uint32_t *slot = &set->slots[at & (set->slot_count - 1)];
        if (!*slot || (key_length(set, *slot - 1) == length &&
                       memcmp(rgl_intern_key(set, *slot - 1), key, length) == 0))
            return slot;
    }
}

static bool double_slots(rgl_intern *set)
{
    const size_t count = set->slot_count ? 2 * set->slot_count : 16;
    uint32_t *slots = rgl_allocate(count, sizeof *slots);
    if (!slots)
        return false;
    free(set->slots);
    set->slots = slots;
    set->slot_count = count;
    for (uint32_t i = 0; i < set->ends.count; i++)
        *find_slot(set, rgl_intern_key(set, i), key_length(set, i)) = i + 1;
    return true;
}

uint32_t rgl_intern_add(rgl_intern *set, const void *key, size_t length)
{
    if (2 * set->ends.count >= set->slot_count && !double_slots(set))
        return RGL_NONE;
    uint32_t *slot = find_slot(set, key, length);
    if (!*slot) {
        rgl_buffer_append(&set->keys, key, length);
        rgl_buffer_append(&set->keys, "", 1);
        if (set->keys.failed || set->keys.length >= UINT32_MAX ||
            !RGL_PUSH(set->ends, (uint32_t)set->keys.length))
            return RGL_NONE;
        *slot = (uint32_t)set->ends.count;
    }
    return *slot - 1;
}

uint32_t rgl_intern_add_text(rgl_intern *set, const char *text)
{
    return rgl_intern_add(set, text, strlen(text));
}

uint32_t rgl_intern_find(const rgl_intern *set, const void *key, size_t length)
{
    const uint32_t slot = set->slots ? *find_slot(set, key, length) : 0;
    return slot ? slot - 1 : RGL_NONE;
}

uint32_t rgl_intern_find_text(const rgl_intern *set, const char *text)
{
    return rgl_intern_find(set, text, strlen(text));
}

void rgl_intern_free(rgl_intern *set)
{
    rgl_buffer_free(&set->keys);
    free(set->ends.items);
    free(set->slots);
    *set = (rgl_intern){0};
}
