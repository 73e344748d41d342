// SPDX-License-Identifier: GPL-3.0-or-later
// A matrix's cell that holds a payoff for each player.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_PAIRS_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_PAIRS_H

#include <stdbool.h>

typedef struct rgl_halves {
    char text[2][128];
} rgl_halves;

bool rgl_is_bracketed(const char *cell);
/* 4,4 or (4, 4) or [4; 4] or 4 4. */
bool rgl_split_pair(const char *cell, rgl_halves *parts);
/* A number or a pair. */
bool rgl_is_payoff(const char *cell);

#endif
