// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/table.h"

#include "base/csv.h"
#include "chart/glyphs.h"
#include "lab/curve.h"
#include "learn/settings.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { COLUMN_GAP = 2, NARROWEST_WRAP = 20 };

/* False if the cell is not for this format. Otherwise its text is appended to `texts` next. */
static bool start_cell(table *rows, const char *key, const char *heading, bool numeric)
{
    const char *name = rows->format == FORMAT_TABLE ? heading : key;
    if (!name)
        return false;
    rgl_buffer_append(&rows->texts, "", 1);
    MUST_PUSH(rows->cells, ((table_cell){name, rows->texts.length, .numeric = numeric}));
    return true;
}

void add_json_string(rgl_buffer *json, const char *text)
{
    rgl_buffer_add(json, "\"");
    while (*text) {
        const uint32_t character = rgl_utf8_next(&text);
        if (character == '"' || character == '\\')
            rgl_buffer_printf(json, "\\%c", (char)character);
        else if (character >= ' ' && character < 0x7F)
            rgl_utf8_append(json, character);
        else if (character < 0x10000)
            rgl_buffer_printf(json, "\\u%04x", character);
        else
            rgl_buffer_printf(json, "\\u%04x\\u%04x", 0xD7C0 + (character >> 10),
                              0xDC00 + (character & 0x3FF));
    }
    rgl_buffer_add(json, "\"");
}

void put_word(table *rows, const char *key, const char *heading, const char *text)
{
    if (!start_cell(rows, key, heading, false))
        return;
    if (rows->format == FORMAT_TABLE)
        add_displayable(&rows->texts, text, rows->ascii);
    else
        (rows->format == FORMAT_CSV ? rgl_csv_add_text : add_json_string)(&rows->texts, text);
}

void put_whole(table *rows, const char *key, const char *heading, uint64_t count)
{
    if (!start_cell(rows, key, heading, true))
        return;
    if (rows->format == FORMAT_TABLE)
        rgl_buffer_add(&rows->texts, rgl_grouped(count).text);
    else
        rgl_buffer_printf(&rows->texts, "%" PRIu64, count);
}

void put_number(table *rows, const char *key, const char *heading, double number)
{
    static const char *const missing[] = {
        [FORMAT_TABLE] = "-", [FORMAT_CSV] = "", [FORMAT_JSON] = "null"};
    if (!start_cell(rows, key, heading, true))
        return;
    if (!isfinite(number))
        rgl_buffer_add(&rows->texts, missing[rows->format]);
    else
        rgl_buffer_add(&rows->texts, rows->format == FORMAT_TABLE ? rounded(number, 5).text
                                                                  : rgl_exact(number).text);
}

void put_milli(table *rows, const char *key, const char *heading, double big_blind, double number)
{
    put_number(rows, key, heading,
               rows->format == FORMAT_TABLE ? milli_scale(big_blind) * number : number);
}

void put_probability(table *rows, const char *key, const char *heading, double probability,
                     size_t bar)
{
    if (rows->format != FORMAT_TABLE || isnan(probability)) {
        put_number(rows, key, heading, probability);
    } else if (start_cell(rows, key, heading, bar == 0)) {
        const size_t filled = (size_t)lround(fmin(fmax(probability, 0), 1) * (double)bar);
        rgl_buffer_printf(&rows->texts, "%.3f%s", probability + 0.0, bar ? " " : "");
        rgl_buffer_repeat(&rows->texts, rows->ascii ? "#" : "█", filled);
        rgl_buffer_repeat(&rows->texts, " ", bar - filled);
    }
}

void put_json(table *rows, const char *key, const char *json)
{
    if (rows->format == FORMAT_JSON && start_cell(rows, key, NULL, false))
        rgl_buffer_add(&rows->texts, json);
}

void put_numbers(table *rows, const char *key, size_t count, const double numbers[])
{
    const bool json = rows->format == FORMAT_JSON;
    if (!start_cell(rows, key, NULL, false))
        return;
    rgl_buffer_add(&rows->texts, json ? "[" : "");
    for (size_t i = 0; i < count; i++)
        rgl_buffer_printf(&rows->texts, "%s%s",
                          !i     ? ""
                          : json ? ","
                                 : " ",
                          isfinite(numbers[i]) ? rgl_exact(numbers[i]).text
                          : json               ? "null"
                                               : "-");
    rgl_buffer_add(&rows->texts, json ? "]" : "");
}

void postpone_cells(table *rows, size_t first)
{
    for (size_t i = first; i < rows->cells.count; i++)
        rows->cells.items[i].postponed = true;
}

void put_settings(table *rows, const rgl_settings *settings, bool with_seed)
{
    const rgl_settings resolved = rgl_settings_resolved(settings);
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        const size_t cell = rows->cells.count;
        if (!rgl_holds_number(setting, &resolved))
            put_word(rows, setting->name, NULL, rgl_setting_text(setting, &resolved).text);
        else if (with_seed || setting->offset != offsetof(rgl_settings, seed))
            put_number(rows, setting->name, NULL, rgl_setting_number(setting, &resolved));
        if (i >= RGL_OLDER_SETTINGS)
            postpone_cells(rows, cell);
    }
}

/* Each other cell of the last row moves ahead of the postponed ones. Both kinds keep their order.
 */
static void place_postponed_cells(table *rows)
{
    table_cell *cells = rows->cells.items;
    const size_t end = rows->cells.count,
                 first = rows->columns && rows->columns < end ? end - rows->columns : 0;
    for (size_t i = first; i < end; i++) {
        const table_cell cell = cells[i];
        size_t place = i;
        for (; !cell.postponed && place > first && cells[place - 1].postponed; place--)
            cells[place] = cells[place - 1];
        cells[place] = cell;
    }
}

void end_row(table *rows)
{
    place_postponed_cells(rows);
    if (!rows->columns)
        rows->columns = rows->cells.count;
}

void table_free(table *rows)
{
    free(rows->cells.items);
    rgl_buffer_free(&rows->texts);
}

/* Row 0 is the header. */
static const char *cell_text(const table *rows, const string_list *header, size_t row,
                             size_t column)
{
    if (row == 0)
        return header->items[column];
    return rows->texts.bytes + rows->cells.items[(row - 1) * rows->columns + column].text;
}

static void finish_line(rgl_buffer *line, string_list *lines)
{
    while (line->length && line->bytes[line->length - 1] == ' ')
        rgl_buffer_truncate(line, line->length - 1);
    string_list_add(lines, rgl_buffer_text(line));
    rgl_buffer_truncate(line, 0);
}

static void add_wrapped(const char *text, size_t indent, size_t width, rgl_buffer *line,
                        string_list *lines)
{
    const size_t room = width >= indent + NARROWEST_WRAP ? width - indent : SIZE_MAX;
    while (true) {
        const size_t length = bytes_that_fit(text, room, true);
        rgl_buffer_append(line, text, length);
        for (text += length; *text == ' ';)
            text++;
        if (!*text)
            return;
        finish_line(line, lines);
        rgl_buffer_repeat(line, " ", indent);
    }
}

static void aligned_lines(const table *rows, const string_list *header, size_t width,
                          string_list *lines)
{
    const size_t count = rows->cells.count / rows->columns;
    size_t *widths = must_allocate(rows->columns, sizeof *widths);
    for (size_t row = 0; row <= count; row++) {
        for (size_t column = 0; column < rows->columns; column++)
            widths[column] =
                rgl_max_size(widths[column], text_columns(cell_text(rows, header, row, column)));
    }
    rgl_buffer line = {0};
    for (size_t row = 0; row <= count; row++) {
        for (size_t column = 0, used = 0; column < rows->columns;
             used += widths[column++] + COLUMN_GAP) {
            const char *text = cell_text(rows, header, row, column);
            const size_t padding = widths[column] - text_columns(text);
            const bool numeric = rows->cells.items[column].numeric;
            rgl_buffer_repeat(&line, " ", numeric ? padding : 0);
            if (column + 1 == rows->columns && !numeric)
                add_wrapped(text, used, width, &line, lines);
            else
                rgl_buffer_add(&line, text);
            rgl_buffer_repeat(&line, " ", (numeric ? 0 : padding) + COLUMN_GAP);
        }
        finish_line(&line, lines);
    }
    rgl_buffer_free(&line);
    free(widths);
}

static void record_lines(const table *rows, const string_list *header, string_list *lines)
{
    const bool json = rows->format == FORMAT_JSON;
    rgl_buffer line = {0};
    for (size_t row = json; row <= rows->cells.count / rows->columns; row++) {
        if (json)
            rgl_buffer_printf(&line, "{\"type\":\"%s\"", rows->type);
        for (size_t column = 0; column < rows->columns; column++) {
            rgl_buffer_add(&line, json || column ? "," : "");
            if (json)
                rgl_buffer_printf(&line, "\"%s\":", header->items[column]);
            rgl_buffer_add(&line, cell_text(rows, header, row, column));
        }
        rgl_buffer_add(&line, json ? "}" : "");
        finish_line(&line, lines);
    }
    rgl_buffer_free(&line);
}

void table_lines(const table *rows, size_t width, string_list *lines)
{
    if (rows->texts.failed)
        out_of_memory();
    if (!rows->columns)
        return;
    string_list header = {0};
    for (size_t column = 0; column < rows->columns; column++) {
        rgl_buffer name = {0};
        add_displayable(&name, rows->cells.items[column].name, rows->ascii);
        MUST_PUSH(header, take_text(&name));
    }
    if (rows->format == FORMAT_TABLE)
        aligned_lines(rows, &header, width, lines);
    else
        record_lines(rows, &header, lines);
    string_list_free(&header);
}
