// SPDX-License-Identifier: GPL-3.0-or-later
// Charts as data, which text.c draws in cells and svg.c as a picture.
#ifndef REGRETLAB_CHART_CHART_H
#define REGRETLAB_CHART_CHART_H

#include "base/buffer.h"
#include "base/memory.h"

#include <stdint.h>

typedef struct point {
    double x, y;
} point;

typedef struct series {
    rgl_buffer label; /* empty to stay out of the legend */
    size_t style;     /* picks its marker and its colour */
    bool scattered;   /* dots without a line */
    RGL_ARRAY(point) points;
} series;

typedef struct chart {
    const char *name; /* one word, by which a command can pick it */
    rgl_buffer title, y_label;
    const char *x_label, *when_empty;
    bool log_x, log_y;
    bool milli;         /* y is in thousandths of a payoff */
    bool unit_y;        /* from 0 to 1 whatever the data */
    bool quotes_last_y; /* in the legend */
    RGL_ARRAY(series) series;
} chart;

typedef RGL_ARRAY(chart) chart_list;

/* The pointers last until the next addition. If memory runs out they are NULL, which the other
 * functions here accept. */
chart *add_chart(chart_list *charts, chart settings, const char *title, const char *y_label);
series *add_series(chart *plot, size_t style, const char *label);
void add_point(series *line, double x, double y);
void free_charts(chart_list *charts);

char style_marker(size_t style);
uint8_t style_colour(size_t style);

/* Ticks are evenly spaced from `low` to `high`, which on a log axis are powers of ten. */
typedef struct axis {
    bool log;
    double low, high;
    int intervals;
} axis;

/* False if the chart has no point that its axes can show. */
bool fit_axes(const chart *plot, axis *x, axis *y);
bool is_drawable(const chart *plot, point p);
/* From 0 to 1. */
double axis_place(const axis *scale, double value);
double axis_tick(const axis *scale, int tick);
/* Every how many ticks to label, so that at most `most` intervals show. */
int tick_stride(const axis *scale, int most);

#endif
