// SPDX-License-Identifier: GPL-3.0-or-later
// The mix of actions that does best against the worst of a growing list of replies.
#ifndef REGRETLAB_MEASURE_MAXIMIN_H
#define REGRETLAB_MEASURE_MAXIMIN_H

#include "base/memory.h"

/* Start one with its `width` alone. Some mix must get 0 or more against every reply, and payoffs
 * should be about 1 in size. */
typedef struct rgl_maximin {
    size_t width;
    RGL_ARRAY(double) payoffs; /* by reply, then by action */
    RGL_ARRAY(double) table;   /* see maximin.c */
    RGL_ARRAY(size_t) labels;
} rgl_maximin;

/* Adds a reply, by what each action gets against it, and solves again. Gives a payoff that no mix
 * can be sure to exceed. That is worked out from the replies themselves, so rounding in the solver
 * can only make it too high. NaN if memory runs out. */
double rgl_maximin_add(rgl_maximin *self, const double *payoffs, double *mix);
void rgl_maximin_free(rgl_maximin *self);

#endif
