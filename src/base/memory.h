// SPDX-License-Identifier: GPL-3.0-or-later
// Allocation that checks its arithmetic. Everything here is released with free().
#ifndef REGRETLAB_BASE_MEMORY_H
#define REGRETLAB_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#define RGL_COUNT(array) (sizeof(array) / sizeof *(array))

#define RGL_ALWAYS_INLINE static inline __attribute__((always_inline))

/* The doubles in one cache line, which is also the widest vector. */
enum { RGL_LINE = 8 };

/* Zeroed, and not NULL for a count of zero. */
void *rgl_allocate(size_t count, size_t size);
/* Zeroed and aligned, with a spare line so that a vector load may start at any element. */
double *rgl_allocate_doubles(size_t count);

/* A growing array. Start it as {0}. */
#define RGL_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* These two are false, with the array unchanged, if memory runs out. */
#define RGL_RESERVE(array, wanted)                                                                 \
    ((array).items = rgl_grow((array).items, &(array).capacity, (wanted), sizeof *(array).items),  \
     (array).items && (array).capacity >= (wanted))
#define RGL_PUSH(array, item)                                                                      \
    (RGL_RESERVE(array, (array).count + 1) ? ((array).items[(array).count++] = (item), true)       \
                                           : false)

void *rgl_grow(void *items, size_t *capacity, size_t wanted, size_t size);

static inline size_t rgl_round_up(size_t count, size_t multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

static inline size_t rgl_min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t rgl_max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* For qsort(): the sign of a - b. */
#define RGL_ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
