// SPDX-License-Identifier: GPL-3.0-or-later
// A game's value as a fraction, where an equilibrium proves that it is one.
#ifndef REGRETLAB_MEASURE_FRACTION_H
#define REGRETLAB_MEASURE_FRACTION_H

#include "traverse/full.h"

typedef struct rgl_fraction {
    int64_t numerator, denominator; /* in lowest terms */
} rgl_fraction;

/* Player 1's value in a two-player constant-sum game. False unless the plan proves it, and it has
 * at most five digits above the line and below. The plan is overwritten. */
bool rgl_prove_value(rgl_evaluator *evaluator, double *plan, rgl_fraction *value);

#endif
