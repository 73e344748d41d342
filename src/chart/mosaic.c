// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "chart/mosaic.h"

#include "base/text.h"
#include "chart/glyphs.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NARROWEST_BAR = 4, WIDEST_BAR = 18, LIST_BAR = 40, SHADES = 3 };

typedef struct painter {
    canvas *sheet;
    area box;
    const chart *plot;
    const mosaic *grid;
    area *places;
    int margin, bar, y;
    bool side_by_side; /* all bands are in one panel */
    char letters[MOST_SHARES];
} painter;

static void find_extremes(const chart *plot, double *least, double *most)
{
    *least = HUGE_VAL;
    *most = -HUGE_VAL;
    for (size_t i = 0; i < plot->tiles.tiles.count; i++) {
        *least = fmin(*least, plot->tiles.tiles.items[i].value);
        *most = fmax(*most, plot->tiles.tiles.items[i].value);
    }
}

double tile_heat(const chart *plot, const tile *one)
{
    double least, most;
    find_extremes(plot, &least, &most);
    if (!(most > least))
        return 0;
    return plot->log_y && least > 0 ? log(one->value / least) / log(most / least)
                                    : (one->value - least) / (most - least);
}

static int put(const painter *pen, int x, int limit, const char *text, uint8_t ink)
{
    const bool shown = pen->sheet && pen->y < pen->box.height;
    limit = x + limit < pen->box.width ? limit : pen->box.width - x;
    return shown
               ? canvas_text(pen->sheet, pen->box.left + x, pen->box.top + pen->y, limit, text, ink)
               : 0;
}

/* Initials if they all differ, and otherwise the alphabet. */
static void choose_letters(painter *pen)
{
    bool initials = true;
    for (size_t k = 0; k < pen->grid->shares.count; k++) {
        const char letter = (char)tolower((unsigned char)pen->grid->shares.items[k].label[0]);
        initials &= letter >= 'a' && letter <= 'z' && !memchr(pen->letters, letter, k);
        pen->letters[k] = letter;
    }
    for (size_t k = 0; !initials && k < pen->grid->shares.count; k++)
        pen->letters[k] = (char)('a' + k);
}

/* A dim bar is in small letters, so that it can be told without colour. */
static rgl_numeral glyph(const painter *pen, size_t share, bool dim)
{
    static const char *const shades[SHADES] = {"░", "▒", "█"};
    rgl_numeral mark = {{(char)(dim ? pen->letters[share] : toupper(pen->letters[share]))}};
    if (!dim && pen->grid->shares.count <= SHADES && pen->sheet && !pen->sheet->ascii)
        snprintf(mark.text, sizeof mark.text, "%s",
                 shades[share && share + 1 == pen->grid->shares.count ? 2 : share]);
    return mark;
}

static void draw_tile(const painter *pen, int x, const tile *one)
{
    static const char *const heats[] = {" ", "░", "▒", "▓", "█"};
    if (!pen->grid->shares.count) {
        const rgl_numeral number = rounded(one->value, 3);
        const int level = (int)lround(4 * tile_heat(pen->plot, one)),
                  length = (int)strlen(number.text) + one->marked;
        for (int i = 0; i < pen->bar - length - 1; i++)
            put(pen, x + i, 1, heats[level], 2);
        put(pen, x + pen->bar - length, length,
            rgl_phrase_of("%s%s", one->marked ? "*" : "", number.text).text, one->dim ? DIMMED : 0);
        return;
    }
    double sum = 0;
    for (size_t k = 0, drawn = 0; k < pen->grid->shares.count; k++) {
        sum += one->shares[k];
        for (; (double)drawn + 0.5 < sum * pen->bar; drawn++)
            put(pen, x + (int)drawn, 1, glyph(pen, k, one->dim).text,
                one->dim ? DIMMED : style_colour(k));
    }
}

static rgl_phrase group_of(const painter *pen, size_t column)
{
    const heading *head = &pen->grid->columns.items[column];
    rgl_phrase group = rgl_phrase_of("%s", pen->side_by_side ? head->band : "");
    rgl_phrase_join(&group, " ", head->group);
    return group;
}

/* The line of groups is left out if it is empty, or the same as that of the panel before. */
static void draw_headings(painter *pen, size_t first, size_t end, size_t previous)
{
    const int step = pen->bar + 1;
    bool needed = false;
    for (size_t column = first; column < end; column++)
        needed |= first ? previous + column - first >= first ||
                              strcmp(group_of(pen, column).text,
                                     group_of(pen, previous + column - first).text) != 0
                        : *group_of(pen, column).text != '\0';
    for (size_t column = first, next; needed && column < end; column = next) {
        for (next = column + 1;
             next < end && strcmp(group_of(pen, next).text, group_of(pen, column).text) == 0;)
            next++;
        put(pen, pen->margin + (int)(column - first) * step, (int)(next - column) * step - 1,
            group_of(pen, column).text, 0);
    }
    pen->y += needed;
    put(pen, 0, pen->margin - 1, pen->side_by_side ? "" : pen->grid->columns.items[first].band, 0);
    for (size_t column = first; column < end; column++) {
        const char *label = pen->grid->columns.items[column].label;
        const int indent =
            pen->grid->shares.count
                ? 0
                : pen->bar - (int)rgl_min_size(text_columns(label), (size_t)pen->bar);
        put(pen, pen->margin + (int)(column - first) * step + indent, pen->bar, label, 0);
    }
    pen->y++;
}

/* Tiles are in order of their rows. A row with none in this panel is left out. */
static void draw_rows(painter *pen, size_t first, size_t end)
{
    size_t row = SIZE_MAX;
    for (size_t i = 0; i < pen->grid->tiles.count; i++) {
        const tile *one = &pen->grid->tiles.items[i];
        if (one->column < first || one->column >= end)
            continue;
        if (one->row != row) {
            pen->y += row != SIZE_MAX;
            put(pen, 0, pen->margin - 1, pen->grid->rows.items[row = one->row].label, 0);
        }
        const int x = pen->margin + (int)(one->column - first) * (pen->bar + 1);
        if (pen->sheet)
            draw_tile(pen, x, one);
        if (pen->places)
            pen->places[i] = (area){pen->box.left + x, pen->box.top + pen->y, pen->bar, 1};
    }
    pen->y++;
}

static size_t end_of_band(const mosaic *grid, size_t first)
{
    size_t end = first + 1;
    while (end < grid->columns.count &&
           strcmp(grid->columns.items[end].band, grid->columns.items[first].band) == 0)
        end++;
    return end;
}

/* Gives the most columns in a panel. */
static size_t choose_widths(painter *pen)
{
    const mosaic *grid = pen->grid;
    size_t margin = 2, least = NARROWEST_BAR, widest_band = 1;
    for (size_t i = 0; i < grid->rows.count; i++)
        margin = rgl_max_size(margin, text_columns(grid->rows.items[i].label));
    for (size_t i = 0; i < grid->columns.count; i++) {
        least = rgl_max_size(least, text_columns(grid->columns.items[i].label));
        widest_band = rgl_max_size(widest_band, end_of_band(grid, i) - i);
    }
    for (size_t i = 0; !grid->shares.count && i < grid->tiles.count; i++)
        least = rgl_max_size(least, strlen(rounded(grid->tiles.items[i].value, 3).text) +
                                        grid->tiles.items[i].marked);
    const size_t width = (size_t)(pen->box.width > 20 ? pen->box.width : 20);
    margin = rgl_min_size(margin, width / 2) + 1;
    const size_t room = width + 1 - margin;
    least = rgl_min_size(least, room - 1);
    pen->side_by_side = grid->columns.count * (rgl_max_size(least, 8) + 1) <= room;
    size_t across =
        pen->side_by_side ? grid->columns.count : rgl_min_size(widest_band, room / (least + 1));
    if (across == 0)
        across = 1;
    pen->margin = (int)margin;
    pen->bar = (int)rgl_max_size(
        least, rgl_min_size(room / across - 1, grid->columns.count == 1 ? LIST_BAR : WIDEST_BAR));
    return across;
}

static void draw_legend(painter *pen, int x)
{
    bool any_dim = false;
    for (size_t i = 0; i < pen->grid->tiles.count; i++)
        any_dim |= pen->grid->tiles.items[i].dim;
    for (size_t k = 0; k < pen->grid->shares.count + (any_dim && pen->grid->shares.count); k++) {
        const bool is_share = k < pen->grid->shares.count;
        const rgl_phrase entry = is_share
                                     ? rgl_phrase_of("%s %s", glyph(pen, k, false).text,
                                                     pen->grid->shares.items[k].label)
                                     : rgl_phrase_of("%s rarely reached", glyph(pen, 0, true).text);
        const int length = is_share ? 2 + (int)text_columns(pen->grid->shares.items[k].label)
                                    : (int)strlen(entry.text);
        if (x + length > pen->box.width) {
            pen->y++;
            x = 0;
        }
        put(pen, x, length, entry.text, is_share ? style_colour(k) : DIMMED);
        x += length + 2;
    }
    pen->y++;
}

int draw_mosaic(canvas *sheet, area box, const chart *plot, area places[])
{
    painter pen = {sheet, box, plot, &plot->tiles, places, .y = 0};
    const size_t across = choose_widths(&pen);
    choose_letters(&pen);
    put(&pen, 0, box.width, rgl_buffer_text(&plot->title), 0);
    draw_legend(&pen, (int)text_columns(rgl_buffer_text(&plot->title)) + 3);
    for (size_t first = 0, previous = 0, end; first < pen.grid->columns.count;
         previous = first, first = end) {
        end = pen.side_by_side ? pen.grid->columns.count
                               : rgl_min_size(first + across, end_of_band(pen.grid, first));
        draw_headings(&pen, first, end, previous);
        draw_rows(&pen, first, end);
    }
    const int bars = pen.y; /* the key gives way to them */
    for (const char *key = pen.grid->key; *key; pen.y++) {
        const size_t length = bytes_that_fit(key, (size_t)box.width, true);
        put(&pen, 0, box.width, rgl_phrase_of("%.*s", (int)length, key).text, DIMMED);
        key += length + strspn(key + length, " ");
    }
    const int height = pen.y;
    pen.y = box.height - 1;
    for (int x = 0; bars > box.height && x < box.width; x++)
        put(&pen, x, 1, " ", 0);
    put(&pen, 0, box.width,
        bars > box.height ? "… there is more than fits here; F2 or 'strategy' shows it" : "", 0);
    return height;
}
