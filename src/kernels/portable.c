// SPDX-License-Identifier: GPL-3.0-or-later
// The kernels for any processor, on the compiler's own vectors. This file also shows what each
// primitive means.
#include "config.h"

#include "kernels/portable.h"

#include "kernels/kernels.h"

#include <math.h>

/* CI also builds it as wide as AVX-512, to show that the bits do not depend on the width. */
#ifndef RGL_PORTABLE_WIDTH
#define RGL_PORTABLE_WIDTH 2
#endif

#define KERNELS rgl_portable_kernels
#define KERNELS_NAME "portable"
#define WIDTH ((size_t)RGL_PORTABLE_WIDTH)

typedef double vec __attribute__((vector_size(WIDTH * sizeof(double))));
typedef int64_t vec_mask __attribute__((vector_size(sizeof(vec))));

static inline vec splat(double x)
{
    return x - (vec){0};
}

/* a > b ? yes : no */
static inline vec if_greater(vec a, vec b, vec yes, vec no)
{
    const vec_mask greater = (vec_mask)(a > b);
    return (vec)((greater & (vec_mask)yes) | (~greater & (vec_mask)no));
}

/* Bit i says whether a[i] > b[i]. */
static inline unsigned greater_bits(vec a, vec b)
{
    unsigned bits = 0;
    for (size_t i = 0; i < WIDTH; i++)
        bits |= (unsigned)(a[i] > b[i]) << i;
    return bits;
}

static inline vec maximum(vec a, vec b)
{
    return if_greater(a, b, a, b);
}

static inline vec square_root(vec x)
{
    for (size_t i = 0; i < WIDTH; i++)
        x[i] = sqrt(x[i]);
    return x;
}

static inline vec look_up(const double *table, const uint32_t *index)
{
    vec x = {0};
    for (size_t i = 0; i < WIDTH; i++)
        x[i] = table[index[i]];
    return x;
}

/* Stores fewer than WIDTH elements. */
static inline void store_part(double *to, vec x, size_t count)
{
    for (size_t i = 0; i < count && i + 1 < WIDTH; i++)
        to[i] = x[i];
}

static inline void transpose(const vec in[WIDTH], vec out[WIDTH])
{
#pragma GCC unroll 8
    for (size_t i = 0; i < WIDTH; i++) {
        vec column = {0};
        for (size_t k = 0; k < WIDTH; k++)
            column[k] = in[k][i];
        out[i] = column;
    }
}

#include "kernels/all_passes.h"

double rgl_exp(double x)
{
    if (x == 0 || x <= LEAST_EXPONENT) /* as most of a softmax's exponents are */
        return x == 0;
    return x < 709 ? exponential(splat(x))[0] : x + HUGE_VAL;
}

double rgl_log(double x)
{
    return logarithm(splat(x))[0];
}

double rgl_pow(double x, double y)
{
    if (y < 0)
        return 1 / rgl_pow(x, -y);
    if (y > 16 || 2 * y != (int)(2 * y))
        return x > 0 && x < HUGE_VAL ? rgl_exp(rgl_log(x) * y) : x;
    double product = y == (int)y ? 1 : sqrt(x);
    for (int i = 0; i < (int)y; i++)
        product *= x;
    return product;
}

double rgl_value_of(const rgl_expression *formula, const double values[])
{
    double result;
    evaluate_pass(formula, values, 1, &values[RGL_R], &result);
    return result;
}
