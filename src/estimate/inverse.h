// SPDX-License-Identifier: GPL-3.0-or-later
// Factors one ridge regression with GSL, and packs the matrix that applies it.
#ifndef REGRETLAB_ESTIMATE_INVERSE_H
#define REGRETLAB_ESTIMATE_INVERSE_H

#include "estimate/smoother.h"

bool rgl_factor_regression(rgl_smoother *smoother, double ridge, const rgl_progress *progress,
                           rgl_error *error);

#endif
