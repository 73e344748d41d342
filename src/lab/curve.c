// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/curve.h"

#include "base/csv.h"
#include "learn/bounds.h"
#include "learn/checkpoint.h"
#include "learn/joint_play.h"
#include "learn/settings.h"
#include "learn/view.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

const metric_info metric_table[METRICS] = {
    [EXPLOITABILITY] = {"exploitability", "exploitability",
                        "what a best response gains, as the mean over players; 0 at an equilibrium",
                        .milli = true},
    [NASH_CONV] =
        {"nash_conv", "NashConv",
         "the sum of what each player would gain by best responding to the average policy",
         .milli = true},
    [VALUE] = {"value", "value to player 1", "player 1's expected payoff under the average policy",
               .milli = true, .any_sign = true},
    [ESTIMATE_ERROR] = {"error", "regret-estimation error",
                        "Σ |regret − estimate| over all actions, now", .milli = false},
    [CUMULATIVE_ERROR] = {"cumulative_error", "cumulative error",
                          "the sum of error over the iterations", .milli = false},
    [LINK_ERROR] = {"link_error", "link error", "the paper's ε: the same sum, taken after the link",
                    .milli = false},
    [BOUND] = {"bound", "bound", "the paper's bound on exploitability", .milli = true},
    [REGRET_BOUND] = {"regret_bound", "regret bound",
                      "the CFR theorem's bound, from the true regrets", .milli = true},
    [CE_GAP] = {"ce_gap", "CE gap", "in a matrix game, the largest average internal regret",
                .milli = true},
    [CCE_GAP] = {"cce_gap", "CCE gap", "in a matrix game, the largest average external regret",
                 .milli = true, .any_sign = true},
    [PARAMETERS] = {"parameters", "parameters", "the numbers that the estimators store",
                    .counts = true},
    [TOUCHED] = {"touched", "histories touched",
                 "the histories visited so far; a full pass visits all, for each player",
                 .counts = true},
    [CURRENT_EXPLOITABILITY] = {"current_exploitability", "exploitability, current",
                                "that of the current policy, which need not fall", .milli = true},
    [SECONDS] = {"seconds", "seconds",
                 "the time that the iterations took; only this differs between machines"},
};

const char *metric_title(metric shown, bool by_gradient)
{
    if (by_gradient && shown == ESTIMATE_ERROR)
        return "gap to regrets, rate included";
    if (by_gradient && shown == CUMULATIVE_ERROR)
        return "cumulative gap, rate included";
    return metric_table[shown].title;
}

double sample_figure(const sample *point, size_t which)
{
    return which == METRICS ? (double)point->iteration : point->figure[which];
}

sample take_sample(rgl_solver *solver, double seconds)
{
    const rgl_assessment average = rgl_assess_average(solver);
    const rgl_bounds bounds = rgl_solver_bounds(solver);
    const rgl_gaps gaps = rgl_equilibrium_gaps(solver);
    const rgl_tally tally = rgl_solver_state(solver).tally;
    const double error = rgl_total_error(&tally, rgl_solver_game(solver)->players);
    return (sample){
        .iteration = tally.iteration,
        .figure =
            {
                [EXPLOITABILITY] = average.exploitability,
                [NASH_CONV] = average.nash_conv,
                [VALUE] = average.value[0],
                [ESTIMATE_ERROR] = error,
                [CUMULATIVE_ERROR] = tally.cumulative_error,
                [LINK_ERROR] = bounds.link_error,
                [BOUND] = bounds.bound,
                [REGRET_BOUND] = bounds.regret_bound,
                [CE_GAP] = gaps.correlated,
                [CCE_GAP] = gaps.coarse,
                [SECONDS] = seconds,
                [CURRENT_EXPLOITABILITY] = rgl_assess_current(solver).exploitability,
                [TOUCHED] = rgl_histories_touched(solver),
                [PARAMETERS] = rgl_estimator_parameters(rgl_solver_estimator(solver)),
            },
    };
}

uint64_t next_sample_iteration(uint64_t iteration)
{
    static const unsigned marks[] = {12, 14, 16, 18, 20, 22, 25, 28, 30, 35,
                                     40, 45, 50, 55, 60, 70, 80, 90, 100};
    if (iteration < 10)
        return iteration + 1;
    uint64_t scale = 1;
    while (iteration / scale >= 100)
        scale *= 10;
    size_t mark = 0;
    while (marks[mark] * scale <= iteration)
        mark++;
    return marks[mark] * scale;
}

uint64_t next_fine_iteration(uint64_t iteration)
{
    uint64_t step = 1;
    while (iteration / step >= 200)
        step *= 2;
    return (iteration / step + 1) * step;
}

void add_setting_cells(rgl_buffer *csv, column_set which, const rgl_settings *settings)
{
    const rgl_settings resolved = settings ? rgl_settings_resolved(settings) : (rgl_settings){0};
    for (size_t i = which ? RGL_FIRST_SETTINGS : 0; i < (which ? RGL_SETTINGS : RGL_FIRST_SETTINGS);
         i++)
        rgl_buffer_printf(csv, ",%s",
                          settings ? rgl_setting_text(&rgl_setting_table[i], &resolved).text
                                   : rgl_setting_table[i].name);
}

void add_curve_header(rgl_buffer *csv, column_set which)
{
    rgl_buffer_add(csv, which ? "" : "game");
    add_setting_cells(csv, which, NULL);
    rgl_buffer_add(csv, which ? "" : ",iteration");
    for (size_t i = which ? FIRST_METRICS : 0; i < (which ? METRICS : FIRST_METRICS); i++)
        rgl_buffer_printf(csv, ",%s", metric_table[i].name);
}

void add_curve_row(rgl_buffer *csv, column_set which, const char *game,
                   const rgl_settings *settings, const sample *point)
{
    rgl_csv_add_text(csv, which ? "" : game);
    add_setting_cells(csv, which, settings);
    if (which == FIRST_COLUMNS)
        rgl_buffer_printf(csv, ",%" PRIu64, point->iteration);
    for (size_t i = which ? FIRST_METRICS : 0; i < (which ? METRICS : FIRST_METRICS); i++)
        rgl_buffer_printf(csv, ",%s",
                          isfinite(point->figure[i]) ? rgl_exact(point->figure[i]).text : "");
}

/* The letter keeps a spreadsheet from taking it for a number. */
void add_origin_cells(rgl_buffer *csv, uint64_t identity, bool biased)
{
    rgl_buffer_printf(csv, ",g%016" PRIx64 ",%d", identity, biased);
}

uint64_t parse_game_id(const char *cell)
{
    return *cell == 'g' ? strtoull(cell + 1, NULL, 16) : 0;
}

const char *milli_unit(bool poker)
{
    return poker ? "mbb/hand" : "milli-utils";
}

double milli_scale(double big_blind)
{
    return big_blind > 0 ? 1000 / big_blind : 1000;
}
