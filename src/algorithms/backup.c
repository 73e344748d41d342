// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "algorithms/backup.h"

static double expected_value(rgl_choice state)
{
    double sum = 0;
    for (size_t i = 0; i < state.width * state.stride; i += state.stride)
        sum += state.policy[i] * state.value[i];
    return sum;
}

void rgl_back_up(const rgl_tables *tables, size_t player, rgl_worth *worth)
{
    const rgl_side *side = &tables->game->sides[player];
    double *value = tables->evaluator->value, *magnitude = tables->evaluator->magnitude;
    for (size_t b = side->blocks.count; b-- > 0;) {
        const rgl_block *block = &side->blocks.items[b];
        for (size_t i = 0; i < block->states; i++) {
            const size_t first = block->first_sequence + i,
                         parent = side->parents[block->first_slot + i];
            rgl_choice state = {block->width, block->states, &value[first], &tables->policy[first],
                                0};
            for (size_t a = 0; a < block->width; a++)
                state.magnitude += magnitude[first + a * block->states];
            value[parent] += rgl_is_locked(tables, first) ? expected_value(state)
                                                          : worth(tables->settings, state);
            magnitude[parent] += state.magnitude / (double)block->width;
        }
    }
}

static double best_value(const rgl_settings *settings, rgl_choice state)
{
    (void)settings;
    const size_t end = state.width * state.stride;
    double best = state.value[0];
    for (size_t i = 0; i < end; i += state.stride)
        best = state.value[i] > best ? state.value[i] : best;
    for (size_t i = 0; i < end; i += state.stride) {
        if (rgl_drop_rounding(best - state.value[i], state.magnitude) == 0)
            state.value[i] = best;
    }
    return best;
}

void rgl_value_best_response(const rgl_tables *tables, size_t player, const double *plan)
{
    rgl_immediate_payoffs(tables->evaluator, player, plan, 0, 1);
    rgl_back_up(tables, player, best_value);
}

static rgl_phrase describe_greedy(const rgl_link *link)
{
    (void)link;
    return rgl_phrase_of("1 for the first of the largest estimates and 0 for the rest");
}

static void weigh_greedily(const rgl_link *link, size_t count, const double *estimates,
                           double *weights)
{
    (void)link;
    const double top = rgl_largest(count, estimates);
    bool chosen = false;
    for (size_t i = 0; i < count; i++) {
        const bool is_best = rgl_gap(estimates[i], top) == 0;
        weights[i] = is_best && !chosen;
        chosen |= is_best;
    }
}

static const rgl_link_type greedy = {.describe = describe_greedy, .weigh = weigh_greedily};
const rgl_link rgl_greedy_link = {.type = &greedy};
