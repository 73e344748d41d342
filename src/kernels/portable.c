// SPDX-License-Identifier: GPL-3.0-or-later
// The kernels for any processor, on the compiler's own vectors of two doubles. This file also
// shows what each primitive means.
#include "config.h"

#include "kernels/kernels.h"

#include <math.h>
#include <string.h>

#define KERNELS rgl_portable_kernels
#define KERNELS_NAME "portable"
#define WIDTH ((size_t)2)
typedef double vec __attribute__((vector_size(WIDTH * sizeof(double))));

static inline vec splat(double x)
{
    return (vec){x, x};
}

/* a * b + c */
static inline vec multiply_add(vec a, vec b, vec c)
{
    return a * b + c;
}

/* a > b ? yes : no */
static inline vec if_greater(vec a, vec b, vec yes, vec no)
{
    return (vec){a[0] > b[0] ? yes[0] : no[0], a[1] > b[1] ? yes[1] : no[1]};
}

static inline vec maximum(vec a, vec b)
{
    return if_greater(a, b, a, b);
}

static inline vec square_root(vec x)
{
    return (vec){sqrt(x[0]), sqrt(x[1])};
}

static inline vec look_up(const double *table, const uint32_t *index)
{
    return (vec){table[index[0]], table[index[1]]};
}

/* Stores fewer than WIDTH elements. */
static inline void store_part(double *to, vec x, size_t count)
{
    if (count)
        *to = x[0];
}

static inline void transpose(const vec in[WIDTH], vec out[WIDTH])
{
    out[0] = (vec){in[0][0], in[1][0]};
    out[1] = (vec){in[0][1], in[1][1]};
}

#include "kernels/all_passes.h"
