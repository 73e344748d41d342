// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/cell.h"

#include "base/csv.h"
#include "base/text.h"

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
    if (is_number && strchr(cell, ' '))
        return 1;
    return rgl_split_pair(cell, &parts) ? 2 : is_number;
}
