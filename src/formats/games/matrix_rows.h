// SPDX-License-Identifier: GPL-3.0-or-later
// The kinds of row in a table: titles, headers and rows of payoffs.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_ROWS_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_ROWS_H

#include "formats/games/payoff_matrix.h"
#include "formats/sheet.h"

typedef struct rgl_table {
    rgl_reader *reader;
    rgl_sheet sheet;
    rgl_reading reading;
    size_t margin; /* the columns that are empty at the left of the last row */
    size_t width;  /* where that row ends */
    bool doubtful; /* another cut of the text may explain more */
} rgl_table;

/* Finds the margin and the width, from the last row that is surely payoffs. */
void rgl_measure_table(rgl_table *table);

size_t rgl_count_payoffs(const rgl_row *row);
/* A corner that is blank, or divided as in "us \ them", makes a header even of numbers. */
bool rgl_has_corner(const rgl_table *table, const rgl_row *row);
/* Whether the text has a word such as "player" or "exercise", which titles have. */
bool rgl_has_title_word(const char *text);
/* Words with a number among them: "Player 2", or "Homework 3, due on 12 May". */
bool rgl_is_prose_row(const rgl_table *table, const rgl_row *row);
/* A row that is partly numbers is a faulty row of payoffs, and must not pass for a title. */
bool rgl_is_data_row(const rgl_table *table, const rgl_row *row);
bool rgl_is_header_row(const rgl_table *table, const rgl_row *row);

/* Sets the row aside. A title cannot change the payoffs, so one that seems to is refused. */
bool rgl_take_title(rgl_table *table, const rgl_row *row);
/* Refuses a row of words that is as wide as the payoffs, unless there is a gap above `lower`. */
bool rgl_check_neighbour(const rgl_table *table, const rgl_row *row, const rgl_row *lower);

#endif
