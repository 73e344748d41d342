// SPDX-License-Identifier: GPL-3.0-or-later
// A set of byte strings, numbered from 0 in order of arrival. Start one as {0}.
#ifndef REGRETLAB_BASE_INTERN_H
#define REGRETLAB_BASE_INTERN_H

#include "base/buffer.h"
#include "base/memory.h"

#include <stdint.h>

#define RGL_NONE UINT32_MAX

typedef struct rgl_intern {
    rgl_buffer keys;
    RGL_ARRAY(uint32_t) ends; /* where each key's NUL ends in `keys` */
    uint32_t *slots;          /* open addressing: a number plus 1, or 0 when free */
    size_t slot_count;
} rgl_intern;

/* The key's number, which is new if the key is. RGL_NONE if memory runs out. */
uint32_t rgl_intern_add(rgl_intern *set, const void *key, size_t length);
uint32_t rgl_intern_add_text(rgl_intern *set, const char *text);
/* RGL_NONE if absent. */
uint32_t rgl_intern_find(const rgl_intern *set, const void *key, size_t length);
uint32_t rgl_intern_find_text(const rgl_intern *set, const char *text);
/* Followed by a NUL, and valid until the next addition. */
const char *rgl_intern_key(const rgl_intern *set, size_t number);
void rgl_intern_free(rgl_intern *set);

static inline size_t rgl_intern_count(const rgl_intern *set)
{
    return set->ends.count;
}

#endif
