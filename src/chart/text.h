// SPDX-License-Identifier: GPL-3.0-or-later
// Charts in character cells.
#ifndef REGRETLAB_CHART_TEXT_H
#define REGRETLAB_CHART_TEXT_H

#include "chart/canvas.h"
#include "chart/chart.h"

/* Side by side, in as many rows as the width needs. */
void draw_charts(canvas *sheet, area box, const chart *charts, size_t count);
size_t charts_per_row(int width, size_t count);
/* The rows of cells that the legend of the wordiest chart would like. */
int legend_height(const chart *charts, size_t count, int width, bool ascii);

#endif
