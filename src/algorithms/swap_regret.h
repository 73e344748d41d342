// SPDX-License-Identifier: GPL-3.0-or-later
// Internal regret, which is the regret of each swap: "play b whenever I would have played a".
#ifndef REGRETLAB_ALGORITHMS_SWAP_REGRET_H
#define REGRETLAB_ALGORITHMS_SWAP_REGRET_H

#include "estimate/targets.h"
#include "links/link.h"

/* The doubles that rgl_internal_policy() works in. */
size_t rgl_internal_scratch(size_t actions);
/* The fixed point of the paper's operator. Where there are several, it is the one that the
 * operator's chain settles into from the uniform policy, so that ties stay ties. */
bool rgl_internal_policy(const rgl_link *link, size_t actions, const double *regrets,
                         double *policy, double *scratch);

/* The same at each of a player's states. `swaps` and `estimate` are by target. */
void rgl_add_swap_regrets(const rgl_targets *targets, size_t player, const rgl_regret_pass *pass,
                          double *swaps);
/* `scratch` also has room for a policy. */
bool rgl_swap_policies(const rgl_targets *targets, size_t player, const rgl_link *link,
                       const double *estimate, double *policy, double *scratch);

#endif
