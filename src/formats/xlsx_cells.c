// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/xlsx_cells.h"

#include "base/file_read.h"
#include "base/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 1048576, MOST_COLUMNS = 16384 }; /* Excel's own limits */

static bool is(const char *name, const char *wanted)
{
    return strcmp(name, wanted) == 0;
}

/* A string may come in several runs. A guide to its pronunciation is no part of it. */
static void take_run(rgl_xml *xml, const char *name)
{
    rgl_xlsx_cells *cells = xml->context;
    if (is(name, "rPh"))
        cells->in_phonetics = false;
    if (is(name, "v") || (is(name, "t") && !cells->in_phonetics)) {
        rgl_buffer_add(&cells->value, rgl_buffer_text(&xml->text));
        cells->has_value |= xml->text.length > 0;
    }
}

static bool open_string(rgl_xml *xml, const char *name, const char **attributes)
{
    rgl_xlsx_cells *cells = xml->context;
    (void)attributes;
    cells->in_phonetics |= is(name, "rPh");
    if (is(name, "si"))
        rgl_buffer_truncate(&cells->value, 0);
    return true;
}

static bool close_string(rgl_xml *xml, const char *name)
{
    rgl_xlsx_cells *cells = xml->context;
    take_run(xml, name);
    if (!is(name, "si"))
        return true;
    const char *copy =
        rgl_reader_copy(xml->reader, rgl_buffer_text(&cells->value), cells->value.length);
    return (copy && !cells->value.failed && RGL_PUSH(cells->strings, copy)) ||
           rgl_reader_no_memory(xml->reader);
}

/* Whether a format such as d-mmm has a part of a date, outside its quotes and brackets. */
static bool shows_date(const char *format)
{
    for (char closer = 0; *format; format++) {
        if (closer)
            closer = (char)(*format == closer ? 0 : closer);
        else if (*format == '"' || *format == '[')
            closer = *format == '"' ? '"' : ']';
        else if (strchr("\\_*", *format) && format[1])
            format++;
        else if (strchr("dmyhDMYH", *format))
            return true;
    }
    return false;
}

static bool open_style(rgl_xml *xml, const char *name, const char **attributes)
{
    rgl_xlsx_cells *cells = xml->context;
    uint64_t format = 0;
    rgl_parse_count(rgl_xml_attribute(attributes, "numFmtId"), &format);
    cells->in_cell_styles |= is(name, "cellXfs");
    if (is(name, "numFmt") && shows_date(rgl_xml_attribute(attributes, "formatCode")))
        return RGL_PUSH(cells->date_formats, format) || rgl_reader_no_memory(xml->reader);
    if (!is(name, "xf") || !cells->in_cell_styles)
        return true;
    bool is_date = (format >= 14 && format <= 22) || (format >= 45 && format <= 47); /* built in */
    for (size_t i = 0; i < cells->date_formats.count && rgl_reader_tick(xml->reader); i++)
        is_date |= cells->date_formats.items[i] == format;
    return RGL_PUSH(cells->is_date, is_date) || rgl_reader_no_memory(xml->reader);
}

static bool close_style(rgl_xml *xml, const char *name)
{
    rgl_xlsx_cells *cells = xml->context;
    cells->in_cell_styles &= !is(name, "cellXfs");
    return true;
}

/* A is 1, and AA is 27. */
static size_t column_of(const char *reference)
{
    size_t column = 0;
    for (; isupper((unsigned char)*reference) && column <= MOST_COLUMNS; reference++)
        column = 26 * column + (size_t)(*reference - 'A') + 1;
    return column;
}

static bool open_cell(rgl_xml *xml, const char *name, const char **attributes)
{
    rgl_xlsx_cells *cells = xml->context;
    const char *reference = rgl_xml_attribute(attributes, "r");
    uint64_t number = 0;
    cells->in_phonetics |= is(name, "rPh");
    cells->has_formula |= is(name, "f");
    if (is(name, "row")) {
        cells->row = rgl_parse_count(reference, &number) ? (size_t)number : cells->row + 1;
        cells->column = 0;
    } else if (is(name, "c")) {
        cells->column = *reference ? column_of(reference) : cells->column + 1;
        cells->type = rgl_phrase_of("%s", rgl_xml_attribute(attributes, "t"));
        rgl_parse_count(rgl_xml_attribute(attributes, "s"), &number);
        cells->dated = number < cells->is_date.count && cells->is_date.items[number];
        cells->has_formula = cells->has_value = false;
        rgl_buffer_truncate(&cells->value, 0);
    }
    return true;
}

static void add_text(rgl_buffer *row, const char *text)
{
    const bool quoted = text[strspn(text, " ")] == '"';
    rgl_buffer_add(row, quoted ? "\"" : "");
    for (; *text; text++) {
        rgl_buffer_add(row, quoted && *text == '"' ? "\"" : "");
        rgl_buffer_append(row, strchr("\t\r\n", *text) ? " " : text, 1);
    }
    rgl_buffer_add(row, quoted ? "\"" : "");
}

static bool add_value(rgl_reader *reader, const rgl_xlsx_cells *cells)
{
    const char *type = cells->type.text, *value = rgl_buffer_text(&cells->value);
    const bool is_number = !*type || is(type, "n");
    uint64_t index;
    if (is(type, "s")) {
        if (!rgl_parse_count(value, &index) || index >= cells->strings.count)
            return RGL_REFUSE(reader, cells->row, "the workbook is damaged: a text is missing");
        value = cells->strings.items[index];
    } else if (is(type, "b")) {
        value = is(value, "0") ? "FALSE" : "TRUE";
    } else if (is(type, "d") || (is_number && cells->dated)) {
        value = "(a date)"; /* what a spreadsheet makes of a typed 1/2 */
    }
    add_text(cells->text, value);
    /* One more digit keeps 1.234 from being read as thousands. */
    rgl_buffer_add(cells->text, is_number && rgl_is_grouped(value, '.') ? "0" : "");
    return true;
}

static bool close_cell(rgl_xml *xml, const char *name)
{
    rgl_xlsx_cells *cells = xml->context;
    take_run(xml, name);
    if (!is(name, "c"))
        return true;
    if (cells->has_formula && !cells->has_value && !is(cells->type.text, "str"))
        return RGL_REFUSE(xml->reader, cells->row,
                          "column %zu has a formula, but no saved value; open the workbook in a "
                          "spreadsheet and save it",
                          cells->column);
    if (!cells->has_value)
        return true;
    const bool new_row = cells->row > cells->written_rows;
    if (!cells->row || cells->row > MOST_ROWS || cells->row < cells->written_rows ||
        cells->column > MOST_COLUMNS || cells->column <= (new_row ? 0 : cells->written_columns))
        return RGL_REFUSE(xml->reader, 0, "the workbook is damaged: its cells are out of order");
    if (cells->text->length > RGL_MAX_TEXT_BYTES)
        return RGL_REFUSE(xml->reader, 0, "the sheet's text is larger than the limit of %d MB",
                          RGL_MAX_TEXT_BYTES / RGL_MEGABYTE);
    rgl_buffer_repeat(cells->text, "\n", cells->row - rgl_max_size(cells->written_rows, 1));
    rgl_buffer_repeat(cells->text, "\t", cells->column - (new_row ? 1 : cells->written_columns));
    cells->written_rows = cells->row;
    cells->written_columns = cells->column;
    return add_value(xml->reader, cells) &&
           (!(cells->text->failed || cells->value.failed) || rgl_reader_no_memory(xml->reader));
}

rgl_xml rgl_strings_parser(rgl_reader *reader, rgl_xlsx_cells *cells)
{
    return (rgl_xml){reader, cells, .open = open_string, .close = close_string};
}

rgl_xml rgl_styles_parser(rgl_reader *reader, rgl_xlsx_cells *cells)
{
    return (rgl_xml){reader, cells, .open = open_style, .close = close_style};
}

rgl_xml rgl_sheet_parser(rgl_reader *reader, rgl_xlsx_cells *cells, rgl_buffer *text)
{
    cells->text = text;
    cells->row = cells->written_rows = cells->written_columns = 0;
    return (rgl_xml){reader, cells, .open = open_cell, .close = close_cell};
}

void rgl_free_xlsx_cells(rgl_xlsx_cells *cells)
{
    free(cells->strings.items);
    free(cells->is_date.items);
    free(cells->date_formats.items);
    rgl_buffer_free(&cells->value);
}
