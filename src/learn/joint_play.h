// SPDX-License-Identifier: GPL-3.0-or-later
// In a matrix game: the weighted sum of joint play, with the last player's action changing fastest,
// and its gaps to correlated equilibrium.
#ifndef REGRETLAB_LEARN_JOINT_PLAY_H
#define REGRETLAB_LEARN_JOINT_PLAY_H

#include <regretlab/solver.h>

/* How often the profile has been played, from 0 to 1. */
double rgl_joint_share(const rgl_solver *solver, size_t profile);

typedef struct rgl_gaps {
    double correlated; /* the largest average internal regret */
    double coarse;     /* the largest average external regret */
} rgl_gaps;

/* Both are NaN except in a matrix game that has been played. */
rgl_gaps rgl_equilibrium_gaps(const rgl_solver *solver);

#endif
