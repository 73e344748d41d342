// SPDX-License-Identifier: GPL-3.0-or-later
// The workspace's runs as charts.
#ifndef REGRETLAB_LAB_PLOTS_H
#define REGRETLAB_LAB_PLOTS_H

#include "chart/chart.h"
#include "lab/workspace.h"

const char *plot_name(size_t plot);
/* The latest runs on the loaded game, and always the current one. */
size_t charted_runs(const workspace *lab, run *chosen[MOST_CHARTED_RUNS]);
/* What the run must record for the charts. */
focus focus_for(const workspace *lab, const run *one);
/* Names the game, the run and its iteration. */
void caption_run(const workspace *lab, chart *plot);
/* For people, a chart that can only be empty gives way to a more useful one. */
void workspace_charts(const workspace *lab, bool for_people, chart_list *charts);

#endif
