// SPDX-License-Identifier: GPL-3.0-or-later
// The numbers in the cells of a table.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_CELLS_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_CELLS_H

#include "formats/games/payoff_matrix.h"
#include "formats/sheet.h"

typedef struct rgl_cell_range {
    const rgl_row *top;
    size_t rows, first, columns; /* `first` is a column of the sheet */
    bool spread;                 /* each pair takes two of the sheet's columns */
    bool has_labels;
} rgl_cell_range;

/* Fills payoffs->of. Where two summaries meet, a cell without a number gives NaN. */
bool rgl_read_cells(rgl_reader *reader, const rgl_sheet *sheet, rgl_reading reading,
                    rgl_cell_range range, rgl_payoffs *payoffs);

#endif
