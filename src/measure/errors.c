// SPDX-License-Identifier: GPL-3.0-or-later
// How far the estimates are from the regrets: the sum of |regret - estimate| over all actions.
//
// D'Orazio, Morrill, Wright and Bowling, "Alternative Function Approximation Parameterizations for
// Solving Games", AAMAS 2020, which charts its sum over the iterations.
#include "config.h"

#include "estimate/holdout.h"
#include "measure/figure.h"

static double measure_error(const rgl_subject *run)
{
    return run->error;
}

const rgl_figure rgl_error_figure = {
    .name = "error",
    .title = "regret-estimation error",
    .meaning = "Σ |regret − estimate| over all actions, now",
    .measure = measure_error,
};

static const char *why_not_summed(const rgl_subject *run)
{
    return run->tables->settings->table == RGL_TABLE_OFF
               ? "with table off, error is not measured in every iteration"
               : NULL;
}

static double measure_cumulative_error(const rgl_subject *run)
{
    return why_not_summed(run) ? (double)NAN : run->tables->tally.cumulative_error;
}

const rgl_figure rgl_cumulative_error_figure = {
    .name = "cumulative_error",
    .title = "cumulative error",
    .meaning = "the sum of error over the iterations",
    .measure = measure_cumulative_error,
    .obstacle = why_not_summed,
};

static double measure_holdout_error(const rgl_subject *run)
{
    if (!run->estimator->targets->held_out)
        return (double)NAN;
    return rgl_sum_fit_errors(run->estimator, true).error;
}

const rgl_figure rgl_holdout_error_figure = {
    .name = "holdout_error",
    .title = "holdout error",
    .meaning = "the part of error at the states that 'set holdout' keeps from the fit",
    .measure = measure_holdout_error,
};
