// SPDX-License-Identifier: GPL-3.0-or-later
// A payoff matrix has two grammars: that of a table, and that of a program's code.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_H

#include "formats/games/payoff_matrix.h"
#include "game/builder.h"

/* By whichever grammar the text has. The result lives in the reader's memory. */
bool rgl_read_payoffs(rgl_reader *reader, const char *text, rgl_reading reading,
                      rgl_payoffs *payoffs);
/* Also says what was read. */
bool rgl_build_matrix(rgl_reader *reader, rgl_builder *builder, const rgl_payoffs *payoffs);

#endif
