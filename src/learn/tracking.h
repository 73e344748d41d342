// SPDX-License-Identifier: GPL-3.0-or-later
// What some figures need to know of every iteration.
#ifndef REGRETLAB_LEARN_TRACKING_H
#define REGRETLAB_LEARN_TRACKING_H

#include "learn/solver.h"

/* Before an iteration, for the policies that it will play. */
void rgl_track_play(rgl_solver *solver, size_t player);

#endif
