// SPDX-License-Identifier: GPL-3.0-or-later
// The gap to a coarse correlated equilibrium, in any game. With x(t) the profile at the start of
// iteration t, and means that weigh iterations as the average policy does, it is the largest over
// players of
//
//     the most, over fixed policies d, of mean u(d, the others' x(t))  -  mean u(x(t))
//
// This is the normal-form kind: a player deviates before being told any move.
#include "config.h"

#include "measure/figure.h"
#include "measure/joint_play.h"

static const char *find_obstacle(const rgl_subject *run)
{
    const rgl_settings *settings = run->tables->settings;
    if (settings->sampling)
        return "sampling does not give exact payoffs";
    if (!run->play.earned || !run->tables->tally.iteration ||
        *run->play.iterations == (double)run->tables->tally.iteration)
        return NULL;
    return settings->bounds == RGL_OFF && (run->spares_passes || run->forked)
               ? "bounds off spares the passes that it needs"
               : "the run was saved without its sums";
}

static double best_deviation(const rgl_subject *run, size_t player)
{
    if (!run->play.offered)
        return run->average.value[player] + run->average.gain[player];
    const rgl_evaluator *room = run->tables->evaluator;
    const rgl_side *side = &run->game->sides[player];
    const unsigned saved = rgl_flush_subnormals();
    for (size_t i = side->root; i < side->end; i++)
        room->value[i] = run->play.offered[i] / run->tables->tally.weight;
    room->kernels->best_response(side, room->value);
    rgl_restore_subnormals(saved);
    return room->value[side->root];
}

static double mean_earned(const rgl_subject *run, size_t player)
{
    if (player < rgl_summed_players(run->game))
        return run->play.earned[player] / run->tables->tally.weight;
    return run->game->payoff_sum - mean_earned(run, 0);
}

static double measure_cce_gap(const rgl_subject *run)
{
    if (run->tables->tally.iteration == 0 || find_obstacle(run))
        return (double)NAN;
    if (!run->play.earned)
        return rgl_matrix_cce_gap(run);
    double gap = -HUGE_VAL;
    for (size_t player = 0; player < run->game->players; player++) {
        const double gain = best_deviation(run, player) - mean_earned(run, player);
        gap = fmax(gap, rgl_drop_rounding(gain, run->game->payoff_limit));
    }
    return gap;
}

const rgl_figure rgl_cce_gap_figure = {
    .name = "cce_gap",
    .title = "CCE gap",
    .meaning = "the most that any player would have gained with one fixed policy",
    .measure = measure_cce_gap,
    .obstacle = find_obstacle,
    .milli = true,
    .any_sign = true,
};
