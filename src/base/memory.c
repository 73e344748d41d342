// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

void *rgl_allocate(size_t count, size_t size)
{
    return calloc(count ? count : 1, size);
}

double *rgl_allocate_doubles(size_t count)
{
    if (count > SIZE_MAX / sizeof(double) / 2)
        return NULL;
    const size_t bytes = (rgl_round_up(count, RGL_LINE) + RGL_LINE) * sizeof(double);
    /* A large matrix streams faster from huge pages, above all in a virtual machine. */
    const size_t huge_page = (size_t)2 << 20;
    const size_t alignment = bytes >= huge_page / 2 ? huge_page : RGL_LINE * sizeof(double);
    const size_t rounded = rgl_round_up(bytes, alignment);
    double *doubles = aligned_alloc(alignment, rounded);
    if (!doubles)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (alignment == huge_page)
        madvise(doubles, rounded, MADV_HUGEPAGE);
#endif
    return memset(doubles, 0, bytes);
}

void *rgl_grow(void *items, size_t *capacity, size_t wanted, size_t size)
{
    if ((items && wanted <= *capacity) || wanted > SIZE_MAX / size / 2)
        return items;
    const size_t grown_capacity = rgl_max_size(wanted, *capacity + *capacity / 2 + 4);
    void *grown = realloc(items, grown_capacity * size);
    if (!grown)
        return items;
    *capacity = grown_capacity;
    return grown;
}
