// SPDX-License-Identifier: GPL-3.0-or-later
// The passes of CFR in sequence form (Zinkevich et al., 2007; von Stengel, 1996).
#ifndef REGRETLAB_KERNELS_TREE_PASSES_H
#define REGRETLAB_KERNELS_TREE_PASSES_H

static void payoffs_pass(const rgl_side *side, const double *plan, double *value, double *magnitude)
{
    enum { PARTS = RGL_LINE / WIDTH };
    const rgl_payoff_matrix matrix = side->payoffs;
    const rgl_strip *strip = matrix.strips.items;
    for (size_t panel = 0; panel < matrix.panels.count; panel++) {
        const size_t row = matrix.panels.items[panel].first_row;
        vec sum[PARTS] = {0}, size[PARTS] = {0};
        for (size_t left = matrix.panels.items[panel].strips; left; left--, strip++) {
            const vec reach = splat(plan[strip->column]);
#pragma GCC unroll 4
            for (size_t part = 0; part < PARTS; part++) {
                const vec payoffs = load(&matrix.patterns[strip->pattern + part * WIDTH]);
                sum[part] = multiply_add(payoffs, reach, sum[part]);
                size[part] = multiply_add(absolute(payoffs), reach, size[part]);
            }
        }
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++) {
            store(&value[row + part * WIDTH], sum[part], WIDTH);
            store(&magnitude[row + part * WIDTH], size[part], WIDTH);
        }
    }
}

ALWAYS_INLINE void add_to_parents(const rgl_side *side, slice s, vec x, double *by_sequence)
{
    const uint32_t *parents = &side->parents[s.slot];
    double elements[WIDTH];
    store(elements, x, WIDTH);
    for (size_t i = 0; i < rgl_min_size(s.count, WIDTH); i++)
        by_sequence[parents[i]] += elements[i];
}

/* Deepest states first, so that an action's value is whole before its state needs it. */
static void regrets_pass(const rgl_side *side, const rgl_regret_pass *arrays)
{
    const rgl_regret_pass pass = *arrays;
    const vec keep_positive = splat(pass.discount.positive),
              keep_negative = splat(pass.discount.negative);
    for (size_t block = side->blocks.count; block-- > 0;) {
        FOR_SLICES (s, &side->blocks.items[block]) {
            vec state_value = splat(0), state_magnitude = splat(0);
            FOR_ACTIONS (i, s) {
                const vec probability = load(&pass.policy[i]);
                state_value = multiply_add(probability, load(&pass.value[i]), state_value);
                state_magnitude =
                    multiply_add(probability, load(&pass.magnitude[i]), state_magnitude);
            }
            FOR_ACTIONS (i, s) {
                const vec magnitude = state_magnitude + load(&pass.magnitude[i]);
                const vec instant = drop_rounding(load(&pass.value[i]) - state_value, magnitude);
                const vec before = load(&pass.regret[i]),
                          total_magnitude = magnitude + absolute(before);
                const vec sum = drop_rounding(before + instant, total_magnitude);
                const vec regret = sum * if_greater(sum, splat(0), keep_positive, keep_negative);
                store(&pass.instant[i], instant, s.count);
                store(&pass.regret[i], regret, s.count);
                if (pass.predicted)
                    store(&pass.predicted[i], drop_rounding(regret + instant, total_magnitude),
                          s.count);
            }
            add_to_parents(side, s, state_value, pass.value);
            add_to_parents(side, s, state_magnitude, pass.magnitude);
        }
    }
}

ALWAYS_INLINE vec largest_action(slice s, const double *by_sequence)
{
    vec top = load(&by_sequence[s.at]);
    FOR_ACTIONS (i, s)
        top = maximum(top, load(&by_sequence[i]));
    return top;
}

static void best_response_pass(const rgl_side *side, double *value)
{
    for (size_t block = side->blocks.count; block-- > 0;) {
        FOR_SLICES (s, &side->blocks.items[block])
            add_to_parents(side, s, largest_action(s, value), value);
    }
}

/* The realization plan: the product of the player's own probabilities along each sequence. */
static void plan_pass(const rgl_side *side, const double *policy, double *plan)
{
    plan[side->root] = 1;
    for (size_t block = 0; block < side->blocks.count; block++) {
        FOR_SLICES (s, &side->blocks.items[block]) {
            const vec reach = look_up(plan, &side->parents[s.slot]);
            FOR_ACTIONS (i, s)
                store(&plan[i], reach * load(&policy[i]), s.count);
        }
    }
}

static void accumulate_pass(const rgl_side *side, double weight, const double *plan, double *sum)
{
    for (size_t i = side->root, end = side->end; i < end; i += WIDTH)
        store(&sum[i], multiply_add(splat(weight), load(&plan[i]), load(&sum[i])), WIDTH);
}

static double distance_pass(size_t count, const double *a, const double *b)
{
    vec sums = splat(0);
    size_t i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        sums += absolute(load(&a[i]) - load(&b[i]));
    double sum = 0;
    for (; i < count; i++)
        sum += fabs(a[i] - b[i]);
    for (size_t lane = 0; lane < WIDTH; lane++)
        sum += sums[lane];
    return sum;
}

#endif
