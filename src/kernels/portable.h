// SPDX-License-Identifier: GPL-3.0-or-later
// The kernels' exp, log and pow, for single numbers. The C library's differ in the last bit from
// one system to the next, and CFR would amplify that.
#ifndef REGRETLAB_KERNELS_PORTABLE_H
#define REGRETLAB_KERNELS_PORTABLE_H

#include "base/expression.h"

double rgl_exp(double x);
/* For x above 0. */
double rgl_log(double x);
/* For x of 0 or more. It is exact where a small whole power can be. */
double rgl_pow(double x, double y);
/* `values` has one for each variable. */
double rgl_value_of(const rgl_expression *formula, const double values[]);

#endif
