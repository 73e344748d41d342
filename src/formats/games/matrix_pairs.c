// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_pairs.h"

#include "base/csv.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

bool rgl_is_bracketed(const char *cell)
{
    return (*cell == '(' && rgl_ends_with(cell, ")")) || (*cell == '[' && rgl_ends_with(cell, "]"));
}

bool rgl_split_pair(const char *cell, rgl_halves *parts)
{
    char inside[sizeof *parts->text];
    const size_t brackets = rgl_is_bracketed(cell), length = strlen(cell) - 2 * brackets;
    if (length >= sizeof inside || !strpbrk(cell, ",; "))
        return false;
    snprintf(inside, sizeof inside, "%.*s", (int)length, cell + brackets);
    char *first = rgl_trim(inside), *split = strchr(first, ';');
    split = split                 ? split
            : strstr(first, ", ") ? strstr(first, ", ")
                                  : strchr(first, strchr(first, ',') ? ',' : ' ');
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
