// SPDX-License-Identifier: GPL-3.0-or-later
// Magnetic mirror descent. It takes a step of size `rate` in the geometry of the dilated entropy,
// while a pull of strength `mu` keeps the policy spread out. With u what an action earns at once:
//
//     score = (rate u + log policy) / (1 + rate mu) + the sum, over the states that follow it,
//                                                     of log sum exp(score)
//     policy <- softmax(score)
//
// Sokota et al., "A Unified Approach to Reinforcement Learning, Quantal Response Equilibria, and
// Two-Player Zero-Sum Games", ICLR 2023.
#include "config.h"

#include "algorithms/backup.h"
#include "kernels/portable.h"

extern const rgl_setting rgl_rate;
extern const rgl_link_type rgl_exp_link;

static const rgl_link softmax = {.type = &rgl_exp_link, .temperature = 1, .sharpness = 1};

static void lay_out(rgl_tables *tables, rgl_arena *arena)
{
    rgl_arena_add(arena, "score", &tables->score, tables->game->sequences, RGL_BY_SEQUENCE);
}

static double shrinkage(const rgl_settings *settings)
{
    return 1 / (1 + settings->rate * settings->mu);
}

static double log_sum_exp(const rgl_settings *settings, rgl_choice state)
{
    const size_t end = state.width * state.stride;
    double top = -HUGE_VAL, sum = 0;
    for (size_t i = 0; i < end; i += state.stride) {
        state.value[i] += shrinkage(settings) * rgl_log(fmax(state.policy[i], DBL_MIN));
        top = state.value[i] > top ? state.value[i] : top;
    }
    for (size_t i = 0; i < end; i += state.stride)
        sum += rgl_exp(state.value[i] - top);
    return top + rgl_log(sum);
}

static void take_step(const rgl_tables *tables, size_t player)
{
    const rgl_side *side = &tables->game->sides[player];
    double *value = tables->evaluator->value;
    rgl_immediate_payoffs(tables->evaluator, player, tables->plan, 0, 1);
    for (size_t i = side->root; i < side->end; i++)
        value[i] *= tables->settings->rate * shrinkage(tables->settings);
    rgl_back_up(tables, player, log_sum_exp);
    for (size_t i = side->root; i < side->end; i++)
        tables->score[i] = value[i];
}

const rgl_algorithm rgl_mmd = {
    .parameters = {&rgl_mu, &rgl_rate},
    .usual_rate = 1,
    .lay_out = lay_out,
    .revise = take_step,
    .link = &softmax,
    .aims_at_current = true,
    .score_phrase = "is the log of the last policy, moved by a step towards the payoffs",
};
