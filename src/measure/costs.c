// SPDX-License-Identifier: GPL-3.0-or-later
// What a run has cost: in numbers stored, in histories visited and in time.
#include "config.h"

#include "measure/figure.h"

static double measure_parameters(const rgl_subject *run)
{
    return run->parameters;
}

const rgl_figure rgl_parameters_figure = {
    .name = "parameters",
    .title = "parameters",
    .meaning = "the numbers that the estimators store",
    .measure = measure_parameters,
    .counts = true,
};

static double measure_touched(const rgl_subject *run)
{
    const rgl_tally *tally = &run->tables->tally;
    const double pass = run->game->histories * (double)run->game->players;
    if (run->tables->settings->sampling)
        return tally->touched;
    return pass > 0 ? pass * (double)tally->iteration : (double)NAN;
}

const rgl_figure rgl_touched_figure = {
    .name = "touched",
    .title = "histories touched",
    .meaning = "the histories visited so far; a full pass visits all, for each player",
    .measure = measure_touched,
    .counts = true,
};

static double measure_seconds(const rgl_subject *run)
{
    return run->seconds;
}

const rgl_figure rgl_seconds_figure = {
    .name = "seconds",
    .title = "seconds",
    .meaning = "the time that the iterations took; only this differs between machines",
    .measure = measure_seconds,
};

static double measure_memory(const rgl_subject *run)
{
    return run->bytes;
}

const rgl_figure rgl_memory_figure = {
    .name = "memory",
    .title = "memory (bytes)",
    .meaning = "the bytes that the learner holds: regrets, average, weights and any reservoir",
    .measure = measure_memory,
    .counts = true,
};
