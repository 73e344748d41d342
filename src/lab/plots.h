// SPDX-License-Identifier: GPL-3.0-or-later
// The workspace's runs as charts.
#ifndef REGRETLAB_LAB_PLOTS_H
#define REGRETLAB_LAB_PLOTS_H

#include "chart/chart.h"
#include "lab/workspace.h"

const char *plot_name(size_t plot);
void workspace_charts(const workspace *lab, chart_list *charts);

#endif
