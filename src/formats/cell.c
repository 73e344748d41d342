// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/cell.h"

#include "base/csv.h"
#include "base/text.h"
#include "formats/lines.h"

#include <stdio.h>
#include <string.h>

bool rgl_is_bracketed(const char *cell)
{
    return (*cell == '(' && rgl_ends_with(cell, ")")) || (*cell == '[' && rgl_ends_with(cell, "]"));
}

/* A semicolon parts the halves more surely than a comma does, which may be a decimal mark. */
static char *find_split(char *pair)
{
    static const char *const separators[] = {";", ", ", ",", " "};
    char *split = NULL;
    for (size_t i = 0; !split && i < RGL_COUNT(separators); i++)
        split = strstr(pair, separators[i]);
    return split;
}

bool rgl_split_pair(const char *cell, rgl_halves *parts)
{
    char inside[sizeof *parts->text];
    const size_t brackets = rgl_is_bracketed(cell), length = strlen(cell) - 2 * brackets;
    if (length >= sizeof inside || !strpbrk(cell, ",; "))
        return false;
    snprintf(inside, sizeof inside, "%.*s", (int)length, cell + brackets);
    char *first = rgl_trim(inside), *split = find_split(first);
    if (!split)
        return false;
    *split = '\0';
    snprintf(parts->text[0], sizeof parts->text[0], "%s", rgl_trim(first));
    snprintf(parts->text[1], sizeof parts->text[1], "%s", rgl_trim(split + 1));
    return rgl_csv_looks_numeric(parts->text[0]) && rgl_csv_looks_numeric(parts->text[1]);
}

bool rgl_is_payoff(const char *cell)
{
    rgl_halves parts;
    return rgl_csv_looks_numeric(cell) || rgl_split_pair(cell, &parts);
}

size_t rgl_numbers_in(const char *cell)
{
    rgl_halves parts;
    const bool is_number = rgl_csv_looks_numeric(cell);
    if (is_number && (strchr(cell, ' ') || !strchr(cell, ',')))
        return 1;
    return rgl_split_pair(cell, &parts) ? 2 : is_number;
}

bool rgl_is_faulty_number(const char *cell)
{
    static const char *const starts[] = {"\\sqrt", "\\infty", "\\frac", "\\pi", "∞", "√",
                                         "½",      "¼",       "¾",      "⅓",    "⅔", "(a date)"};
    const char *rest = cell + (*cell == '-' || *cell == '+');
    bool found = rgl_starts_error_cell(cell) || rgl_is_one_of(rest, "nan inf infinity");
    for (size_t i = 0; i < RGL_COUNT(starts); i++)
        found |= rgl_starts_with(rest, starts[i]);
    const size_t digits = strspn(rest, "0123456789.");
    const bool goes_on = digits && rest[digits] &&
                         (strchr("-+*/^\\", rest[digits]) || rgl_is_one_of(rest + digits, "k m"));
    const bool lacks_letters =
        strpbrk(cell, "0123456789") && !strchr("[#", *cell) && !rgl_has_letter(cell, strlen(cell));
    return (found || goes_on || lacks_letters) && !rgl_is_payoff(cell);
}
