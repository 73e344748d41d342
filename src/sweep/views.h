// SPDX-License-Identifier: GPL-3.0-or-later
// Charts of whatever a sweep varied, and what can be said about its best settings.
#ifndef REGRETLAB_SWEEP_VIEWS_H
#define REGRETLAB_SWEEP_VIEWS_H

#include "chart/chart.h"
#include "sweep/results.h"

/* A quantity is a metric, METRICS for the iteration, or SETTING plus a row of the settings table.
 */
enum { SETTING = METRICS + 1, NO_QUANTITY = SETTING + RGL_SETTINGS };

typedef struct view_choice {
    size_t x, y, by;
} view_choice;

bool find_quantity(const char *name, size_t *quantity, rgl_error *error);
/* Where the choice is NO_QUANTITY it picks from what varied. */
void add_views(const results *all, size_t game, view_choice choice, chart_list *charts);
/* Whether the best is within seed noise of others, or at the edge of a range. May be empty. */
rgl_phrase judge_best(const results *all, size_t game);

#endif
