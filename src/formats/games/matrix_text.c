// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_text.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

/* Past a group in braces or square brackets, if one starts here. */
static const char *skip_group(const char *at)
{
    for (size_t depth = 0; *at && (depth || strchr("{[", *at));) {
        depth += strchr("{[", *at) ? 1 : 0;
        if (strchr("}]", *at++) && --depth == 0)
            break;
    }
    return at;
}

/* A command's arguments are its text, apart from those that give a layout. */
static const char *take_command(const char *at, rgl_buffer *plain)
{
    size_t length = 1;
    while (isalpha((unsigned char)at[length]))
        length++;
    const rgl_phrase name = rgl_phrase_of(" %.*s ", (int)length - 1, at + 1);
    const bool columns_follow =
        rgl_starts_with(at, "\\begin{tabular") || rgl_starts_with(at, "\\begin{array");
    at += length;
    if (strstr(name.text, "frac ") && *at == '{') {
        const char *below = skip_group(at), *end = skip_group(below);
        rgl_buffer_printf(plain, "%.*s/%.*s", (int)strcspn(at + 1, "}"), at + 1,
                          end > below ? (int)strcspn(below + 1, "}") : 0, below + 1);
        return end;
    }
    const bool bounds = strstr(" begin end caption ", name.text);
    rgl_buffer_add(plain, bounds && length > 1 ? "\n" : "");
    size_t skipped =
        strstr(" multicolumn multirow ", name.text)
            ? 2
            : bounds || strstr(" cline cmidrule label hspace phantom usepackage documentclass ",
                               name.text);
    for (skipped += columns_follow; length > 1 && skipped && *at && strchr("{[", *at);
         at = skip_group(at))
        skipped -= *at == '{';
    if (strcmp(name.text, " multirow ") == 0 && *at == '*')
        at++;
    rgl_buffer_add(plain, rgl_starts_with(name.text, " end") ? "\n" : "");
    return at + (length == 1 && *at);
}

static void strip_latex(const char *at, rgl_buffer *plain)
{
    const bool rows_end_in_slashes = strstr(at, "\\\\") != NULL;
    while (*at) {
        if (rgl_starts_with(at, "\\\\")) {
            rgl_buffer_add(plain, "\n");
            at = at[2] == '[' ? skip_group(at + 2) : at + 2;
        } else if (*at == '\\') {
            at = take_command(at, plain);
        } else if (*at == '%') {
            at += strcspn(at, "\n");
        } else {
            const bool blank =
                *at == '\t' || *at == '~' || (*at == '\n' && rows_end_in_slashes && at[1] != '\n');
            rgl_buffer_append(plain, *at == '&' ? "\t" : blank ? " " : at, !strchr("${}", *at));
            at++;
        }
    }
}

static size_t length_before_comment(const char *line, size_t length)
{
    const size_t indent = strspn(line, " \t");
    for (size_t i = indent; i < length; i++) {
        const bool error_cell = rgl_starts_with(line + i, "#N/A") ||
                                line[i + strspn(line + i, "#ABCDEFGHILMNRUV/0")] == '!';
        const bool marks =
            (line[i] == '#' && !error_cell) || rgl_starts_with(line + i, "//") ||
            (line[i] == '%' &&
             (i == indent || isalpha((unsigned char)line[i + 1 + (line[i + 1] == ' ')])));
        if (marks && (i == indent || line[i - 1] == ' ' || line[i - 1] == '\t'))
            return i;
    }
    return length;
}

/* Whether the only semicolons that are not at the end of a line are all in one. */
static bool semicolons_end_rows(const char *text)
{
    size_t lines_with_inner = 0, lines_with_digits = 0;
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        const size_t kept = length_before_comment(text, length), first = strcspn(text, ";\n");
        lines_with_inner += first + strspn(text + first, "; \t") < kept;
        lines_with_digits += strcspn(text, "0123456789\n") < kept && !isalpha((unsigned char)*text);
    }
    return lines_with_inner == 0 || (lines_with_inner == 1 && lines_with_digits <= 1);
}

static bool is_bar(uint32_t character)
{
    return character == '|' || character == 0x2502 || character == 0x2551;
}

static void strip_line(const char *line, size_t length, bool ends_rows, rgl_buffer *plain)
{
    const char *end = line + length;
    const size_t start = plain->length;
    bool has_text = false, has_bar = false;
    for (const char *at = line; at < end;)
        has_bar |= is_bar(rgl_utf8_next(&at));
    for (const char *at = line + (has_bar ? strspn(line, " ") : 0), *first = at; at < end;) {
        const char *from = at;
        const uint32_t character = rgl_utf8_next(&at);
        has_text |= character >= 0x80 ? character < 0x2500 || character > 0x257F
                                      : !strchr("|+-=: \t`", (int)character);
        if (is_bar(character))
            rgl_buffer_add(plain, from == first ? "" : "\t");
        else if (character == ';' && ends_rows)
            rgl_buffer_add(plain, at + strspn(at, "; \t") < end ? "\n" : "");
        else if (character >= 0x80 || !strchr("*`$", (int)character))
            rgl_buffer_append(plain, from, (size_t)(at - from));
    }
    if (!has_text) /* a rule, which does not part two matrices as a blank line does */
        rgl_buffer_truncate(plain, start);
    rgl_buffer_add(plain, has_text || strspn(line, " \t") >= length ? "\n" : "");
}

void rgl_strip_markup(const char *text, rgl_buffer *plain)
{
    if (strchr(text, '&') && (strchr(text, '\\') || !strpbrk(text, "|\t"))) {
        strip_latex(text, plain);
        return;
    }
    const bool ends_rows = semicolons_end_rows(text);
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        strip_line(text, length_before_comment(text, length), ends_rows, plain);
    }
}

/* Brackets, quotes and a comma each hold a cell together. */
static size_t cell_length(const char *at, size_t spaces, bool commas)
{
    size_t length = 0;
    for (char closer = 0; at[length] && at[length] != '\n' && at[length] != '\t'; length++) {
        const char now = at[length];
        const size_t gap = now == ' ' ? strspn(at + length, " ") : 0;
        const bool by_comma =
            !commas && gap && ((length && at[length - 1] == ',') || at[length + gap] == ',');
        if (!closer && ((gap >= spaces && !by_comma) || (commas && now == ',')))
            break;
        length += gap ? gap - 1 : 0;
        if (closer)
            closer = (char)(now == closer ? 0 : closer);
        else
            closer = (char)(now == '(' ? ')' : now == '[' ? ']' : now == '"' ? '"' : 0);
    }
    return length;
}

static bool looks_like_payoff(const char *cell, size_t length)
{
    return length && strspn(cell, "0123456789+-−.,;/eE%()[] ") >= length &&
           strcspn(cell, "0123456789") < length &&
           !(*cell == '[' && (cell[1] == ',' || cell[length - 2] == ','));
}

/* "Player 2" has the shape of a row. */
static bool is_title(const char *line, size_t words, size_t payoffs)
{
    static const char starts[] =
        " player matrix game payoff payoffs example exercise problem question table week ";
    rgl_phrase first = rgl_phrase_of(" %.*s ", (int)strcspn(line, " \t\n:"), line);
    return words && payoffs == 1 && (words > 2 || strcasestr(starts, first.text));
}

/* The words before a row's payoffs are its label. A line of words alone may be a header. */
static const char *split_line(const char *line, size_t spaces, bool commas, rgl_buffer *rows)
{
    const char *const between = commas ? " \t," : " \t";
    size_t words = 0, payoffs = 0;
    line += strspn(line, " \t");
    const char *at = line;
    for (size_t length; *at && *at != '\n'; at += length, at += strspn(at, between)) {
        length = rgl_max_size(cell_length(at, spaces, commas), 1);
        const bool payoff = looks_like_payoff(at, length);
        words += !payoff && !payoffs;
        payoffs += payoff;
    }
    const bool title = is_title(line, words, payoffs) || (at > line && at[-1] == ':');
    at = line;
    for (size_t length, cell = 0; *at && *at != '\n';
         at += length, at += strspn(at, between), cell++) {
        length = rgl_max_size(cell_length(at, spaces, commas), 1);
        rgl_buffer_add(rows, !cell ? "" : title || (payoffs && cell < words) ? " " : "\t");
        rgl_buffer_append(rows, at,
                          length - (cell + 1 == words && at[length - 1] == ':' && length > 1));
    }
    rgl_buffer_add(rows, "\n");
    return at + (*at != '\0');
}

void rgl_split_at_spaces(const char *text, size_t spaces, bool commas, rgl_buffer *rows)
{
    while (*text)
        text = split_line(text, spaces, commas, rows);
}
