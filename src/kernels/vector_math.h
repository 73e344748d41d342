// SPDX-License-Identifier: GPL-3.0-or-later
// Loads, stores, exp and log on vectors. The C library has no vector forms of these in C11.
#ifndef REGRETLAB_KERNELS_VECTOR_MATH_H
#define REGRETLAB_KERNELS_VECTOR_MATH_H

#include <string.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

enum { MASK_BITS = 64 };

typedef uint64_t vec_bits __attribute__((vector_size(sizeof(vec))));

/* May read past the elements that matter: arrays have a spare line at their end. */
ALWAYS_INLINE vec load(const double *from)
{
    vec x;
    memcpy(&x, from, sizeof x);
    return x;
}

/* Stores at most `count` elements. */
ALWAYS_INLINE void store(double *to, vec x, size_t count)
{
    if (count >= WIDTH)
        memcpy(to, &x, sizeof x);
    else
        store_part(to, x, count);
}

/* It rounds twice. Fusing the two would give other bits on processors that cannot. */
ALWAYS_INLINE vec multiply_add(vec a, vec b, vec c)
{
    return a * b + c;
}

ALWAYS_INLINE vec absolute(vec x)
{
    return (vec)((vec_bits)x & (UINT64_MAX >> 1));
}

ALWAYS_INLINE bool any_positive(vec x)
{
    return greater_bits(x, splat(0)) != 0;
}

/* Of numbers that are not negative. */
ALWAYS_INLINE double largest_element(vec x)
{
    double largest = 0;
    for (size_t i = 0; i < WIDTH; i++)
        largest = x[i] > largest ? x[i] : largest;
    return largest;
}

ALWAYS_INLINE vec drop_rounding(vec x, vec magnitude)
{
    return if_greater(absolute(x), magnitude * RGL_TIE, x, splat(0));
}

/* Coefficients from the highest power down: an even number of them, up to 16. Estrin's scheme adds
 * neighbours in rounds, so that few operations wait for each other. */
ALWAYS_INLINE vec polynomial(vec x, const double *coefficients, size_t count)
{
    vec terms[8];
    size_t left = count / 2;
#pragma GCC unroll 8
    for (size_t i = 0; i < left; i++)
        terms[i] = multiply_add(splat(coefficients[count - 2 - 2 * i]), x,
                                splat(coefficients[count - 1 - 2 * i]));
#pragma GCC unroll 3
    for (int round = 0; round < 3; round++, left = (left + 1) / 2) {
        x *= x;
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            if (2 * i < left)
                terms[i] = 2 * i + 1 < left ? multiply_add(terms[2 * i + 1], x, terms[2 * i])
                                            : terms[2 * i];
        }
    }
    return terms[0];
}

/* From here down, e^x counts as 0. */
#define LEAST_EXPONENT (-708)

/* ln 2 in two parts, the first so short that its product with an exponent is exact. */
#define LN2_HIGH 0x1.62e42fee00000p-1
#define LN2_LOW 0x1.a39ef35793c76p-33

/* e^x = 2^n e^r, with |r| <= ln(2)/2 and Taylor's series for e^r. For x below 709. */
ALWAYS_INLINE vec exponential(vec x)
{
    static const double series[] = {1.0 / 6227020800,
                                    1.0 / 479001600,
                                    1.0 / 39916800,
                                    1.0 / 3628800,
                                    1.0 / 362880,
                                    1.0 / 40320,
                                    1.0 / 5040,
                                    1.0 / 720,
                                    1.0 / 120,
                                    1.0 / 24,
                                    1.0 / 6,
                                    1.0 / 2,
                                    1,
                                    1};
    const vec least = splat(LEAST_EXPONENT), rounder = splat(0x1.8p52), bounded = maximum(x, least);
    const vec shifted = multiply_add(bounded, splat(M_LOG2E), rounder); /* n is in its low bits */
    const vec n = shifted - rounder;
    const vec r = multiply_add(n, splat(-LN2_LOW), multiply_add(n, splat(-LN2_HIGH), bounded));
    const vec_bits scaled =
        (vec_bits)polynomial(r, series, RGL_COUNT(series)) + ((vec_bits)shifted << 52);
    return if_greater(x, least, (vec)scaled, splat(0));
}

/* ln x = n ln 2 + ln m, with m within a factor sqrt(2) of 1, and ln m = 2 atanh((m-1)/(m+1)). */
ALWAYS_INLINE vec logarithm(vec x)
{
    static const double series[] = {2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11,
                                    2.0 / 9,  2.0 / 7,  2.0 / 5,  2.0 / 3,  2};
    const vec_bits one = (vec_bits)splat(1);
    const vec_bits biased = ((vec_bits)x + (one - (vec_bits)splat(M_SQRT1_2))) >> 52;
    const vec n = (vec)(biased | (vec_bits)splat(0x1p52)) - (0x1p52 + 1023);
    const vec m = (vec)((vec_bits)x - (biased << 52) + one);
    const vec s = (m - 1) / (m + 1);
    return multiply_add(n, splat(M_LN2), s * polynomial(s * s, series, RGL_COUNT(series)));
}

/* x^y for y > 0, and 0 where x is not positive. */
ALWAYS_INLINE vec power(vec x, double y)
{
    const vec zero = splat(0), base = maximum(x, zero);
    if (y == 1)
        return base;
    if (y == 2)
        return base * base;
    if (y == 0.5)
        return square_root(base);
    if (y == 1.5)
        return base * square_root(base);
    return if_greater(x, zero, exponential(logarithm(base) * y), zero);
}

/* A vector's worth of the states in a block. Action a of them is at `at + a * stride`. */
typedef struct slice {
    size_t at, stride, width;
    size_t slot, count; /* `count` states are left in the block, which may be over WIDTH */
} slice;

ALWAYS_INLINE slice first_slice(const rgl_block *block)
{
    return (slice){block->first_sequence, block->states, block->width, block->first_slot,
                   block->states};
}

ALWAYS_INLINE slice next_slice(slice s)
{
    return (slice){s.at + WIDTH, s.stride, s.width, s.slot + WIDTH,
                   s.count > WIDTH ? s.count - WIDTH : 0};
}

#define FOR_SLICES(s, block) for (slice s = first_slice(block); (s).count; (s) = next_slice(s))
#define FOR_ACTIONS(i, s)                                                                          \
    for (size_t i = (s).at; (i) < (s).at + (s).width * (s).stride; (i) += (s).stride)

#endif
