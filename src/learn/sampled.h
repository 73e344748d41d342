// SPDX-License-Identifier: GPL-3.0-or-later
// The steps of the loop, in a run that samples.
//
// A table is updated only where a sample went, so it cannot be discounted. Under algorithm linear
// it keeps `weighted`, the sum of t times the regret of iteration t, and `regret` is worked out
// from that when stepping stops.
#ifndef REGRETLAB_LEARN_SAMPLED_H
#define REGRETLAB_LEARN_SAMPLED_H

#include "learn/solver.h"

/* False if memory runs out. */
bool rgl_set_up_sampler(rgl_solver *solver);
void rgl_sample_regrets(rgl_solver *solver, size_t player);
/* With an estimator, which is fitted to every state anyway. */
void rgl_add_sampled_regrets(rgl_solver *solver, size_t player);

/* These three are for a table. The first updates and links the states that were touched. */
void rgl_update_sampled_states(rgl_solver *solver, size_t player);
void rgl_sampled_policies(rgl_solver *solver, size_t player);
/* Brings `regret` and `shrink` in line with `weighted`. */
void rgl_unweigh_regrets(rgl_solver *solver);

#endif
