// SPDX-License-Identifier: GPL-3.0-or-later
// The fast paths of links/poly.c and links/exp.c, for a vector of states at a time.
#ifndef REGRETLAB_KERNELS_LINK_PASSES_H
#define REGRETLAB_KERNELS_LINK_PASSES_H

#include "kernels/tree_passes.h"

/* Each stores f(regret), scaled so that its largest entry is 1, and returns its sum. Often every
 * weight is 0 or 1, and there is no function to work out. */
ALWAYS_INLINE vec store_powers(slice s, double p, vec top, const double *regret, double *weights)
{
    const vec zero = splat(0), one = splat(1), tie = absolute(top) * RGL_TIE;
    vec sum = zero;
    FOR_ACTIONS (i, s) {
        const vec x = load(&regret[i]), is_top = if_greater(top - x, tie, zero, one);
        vec weight = if_greater(x, zero, is_top, zero);
        if (any_positive(if_greater(x, zero, one - is_top, zero)))
            weight =
                power(if_greater(x, zero, if_greater(top - x, tie, x / top, one), zero), p - 1);
        store(&weights[i], weight, s.count);
        sum += weight;
    }
    return sum;
}

ALWAYS_INLINE vec store_exponentials(slice s, double sharpness, vec top, const double *regret,
                                     double *weights)
{
    const vec zero = splat(0), one = splat(1), tie = absolute(top) * RGL_TIE;
    vec sum = zero;
    FOR_ACTIONS (i, s) {
        const vec x = load(&regret[i]),
                  exponent = if_greater(top - x, tie, x - top, zero) * sharpness;
        vec weight = if_greater(top - x, tie, zero, one);
        if (any_positive(if_greater(exponent, splat(LEAST_EXPONENT), one - weight, zero)))
            weight = exponential(exponent);
        store(&weights[i], weight, s.count);
        sum += weight;
    }
    return sum;
}

ALWAYS_INLINE void store_shares(slice s, vec sum, vec uniform, double *weights)
{
    const vec share = 1 / sum;
    FOR_ACTIONS (i, s)
        store(&weights[i], if_greater(sum, splat(0), load(&weights[i]) * share, uniform), s.count);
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

static void any_power_pass(const rgl_block *block, double p, const double *regret,
                           const bool *changed, double *policy)
{
    const vec uniform = splat(1 / (double)block->width);
    FOR_SLICES (s, block) {
        if (!changed || changed[s.slot])
            store_shares(s, store_powers(s, p, largest_action(s, regret), regret, policy), uniform,
                         policy);
    }
}

static void poly_policy_pass(const rgl_side *side, double p, const double *regret,
                             const bool *changed, double *policy)
{
    for (size_t block = 0; block < side->blocks.count; block++) {
        if (p == 2)
            regret_matching_pass(&side->blocks.items[block], regret, changed, policy);
        else
            any_power_pass(&side->blocks.items[block], p, regret, changed, policy);
    }
}

static void softmax_pass(const rgl_side *side, double sharpness, const double *regret,
                         const bool *changed, double *policy)
{
    for (size_t block = 0; block < side->blocks.count; block++) {
        const vec uniform = splat(1 / (double)side->blocks.items[block].width);
        FOR_SLICES (s, &side->blocks.items[block]) {
            if (!changed || changed[s.slot])
                store_shares(
                    s, store_exponentials(s, sharpness, largest_action(s, regret), regret, policy),
                    uniform, policy);
        }
    }
}

/* g(x) = 2 (x+)^(p-1) / |x+|_p^(p-2), for p > 2. */
static void steep_gradient_pass(const rgl_block *block, double p, const double *regret,
                                double *gradient)
{
    const vec zero = splat(0);
    FOR_SLICES (s, block) {
        const vec top = largest_action(s, regret);
        store_powers(s, p, top, regret, gradient);
        vec moment = zero;
        FOR_ACTIONS (i, s)
            moment = multiply_add(load(&gradient[i]), maximum(load(&regret[i]), zero), moment);
        const vec scale = if_greater(top, zero, 2 * top / power(moment / top, (p - 2) / p), zero);
        FOR_ACTIONS (i, s)
            store(&gradient[i], load(&gradient[i]) * scale, s.count);
    }
}

static void poly_gradient_pass(const rgl_side *side, double p, const double *regret,
                               double *gradient)
{
    if (p > 2) {
        for (size_t block = 0; block < side->blocks.count; block++)
            steep_gradient_pass(&side->blocks.items[block], p, regret, gradient);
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
