// SPDX-License-Identifier: GPL-3.0-or-later
// A payoff matrix as a program would have it: in JSON, Python, R, MATLAB, Julia or C. Its
// statements are followed as far as they build matrices, and no further.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_CODE_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_CODE_H

#include "formats/games/payoff_matrix.h"

/* Whether its brackets hold more than the pairs of a table. */
bool rgl_is_code(const char *text);
bool rgl_read_code(rgl_reader *reader, const char *text, rgl_reading reading, rgl_payoffs *payoffs);

#endif
