// SPDX-License-Identifier: GPL-3.0-or-later
// Internal regret at one decision: the regret of "play b whenever I would have played a".
#ifndef REGRETLAB_LEARN_SWAP_REGRET_H
#define REGRETLAB_LEARN_SWAP_REGRET_H

#include "learn/link.h"

/* Regrets are stored by a, then by b; the identity, whose regret is always 0, is last. */
static inline size_t rgl_swap_index(size_t actions, size_t a, size_t b)
{
    return a * (actions - 1) + (b < a ? b : b - 1);
}

static inline size_t rgl_internal_count(size_t actions)
{
    return actions * (actions - 1) + 1;
}

/* The doubles that rgl_internal_policy() works in. */
size_t rgl_internal_scratch(size_t actions);
/* The fixed point of the paper's operator. Where there are several, it is the one that the
 * operator's chain settles into from the uniform policy, so that ties stay ties. */
void rgl_internal_policy(const rgl_link *link, size_t actions, const double *regrets,
                         double *policy, double *scratch);

#endif
