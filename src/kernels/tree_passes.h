// SPDX-License-Identifier: GPL-3.0-or-later
// The passes of CFR in sequence form (Zinkevich et al., 2007; von Stengel, 1996).
#ifndef REGRETLAB_KERNELS_TREE_PASSES_H
#define REGRETLAB_KERNELS_TREE_PASSES_H

/* Stores `rows` rows. */
ALWAYS_INLINE void pay_panel(const rgl_payoff_matrix *matrix, const rgl_panel *panel, size_t rows,
                             const double *plan, double *value, double *magnitude)
{
    enum { PARTS = RGL_LINE / WIDTH };
    const rgl_strip *strip = &matrix->strips.items[panel[0].first_strip],
                    *end = &matrix->strips.items[panel[1].first_strip];
    const size_t row = panel->first_row;
    vec sum[PARTS] = {0}, size[PARTS] = {0};
    for (; strip < end; strip++) {
        const vec reach = splat(plan[strip->column]);
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++) {
            const vec term = load(&matrix->patterns[strip->pattern + part * WIDTH]) * reach;
            sum[part] += term;
            size[part] += absolute(term);
        }
    }
#pragma GCC unroll 4
    for (size_t part = 0; part < PARTS; part++) {
        const size_t count = rows - rgl_min_size(rows, part * WIDTH);
        store(&value[row + part * WIDTH], sum[part], count);
        store(&magnitude[row + part * WIDTH], size[part], count);
    }
}

/* Often the opponent can reach few of the columns. Going through those alone adds the same terms in
 * the same order, apart from zeros, so a rough sample is enough to choose the way. */
static bool few_are_reached(const rgl_payoff_matrix *matrix, const double *plan)
{
    enum { SAMPLE = 64, FEWEST_STRIPS = 2000 };
    const size_t gap = matrix->strips.count / SAMPLE;
    if (matrix->strips.count < FEWEST_STRIPS)
        return false;
    size_t reached = 0;
    for (size_t i = 0; i < SAMPLE; i++)
        reached += plan[matrix->strips.items[i * gap + i * i % 29].column] > 0;
    return reached <= SAMPLE / 6;
}

static void pay_by_columns(const rgl_side *side, const double *plan, double *value,
                           double *magnitude)
{
    const rgl_payoff_matrix matrix = side->payoffs;
    memset(&value[side->root], 0, (side->end - side->root) * sizeof *value);
    memset(&magnitude[side->root], 0, (side->end - side->root) * sizeof *magnitude);
    for (size_t first = matrix.first_column; first < matrix.end_column; first += MASK_BITS) {
        uint64_t reached = 0;
        for (size_t i = 0, count = rgl_min_size(MASK_BITS, matrix.end_column - first); i < count;
             i += RGL_LINE) {
#pragma GCC unroll 4
            for (size_t k = 0; k < RGL_LINE; k += WIDTH)
                reached |= (uint64_t)(greater_bits(load(&plan[first + i + k]), splat(0)) << k) << i;
        }
        for (; reached; reached &= reached - 1) {
            const size_t column = first + (size_t)__builtin_ctzll(reached);
            const uint32_t *start = &matrix.column_starts[column - matrix.first_column];
            const vec reach = splat(plan[column]);
            for (size_t k = start[0], stop = start[1]; k < stop; k++) {
                const rgl_placed_strip strip = matrix.by_column[k];
#pragma GCC unroll 4
                for (size_t part = 0; part < RGL_LINE; part += WIDTH) {
                    const vec term = load(&matrix.patterns[strip.pattern + part]) * reach;
                    const size_t row = strip.first_row + part;
                    store(&value[row], load(&value[row]) + term, WIDTH);
                    store(&magnitude[row], load(&magnitude[row]) + absolute(term), WIDTH);
                }
            }
        }
    }
}

static bool payoffs_pass(const rgl_side *side, const double *plan, double *value, double *magnitude,
                         size_t part, size_t parts)
{
    if (few_are_reached(&side->payoffs, plan)) {
        if (part == 0)
            pay_by_columns(side, plan, value, magnitude);
        return true;
    }
    const rgl_payoff_matrix matrix = side->payoffs;
    const size_t count = matrix.panels.count - 1;
    const bool last = part + 1 == parts;
    const rgl_panel *panel = &matrix.panels.items[part ? count * part / parts : 0],
                    *end = &matrix.panels.items[last ? count : count * (part + 1) / parts];
    /* After the last part comes a spare line. After any other come another thread's rows. */
    const size_t limit = last ? side->end : end->first_row;
    for (; panel < end && panel->first_row + RGL_LINE <= limit; panel++)
        pay_panel(&matrix, panel, RGL_LINE, plan, value, magnitude);
    for (; panel < end; panel++)
        pay_panel(&matrix, panel, panel[1].first_row - panel[0].first_row, plan, value, magnitude);
    return false;
}

ALWAYS_INLINE void add_to_parents(const rgl_side *side, slice s, vec x, double *by_sequence)
{
    const uint32_t *parents = &side->parents[s.slot];
#pragma GCC unroll 8
    for (size_t i = 0; i < WIDTH; i++) {
        if (i < s.count)
            by_sequence[parents[i]] += x[i];
    }
}

ALWAYS_INLINE bool is_reached(slice s, const double *magnitude)
{
    vec any = splat(0);
    FOR_ACTIONS (i, s)
        any = maximum(any, load(&magnitude[i]));
    return any_positive(any);
}

/* A `plain` pass has no discount, and stores nothing but regrets. True if the link's input moved.
 */
ALWAYS_INLINE bool add_regrets(const rgl_side *side, slice s, const rgl_regret_pass *pass,
                               bool plain)
{
    vec state_value = splat(0), state_magnitude = splat(0), moved = splat(0);
    FOR_ACTIONS (i, s) {
        const vec probability = load(&pass->policy[i]);
        state_value = multiply_add(probability, load(&pass->value[i]), state_value);
        state_magnitude = multiply_add(probability, load(&pass->magnitude[i]), state_magnitude);
    }
    FOR_ACTIONS (i, s) {
        const vec magnitude = state_magnitude + load(&pass->magnitude[i]);
        const vec instant = drop_rounding(load(&pass->value[i]) - state_value, magnitude);
        const vec before = load(&pass->regret[i]), total_magnitude = magnitude + absolute(before);
        vec regret = drop_rounding(before + instant, total_magnitude);
        if (!plain) /* adding 0 turns -0 into 0, as skipping the state would leave it */
            regret = regret * if_greater(regret, splat(0), splat(pass->discount.positive),
                                         splat(pass->discount.negative)) +
                     0;
        moved = maximum(moved, absolute(regret - before));
        store(&pass->regret[i], regret, s.count);
        if (!plain && pass->instant)
            store(&pass->instant[i], instant, s.count);
        if (!plain && pass->predicted)
            store(&pass->predicted[i], drop_rounding(regret + instant, total_magnitude), s.count);
    }
    add_to_parents(side, s, state_value, pass->value);
    add_to_parents(side, s, state_magnitude, pass->magnitude);
    return any_positive(moved) || (!plain && pass->predicted);
}

/* Deepest states first, so that an action's value is whole before its state needs it. */
ALWAYS_INLINE void add_all_regrets(const rgl_side *side, rgl_regret_pass pass, bool plain)
{
    /* Where the opponent does not come, nothing changes. Under cfr+ no regret is negative. */
    const bool skips =
        pass.sparse && (plain || (pass.discount.positive == 1 && pass.discount.negative == 0 &&
                                  !pass.instant && !pass.predicted));
    for (size_t block = side->blocks.count; block-- > 0;) {
        FOR_SLICES (s, &side->blocks.items[block]) {
            const bool moved =
                (!skips || is_reached(s, pass.magnitude)) && add_regrets(side, s, &pass, plain);
            if (pass.changed)
                pass.changed[s.slot] = moved;
        }
    }
}

static void regrets_pass(const rgl_side *side, const rgl_regret_pass *pass)
{
    if (pass->discount.positive == 1 && pass->discount.negative == 1 && !pass->instant &&
        !pass->predicted)
        add_all_regrets(side, *pass, true);
    else
        add_all_regrets(side, *pass, false);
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

static void discount_pass(size_t count, rgl_discount kept, double *regret)
{
    for (size_t i = 0; i < count; i += WIDTH) {
        const vec sum = load(&regret[i]);
        store(&regret[i],
              sum * if_greater(sum, splat(0), splat(kept.positive), splat(kept.negative)), WIDTH);
    }
}

static void pull_pass(const rgl_side *side, double strength, const double *anchor,
                      const double *plan, double *value, double *magnitude)
{
    for (size_t i = side->root, end = side->end; i < end; i += WIDTH) {
        const vec towards = load(&anchor[i]), here = load(&plan[i]);
        store(&value[i], load(&value[i]) + (towards - here) * strength, WIDTH);
        store(&magnitude[i], load(&magnitude[i]) + (towards + here) * strength, WIDTH);
    }
}

/* A line of partial sums, however wide a vector is. */
static double distance_pass(size_t count, const double *a, const double *b)
{
    vec sums[RGL_LINE / WIDTH] = {0};
    size_t i = 0;
    for (; i + RGL_LINE <= count; i += RGL_LINE) {
#pragma GCC unroll 4
        for (size_t part = 0; part < RGL_LINE / WIDTH; part++)
            sums[part] += absolute(load(&a[i + part * WIDTH]) - load(&b[i + part * WIDTH]));
    }
    double sum = 0;
#pragma GCC unroll 8
    for (size_t k = 0; k < RGL_LINE; k++)
        sum += sums[k / WIDTH][k % WIDTH];
    for (; i < count; i++)
        sum += fabs(a[i] - b[i]);
    return sum;
}

#endif
