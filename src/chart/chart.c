// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "chart/chart.h"

#include "chart/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

chart *add_chart(chart_list *charts, chart settings, const char *title, const char *y_label)
{
    if (!RGL_PUSH(*charts, settings))
        return NULL;
    chart *added = &charts->items[charts->count - 1];
    rgl_buffer_add(&added->title, title);
    rgl_buffer_add(&added->y_label, y_label);
    return added;
}

series *add_series(chart *plot, size_t style, const char *label)
{
    if (!plot || !RGL_PUSH(plot->series, (series){.style = style}))
        return NULL;
    series *added = &plot->series.items[plot->series.count - 1];
    rgl_buffer_add(&added->label, label);
    return added;
}

void add_point(series *line, double x, double y)
{
    if (line && isfinite(y) && RGL_RESERVE(line->points, line->points.count + 1))
        line->points.items[line->points.count++] = (point){x, y};
}

heading heading_of(const char *label)
{
    heading made = {.label = ""};
    size_t length = rgl_min_size(strlen(label), sizeof made.label - 1);
    while (length && (label[length] & 0xC0) == 0x80)
        length--;
    memcpy(made.label, label, length);
    return made;
}

void free_mosaic(mosaic *tiles)
{
    free(tiles->rows.items);
    free(tiles->columns.items);
    free(tiles->shares.items);
    free(tiles->tiles.items);
}

void free_charts(chart_list *charts)
{
    for (size_t i = 0; i < charts->count; i++) {
        chart *plot = &charts->items[i];
        for (size_t k = 0; k < plot->series.count; k++) {
            rgl_buffer_free(&plot->series.items[k].label);
            free(plot->series.items[k].points.items);
        }
        free(plot->series.items);
        rgl_buffer_free(&plot->title);
        rgl_buffer_free(&plot->caption);
        free(plot->marks.items);
        free_mosaic(&plot->tiles);
        rgl_buffer_free(&plot->y_label);
    }
    free(charts->items);
    *charts = (chart_list){0};
}

char style_marker(size_t style)
{
    static const char markers[] = "*ox#@%&=$~^";
    return markers[style % (sizeof markers - 1)];
}

uint8_t style_colour(size_t style)
{
    return style == OUTLINE ? DIMMED : (uint8_t)(1 + style % COLOURS);
}
