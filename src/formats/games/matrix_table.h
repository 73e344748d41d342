// SPDX-License-Identifier: GPL-3.0-or-later
// A payoff matrix that is laid out as a table:
//
//     table = {title} [sizes] block [{title} block] {note}
//     block = [header] row {row}
//     row   = [label] cell {cell}
//     cell  = number | pair
//
// Two blocks are a matrix for each player. A single number is a zero-sum game's payoff.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_TABLE_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_TABLE_H

#include "formats/games/payoff_matrix.h"

bool rgl_read_table(rgl_reader *reader, const char *text, rgl_reading reading,
                    rgl_payoffs *payoffs);

#endif
