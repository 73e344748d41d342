// SPDX-License-Identifier: GPL-3.0-or-later
// One block of a table: its header, its rows' labels and its cells.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_BLOCK_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_BLOCK_H

#include "formats/games/matrix_rows.h"

typedef struct rgl_table_block {
    const rgl_row *top; /* the first row that has payoffs */
    size_t height;
    const rgl_row *header; /* the row above, or NULL; it is NULL afterwards unless it was used */
} rgl_table_block;

bool rgl_read_block(rgl_table *table, rgl_table_block *block, rgl_payoffs *payoffs);

#endif
