// SPDX-License-Identifier: GPL-3.0-or-later
// The exact solution of a loaded game.
#ifndef REGRETLAB_LAB_EXACT_H
#define REGRETLAB_LAB_EXACT_H

#include "lab/run.h"

/* An equilibrium, by sequence, which the game keeps once it is found. It depends on the game alone,
 * not on any run's settings or locks. NULL on failure. */
const double *exact_policy(loaded_game *shared, const rgl_progress *progress, rgl_error *error);

#endif
