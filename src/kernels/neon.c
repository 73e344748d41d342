// SPDX-License-Identifier: GPL-3.0-or-later
// The kernels for 64-bit ARM. portable.c says what each primitive means.
#include "config.h"

#include "kernels/kernels.h"

#ifdef __aarch64__
#include <arm_neon.h>

#define KERNELS rgl_neon_kernels
#define KERNELS_NAME "neon"
#define WIDTH ((size_t)2)

typedef float64x2_t vec;

static inline vec splat(double x)
{
    return vdupq_n_f64(x);
}

static inline vec if_greater(vec a, vec b, vec yes, vec no)
{
    return vbslq_f64(vcgtq_f64(a, b), yes, no);
}

static inline unsigned greater_bits(vec a, vec b)
{
    const uint64x2_t weights = {1, 2};
    return (unsigned)vaddvq_u64(vandq_u64(vcgtq_f64(a, b), weights));
}

/* The instruction for this treats zeros and NaN otherwise than x86 does. */
static inline vec maximum(vec a, vec b)
{
    return if_greater(a, b, a, b);
}

static inline vec square_root(vec x)
{
    return vsqrtq_f64(x);
}

static inline vec look_up(const double *table, const uint32_t *index)
{
    return vcombine_f64(vld1_f64(&table[index[0]]), vld1_f64(&table[index[1]]));
}

static inline void store_part(double *to, vec x, size_t count)
{
    if (count)
        vst1q_lane_f64(to, x, 0);
}

static inline void transpose(const vec in[WIDTH], vec out[WIDTH])
{
    out[0] = vzip1q_f64(in[0], in[1]);
    out[1] = vzip2q_f64(in[0], in[1]);
}

#include "kernels/all_passes.h"

#endif
