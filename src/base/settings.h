// SPDX-License-Identifier: GPL-3.0-or-later
// The values that define a run. learn/settings.c has their names, ranges and defaults.
#ifndef REGRETLAB_BASE_SETTINGS_H
#define REGRETLAB_BASE_SETTINGS_H

#include <regretlab/settings.h>

#include <stdint.h>

enum { RGL_POLY, RGL_EXP };
enum { RGL_SIMULTANEOUS, RGL_ALTERNATING, RGL_UPDATE_AUTO };
enum { RGL_CFR, RGL_CFR_PLUS, RGL_LINEAR, RGL_DCFR, RGL_PCFR_PLUS };
enum { RGL_EXTERNAL, RGL_INTERNAL };
enum { RGL_OFF, RGL_ON };

struct rgl_settings {
    uint32_t link, update, algorithm, regret, fit, bounds;
    uint32_t partitions, buckets, seed;
    double p, temperature, ridge, alpha, beta, gamma, rate, noise;
};

#endif
