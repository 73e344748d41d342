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

/* From the lowest seed to the highest. */
typedef struct seed_range {
    double x, low, high;
} seed_range;

typedef struct series {
    rgl_buffer label;    /* empty to stay out of the legend */
    size_t style;        /* picks its marker and its colour */
    bool scattered;      /* dots without a line */
    const void *subject; /* NULL, or what it shows, which other charts may label otherwise */
    bool is_behind;      /* its last point is not of the present */
    RGL_ARRAY(point) points;
    RGL_ARRAY(seed_range) band; /* in order of x */
} series;

enum { MOST_SHARES = 24, TILE_TEXT = 40 };

/* A stacked bar, or with no shares a number on a scale of heat. */
typedef struct tile {
    size_t row, column;
    double shares[MOST_SHARES];
    double value;
    bool dim, marked;
    size_t source; /* for whoever made it */
} tile;

/* A column's group stands above its own label. Bands are never side by side if room is short. */
typedef struct heading {
    char label[TILE_TEXT], group[TILE_TEXT], band[8];
} heading;

typedef RGL_ARRAY(heading) heading_list;

typedef struct mosaic {
    heading_list rows, columns, shares;
    RGL_ARRAY(tile) tiles;
    char key[200]; /* how to read its headings */
} mosaic;

typedef struct chart {
    const char *name; /* one word, by which a command can pick it */
    rgl_buffer title, y_label;
    rgl_buffer caption; /* the game, and the settings that all of it shares */
    const char *x_label, *when_empty;
    bool log_x, log_y;
    bool keeps_styles; /* in unify_styles() */
    bool hidden;       /* unless it is asked for by name */
    bool unit_x;
    double scale_x, scale_y; /* by which figures were multiplied to be drawn; 0 if they were not */
    double from[2], to[2];   /* of x and y; equal to fit the data */
    heading_list marks;      /* names for x = 0, 1, 2; or with `triangle`, for its corners */
    bool triangle;
    mosaic tiles;       /* in place of any series */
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
/* An empty range is left out. */
void add_seed_range(series *line, seed_range added);
bool has_bands(const chart *plot);
/* Restyles the lines so that in all these charts a label has one style, and a style one label. */
void unify_styles(chart_list *charts);
heading heading_of(const char *label);
void free_mosaic(mosaic *tiles);
void free_charts(chart_list *charts);

#define OUTLINE SIZE_MAX /* the style of what is not data */
char style_marker(size_t style);
uint8_t style_colour(size_t style);

#endif
