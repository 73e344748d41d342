// SPDX-License-Identifier: GPL-3.0-or-later
// Axes that fit a chart's data, with round numbers for their ticks.
#ifndef REGRETLAB_CHART_AXIS_H
#define REGRETLAB_CHART_AXIS_H

#include "base/number.h"
#include "chart/chart.h"

enum { MOST_TICKS = 32 };

typedef struct axis {
    bool log;
    double low, high;
    size_t count;
    double ticks[MOST_TICKS];
} axis;

/* False if the chart has no point that its axes can show. */
bool fit_axes(const chart *plot, axis *x, axis *y);
bool has_content(const chart *plot);
bool is_drawable(const chart *plot, point p);
/* From 0 to 1. */
double axis_place(const axis *scale, double value);
rgl_numeral x_tick_label(const chart *plot, double tick);

#endif
