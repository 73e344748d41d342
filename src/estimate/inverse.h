// SPDX-License-Identifier: GPL-3.0-or-later
// The inverse of G + ridge I, for a Gram matrix G of whole numbers, with the same bits everywhere.
#ifndef REGRETLAB_ESTIMATE_INVERSE_H
#define REGRETLAB_ESTIMATE_INVERSE_H

#include "kernels/kernels.h"

typedef struct rgl_system {
    size_t order, stride; /* the stride is the order rounded up to RGL_BAND, with zeros between */
    const double *gram;   /* whole, by rows */
    double ridge;
} rgl_system;

/* Fills the lower triangle, packed by rows. */
bool rgl_invert(const rgl_system *system, const rgl_kernels *kernels, double *inverse,
                const rgl_progress *progress, rgl_error *error);

#endif
