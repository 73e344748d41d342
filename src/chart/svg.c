// SPDX-License-Identifier: GPL-3.0-or-later
// Charts as SVG, each panel in the shape of a slide.
#include "config.h"

#include "chart/svg.h"

#include "base/text.h"
#include "chart/canvas.h"
#include "chart/chart.h"
#include "chart/glyphs.h"

#include <math.h>
#include <string.h>

enum {
    PANEL_WIDTH = 960,
    PANEL_HEIGHT = 540,
    FIELD_LEFT = 95,
    FIELD_TOP = 60,
    FIELD_HEIGHT = 400,
    LEGEND_STEP = 28
};

typedef struct panel {
    rgl_buffer *svg;
    const chart *plot;
    axis x, y;
    double field_width;
} panel;

static void add_text(rgl_buffer *svg, double x, double y, const char *attributes, const char *text)
{
    rgl_buffer_printf(svg, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    while (*text) {
        const uint32_t character = rgl_utf8_next(&text);
        if (character < 0x80 && strchr("<>&\"'", (int)character))
            rgl_buffer_printf(svg, "&#%u;", character);
        else
            rgl_utf8_append(svg, rgl_is_control(character) ? ' ' : character);
    }
    rgl_buffer_add(svg, "</text>\n");
}

static void add_marker(rgl_buffer *svg, size_t style, point at)
{
    static const char *const shapes[] = {
        "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
        "m-5-5h10v10h-10z",
        "m0-6l6 11h-12z",
        "m0-7l6 7l-6 7l-6-7z",
        "m0 6l6-11h-12z",
    };
    const char *ink = palette[style_colour(style)].rgb;
    rgl_buffer_printf(svg,
                      "<path d=\"M%.1f %.1f%s\" stroke=\"%s\" stroke-width=\"1.5\" fill=\"%s\"/>\n",
                      at.x, at.y, shapes[style % RGL_COUNT(shapes)], ink,
                      style / RGL_COUNT(shapes) % 2 ? "white" : ink);
}

static point place(const panel *sheet, point p)
{
    return (point){FIELD_LEFT + axis_place(&sheet->x, p.x) * sheet->field_width,
                   FIELD_TOP + (1 - axis_place(&sheet->y, p.y)) * FIELD_HEIGHT};
}

static void add_axes(const panel *sheet)
{
    rgl_buffer *svg = sheet->svg;
    for (int tick = 0; tick <= sheet->x.intervals; tick += tick_stride(&sheet->x, 8)) {
        const double value = axis_tick(&sheet->x, tick), x = place(sheet, (point){value, 1}).x;
        rgl_buffer_printf(svg, "<path d=\"M%.1f %dv%d\" stroke=\"#ddd\"/>\n", x, FIELD_TOP,
                          FIELD_HEIGHT);
        add_text(svg, x, FIELD_TOP + FIELD_HEIGHT + 26, "text-anchor=\"middle\"",
                 abbreviated(value).text);
    }
    for (int tick = 0; tick <= sheet->y.intervals; tick += tick_stride(&sheet->y, 10)) {
        const double value = axis_tick(&sheet->y, tick), y = place(sheet, (point){1, value}).y;
        rgl_buffer_printf(svg, "<path d=\"M%d %.1fh%.0f\" stroke=\"#ddd\"/>\n", FIELD_LEFT, y,
                          sheet->field_width);
        add_text(svg, FIELD_LEFT - 8, y + 6, "text-anchor=\"end\"", abbreviated(value).text);
    }
    rgl_buffer_printf(svg, "<path d=\"M%d %dv%dh%.0f\" stroke=\"black\" fill=\"none\"/>\n",
                      FIELD_LEFT, FIELD_TOP, FIELD_HEIGHT, sheet->field_width);
    add_text(svg, FIELD_LEFT + sheet->field_width / 2, PANEL_HEIGHT - 22, "text-anchor=\"middle\"",
             sheet->plot->x_label);
    add_text(svg, -FIELD_TOP - FIELD_HEIGHT / 2.0, 28,
             "text-anchor=\"middle\" transform=\"rotate(-90)\"",
             rgl_buffer_text(&sheet->plot->y_label));
}

static void add_line(const panel *sheet, const series *line)
{
    rgl_buffer_printf(sheet->svg,
                      "<path fill=\"none\" stroke=\"%s\" stroke-linejoin=\"round\" "
                      "stroke-linecap=\"round\" %s d=\"",
                      palette[style_colour(line->style)].rgb,
                      line->scattered ? "stroke-width=\"6\" opacity=\"0.4\""
                                      : "stroke-width=\"2.5\"");
    bool joined = false;
    for (size_t i = 0; i < line->points.count; i++) {
        const bool drawable = is_drawable(sheet->plot, line->points.items[i]);
        const point at = place(sheet, line->points.items[i]);
        if (drawable)
            rgl_buffer_printf(sheet->svg, joined ? "L%.1f %.1f" : "M%.1f %.1fh0", at.x, at.y);
        joined = drawable && !line->scattered;
    }
    rgl_buffer_add(sheet->svg, "\"/>\n");

    const double gap = 90;
    double due = line->points.count > 12 ? FIELD_LEFT + fmod(23.0 * (double)line->style, gap) : 0;
    for (size_t i = 0; !line->scattered && i < line->points.count; i++) {
        const point at = place(sheet, line->points.items[i]);
        if (is_drawable(sheet->plot, line->points.items[i]) &&
            (at.x >= due || i + 1 == line->points.count)) {
            add_marker(sheet->svg, line->style, at);
            due = line->points.count > 12 ? at.x + gap : 0;
        }
    }
}

static void add_panel(rgl_buffer *svg, const chart *plot)
{
    size_t longest = 0, entries = 0;
    for (size_t i = 0; i < plot->series.count; i++) {
        longest =
            rgl_max_size(longest, text_columns(rgl_buffer_text(&plot->series.items[i].label)));
        entries += plot->series.items[i].label.length > 0;
    }
    const double legend_width = fmin(70 + 9 * (double)longest, PANEL_WIDTH / 2.0);
    const double step = fmin(LEGEND_STEP, FIELD_HEIGHT / ((double)entries + 1));
    panel sheet = {
        .svg = svg, .plot = plot, .field_width = PANEL_WIDTH - FIELD_LEFT - legend_width};
    add_text(svg, FIELD_LEFT, 36, "font-size=\"22\" font-weight=\"bold\"",
             rgl_buffer_text(&plot->title));
    if (!fit_axes(plot, &sheet.x, &sheet.y)) {
        add_text(svg, FIELD_LEFT, PANEL_HEIGHT / 2.0, "",
                 plot->when_empty ? plot->when_empty : "nothing to draw");
        return;
    }
    add_axes(&sheet);
    point key = {PANEL_WIDTH - legend_width + 35, FIELD_TOP + 10};
    for (size_t i = 0; i < plot->series.count; i++) {
        const series *line = &plot->series.items[i];
        add_line(&sheet, line);
        if (line->label.length) {
            add_marker(svg, line->style, key);
            add_text(svg, key.x + 15, key.y + 6, "font-size=\"16\"", line->label.bytes);
            key.y += step;
        }
    }
}

void write_svg(rgl_buffer *svg, const chart *charts, size_t count)
{
    const size_t across = count > 1 ? 2 : 1, width = across * PANEL_WIDTH,
                 height = (count + across - 1) / across * PANEL_HEIGHT;
    rgl_buffer_printf(svg,
                      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" "
                      "viewBox=\"0 0 %zu %zu\" "
                      "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"18\">\n"
                      "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                      width, height, width, height);
    for (size_t i = 0; i < count; i++) {
        rgl_buffer_printf(svg, "<g transform=\"translate(%zu %zu)\">\n", i % across * PANEL_WIDTH,
                          i / across * PANEL_HEIGHT);
        add_panel(svg, &charts[i]);
        rgl_buffer_add(svg, "</g>\n");
    }
    rgl_buffer_add(svg, "</svg>\n");
}
