// SPDX-License-Identifier: GPL-3.0-or-later
// Normal noise on estimates, which is a function of the seed and the iteration.
#ifndef REGRETLAB_ESTIMATE_NOISE_H
#define REGRETLAB_ESTIMATE_NOISE_H

#include "base/settings.h"
#include "estimate/targets.h"

void rgl_add_noise(const rgl_targets *targets, const rgl_settings *settings, uint64_t iteration,
                   size_t player, double *estimate);

#endif
