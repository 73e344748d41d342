// SPDX-License-Identifier: GPL-3.0-or-later
// Works out the matrix of a ridge regression's smoother, from the Gram matrix of its features.
#ifndef REGRETLAB_ESTIMATE_GRAM_H
#define REGRETLAB_ESTIMATE_GRAM_H

#include "estimate/smoother.h"

bool rgl_factor_regression(rgl_smoother *smoother, double ridge, const rgl_progress *progress,
                           rgl_error *error);

#endif
