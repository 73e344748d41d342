// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/curve.h"

#include "base/csv.h"
#include "learn/settings.h"
#include "learn/view.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

rgl_words metric_names(const char *room[METRICS])
{
    for (size_t m = 0; m < METRICS; m++)
        room[m] = rgl_figures[m]->name;
    return (rgl_words){room, METRICS, sizeof *room};
}

rgl_phrase newer_metrics(void)
{
    rgl_phrase names = {""};
    for (size_t m = OLDER_METRICS; m < METRICS; m++)
        rgl_phrase_join(&names, " ", rgl_figures[m]->name);
    return names;
}

const char *metric_title(metric shown, bool by_gradient)
{
    if (by_gradient && shown == ESTIMATE_ERROR)
        return "gap to regrets, rate included";
    if (by_gradient && shown == CUMULATIVE_ERROR)
        return "cumulative gap, rate included";
    if (by_gradient && shown == HOLDOUT_ERROR)
        return "holdout gap, rate included";
    return rgl_figures[shown]->title;
}

double sample_figure(const sample *point, size_t which)
{
    return which == METRICS ? (double)point->iteration : point->figure[which];
}

sample take_sample(rgl_solver *solver, double seconds)
{
    sample point = {.iteration = rgl_solver_iteration(solver)};
    rgl_solver_figures(solver, seconds, point.figure);
    return point;
}

uint64_t next_fine_iteration(uint64_t iteration)
{
    uint64_t step = 1;
    while (iteration / step >= 200)
        step *= 2;
    return (iteration / step + 1) * step;
}

/* Where each set of columns starts, and the end. */
static const size_t first_setting[] = {0, RGL_FIRST_SETTINGS, RGL_OLDER_SETTINGS, RGL_SETTINGS},
                    first_metric[] = {0, FIRST_METRICS, OLDER_METRICS, METRICS};

void add_setting_cells(rgl_buffer *csv, column_set which, const rgl_settings *settings)
{
    const rgl_settings resolved = settings ? rgl_settings_resolved(settings) : (rgl_settings){0};
    for (size_t i = first_setting[which]; i < first_setting[which + 1]; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        const char *formula = rgl_typed_text(setting, &resolved);
        rgl_buffer_add(csv, ",");
        if (settings && setting->kind == RGL_FORMULA && strchr(settings->features, ','))
            formula = settings->features;
        if (*formula)
            rgl_csv_add_text(csv, formula);
        else
            rgl_buffer_add(csv,
                           settings ? rgl_setting_text(setting, &resolved).text : setting->name);
    }
}

void add_curve_header(rgl_buffer *csv, column_set which)
{
    rgl_buffer_add(csv, which ? "" : "game");
    add_setting_cells(csv, which, NULL);
    rgl_buffer_add(csv, which ? "" : ",iteration");
    for (size_t i = first_metric[which]; i < first_metric[which + 1]; i++)
        rgl_buffer_printf(csv, ",%s", rgl_figures[i]->name);
}

void add_curve_row(rgl_buffer *csv, column_set which, const char *game,
                   const rgl_settings *settings, const sample *point)
{
    rgl_csv_add_text(csv, which ? "" : game);
    add_setting_cells(csv, which, settings);
    if (which == FIRST_COLUMNS)
        rgl_buffer_printf(csv, ",%" PRIu64, point->iteration);
    for (size_t i = first_metric[which]; i < first_metric[which + 1]; i++)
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
