// SPDX-License-Identifier: GPL-3.0-or-later
// The payoffs of a matrix game, on their way from a text to the builder.
#ifndef REGRETLAB_FORMATS_GAMES_PAYOFF_MATRIX_H
#define REGRETLAB_FORMATS_GAMES_PAYOFF_MATRIX_H

#include "formats/reader.h"

/* What the user has said about a file that could be read in two ways. 0 leaves it to the reader. */
typedef struct rgl_reading {
    enum { RGL_ANY_CELLS, RGL_NUMBERS, RGL_PAIRS } cells;
    enum {
        RGL_ANY_LABELS,
        RGL_NO_LABELS,
        RGL_ROW_LABELS,
        RGL_COLUMN_LABELS,
        RGL_BOTH_LABELS
    } labels;
    const char *sheet;         /* of a workbook: a name, a number or NULL */
    const char *merge, *sizes; /* of a poker definition, as typed; or NULL */
} rgl_reading;
/* From the first choice that is not 0. */
extern const char *const rgl_cell_words[2], *const rgl_label_words[4];

typedef struct rgl_payoffs {
    size_t rows, columns;
    const double *of[2];    /* by player, row by row; without the second, the game is zero-sum */
    const char **labels[2]; /* of the rows and of the columns, or NULL */
    const char *name;       /* its title, variable or file, which may say whose it is; or NULL */
    const char *source[2];  /* where two matrices were joined, what to call each */
} rgl_payoffs;

/* The player, 1 or 2, whom a name such as "B", "u_col" or "Payoffs of player 2" means; or 0. */
size_t rgl_player_named(const char *name);
/* Makes one game of a matrix for each player. Their names may say that `second` comes first. */
bool rgl_join_payoffs(rgl_reader *reader, size_t line, rgl_payoffs first, rgl_payoffs second,
                      rgl_payoffs *both);

#endif
