// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/csv.h"

#include "base/number.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMERIC_FIELD = 63, MOST_COLUMNS = 100000 };

/* Later rows decide, since a title may hold any punctuation. Tabs and semicolons beat commas,
 * which may be decimal marks, unless they are in too few rows to be the delimiter. */
static char find_delimiter(const char *text)
{
    static const char candidates[] = "\t;,";
    size_t rows_with[3] = {0}, last_row_with[3] = {0}, row = 1, last_delimited_row = 0;
    bool quoted = false;
    for (const char *at = text; *at; at++) {
        const char *candidate = strchr(candidates, *at);
        if (*at == '"' && (quoted || at == text || strchr("\t;,\n\" ", at[-1]))) {
            quoted = !quoted;
        } else if (*at == '\n' && !quoted) {
            row++;
        } else if (candidate && !quoted && last_row_with[candidate - candidates] != row) {
            rows_with[candidate - candidates]++;
            last_row_with[candidate - candidates] = last_delimited_row = row;
        }
    }
    const size_t most = rgl_max_size(rows_with[2], rgl_max_size(rows_with[0], rows_with[1]));
    for (size_t i = 0; i < 2; i++) {
        const bool in_last_row = last_row_with[i] == last_delimited_row;
        if (rows_with[i] && (rows_with[i] == most || (in_last_row && 2 * rows_with[i] > most)))
            return candidates[i];
    }
    return ',';
}

/* 0,5 settles that the comma is decimal, and 0.5 the point; 1,500 and 1.500 settle nothing. */
static void find_decimal_mark(rgl_csv *csv)
{
    const char breaks[] = {csv->delimiter, '\n', '"', ' ', '%', '\0'};
    for (const char *at = csv->rest; *at;) {
        const bool quoted = at > csv->rest && at[-1] == '"' && strchr("0123456789-\xE2", *at);
        const size_t length = strcspn(at, quoted ? breaks + 1 : breaks);
        if (length <= LONGEST_NUMERIC_FIELD &&
            (memchr(at, ',', length) || memchr(at, '.', length))) {
            char field[LONGEST_NUMERIC_FIELD + 1] = {0};
            double number;
            memcpy(field, at, length);
            if (!csv->point_is_decimal && !rgl_is_grouped(field, '.'))
                csv->point_is_decimal = rgl_parse_number(field, &number);
            if (!csv->comma_is_decimal && strchr(field, ',') && !rgl_is_grouped(field, ','))
                csv->comma_is_decimal = rgl_parse_comma_number(field, &number);
        }
        at += length + (at[length] != '\0');
    }
}

void rgl_csv_open(rgl_csv *csv, char *text)
{
    rgl_csv_open_with(csv, text, '\0');
}

void rgl_csv_open_with(rgl_csv *csv, char *text, char delimiter)
{
    *csv = (rgl_csv){.rest = text, .next_line = 1, .delimiter = delimiter};
    if (strncasecmp(text, "sep=", 4) == 0 && text[4] && text[5] == '\n') {
        csv->delimiter = text[4];
        csv->rest += 5;
    } else if (!delimiter) {
        csv->delimiter = find_delimiter(text);
    }
    find_decimal_mark(csv);
}

void rgl_csv_close(rgl_csv *csv)
{
    free(csv->fields.items);
}

/* Unquotes one field in place, and gives the character that ended it. */
static bool read_field(rgl_csv *csv, char *ending, rgl_error *error)
{
    char *in = csv->rest + strspn(csv->rest, " "), *out = csv->rest, *field = out;
    if (*in == '"') {
        for (in++; *in != '"' || in[1] == '"'; in++) {
            if (!*in)
                return RGL_FAIL(error, "a quote is never closed");
            csv->next_line += *in == '\n';
            in += *in == '"';
            *out++ = *in;
        }
        in++;
    }
    while (*in && *in != '\n' && *in != csv->delimiter)
        *out++ = *in++;
    *ending = *in;
    csv->rest = in + (*in != '\0');
    *out = '\0';
    if (csv->fields.count == MOST_COLUMNS)
        return RGL_FAIL(error, "a row has more than the limit of %d columns", MOST_COLUMNS);
    return RGL_PUSH(csv->fields, rgl_trim(field)) || RGL_NO_MEMORY(error);
}

bool rgl_csv_next(rgl_csv *csv, rgl_error *error)
{
    csv->fields.count = 0;
    while (*csv->rest && !csv->fields.count) {
        csv->line = csv->next_line++;
        char ending;
        do {
            if (!read_field(csv, &ending, error))
                return false;
        } while (ending == csv->delimiter);
        while (csv->fields.count && !*csv->fields.items[csv->fields.count - 1])
            csv->fields.count--;
    }
    return true;
}

const char *rgl_csv_field(const rgl_csv *csv, size_t column)
{
    return column < csv->fields.count ? csv->fields.items[column] : "";
}

size_t rgl_csv_column(const rgl_csv *csv, const char *name)
{
    for (size_t i = 0; i < csv->fields.count; i++) {
        if (strcasecmp(csv->fields.items[i], name) == 0)
            return i;
    }
    return SIZE_MAX;
}

/* Allows thousands marks and a per cent sign. */
static bool parse_formatted(const char *field, char point, double *number)
{
    char plain[LONGEST_NUMERIC_FIELD + 1];
    const char mark = point == '.' ? ',' : '.';
    const bool grouped = rgl_is_grouped(field, mark), spaced = rgl_is_grouped(field, ' ');
    const bool per_cent = rgl_ends_with(field, "%");
    if ((grouped || spaced || per_cent) && strlen(field) < sizeof plain) {
        size_t length = 0;
        for (const char *at = field; *at; at++) {
            if (!(grouped && *at == mark) && *at != ' ' && (*at != '%' || at[1]))
                plain[length++] = *at;
        }
        plain[length] = '\0';
        field = plain;
    }
    if (!(point == '.' ? rgl_parse_number(field, number) : rgl_parse_comma_number(field, number)))
        return false;
    *number /= per_cent ? 100 : 1;
    return true;
}

/* The usual case, such as -1.5e+03, which needs no parsing to be recognized. */
static bool is_plain_decimal(const char *field)
{
    static const char digits[] = "0123456789";
    field += *field == '-';
    const size_t whole = strspn(field, digits);
    field += whole;
    field += *field == '.' ? 1 + strspn(field + 1, digits) : 0;
    if (*field == 'e' && field[1] && strchr("+-", field[1]) && strspn(field + 2, digits))
        field += 2 + strspn(field + 2, digits);
    return whole && !*field;
}

bool rgl_csv_looks_numeric(const char *field)
{
    if (is_plain_decimal(field))
        return true;
    double number;
    return parse_formatted(field, '.', &number) || parse_formatted(field, ',', &number);
}

bool rgl_csv_number(const rgl_csv *csv, const char *field, double *number, rgl_error *error)
{
    double with_point = 0, with_comma = 0;
    const bool point = parse_formatted(field, '.', &with_point);
    const bool comma = (strchr(field, ',') || rgl_is_grouped(field, '.')) &&
                       parse_formatted(field, ',', &with_comma);
    if (!point && !comma)
        return *field ? RGL_FAIL(error, "'%.60s' is not a number", field)
                      : RGL_FAIL(error, "a cell is empty where a number belongs");
    *number = point ? with_point : with_comma;
    if (!point || !comma || with_point == with_comma)
        return true;
    if (csv->comma_is_decimal != csv->point_is_decimal) {
        *number = csv->comma_is_decimal ? with_comma : with_point;
        return true;
    }
    if (csv->delimiter != ';' && !strchr(field, ','))
        return true;
    return RGL_FAIL(error,
                    "'%s' is ambiguous: it could be %s or %s; save it without thousands marks, or "
                    "with another number of decimals",
                    field, rgl_exact(with_point).text, rgl_exact(with_comma).text);
}

/* An apostrophe is protected too, so that protection can be undone. */
static bool needs_protection(const char *text)
{
    text += strspn(text, " ");
    return *text && strchr("=+-@'", *text);
}

void rgl_csv_add_text(rgl_buffer *row, const char *text)
{
    const bool quoted = text[strcspn(text, ",;\"")] || *text == '#' || *text == '%' ||
                        rgl_starts_with(text, "//"); /* or it would start a comment */
    rgl_buffer_add(row, quoted ? "\"" : "");
    rgl_buffer_add(row, needs_protection(text) ? "'" : "");
    while (*text) {
        const uint32_t character = rgl_utf8_next(&text);
        rgl_buffer_add(row, character == '"' ? "\"" : "");
        rgl_utf8_append(row, rgl_is_control(character) ? '?' : character);
    }
    rgl_buffer_add(row, quoted ? "\"" : "");
}

const char *rgl_csv_unprotect(const char *field)
{
    return field + (field[0] == '\'' && needs_protection(field + 1));
}
