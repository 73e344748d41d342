// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "chart/axis.h"

#include "chart/glyphs.h"

#include <math.h>
#include <stdio.h>

static bool is_within(const chart *plot, size_t which, double value)
{
    return plot->from[which] == plot->to[which] ||
           (value >= plot->from[which] && value <= plot->to[which]);
}

bool is_drawable(const chart *plot, point p)
{
    return (!plot->log_x || p.x > 1e-300) && (!plot->log_y || p.y > 1e-300) && fabs(p.x) < 1e300 &&
           fabs(p.y) < 1e300 && is_within(plot, 0, p.x) && is_within(plot, 1, p.y);
}

/* Evenly spaced ticks. Unless the range is `fixed`, it widens to the nearest ones. */
static axis even_axis(bool log, double least, double most, bool fixed)
{
    if (most - least <= 1e-9 * fabs(most) + 1e-300) {
        const double margin = fabs(most) > 1e-300 ? fabs(most) / 4 : 1;
        least -= margin;
        most += margin;
    }
    const double rough = (most - least) / 6, decade = pow(10, floor(log10(rough)));
    const double step = decade * (rough <= decade       ? 1
                                  : rough <= 2 * decade ? 2
                                  : rough <= 5 * decade ? 5
                                                        : 10);
    const double first = fixed ? ceil(least / step - 1e-9) : floor(least / step + 1e-9),
                 last = fixed ? floor(most / step + 1e-9) : ceil(most / step - 1e-9);
    axis scale = {log, fixed ? least : first * step, fixed ? most : last * step, .count = 0};
    for (; scale.count < MOST_TICKS && first + (double)scale.count <= last; scale.count++)
        scale.ticks[scale.count] = (first + (double)scale.count) * step;
    return scale;
}

/* Ticks at powers of ten, and at 2 and 5 times those when there are few. It ends at the data. */
static axis log_axis(double least, double most, bool fixed)
{
    if (most < 4 * least)
        return even_axis(true, least, most, fixed);
    static const double marks[] = {1, 2, 5};
    const int bottom = (int)floor(log10(least) + 1e-9), top = (int)ceil(log10(most) - 1e-9),
              stride = 1 + (top - bottom) / 10;
    axis scale = {true, least, most, .count = 0};
    for (int power = bottom; power <= top; power++) {
        for (size_t k = 0; k < (most < 300 * least ? RGL_COUNT(marks) : power % stride == 0); k++) {
            const double tick = marks[k] * pow(10, power);
            const double slack = fixed ? 1 + 1e-9 : 1.3;
            if (tick * slack < least || tick > most * slack || scale.count == MOST_TICKS)
                continue;
            scale.ticks[scale.count++] = tick;
            scale.low = fmin(scale.low, tick);
            scale.high = fmax(scale.high, tick);
        }
    }
    return scale;
}

static axis fit_axis(const chart *plot, size_t which, double least, double most)
{
    const bool fixed = plot->from[which] < plot->to[which], log = which ? plot->log_y : plot->log_x;
    if (fixed) {
        least = log && plot->from[which] <= 0 ? least : plot->from[which];
        most = plot->to[which];
    } else if (which ? plot->unit_y : plot->unit_x) {
        return (axis){false, 0, 1, 5, {0, 0.25, 0.5, 0.75, 1}};
    }
    /* A run's first iterations would otherwise be spread over fractions. */
    if (log && !which && !fixed)
        most = fmax(most, 10 * least);
    return log ? log_axis(least, most, fixed) : even_axis(false, least, most, fixed);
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
        for (size_t k = 0; k < line->band.count; k++) {
            const seed_range at = line->band.items[k];
            if (is_drawable(plot, (point){at.x, at.low}) &&
                is_drawable(plot, (point){at.x, at.high})) {
                least.y = fmin(least.y, at.low);
                most.y = fmax(most.y, at.high);
            }
        }
    }
    if (least.x > most.x)
        return false;
    *x = fit_axis(plot, 0, least.x, most.x);
    *y = fit_axis(plot, 1, least.y, most.y);
    if (plot->marks.count && !plot->triangle) {
        *x = (axis){false, -0.5, (double)plot->marks.count - 0.5,
                    .count = rgl_min_size(plot->marks.count, MOST_TICKS)};
        for (size_t i = 0; i < x->count; i++)
            x->ticks[i] = (double)i;
    }
    return true;
}

bool has_content(const chart *plot)
{
    return plot->tiles.tiles.count || fit_axes(plot, &(axis){0}, &(axis){0});
}

double axis_place(const axis *scale, double value)
{
    const double place = scale->log
                             ? (log(value) - log(scale->low)) / (log(scale->high) - log(scale->low))
                             : (value - scale->low) / (scale->high - scale->low);
    return fmin(fmax(place, 0), 1);
}

rgl_numeral x_tick_label(const chart *plot, double tick)
{
    rgl_numeral label = abbreviated(tick);
    if (plot->marks.count)
        snprintf(label.text, sizeof label.text, "%s", plot->marks.items[(size_t)tick].label);
    return label;
}
