// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/noise.h"

#include <gsl/gsl_randist.h>

/* SplitMix64 (Steele, Lea and Flood, 2014) as a GSL generator. Its whole state is one number, so
 * each iteration can have its own stream, and a run needs no generator saved or rewound. */
static uint64_t split_mix(uint64_t *state)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

static unsigned long next_integer(void *state)
{
    return (unsigned long)(split_mix(state) >> 32);
}

static double next_fraction(void *state)
{
    return (double)(split_mix(state) >> 11) * 0x1p-53;
}

static const gsl_rng_type split_mix_type = {.name = "splitmix64",
                                            .max = UINT32_MAX,
                                            .size = sizeof(uint64_t),
                                            .get = next_integer,
                                            .get_double = next_fraction};

void rgl_add_noise(const rgl_targets *targets, const rgl_settings *settings, uint64_t iteration,
                   size_t player, double *estimate)
{
    uint64_t stream = settings->seed;
    stream = split_mix(&stream) + iteration * RGL_PLAYERS + player;
    stream = split_mix(&stream);
    const gsl_rng random = {&split_mix_type, &stream};
    for (size_t i = 0; i < targets->game->states.count; i++) {
        const bool own = targets->game->states.items[i].player == player;
        for (size_t k = 0; own && k < rgl_target_count(targets, i); k++)
            estimate[rgl_target(targets, i, k)] +=
                gsl_ran_gaussian_ziggurat(&random, settings->noise);
    }
}
