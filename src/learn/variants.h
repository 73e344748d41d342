// SPDX-License-Identifier: GPL-3.0-or-later
// What iteration t, from 1, does to regrets and weighs in the average.
#ifndef REGRETLAB_LEARN_VARIANTS_H
#define REGRETLAB_LEARN_VARIANTS_H

#include "base/settings.h"
#include "kernels/kernels.h"

rgl_discount rgl_variant_discount(const rgl_settings *settings, uint64_t t);
double rgl_variant_weight(const rgl_settings *settings, uint64_t t);

#endif
