// SPDX-License-Identifier: GPL-3.0-or-later
// Where a table's blocks of payoffs are: one, or one for each player, perhaps below their sizes.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_LAYOUT_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_LAYOUT_H

#include "formats/games/matrix_rows.h"

/* Rows with payoffs, and the titles above them. */
typedef struct rgl_stretch {
    const rgl_row *titles, *top, *end;
} rgl_stretch;

typedef struct rgl_table_layout {
    rgl_stretch blocks[4]; /* the first may turn out to be the sizes, and a third is a mistake */
    size_t count;
    bool sized, interleaved; /* in an interleaved row, each pair takes two cells */
} rgl_table_layout;

bool rgl_find_layout(rgl_table *table, rgl_table_layout *found);

#endif
