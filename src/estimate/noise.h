// SPDX-License-Identifier: GPL-3.0-or-later
// Normal noise on estimates, which is a function of the seed and the iteration.
#ifndef REGRETLAB_ESTIMATE_NOISE_H
#define REGRETLAB_ESTIMATE_NOISE_H

#include "base/settings.h"
#include "estimate/targets.h"

/* The ziggurat of Marsaglia and Tsang (2000): layers of equal area that cover the bell curve. */
enum { RGL_LAYERS = 128 };
typedef struct rgl_ziggurat {
    double height[RGL_LAYERS], step[RGL_LAYERS];
    uint32_t inside[RGL_LAYERS]; /* so many steps are under the curve at any height in the layer */
} rgl_ziggurat;

void rgl_build_ziggurat(rgl_ziggurat *layers);
void rgl_add_noise(const rgl_ziggurat *layers, const rgl_targets *targets,
                   const rgl_settings *settings, uint64_t iteration, size_t player,
                   double *estimate);

#endif
