// SPDX-License-Identifier: GPL-3.0-or-later
// What one cell of a table holds: a number, a pair of payoffs, or text.
#ifndef REGRETLAB_FORMATS_CELL_H
#define REGRETLAB_FORMATS_CELL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct rgl_halves {
    char text[2][128];
} rgl_halves;

bool rgl_is_bracketed(const char *cell);
/* Of (4, 6), [4;6], 4,6 or 4 6. False unless both halves are numbers. */
bool rgl_split_pair(const char *cell, rgl_halves *parts);
/* A number or a pair. */
bool rgl_is_payoff(const char *cell);
/* Whether a cell that is no payoff seems meant as one: 2^3, -\infty, ½, 10k or #N/A. */
bool rgl_is_faulty_number(const char *cell);
/* 0, 1 or 2. A cell such as 4,6 counts as a pair, but 4 600 as one number. */
size_t rgl_numbers_in(const char *cell);

#endif
