// SPDX-License-Identifier: GPL-3.0-or-later
// One game's results, by the settings that varied, and what can be said about the best.
#ifndef REGRETLAB_SWEEP_SURVEY_H
#define REGRETLAB_SWEEP_SURVEY_H

#include "chart/chart.h"
#include "lab/label.h"
#include "sweep/results.h"

/* A quantity is a metric, METRICS for the iteration, or SETTING plus a row of the settings. */
enum { SETTING = METRICS + 1, NO_QUANTITY = SETTING + RGL_SETTINGS };

bool find_quantity(const char *name, size_t *quantity, rgl_error *error);
const char *name_of(size_t quantity);
/* NULL and 0 for a quantity that is no setting. */
const rgl_setting *setting_of(size_t quantity);
setting_mask bit_of(size_t quantity);
bool applies(size_t quantity, const result_group *group);

typedef RGL_ARRAY(const result_group *) group_list;

typedef struct survey {
    const results *all;
    size_t game;
    group_list groups; /* best first */
    setting_mask varied;
    chart_list *charts;
} survey;

/* The items of each list are for the caller to free. */
survey survey_of(const results *all, size_t game);
/* One group for each value of a setting, in rising order. */
group_list values_of(const group_list *groups, size_t quantity);
size_t place_of(const group_list *values, size_t quantity, const result_group *group);
/* Whether a setting is a number in them all, and never a word or a formula. */
bool has_only_numbers(const group_list *groups, size_t quantity);

/* Whether the best is within seed noise of others, or at the edge of a range. May be empty. */
rgl_phrase judge_best(const results *all, size_t game);

#endif
