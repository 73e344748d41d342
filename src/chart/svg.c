// SPDX-License-Identifier: GPL-3.0-or-later
// Charts as SVG, each panel in the shape of a slide.
#include "config.h"

#include "chart/svg.h"

#include "base/text.h"
#include "chart/axis.h"
#include "chart/canvas.h"
#include "chart/chart.h"
#include "chart/glyphs.h"
#include "chart/mosaic.h"

#include <math.h>
#include <string.h>

enum {
    PANEL_WIDTH = 960,
    PANEL_HEIGHT = 540,
    FIELD_LEFT = 95,
    FIELD_TOP = 80,
    FIELD_HEIGHT = 385,
    LEGEND_STEP = 28,
    LEGEND_COLUMNS = 56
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
    for (size_t tick = 0; tick < sheet->x.count; tick++) {
        const double value = sheet->x.ticks[tick], x = place(sheet, (point){value, 1}).x;
        rgl_buffer_printf(svg, "<path d=\"M%.1f %dv%d\" stroke=\"#ddd\"/>\n", x, FIELD_TOP,
                          FIELD_HEIGHT);
        add_text(svg, x, FIELD_TOP + FIELD_HEIGHT + 26,
                 sheet->plot->marks.count > 3 ? "text-anchor=\"middle\" font-size=\"14\""
                                              : "text-anchor=\"middle\"",
                 x_tick_label(sheet->plot, value).text);
    }
    for (size_t tick = 0; tick < sheet->y.count; tick++) {
        const double value = sheet->y.ticks[tick], y = place(sheet, (point){1, value}).y;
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

/* Along the top and back along the bottom. Its outline shows a band of one point too. */
static void add_band(const panel *sheet, const series *line)
{
    const char *ink = palette[style_colour(line->style)].rgb;
    const size_t count = line->band.count;
    if (!count)
        return;
    rgl_buffer_printf(
        sheet->svg,
        "<path class=\"band\" fill=\"%s\" stroke=\"%s\" stroke-width=\"%d\" opacity=\"0.2\" d=\"",
        ink, ink, count > 1 ? 1 : 8);
    bool joined = false;
    for (size_t i = 0; i < 2 * count; i++) {
        const seed_range own = line->band.items[i < count ? i : 2 * count - 1 - i];
        if (!is_drawable(sheet->plot, (point){own.x, own.high}))
            continue;
        const point at =
            place(sheet, (point){own.x, i < count ? own.high : fmax(own.low, sheet->y.low)});
        rgl_buffer_printf(sheet->svg, "%c%.1f %.1f", joined ? 'L' : 'M', at.x, at.y);
        joined = true;
    }
    rgl_buffer_add(sheet->svg, joined ? "z\"/>\n" : "\"/>\n");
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

static void add_triangle(const panel *sheet)
{
    const point left = place(sheet, (point){0, 0}), right = place(sheet, (point){1, 0}),
                top = place(sheet, (point){0.5, 1});
    const heading *names = sheet->plot->marks.items;
    rgl_buffer_printf(sheet->svg,
                      "<path d=\"M%.1f %.1fH%.1fL%.1f %.1fz\" stroke=\"black\" fill=\"none\"/>\n",
                      left.x, left.y, right.x, top.x, top.y);
    add_text(sheet->svg, left.x, left.y + 26, "text-anchor=\"middle\"", names[0].label);
    add_text(sheet->svg, right.x, right.y + 26, "text-anchor=\"middle\"", names[1].label);
    add_text(sheet->svg, top.x + 14, top.y + 10, "", names[2].label);
}

static void add_box(rgl_buffer *svg, point at, point size, const char *ink, double opacity)
{
    rgl_buffer_printf(svg,
                      "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" "
                      "fill-opacity=\"%.2f\"/>\n",
                      at.x, at.y, size.x, size.y, ink, opacity);
}

/* The colours come round again, each time paler. */
static double share_opacity(size_t share)
{
    return 1 / (1 + floor((double)share / COLOURS));
}

static void add_tile(rgl_buffer *svg, const chart *plot, const tile *one, point at, point size)
{
    if (!plot->tiles.shares.count) {
        add_box(svg, at, size, palette[2].rgb, 0.06 + 0.74 * tile_heat(plot, one));
        add_text(
            svg, at.x + size.x / 2, at.y + size.y / 2 + 4,
            rgl_phrase_of("text-anchor=\"middle\" font-size=\"%.0f\"%s",
                          fmin(fmin(18, size.y), size.x / 4),
                          one->marked ? " font-weight=\"bold\" text-decoration=\"underline\"" : "")
                .text,
            rounded(one->value, 3).text);
    }
    for (size_t k = 0; k < plot->tiles.shares.count; k++) {
        if (one->shares[k] > 0)
            add_box(svg, at, (point){size.x * one->shares[k], size.y}, palette[style_colour(k)].rgb,
                    share_opacity(k) * (one->dim ? 0.25 : 1));
        at.x += size.x * one->shares[k];
    }
}

static void add_mosaic(rgl_buffer *svg, const chart *plot)
{
    const mosaic *grid = &plot->tiles;
    size_t longest = 0, widest = 1;
    for (size_t i = 0; i < grid->rows.count; i++)
        longest = rgl_max_size(longest, text_columns(grid->rows.items[i].label));
    for (size_t i = 0; i < grid->columns.count; i++)
        widest = rgl_max_size(widest, text_columns(grid->columns.items[i].label));
    const double left = fmax(FIELD_LEFT, 20 + 9 * (double)longest), top = FIELD_TOP + 55;
    const point step = {(PANEL_WIDTH - 20 - left) / (double)grid->columns.count,
                        fmin(70, (PANEL_HEIGHT - 50 - top) / (double)grid->rows.count)};
    const rgl_phrase small =
        rgl_phrase_of("font-size=\"%.0f\"", fmax(5, fmin(16, 1.7 * step.x / (double)widest)));
    for (size_t i = 0; i < grid->columns.count; i++) {
        const heading *head = &grid->columns.items[i];
        const bool new_band = i == 0 || strcmp(head->band, head[-1].band) != 0;
        const double x = left + step.x * (double)i;
        add_text(svg, x, top - 44, "font-size=\"16\" font-weight=\"bold\"",
                 new_band ? head->band : "");
        add_text(svg, x, top - 25, small.text,
                 new_band || strcmp(head->group, head[-1].group) != 0 ? head->group : "");
        add_text(svg, x, top - 7, small.text, head->label);
    }
    for (size_t i = 0; i < grid->rows.count; i++)
        add_text(svg, left - 8, top + step.y * ((double)i + 0.5) + 4,
                 rgl_phrase_of("text-anchor=\"end\" font-size=\"%.0f\"", fmin(16, step.y)).text,
                 grid->rows.items[i].label);
    for (size_t i = 0; i < grid->tiles.count; i++) {
        const tile *one = &grid->tiles.items[i];
        add_tile(svg, plot, one,
                 (point){left + step.x * (double)one->column, top + step.y * (double)one->row},
                 (point){step.x - fmin(4, step.x / 8), step.y - fmin(4, step.y / 8)});
    }
    const double gap = fmin(120, (PANEL_WIDTH - 280.0) / ((double)grid->shares.count + 1e-9));
    for (size_t k = 0; k < grid->shares.count; k++) {
        add_box(svg, (point){FIELD_LEFT + gap * (double)k, PANEL_HEIGHT - 36}, (point){14, 14},
                palette[style_colour(k)].rgb, share_opacity(k));
        add_text(svg, FIELD_LEFT + gap * (double)k + 18, PANEL_HEIGHT - 23, "font-size=\"15\"",
                 grid->shares.items[k].label);
    }
    add_text(svg, PANEL_WIDTH - 20, PANEL_HEIGHT - 23, "font-size=\"15\" text-anchor=\"end\"",
             grid->shares.count ? "pale: rarely reached" : rgl_buffer_text(&plot->y_label));
    if (*grid->key)
        add_text(svg, FIELD_LEFT, PANEL_HEIGHT - 5, "font-size=\"13\" fill=\"#444\"", grid->key);
}

static void add_panel(rgl_buffer *svg, const chart *plot)
{
    size_t longest = 0, entries = 0;
    for (size_t i = 0; i < plot->series.count; i++) {
        longest =
            rgl_max_size(longest, text_columns(rgl_buffer_text(&plot->series.items[i].label)));
        entries += plot->series.items[i].label.length > 0;
    }
    longest = rgl_min_size(longest, LEGEND_COLUMNS);
    const double legend_width = fmin(70 + 9 * (double)longest, PANEL_WIDTH / 2.0);
    const double step = fmin(LEGEND_STEP, FIELD_HEIGHT / ((double)entries + 1));
    panel sheet = {
        .svg = svg, .plot = plot, .field_width = PANEL_WIDTH - FIELD_LEFT - legend_width};
    add_text(svg, FIELD_LEFT, 36, "font-size=\"22\" font-weight=\"bold\"",
             rgl_buffer_text(&plot->title));
    add_text(svg, FIELD_LEFT, 60, "font-size=\"16\" fill=\"#444\"",
             rgl_buffer_text(&plot->caption));
    if (plot->tiles.tiles.count) {
        add_mosaic(svg, plot);
        return;
    }
    if (!fit_axes(plot, &sheet.x, &sheet.y)) {
        add_text(svg, FIELD_LEFT, PANEL_HEIGHT / 2.0, "",
                 plot->when_empty ? plot->when_empty : "nothing to draw");
        return;
    }
    if (plot->unit_x)
        sheet.field_width = fmin(sheet.field_width, FIELD_HEIGHT * (plot->triangle ? 1.155 : 1));
    if (plot->triangle)
        add_triangle(&sheet);
    else
        add_axes(&sheet);
    for (size_t i = 0; i < plot->series.count; i++)
        add_band(&sheet, &plot->series.items[i]);
    if (has_bands(plot))
        add_text(svg, PANEL_WIDTH - 20, PANEL_HEIGHT - 22,
                 "font-size=\"15\" fill=\"#444\" text-anchor=\"end\"",
                 "shaded: from the lowest seed to the highest");
    point key = {PANEL_WIDTH - legend_width + 35, FIELD_TOP + 10};
    for (size_t i = 0; i < plot->series.count; i++) {
        const series *line = &plot->series.items[i];
        add_line(&sheet, line);
        if (line->label.length) {
            add_marker(svg, line->style, key);
            const double size = fmin(16, 16 * (legend_width - 55) / (8.5 * (double)longest));
            for (const char *rest = line->label.bytes; *rest;) {
                const size_t fits = bytes_that_fit(rest, LEGEND_COLUMNS, true),
                             length =
                                 outside_number(rest, fits) ? outside_number(rest, fits) : fits;
                add_text(svg, key.x + 15, key.y + 6, rgl_phrase_of("font-size=\"%.0f\"", size).text,
                         rgl_phrase_of("%.*s", (int)length, rest).text);
                rest += length + strspn(rest + length, " ");
                key.y += *rest ? size + 2 : 0;
            }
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
