// SPDX-License-Identifier: GPL-3.0-or-later
// The kernels for AVX2. portable.c says what each primitive means.
#include "config.h"

#include "kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <math.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

#define KERNELS rgl_avx2_kernels
#define KERNELS_NAME "avx2"
#define WIDTH ((size_t)4)
typedef __m256d vec;

static inline vec splat(double x)
{
    return _mm256_set1_pd(x);
}

static inline vec if_greater(vec a, vec b, vec yes, vec no)
{
    return _mm256_blendv_pd(no, yes, _mm256_cmp_pd(a, b, _CMP_GT_OQ));
}

static inline unsigned greater_bits(vec a, vec b)
{
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GT_OQ));
}

static inline vec maximum(vec a, vec b)
{
    return _mm256_max_pd(a, b);
}

static inline vec square_root(vec x)
{
    return _mm256_sqrt_pd(x);
}

/* Separate loads beat the gather instruction on many processors. */
static inline vec look_up(const double *table, const uint32_t *index)
{
    return (vec){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
}

static inline void store_part(double *to, vec x, size_t count)
{
    if (count > 0)
        to[0] = x[0];
    if (count > 1)
        to[1] = x[1];
    if (count > 2)
        to[2] = x[2];
}

static inline void transpose(const vec in[WIDTH], vec out[WIDTH])
{
    const vec even01 = _mm256_unpacklo_pd(in[0], in[1]), odd01 = _mm256_unpackhi_pd(in[0], in[1]);
    const vec even23 = _mm256_unpacklo_pd(in[2], in[3]), odd23 = _mm256_unpackhi_pd(in[2], in[3]);
    out[0] = _mm256_permute2f128_pd(even01, even23, 0x20);
    out[1] = _mm256_permute2f128_pd(odd01, odd23, 0x20);
    out[2] = _mm256_permute2f128_pd(even01, even23, 0x31);
    out[3] = _mm256_permute2f128_pd(odd01, odd23, 0x31);
}

#include "kernels/all_passes.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
