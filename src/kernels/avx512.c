// SPDX-License-Identifier: GPL-3.0-or-later
// The kernels for AVX-512. portable.c says what each primitive means.
#include "config.h"

#include "kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <math.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f"))), apply_to = function)
#else
#pragma GCC target("avx512f")
#endif

#define KERNELS rgl_avx512_kernels
#define KERNELS_NAME "avx512"
#define WIDTH ((size_t)8)
typedef __m512d vec;

static inline vec splat(double x)
{
    return _mm512_set1_pd(x);
}

static inline vec if_greater(vec a, vec b, vec yes, vec no)
{
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_GT_OQ), no, yes);
}

static inline unsigned greater_bits(vec a, vec b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ);
}

static inline vec maximum(vec a, vec b)
{
    return _mm512_max_pd(a, b);
}

static inline vec square_root(vec x)
{
    return _mm512_sqrt_pd(x);
}

/* Separate loads beat the gather instruction on many processors. */
static inline vec look_up(const double *table, const uint32_t *index)
{
    return (vec){table[index[0]], table[index[1]], table[index[2]], table[index[3]],
                 table[index[4]], table[index[5]], table[index[6]], table[index[7]]};
}

static inline void store_part(double *to, vec x, size_t count)
{
    _mm512_mask_storeu_pd(to, (__mmask8)((1U << count) - 1), x);
}

/* Three rounds of a perfect shuffle: of single elements, then twice of pairs. */
static inline void transpose(const vec in[WIDTH], vec out[WIDTH])
{
    vec singles[WIDTH], pairs[WIDTH];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        singles[i] = _mm512_unpacklo_pd(in[2 * i], in[2 * i + 1]);
        singles[i + 4] = _mm512_unpackhi_pd(in[2 * i], in[2 * i + 1]);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        pairs[i] = _mm512_shuffle_f64x2(singles[2 * i], singles[2 * i + 1], 0x88);
        pairs[i + 4] = _mm512_shuffle_f64x2(singles[2 * i], singles[2 * i + 1], 0xDD);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        out[i] = _mm512_shuffle_f64x2(pairs[2 * i], pairs[2 * i + 1], 0x88);
        out[i + 4] = _mm512_shuffle_f64x2(pairs[2 * i], pairs[2 * i + 1], 0xDD);
    }
}

#include "kernels/all_passes.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
