// SPDX-License-Identifier: GPL-3.0-or-later
// What a run is given beside its game and its settings.
#ifndef REGRETLAB_LEARN_SETUP_H
#define REGRETLAB_LEARN_SETUP_H

#include "base/memory.h"
#include "base/settings.h"

/* A state whose policy is fixed, which starts at `first` in the list of probabilities. */
typedef struct rgl_lock {
    size_t state, first;
} rgl_lock;

typedef struct rgl_locks {
    RGL_ARRAY(rgl_lock) states;
    RGL_ARRAY(double) probabilities;
} rgl_locks;

/* The settings that a run has from some iteration on. The first phase is from 0. */
typedef struct rgl_phase {
    uint64_t from;
    rgl_settings settings;
} rgl_phase;
typedef RGL_ARRAY(rgl_phase) rgl_phases;

static inline size_t rgl_phase_at(const rgl_phases *phases, uint64_t iteration)
{
    size_t phase = phases->count - 1;
    while (phases->items[phase].from > iteration)
        phase--;
    return phase;
}

#endif
