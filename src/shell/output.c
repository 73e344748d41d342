// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/output.h"

#include "base/file_write.h"
#include "chart/glyphs.h"
#include "chart/mosaic.h"
#include "chart/text.h"
#include "shell/shell.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDEST_PROSE = 100, WIDEST_CHART = 160, CHART_ROWS = 16 };

static void write_line(shell *sh, line_style style, const char *line)
{
    if (!(sh->muted || shell_replaying(sh)) || style == LINE_ERROR)
        sh->host.write(sh->host.context, style, line);
}

table new_table(const shell *sh, const char *type)
{
    return (table){.type = type, .format = sh->format, .ascii = sh->host.ascii};
}

void print_table(shell *sh, table *rows)
{
    string_list lines = {0};
    table_lines(rows, sh->host.width, &lines);
    size_t first = 0;
    /* Records of one kind, one after another, make a single CSV table. */
    if (sh->format == FORMAT_CSV && lines.count && !sh->muted) {
        first = strcmp(rgl_buffer_text(&sh->csv_header), lines.items[0]) == 0;
        rgl_buffer_truncate(&sh->csv_header, 0);
        rgl_buffer_add(&sh->csv_header, lines.items[0]);
    }
    for (size_t i = first; i < lines.count; i++) {
        if (*lines.items[i])
            write_line(sh, i == 0 && sh->format == FORMAT_TABLE ? LINE_HEADING : LINE_PLAIN,
                       lines.items[i]);
    }
    string_list_free(&lines);
    table_free(rows);
}

static void write_wrapped(shell *sh, line_style style, const char *text, const char *indent,
                          size_t width)
{
    rgl_buffer shown = {0}, margin = {0};
    add_displayable(&shown, text, sh->host.ascii);
    const char *rest = rgl_buffer_text(&shown);
    do {
        const size_t length =
            bytes_that_fit(rest, width - text_columns(rgl_buffer_text(&margin)), true);
        char *line = format_text("%s%.*s", rgl_buffer_text(&margin), (int)length, rest);
        write_line(sh, style, line);
        free(line);
        rest += length + strspn(rest + length, " ");
        if (!margin.length && text_columns(indent) < width / 2)
            add_displayable(&margin, indent, sh->host.ascii);
    } while (*rest);
    rgl_buffer_free(&shown);
    rgl_buffer_free(&margin);
}

void say_hanging(shell *sh, const char *text, const char *indent)
{
    write_wrapped(sh, LINE_PLAIN, text, indent, sh->host.width);
}

void write_note(shell *sh, line_style style, const char *format, ...)
{
    rgl_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    rgl_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    if (sh->format != FORMAT_JSON) {
        write_wrapped(sh, sh->format == FORMAT_CSV ? LINE_ASIDE : style, rgl_buffer_text(&text), "",
                      rgl_min_size(sh->host.width, WIDEST_PROSE));
    } else if (text.length) {
        table note = new_table(sh, "note");
        put_word(&note, "text", NULL, text.bytes);
        end_row(&note);
        print_table(sh, &note);
    }
    rgl_buffer_free(&text);
}

void say_error(shell *sh, const char *message)
{
    write_wrapped(sh, LINE_ERROR, message, "", sh->host.browse ? sh->host.width : SIZE_MAX);
}

void say_anyway(shell *sh, const char *text)
{
    if (sh->muted)
        say_error(sh, text);
    else
        say(sh, "%s", text);
}

/* Programs get the game's own payoffs. */
static double unscaled(double drawn, double scale)
{
    return scale > 0 ? drawn / scale : drawn;
}

/* A record for each share of each bar, or for each number. */
static void print_tiles(shell *sh, const chart *plot)
{
    const mosaic *grid = &plot->tiles;
    table rows = new_table(sh, "cell");
    for (size_t i = 0; i < grid->tiles.count; i++) {
        const tile *one = &grid->tiles.items[i];
        const heading *column = &grid->columns.items[one->column];
        for (size_t k = 0; k < rgl_max_size(grid->shares.count, 1); k++) {
            put_word(&rows, "chart", NULL, plot->name);
            put_word(&rows, "band", NULL, column->band);
            put_word(&rows, "row", NULL, grid->rows.items[one->row].label);
            put_word(&rows, "column", NULL,
                     rgl_phrase_of(
                         "%s%s", column->group,
                         *column->group && strcmp(column->label, "-") == 0 ? "" : column->label)
                         .text);
            put_word(&rows, "action", NULL, grid->shares.count ? grid->shares.items[k].label : "");
            put_number(&rows, "probability", NULL,
                       grid->shares.count ? one->shares[k] : (double)NAN);
            put_number(&rows, grid->shares.count ? "reach" : "value", NULL,
                       unscaled(one->value, plot->scale_y));
            put_whole(&rows, "dim", NULL, one->dim);
            end_row(&rows);
        }
    }
    print_table(sh, &rows);
}

static void print_points(shell *sh, const chart *plot)
{
    table rows = new_table(sh, "point");
    for (size_t i = 0; i < plot->series.count; i++) {
        const series *line = &plot->series.items[i];
        for (size_t k = 0; !line->scattered && k < line->points.count; k++) {
            put_word(&rows, "chart", NULL, plot->name);
            put_word(&rows, "series", NULL, rgl_buffer_text(&line->label));
            put_number(&rows, "x", NULL, unscaled(line->points.items[k].x, plot->scale_x));
            put_number(&rows, "y", NULL, unscaled(line->points.items[k].y, plot->scale_y));
            end_row(&rows);
        }
    }
    print_table(sh, &rows);
    print_tiles(sh, plot);
}

static void print_chart_row(shell *sh, const chart *charts, size_t count, int width)
{
    const int height = charts->tiles.tiles.count
                           ? draw_mosaic(NULL, (area){0, 0, width, 0}, charts, NULL)
                           : CHART_ROWS + legend_height(charts, count, width, sh->host.ascii);
    canvas sheet = canvas_new(width, height, sh->host.ascii);
    draw_charts(&sheet, (area){0, 0, sheet.width, sheet.height}, charts, count);
    for (int y = 0; y < sheet.height; y++) {
        rgl_buffer line = {0};
        canvas_row(&sheet, y, sh->host.coloured, &line);
        write_line(sh, LINE_PLAIN, rgl_buffer_text(&line));
        rgl_buffer_free(&line);
    }
    canvas_free(&sheet);
}

bool write_table(shell *sh, const table *rows, const char *path)
{
    string_list lines = {0};
    rgl_buffer text = {0};
    table_lines(rows, 0, &lines);
    for (size_t i = 0; i < lines.count; i++)
        rgl_buffer_printf(&text, "%s\n", lines.items[i]);
    const bool ok = rgl_write_file(path, &text, &sh->error);
    rgl_buffer_free(&text);
    string_list_free(&lines);
    return ok;
}

void print_charts(shell *sh, const chart *charts, size_t count)
{
    /* Printed charts can take more lines, so each gets more columns than on the screen. */
    const int width = (int)rgl_min_size(sh->host.width, WIDEST_CHART);
    const size_t across = charts_per_row(width * 2 / 3, count);
    for (size_t i = 0, in_row; i < count; i += in_row) {
        for (in_row = 1; sh->format == FORMAT_TABLE && in_row < across && i + in_row < count &&
                         !charts[i].tiles.tiles.count && !charts[i + in_row].tiles.tiles.count;)
            in_row++;
        if (sh->format != FORMAT_TABLE)
            print_points(sh, &charts[i]);
        else
            print_chart_row(sh, &charts[i], in_row, width);
        if (charts[i].caption.length &&
            (i + in_row == count ||
             strcmp(charts[i].caption.bytes, rgl_buffer_text(&charts[i + in_row].caption)) != 0))
            remark(sh, "%s", charts[i].caption.bytes);
    }
}

rgl_numeral with_unit(const rgl_game *game, metric shown, double figure)
{
    rgl_numeral numeral = {"not available"};
    if (isfinite(figure) && rgl_figures[shown]->milli)
        snprintf(numeral.text, sizeof numeral.text, "%.20s %s",
                 rounded(milli_scale(game->big_blind) * figure, 4).text, milli_unit(game->poker));
    else if (isfinite(figure) && shown == MEMORY)
        numeral = rgl_bytes(figure);
    else if (isfinite(figure))
        numeral = rgl_figures[shown]->counts && figure < 1e15 ? rgl_grouped((uint64_t)figure)
                                                              : rounded(figure, 4);
    return numeral;
}

void say_each_line(shell *sh, const char *lines)
{
    for (size_t length; *lines; lines += length + (lines[length] != '\0')) {
        length = strcspn(lines, "\n");
        say(sh, "%.*s", (int)length, lines);
    }
}
