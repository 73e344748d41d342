// SPDX-License-Identifier: GPL-3.0-or-later
// In a matrix game: the weighted sum of joint play, with the last player's action changing fastest,
// and its gaps to correlated equilibrium.
#ifndef REGRETLAB_MEASURE_JOINT_PLAY_H
#define REGRETLAB_MEASURE_JOINT_PLAY_H

#include "measure/figure.h"

/* How often the profile has been played, from 0 to 1. */
double rgl_find_joint_share(const rgl_subject *run, size_t profile);
/* NaN if a player has more than RGL_MAX_INTERNAL_WIDTH actions. */
double rgl_matrix_cce_gap(const rgl_subject *run);

#endif
