// SPDX-License-Identifier: GPL-3.0-or-later
// Charts in character cells: lines of braille dots with markers along them, or markers alone.
#include "config.h"

#include "chart/text.h"

#include "base/text.h"
#include "chart/axis.h"
#include "chart/chart.h"
#include "chart/glyphs.h"
#include "chart/mosaic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BRAILLE = 0x2800,
    SHADE = 0x2591,
    ASCII_SHADE = ':',
    DOTS_ACROSS = 2,
    DOTS_DOWN = 4,
    NARROWEST = 38,
    MARKER_GAP = 7,
    LEGEND_GAP = 3
};

typedef struct plotter {
    canvas *sheet;
    const chart *plot;
    area field;
    axis x, y;
} plotter;

typedef struct dot {
    int x, y;
} dot;

static dot place(const plotter *pen, point p)
{
    return (dot){(int)lround(axis_place(&pen->x, p.x) * (pen->field.width * DOTS_ACROSS - 1)),
                 (int)lround((1 - axis_place(&pen->y, p.y)) * (pen->field.height * DOTS_DOWN - 1))};
}

static cell *cell_of(const plotter *pen, dot at)
{
    return canvas_cell(pen->sheet, pen->field.left + at.x / DOTS_ACROSS,
                       pen->field.top + at.y / DOTS_DOWN);
}

static void draw_dot(const plotter *pen, const series *line, dot at, bool as_marker)
{
    static const uint8_t bits[DOTS_DOWN][DOTS_ACROSS] = {
        {0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    cell *target = cell_of(pen, at);
    if (!target)
        return;
    if (target->character == SHADE || target->character == ASCII_SHADE)
        target->character = ' ';
    if (as_marker || pen->sheet->ascii) {
        if (!line->scattered || target->character == ' ')
            *target = (cell){line->scattered ? '.' : (uint32_t)style_marker(line->style),
                             style_colour(line->style)};
    } else if (target->character == ' ' || target->character >= BRAILLE) {
        const uint32_t before = target->character == ' ' ? BRAILLE : target->character;
        *target =
            (cell){before | bits[at.y % DOTS_DOWN][at.x % DOTS_ACROSS], style_colour(line->style)};
    }
}

/* Each style has its own columns for markers, so that lines that overlap still show them all. */
static void draw_segment(const plotter *pen, const series *line, dot from, dot to,
                         int *marked_column)
{
    const int steps =
        abs(to.x - from.x) > abs(to.y - from.y) ? abs(to.x - from.x) : abs(to.y - from.y);
    for (int step = 0; step <= steps; step++) {
        const double along = steps ? (double)step / steps : 0;
        const dot at = {from.x + (int)lround(along * (to.x - from.x)),
                        from.y + (int)lround(along * (to.y - from.y))};
        const int column = at.x / DOTS_ACROSS;
        const bool marks = !line->scattered && column != *marked_column &&
                           (size_t)column % MARKER_GAP == (3 * line->style + 2) % MARKER_GAP;
        draw_dot(pen, line, at, marks);
        if (marks)
            *marked_column = column;
    }
}

static void draw_series(const plotter *pen, const series *line)
{
    dot last = {-1, -1};
    int marked_column = -1;
    bool joined = false;
    for (size_t i = 0; i < line->points.count; i++) {
        const bool drawable = is_drawable(pen->plot, line->points.items[i]);
        if (drawable) {
            const dot next = place(pen, line->points.items[i]);
            draw_segment(pen, line, joined ? last : next, next, &marked_column);
            last = next;
        }
        joined = drawable && !line->scattered;
    }
    if (last.x >= 0 && !line->scattered)
        draw_dot(pen, line, last, true);
}

/* It goes beneath the lines, so it is drawn first. */
static void draw_band(const plotter *pen, const series *line)
{
    for (size_t i = 0; i < line->band.count; i++) {
        const seed_range from = line->band.items[i - (i > 0)], to = line->band.items[i];
        if (!is_drawable(pen->plot, (point){from.x, from.high}) ||
            !is_drawable(pen->plot, (point){to.x, to.high}))
            continue;
        const dot tops[] = {place(pen, (point){from.x, from.high}),
                            place(pen, (point){to.x, to.high})},
                  bottoms[] = {place(pen, (point){from.x, fmax(from.low, pen->y.low)}),
                               place(pen, (point){to.x, fmax(to.low, pen->y.low)})};
        for (int x = tops[0].x; x <= tops[1].x; x++) {
            const double along =
                tops[1].x > tops[0].x ? (double)(x - tops[0].x) / (tops[1].x - tops[0].x) : 1;
            const int top = tops[0].y + (int)lround(along * (tops[1].y - tops[0].y)),
                      bottom = bottoms[0].y + (int)lround(along * (bottoms[1].y - bottoms[0].y));
            for (int y = top; y <= bottom; y++) {
                cell *target = cell_of(pen, (dot){x, y});
                if (target)
                    *target =
                        (cell){pen->sheet->ascii ? ASCII_SHADE : SHADE, style_colour(line->style)};
            }
        }
    }
}

static int label_width(const axis *scale)
{
    size_t widest = 3;
    for (size_t tick = 0; tick < scale->count; tick++)
        widest = rgl_max_size(widest, strlen(abbreviated(scale->ticks[tick]).text));
    return (int)widest;
}

static void draw_axes(const plotter *pen)
{
    const area field = pen->field;
    const int base = field.top + field.height;
    for (int y = field.top; y < base; y++)
        canvas_text(pen->sheet, field.left - 1, y, 1, "│", 0);
    for (int x = field.left - 1; x < field.left + field.width; x++)
        canvas_text(pen->sheet, x, base, 1, x < field.left ? "└" : "─", 0);

    for (size_t tick = 0; tick < pen->y.count;
         tick += 1 + (pen->y.count - 1) / (size_t)field.height) {
        const int y = field.top + place(pen, (point){1, pen->y.ticks[tick]}).y / DOTS_DOWN;
        const rgl_numeral label = abbreviated(pen->y.ticks[tick]);
        const int length = (int)strlen(label.text);
        const cell *taken = canvas_cell(pen->sheet, field.left - 2, y);
        if (!taken || taken->character != ' ')
            continue;
        canvas_text(pen->sheet, field.left - 1 - length, y, length, label.text, 0);
        canvas_text(pen->sheet, field.left - 1, y, 1, "┤", 0);
    }
    const int room = field.width / (pen->plot->marks.count ? (int)pen->x.count : 1);
    const size_t stride = pen->plot->marks.count
                              ? 1
                              : 1 + (pen->x.count - (pen->x.count > 0)) *
                                        (size_t)(label_width(&pen->x) + 1) / (size_t)field.width;
    int free_from = 0;
    for (size_t tick = 0; tick < pen->x.count; tick += stride) {
        const int x = field.left + place(pen, (point){pen->x.ticks[tick], 1}).x / DOTS_ACROSS;
        const rgl_numeral label = x_tick_label(pen->plot, pen->x.ticks[tick]);
        const int wanted = (int)text_columns(label.text),
                  length = wanted < room ? wanted : room - 1,
                  last_start = field.left + field.width + 1 - length;
        const int start = x - length / 2 < last_start ? x - length / 2 : last_start;
        if (start < free_from)
            continue;
        canvas_text(pen->sheet, x, base, 1, "┬", 0);
        free_from = start + 1 + canvas_text(pen->sheet, start, base + 1, length, label.text, 0);
    }
}

/* The corners are at the bottom left, the bottom right and the top. A cell is twice as high as
 * wide. */
static void draw_triangle(plotter *pen)
{
    const heading *names = pen->plot->marks.items;
    const int whole = pen->field.width;
    pen->field.top++;
    pen->field.width = 7 * pen->field.height / 3 < whole ? 7 * pen->field.height / 3 : whole;
    pen->field.left += (whole - pen->field.width) / 2;
    const area field = pen->field;
    const int half = field.width / 2,
              right = (int)rgl_min_size(text_columns(names[1].label), (size_t)half);
    canvas_text(pen->sheet, field.left, field.top + field.height, half - 1, names[0].label, 0);
    canvas_text(pen->sheet, field.left + field.width - right, field.top + field.height, right,
                names[1].label, 0);
    canvas_text(pen->sheet,
                field.left + half -
                    (int)rgl_min_size(text_columns(names[2].label), (size_t)field.width) / 2,
                field.top - 1, field.width, names[2].label, 0);
    static const point corners[] = {{0, 0}, {1, 0}, {0.5, 1}, {0, 0}};
    const series outline = {.style = OUTLINE, .scattered = true};
    for (size_t i = 0; i < 3; i++)
        draw_segment(pen, &outline, place(pen, corners[i]), place(pen, corners[i + 1]), &(int){0});
}

static void remove_all(rgl_buffer *text, const char *part)
{
    for (char *at; (at = strstr(text->bytes, part));) {
        memmove(at, at + strlen(part), strlen(at + strlen(part)) + 1);
        text->length -= strlen(part);
    }
}

/* Where the label and the figure do not both fit, the label loses what says least. */
static void legend_entry(const chart *plot, const series *line, int width, bool ascii,
                         rgl_buffer *entry)
{
    static const char *const fillers[] = {" ·", " features"};
    const bool quotes = plot->quotes_last_y && line->points.count && !line->is_behind;
    const double y = quotes ? line->points.items[line->points.count - 1].y : 0,
                 unit = fabs(y) >= 1e5 ? pow(10, floor(log10(fabs(y))) - 2)
                                       : 0; /* of the third digit */
    const rgl_numeral last = unit > 0 ? abbreviated(round(y / unit) * unit) : rounded(y, 3);
    const int room = width - (quotes ? (int)strlen(last.text) + 1 : 0);
    rgl_buffer label = {0};
    rgl_buffer_printf(&label, "%c %s", style_marker(line->style), rgl_buffer_text(&line->label));
    for (size_t i = 0;
         !label.failed && i < RGL_COUNT(fillers) && (int)text_columns(label.bytes) > room; i++)
        remove_all(&label, fillers[i]);
    add_displayable(entry, rgl_buffer_text(&label), ascii);
    rgl_buffer_free(&label);
    clip_text(entry, room > 0 ? (size_t)room : 0, ascii);
    if (quotes)
        rgl_buffer_printf(entry, "%s %s",
                          (int)text_columns(rgl_buffer_text(entry)) < room ? " " : "", last.text);
}

/* Draws the legend from series `first` on, or with no canvas only counts its rows. */
static int flow_legend(canvas *sheet, area box, const chart *plot, size_t first, bool ascii)
{
    int rows = 0, x = box.width;
    for (size_t i = first; i < plot->series.count; i++) {
        const series *line = &plot->series.items[i];
        if (!line->label.length)
            continue;
        rgl_buffer entry = {0};
        legend_entry(plot, line, box.width, ascii, &entry);
        const int length = (int)text_columns(rgl_buffer_text(&entry));
        if (x + length > box.width) {
            rows++;
            x = 0;
        }
        if (sheet)
            canvas_text(sheet, box.left + x, box.top + rows - 1, box.width, rgl_buffer_text(&entry),
                        style_colour(line->style));
        x += length + LEGEND_GAP;
        rgl_buffer_free(&entry);
    }
    return rows;
}

static void draw_chart(canvas *sheet, area box, const chart *plot)
{
    if (plot->tiles.tiles.count) {
        draw_mosaic(sheet, box, plot, NULL);
        return;
    }
    canvas_frame(sheet, box, rgl_buffer_text(&plot->title));
    plotter pen = {.sheet = sheet, .plot = plot};
    if (!fit_axes(plot, &pen.x, &pen.y)) {
        canvas_text(sheet, box.left + 2, box.top + box.height / 2, box.width - 4,
                    plot->when_empty ? plot->when_empty : "nothing to draw", 0);
        return;
    }
    /* Where the legend would crowd out the picture, the latest entries stay. */
    area legend = {.left = box.left + 2, .width = box.width - 4};
    size_t first = 0;
    while ((legend.height = flow_legend(NULL, legend, plot, first, sheet->ascii)) > 0 &&
           legend.height > box.height - 8)
        first++;
    legend.top = box.top + box.height - 1 - legend.height;
    flow_legend(sheet, legend, plot, first, sheet->ascii);

    const int margin = label_width(&pen.y) + 2;
    pen.field = (area){box.left + margin, box.top + 1, box.width - margin - 2,
                       box.height - 4 - legend.height};
    if (pen.field.width < 4 || pen.field.height < 2)
        return;
    if (plot->triangle)
        draw_triangle(&pen);
    else
        draw_axes(&pen);
    const int name_length = (int)text_columns(plot->x_label);
    const int name_left = box.left + box.width - name_length - 4, bottom = box.top + box.height - 1;
    if (name_left > box.left && name_length)
        canvas_text(sheet, name_left, bottom, name_length + 2,
                    rgl_phrase_of(" %s ", plot->x_label).text, 0);
    if (has_bands(plot))
        canvas_text(sheet, box.left + 2, bottom, name_left - box.left - 3,
                    sheet->ascii ? " : range of seeds " : " ░ range of seeds ", 0);
    for (size_t i = 0; i < plot->series.count; i++)
        draw_band(&pen, &plot->series.items[i]);
    for (size_t i = 0; i < plot->series.count; i++)
        draw_series(&pen, &plot->series.items[i]);
}

size_t charts_per_row(int width, size_t count)
{
    const size_t most = width < NARROWEST ? 1 : (size_t)width / NARROWEST;
    const size_t rows = (count + most - 1) / most;
    return rows ? (count + rows - 1) / rows : 1;
}

int legend_height(const chart *charts, size_t count, int width, bool ascii)
{
    const area legend = {.width = width / (int)charts_per_row(width, count) - 4};
    int most = 0;
    for (size_t i = 0; i < count; i++) {
        const int rows = flow_legend(NULL, legend, &charts[i], 0, ascii);
        most = rows > most ? rows : most;
    }
    return most;
}

void draw_charts(canvas *sheet, area box, const chart *charts, size_t count)
{
    const int across = (int)charts_per_row(box.width, count),
              down = ((int)count + across - 1) / across;
    for (int i = 0; i < (int)count; i++) {
        const int row = i / across, column = i % across;
        const int in_row = row + 1 < down ? across : (int)count - row * across;
        const int left = box.width * column / in_row, top = box.height * row / down;
        const area part = {box.left + left, box.top + top, box.width * (column + 1) / in_row - left,
                           box.height * (row + 1) / down - top};
        draw_chart(sheet, part, &charts[i]);
    }
}
