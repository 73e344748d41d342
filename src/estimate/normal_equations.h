// SPDX-License-Identifier: GPL-3.0-or-later
// Solves a ridge regression from its sums, with the same bits everywhere.
#ifndef REGRETLAB_ESTIMATE_NORMAL_EQUATIONS_H
#define REGRETLAB_ESTIMATE_NORMAL_EQUATIONS_H

#include "base/error.h"

#include <stddef.h>

/* Replaces b by the solution w of (G + ridge I) w = b. G is symmetric, and its row i is given up to
 * the diagonal. A ridge below a billionth of G's largest entry counts as that. */
bool rgl_solve_normal_equations(size_t order, const double *const rows[], double ridge, double *b,
                                rgl_error *error);

#endif
