// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the payoffs in rows of cells: titles, perhaps a header, rows that may start with a label,
// and perhaps all that again for player 2. A cell is player 1's payoff in a zero-sum game, or a
// pair.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_GRID_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_GRID_H

#include "base/csv.h"
#include "formats/games/formats.h"

typedef struct rgl_row {
    size_t line, first, count; /* its cells */
} rgl_row;

typedef struct rgl_grid {
    rgl_source *source;
    rgl_buffer text;
    rgl_csv csv;
    RGL_ARRAY(char *) cells;
    RGL_ARRAY(rgl_row) rows;
    size_t numbers; /* how many were seen: where no reading works, the one with the most says why */

    size_t margin, width;     /* the empty columns on the left, and where the rows end */
    size_t first_row, height; /* of the payoffs */
    size_t second_row;        /* where player 2's matrix starts, or 0 */
    const rgl_row *header;
    bool row_labels, bare_pairs;
    double *payoffs; /* row by row */

    rgl_buffer remarks;
    rgl_error error;
    size_t line; /* of the error */
} rgl_grid;

/* Reads `text`, which it overwrites. With `tabs`, it does not look for another delimiter. */
bool rgl_find_grid(rgl_grid *grid, bool tabs);
void rgl_free_grid(rgl_grid *grid);
char *rgl_grid_cell(const rgl_grid *grid, const rgl_row *row, size_t column);

static inline size_t rgl_grid_columns(const rgl_grid *grid)
{
    return grid->width - grid->margin - grid->row_labels;
}

#endif
