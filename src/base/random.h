// SPDX-License-Identifier: GPL-3.0-or-later
// SplitMix64 (Steele, Lea and Flood, 2014). Its whole state is one number, so each iteration can
// have its own stream, and a run needs no generator saved or rewound.
#ifndef REGRETLAB_BASE_RANDOM_H
#define REGRETLAB_BASE_RANDOM_H

#include <stdint.h>

static inline uint64_t rgl_random_bits(uint64_t *stream)
{
    uint64_t z = *stream += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

/* From 0 to below 1. */
static inline double rgl_random_fraction(uint64_t *stream)
{
    return (double)(rgl_random_bits(stream) >> 11) * 0x1p-53;
}

static inline uint64_t rgl_random_stream(uint64_t seed, uint64_t number)
{
    uint64_t stream = rgl_random_bits(&seed) + number;
    return rgl_random_bits(&stream);
}

#endif
