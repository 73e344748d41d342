// SPDX-License-Identifier: GPL-3.0-or-later
// A payoff matrix on its way from a text to a game. There are two grammars: that of a table, and
// that of the code which a program would use. Both give an rgl_payoffs.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_H

#include "formats/games/formats.h"

typedef struct rgl_payoffs {
    size_t rows, columns;
    const double *of[2];    /* by player, row by row; without the second, the game is zero-sum */
    const char **labels[2]; /* of the rows and of the columns, or NULL */
    const char *name;       /* its title, variable or file, which may say whose it is; or NULL */
    const char *source[2];  /* where two matrices were joined, what to call each */
} rgl_payoffs;

/* By whichever grammar the text has. The result lives in the reader's memory. */
bool rgl_read_payoffs(rgl_reader *reader, const char *text, rgl_reading reading,
                      rgl_payoffs *payoffs);
/* Also says what was read. */
bool rgl_build_matrix(rgl_source *source, const rgl_payoffs *payoffs);

/* The player, 1 or 2, whom a name such as "B", "u_col" or "Payoffs of player 2" means; or 0. */
size_t rgl_player_named(const char *name);
/* Makes one game of a matrix for each player. Their names may say that `second` comes first. */
bool rgl_join_payoffs(rgl_reader *reader, size_t line, rgl_payoffs first, rgl_payoffs second,
                      rgl_payoffs *both);

#endif
