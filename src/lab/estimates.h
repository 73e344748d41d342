// SPDX-License-Identifier: GPL-3.0-or-later
// What a run's estimator does to its states.
#ifndef REGRETLAB_LAB_ESTIMATES_H
#define REGRETLAB_LAB_ESTIMATES_H

#include "estimate/picture.h"
#include "learn/view.h"

/* For a prepared solver with a model. The caller frees these. */
double *scratch_for(const rgl_solver *solver);
rgl_picture picture_of(const rgl_solver *solver, size_t part);

/* The state's row in a regression, or SIZE_MAX. */
size_t row_of(const rgl_regression *regression, size_t state);
/* From 1, and within its partition if that is random. */
size_t bucket_number(const rgl_regression *regression, size_t column);

/* How likely the average or the current policies are to come to each state. The caller frees it. */
double *state_reaches(rgl_solver *solver, bool average);
/* The same for any policy in the solver's game. */
double *policy_reaches(rgl_solver *solver, const double *policy);

#endif
