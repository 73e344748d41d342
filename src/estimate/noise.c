// SPDX-License-Identifier: GPL-3.0-or-later
// It draws what gsl_ran_gaussian_ziggurat() would, but without the C library's exp and log.
#include "config.h"

#include "estimate/noise.h"

#include "base/random.h"
#include "kernels/portable.h"

#include <math.h>

#define TAIL_START 3.44428647676
#define STEPS 0x1p24

static double bell(double x)
{
    return rgl_exp(-x * x / 2);
}

/* From the bottom up. The lowest layer has an exponential tail, which covers the curve's. */
void rgl_build_ziggurat(rgl_ziggurat *layers)
{
    double edge = TAIL_START, height = bell(edge), below = edge + 1 / edge;
    const double area = below * height;
    for (size_t layer = RGL_LAYERS; layer-- > 0;) {
        layers->height[layer] = height;
        layers->step[layer] = below / STEPS;
        layers->inside[layer] = (uint32_t)(edge / below * STEPS);
        below = edge;
        height = layer > 1 ? height + area / edge : 1;
        edge = layer > 1 ? sqrt(-2 * rgl_log(height)) : 0;
    }
}

static double draw_normal(const rgl_ziggurat *layers, uint64_t *stream)
{
    while (true) {
        const uint32_t bits = (uint32_t)(rgl_random_bits(stream) >> 32), layer = bits % RGL_LAYERS,
                       steps = bits >> 8;
        const double sign = (bits & RGL_LAYERS) / (RGL_LAYERS / 2.0) - 1;
        double x = steps * layers->step[layer], y;
        if (steps < layers->inside[layer])
            return sign * x;
        const double *height = &layers->height[layer];
        if (layer + 1 < RGL_LAYERS) {
            y = height[1] + (height[0] - height[1]) * rgl_random_fraction(stream);
        } else {
            x = TAIL_START - rgl_log(1 - rgl_random_fraction(stream)) / TAIL_START;
            y = rgl_exp(-TAIL_START * (x - TAIL_START / 2)) * rgl_random_fraction(stream);
        }
        if (y < bell(x))
            return sign * x;
    }
}

void rgl_add_noise(const rgl_ziggurat *layers, const rgl_targets *targets,
                   const rgl_settings *settings, uint64_t iteration, size_t player,
                   double *estimate)
{
    uint64_t stream =
        rgl_random_stream(settings->seed, iteration * targets->game->players + player);
    for (size_t i = 0; i < targets->game->states.count; i++) {
        const bool own = targets->game->states.items[i].player == player;
        for (size_t k = 0; own && k < rgl_target_count(targets, i); k++)
            estimate[rgl_target(targets, i, k)] += settings->noise * draw_normal(layers, &stream);
    }
}
