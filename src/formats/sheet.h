// SPDX-License-Identifier: GPL-3.0-or-later
// A text cut into rows of cells. Nothing says which cut was meant, so readers try them in order.
#ifndef REGRETLAB_FORMATS_SHEET_H
#define REGRETLAB_FORMATS_SHEET_H

#include "base/csv.h"
#include "formats/reader.h"

typedef enum rgl_cut {
    RGL_AS_SAVED,       /* at the delimiter of a CSV file */
    RGL_WITHOUT_MARKUP, /* the same, or at the bars of Markdown or the ampersands of LaTeX */
    RGL_AT_SPACES,
    RGL_AT_WIDE_SPACES, /* two or more */
    RGL_AT_SPACES_AND_COMMAS,
    RGL_AT_EVERY_SPACE, /* even between the words of a label */
} rgl_cut;

typedef struct rgl_row {
    size_t line, count; /* without the empty cells at its end */
    char **cells;
    bool follows_gap;    /* a blank line or a comment */
    const char *comment; /* the last one in that gap, up to its line's end; or NULL */
} rgl_row;

typedef struct rgl_sheet {
    rgl_row *rows; /* none is empty */
    size_t count;
    bool spaced;
    rgl_csv numbers; /* for rgl_csv_number(), which needs the delimiter and the decimal mark */
} rgl_sheet;

/* Whether the cut could give what no earlier one has. */
bool rgl_cut_applies(const rgl_reader *reader, const char *text, rgl_cut cut);
/* The sheet lives in the reader's memory. */
bool rgl_cut_sheet(rgl_reader *reader, const char *text, rgl_cut cut, rgl_sheet *sheet);

/* "" beyond the end of the row. */
static inline const char *rgl_cell(const rgl_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

/* Its cells, with spaces between them. */
rgl_phrase rgl_row_text(const rgl_row *row);

#endif
