// SPDX-License-Identifier: GPL-3.0-or-later
// Approximate (Phi, f)-regret matching for one online decision problem. See libregretlab(3).
#ifndef REGRETLAB_LEARNER_H
#define REGRETLAB_LEARNER_H

#include <regretlab/settings.h>

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct rgl_learner rgl_learner;

/* Reads `link`, `p`, `temperature` and `regret`. Rewards stay within plus or minus `reward_limit`.
 */
rgl_learner *rgl_learner_new(size_t actions, double reward_limit, const rgl_settings *settings,
                             rgl_error *error);
void rgl_learner_free(rgl_learner *learner);

/* External: one for each action. Internal: "play b instead of a" for each a and each other b,
 * ordered by a and then by b, and last the identity. */
size_t rgl_learner_transformations(const rgl_learner *learner);
/* The true cumulative regret of each transformation. */
const double *rgl_learner_regrets(const rgl_learner *learner);

/* A round is one decision and then one observation. NULL estimates mean the true regrets. */
bool rgl_learner_decide(rgl_learner *learner, const double estimates[], double policy[],
                        rgl_error *error);
bool rgl_learner_observe(rgl_learner *learner, const double rewards[], rgl_error *error);

/* The two sides of the Blackwell condition in the last round. */
double rgl_learner_blackwell_product(const rgl_learner *learner);
double rgl_learner_blackwell_limit(const rgl_learner *learner);
/* The largest average regret so far, and the bound on it. NaN before the first round. */
double rgl_learner_average_regret(const rgl_learner *learner);
double rgl_learner_regret_bound(const rgl_learner *learner);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
