// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "chart/chart.h"

#include "chart/canvas.h"

#include <math.h>
#include <stdlib.h>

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
    return (uint8_t)(1 + style % COLOURS);
}

bool is_drawable(const chart *plot, point p)
{
    return (!plot->log_x || p.x > 0) && (!plot->log_y || p.y > 1e-300) && fabs(p.y) < 1e300;
}

static axis fit_axis(bool log, double least, double most)
{
    if (log) {
        const double low = floor(log10(least) + 1e-9),
                     high = fmax(ceil(log10(most) - 1e-9), low + 1);
        return (axis){true, low, high, (int)(high - low)};
    }
    if (most - least <= 1e-9 * fabs(most) + 1e-300) {
        const double margin = fabs(most) > 1e-300 ? fabs(most) / 2 : 1;
        least -= margin;
        most += margin;
    }
    const double rough = (most - least) / 5, decade = pow(10, floor(log10(rough)));
    const double step = decade * (rough <= decade       ? 1
                                  : rough <= 2 * decade ? 2
                                  : rough <= 5 * decade ? 5
                                                        : 10);
    const double low = floor(least / step + 1e-9), high = ceil(most / step - 1e-9);
    return (axis){false, low * step, high * step, (int)(high - low)};
}

bool fit_axes(const chart *plot, axis *x, axis *y)
{
    point least = {HUGE_VAL, HUGE_VAL}, most = {-HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < plot->series.count; i++) {
        const series *line = &plot->series.items[i];
        for (size_t k = 0; k < line->points.count; k++) {
            const point p = line->points.items[k];
            if (is_drawable(plot, p)) {
                least = (point){fmin(least.x, p.x), fmin(least.y, p.y)};
                most = (point){fmax(most.x, p.x), fmax(most.y, p.y)};
            }
        }
    }
    if (least.x > most.x)
        return false;
    *x = fit_axis(plot->log_x, least.x, most.x);
    *y = plot->unit_y ? (axis){false, 0, 1, 4} : fit_axis(plot->log_y, least.y, most.y);
    return true;
}

double axis_place(const axis *scale, double value)
{
    const double place =
        ((scale->log ? log10(value) : value) - scale->low) / (scale->high - scale->low);
    return fmin(fmax(place, 0), 1);
}

double axis_tick(const axis *scale, int tick)
{
    const double step = (scale->high - scale->low) / scale->intervals;
    const double value = step * (round(scale->low / step) + tick);
    return scale->log ? pow(10, value) : value;
}

int tick_stride(const axis *scale, int most)
{
    return most < 1 ? scale->intervals : (scale->intervals + most - 1) / most;
}
