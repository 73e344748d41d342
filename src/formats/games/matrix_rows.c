// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_rows.h"

#include "formats/cell.h"
#include "formats/games/matrix_checks.h"
#include "formats/lines.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_TITLE = 100 }; /* in cells */

size_t rgl_count_payoffs(const rgl_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += rgl_is_payoff(row->cells[i]);
    return count;
}

bool rgl_has_corner(const rgl_table *table, const rgl_row *row)
{
    const char *corner = rgl_cell(row, table->margin);
    const bool divided = (strchr(corner, '\\') && !strchr(corner, '{') &&
                          rgl_has_letter(corner, strcspn(corner, "\\"))) ||
                         strcmp(corner, "\\") == 0 || strstr(corner, " / ") ||
                         (strchr(corner, '/') && strpbrk(corner, "12") &&
                          rgl_has_letter(corner, strlen(corner)) && *corner != '#');
    return row->count > table->margin + 1 && (!*corner || divided);
}

bool rgl_has_title_word(const char *text)
{
    for (const char *at = text; *at; at += *at != '\0') {
        const size_t length = strcspn(at, " :'(");
        if (rgl_is_among(at, length,
                         "player matrix game payoff payoffs example exercise problem question "
                         "table figure week homework chapter value source note"))
            return true;
        at += length;
    }
    return false;
}

static size_t count_words(const rgl_row *row)
{
    size_t words = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (rgl_is_payoff(row->cells[i]))
            continue;
        for (const char *at = row->cells[i]; *at; at = rgl_skip_spaces(at)) {
            const size_t length = strcspn(at, " \t");
            words += rgl_has_letter(at, length);
            at += length;
        }
    }
    return words;
}

static bool has_payoff(const rgl_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        if (rgl_is_payoff(row->cells[i]))
            return true;
    }
    return false;
}

bool rgl_is_prose_row(const rgl_table *table, const rgl_row *row)
{
    if (row->count > LONGEST_TITLE)
        return false;
    const size_t payoffs = rgl_count_payoffs(row), words = count_words(row);
    const char *last = row->cells[row->count - 1];
    if (payoffs == 1 && table->sheet.spaced && rgl_has_title_word(row->cells[0]))
        return true;
    if (row->count == table->width || !words)
        return false;
    return rgl_ends_with(last, ":") || (payoffs == 1 && rgl_has_title_word(row->cells[0])) ||
           (words >= 3 && words > payoffs && (table->sheet.spaced || payoffs == 1) &&
            (row->count > payoffs + 1 || words > 3));
}

bool rgl_is_data_row(const rgl_table *table, const rgl_row *row)
{
    const bool is_factor = strcmp(row->cells[row->count - 1], "*") == 0; /* as MATLAB prints */
    const bool has_error = row->count > 1 && rgl_starts_error_cell(row->cells[row->count - 1]);
    return (has_payoff(row) || has_error) && !is_factor && !rgl_has_corner(table, row) &&
           !rgl_is_prose_row(table, row);
}

bool rgl_is_header_row(const rgl_table *table, const rgl_row *row)
{
    return rgl_has_corner(table, row) || (row->count + 1 >= table->width && !has_payoff(row));
}

void rgl_measure_table(rgl_table *table)
{
    const rgl_row *last = NULL;
    for (size_t i = table->sheet.count; i-- > 0;) {
        const rgl_row *row = &table->sheet.rows[i];
        const size_t payoffs = rgl_count_payoffs(row);
        const bool sure = payoffs >= count_words(row) && !rgl_is_prose_row(table, row) &&
                          !rgl_is_summary(row->cells[0]);
        if (payoffs && (sure || !last))
            last = row;
        if (payoffs && sure)
            break;
    }
    table->width = last ? last->count : 0;
    while (last && !*rgl_cell(last, table->margin))
        table->margin++;
}

/* Such as "-A =", "A^T =" or "B = A'", but not "A =", "value = 0.5" or "T = top". */
static bool does_algebra(const char *text)
{
    const char *equals = strchr(text, '='), *name = text + strspn(text, " ,;.");
    if (!equals)
        return strstr(text, "^T") || strstr(text, "\\top");
    const char *after = rgl_skip_spaces(equals + 1), *before = equals;
    while (before > text && before[-1] == ' ')
        before--;
    const size_t word = strcspn(after, " ,;.^'(");
    const bool names_matrix = word == 1 && isupper((unsigned char)*after);
    const bool has_sign = *after && (strchr("-*", *after) || rgl_starts_with(after, "−")) &&
                          !strpbrk(after, "0123456789");
    return *name == '-' || rgl_starts_with(name, "−") ||
           memchr(text, '^', (size_t)(equals - text)) || (before > text && before[-1] == '\'') ||
           names_matrix || has_sign || (word && after[word] == '(') || after[word] == '^';
}

bool rgl_take_title(rgl_table *table, const rgl_row *row)
{
    const rgl_phrase text = rgl_row_text(row);
    if (rgl_ends_with(text.text, "*") || rgl_ends_with(text.text, "×") ||
        rgl_is_one_of(text.text, "- −") || does_algebra(text.text))
        return RGL_REFUSE(
            table->reader, row->line,
            "the sign, factor or transpose in '%.40s' is not applied; write the payoffs as they "
            "are meant",
            text.text);
    if (rgl_starts_with_word(text.text, "Columns") && strstr(text.text, " through "))
        return RGL_REFUSE(table->reader, row->line,
                          "the matrix is printed in pieces; write each row on one line");
    if (!text.text[strspn(text.text, " .,;:()[]")] && !strstr(text.text, ".."))
        return true; /* the punctuation of a sentence around the matrix */
    if (!rgl_has_letter(text.text, strlen(text.text)) || strstr(text.text, "[[") ||
        rgl_starts_error_cell(text.text))
        return RGL_REFUSE(table->reader, row->line,
                          "expected a row of payoffs or a title, but found '%.40s'", text.text);
    rgl_reader_set_aside(table->reader, row->line);
    return true;
}

bool rgl_check_neighbour(const rgl_table *table, const rgl_row *row, const rgl_row *lower)
{
    if (row->count != table->width || row->count < 2 + table->margin || lower->follows_gap ||
        (table->sheet.spaced && rgl_has_title_word(rgl_row_text(row).text)))
        return true;
    if (rgl_has_corner(table, row))
        return RGL_REFUSE(table->reader, row->line, "column %zu: a cell is empty",
                          table->margin + 1);
    return RGL_REFUSE(table->reader, row->line, "column %zu: '%.40s' is not a number", row->count,
                      row->cells[row->count - 1]);
}
