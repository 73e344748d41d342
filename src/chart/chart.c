// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "chart/chart.h"

#include "chart/canvas.h"
#include "chart/glyphs.h"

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

void add_seed_range(series *line, seed_range added)
{
    if (!line || !(added.low < added.high) || !isfinite(added.x + added.low + added.high) ||
        !RGL_PUSH(line->band, added))
        return;
    for (size_t i = line->band.count - 1; i > 0 && line->band.items[i - 1].x > added.x; i--) {
        line->band.items[i] = line->band.items[i - 1];
        line->band.items[i - 1] = added;
    }
}

bool has_bands(const chart *plot)
{
    for (size_t i = 0; i < plot->series.count; i++) {
        if (plot->series.items[i].band.count)
            return true;
    }
    return false;
}

typedef RGL_ARRAY(const series *) series_list;

static const series *find_twin(const series_list *styled, const series *line)
{
    for (size_t i = 0; i < styled->count; i++) {
        const series *other = styled->items[i];
        if ((line->subject && line->subject == other->subject) ||
            strcmp(rgl_buffer_text(&other->label), rgl_buffer_text(&line->label)) == 0)
            return other;
    }
    return NULL;
}

/* The first whose colour no label has, and whose marker no line of this chart has. Where colours
 * or markers run out, it is the first that no label has. */
static size_t free_style(const series_list *styled, const chart *plot)
{
    size_t fallback = SIZE_MAX;
    for (size_t style = 0; style < 2 * (size_t)COLOURS || fallback == SIZE_MAX; style++) {
        bool is_taken = false, is_alike = false;
        for (size_t i = 0; i < styled->count; i++) {
            is_taken |= styled->items[i]->style == style;
            is_alike |= styled->count < COLOURS &&
                        style_colour(styled->items[i]->style) == style_colour(style);
        }
        for (size_t i = 0; i < plot->series.count; i++) {
            const series *known = find_twin(styled, &plot->series.items[i]);
            is_alike |= known && style_marker(known->style) == style_marker(style);
        }
        if (!is_taken && !is_alike)
            return style;
        fallback = !is_taken && fallback == SIZE_MAX ? style : fallback;
    }
    return fallback;
}

/* A series without a label has the dots of the line before it. */
static void restyle(chart *plot, series_list *styled)
{
    for (size_t i = 0; i < plot->series.count; i++) {
        series *line = &plot->series.items[i];
        const series *known = line->label.length ? find_twin(styled, line) : i ? line - 1 : line;
        if (!plot->keeps_styles)
            line->style = known ? known->style : free_style(styled, plot);
        if (!known && !RGL_PUSH(*styled, line))
            return;
    }
}

void unify_styles(chart_list *charts)
{
    enum { KEPT, SHOWN, HIDDEN, TURNS };
    series_list styled = {0};
    for (int turn = 0; turn < TURNS; turn++) {
        for (size_t i = 0; i < charts->count; i++) {
            chart *plot = &charts->items[i];
            if (turn == HIDDEN && plot->hidden) /* each is exported alone */
                styled.count = 0;
            if (turn == (plot->keeps_styles ? KEPT : plot->hidden ? HIDDEN : SHOWN))
                restyle(plot, &styled);
        }
    }
    free(styled.items);
}

heading heading_of(const char *label)
{
    heading made = {.label = ""};
    size_t length = rgl_min_size(strlen(label), sizeof made.label - 1);
    while (length && (label[length] & 0xC0) == 0x80)
        length--;
    memcpy(made.label, label, outside_number(label, length));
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
            free(plot->series.items[k].band.items);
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
