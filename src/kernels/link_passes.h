// SPDX-License-Identifier: GPL-3.0-or-later
// The links of learn/link.c, for a vector of states at a time.
#ifndef REGRETLAB_KERNELS_LINK_PASSES_H
#define REGRETLAB_KERNELS_LINK_PASSES_H

#include "kernels/tree_passes.h"

/* Stores f(regret), scaled so that its largest entry is 1, and returns its sum. */
ALWAYS_INLINE vec store_weights(slice s, const rgl_link *link, vec top, const double *regret,
                                double *weights)
{
    const vec zero = splat(0), one = splat(1), tie = absolute(top) * RGL_TIE;
    vec sum = zero;
    FOR_ACTIONS (i, s) {
        const vec x = load(&regret[i]);
        /* Often every weight is 0 or 1, and there is no function to work out. */
        vec weight = if_greater(top - x, tie, zero, one);
        if (link->exponential) {
            const vec exponent = if_greater(top - x, tie, x - top, zero) * link->sharpness;
            if (any_positive(if_greater(exponent, splat(LEAST_EXPONENT), one - weight, zero)))
                weight = exponential(exponent);
        } else if (any_positive(if_greater(x, zero, one - weight, zero))) {
            weight = power(if_greater(x, zero, if_greater(top - x, tie, x / top, one), zero),
                           link->p - 1);
        } else {
            weight = if_greater(x, zero, weight, zero);
        }
        store(&weights[i], weight, s.count);
        sum += weight;
    }
    return sum;
}

/* Regret matching proper, p = 2, needs neither scaling nor a power. */
static void regret_matching_pass(const rgl_block *block, const double *regret, const bool *changed,
                                 double *policy)
{
    const vec zero = splat(0), uniform = splat(1 / (double)block->width);
    FOR_SLICES (s, block) {
        if (changed && !changed[s.slot])
            continue;
        vec sum = zero;
        FOR_ACTIONS (i, s)
            sum += maximum(load(&regret[i]), zero);
        FOR_ACTIONS (i, s)
            store(&policy[i], if_greater(sum, zero, maximum(load(&regret[i]), zero) / sum, uniform),
                  s.count);
    }
}

static void any_link_pass(const rgl_block *block, rgl_link link, const double *regret,
                          const bool *changed, double *policy)
{
    const vec uniform = splat(1 / (double)block->width);
    FOR_SLICES (s, block) {
        if (changed && !changed[s.slot])
            continue;
        const vec sum = store_weights(s, &link, largest_action(s, regret), regret, policy);
        const vec share = 1 / sum;
        FOR_ACTIONS (i, s)
            store(&policy[i], if_greater(sum, splat(0), load(&policy[i]) * share, uniform),
                  s.count);
    }
}

static void policy_pass(const rgl_side *side, const rgl_link *link, const double *regret,
                        const bool *changed, double *policy)
{
    for (size_t block = 0; block < side->blocks.count; block++) {
        if (!link->exponential && link->p == 2)
            regret_matching_pass(&side->blocks.items[block], regret, changed, policy);
        else
            any_link_pass(&side->blocks.items[block], *link, regret, changed, policy);
    }
}

/* g(x) = 2 (x+)^(p-1) / |x+|_p^(p-2), for p > 2. */
static void steep_gradient_pass(const rgl_block *block, rgl_link link, const double *regret,
                                double *gradient)
{
    const vec zero = splat(0);
    FOR_SLICES (s, block) {
        const vec top = largest_action(s, regret);
        store_weights(s, &link, top, regret, gradient);
        vec moment = zero;
        FOR_ACTIONS (i, s)
            moment = multiply_add(load(&gradient[i]), maximum(load(&regret[i]), zero), moment);
        const vec scale =
            if_greater(top, zero, 2 * top / power(moment / top, (link.p - 2) / link.p), zero);
        FOR_ACTIONS (i, s)
            store(&gradient[i], load(&gradient[i]) * scale, s.count);
    }
}

static void gradient_pass(const rgl_side *side, const rgl_link *link, const double *regret,
                          double *gradient)
{
    const double p = link->p;
    if (link->exponential) {
        policy_pass(side, link, regret, NULL, gradient);
    } else if (p > 2) {
        for (size_t block = 0; block < side->blocks.count; block++)
            steep_gradient_pass(&side->blocks.items[block], *link, regret, gradient);
    } else {
        for (size_t i = side->root, end = side->end; i < end; i += WIDTH)
            store(&gradient[i], p * power(load(&regret[i]), p - 1), WIDTH);
    }
}

static void state_distances_pass(const rgl_side *side, const double *a, const double *b,
                                 double *by_slot)
{
    for (size_t block = 0; block < side->blocks.count; block++) {
        FOR_SLICES (s, &side->blocks.items[block]) {
            vec sum = splat(0);
            FOR_ACTIONS (i, s)
                sum += absolute(load(&a[i]) - load(&b[i]));
            store(&by_slot[s.slot], load(&by_slot[s.slot]) + sum, s.count);
        }
    }
}

#endif
