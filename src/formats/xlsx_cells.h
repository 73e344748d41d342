// SPDX-License-Identifier: GPL-3.0-or-later
// The parts of a workbook that hold its cells: the shared strings, the styles and a sheet.
#ifndef REGRETLAB_FORMATS_XLSX_CELLS_H
#define REGRETLAB_FORMATS_XLSX_CELLS_H

#include "formats/xml.h"

/* Start it as {0}. */
typedef struct rgl_xlsx_cells {
    RGL_ARRAY(const char *) strings;
    RGL_ARRAY(bool) is_date; /* by style */
    RGL_ARRAY(uint64_t) date_formats;
    bool in_cell_styles, in_phonetics;

    rgl_buffer *text;
    size_t row, column, written_rows, written_columns; /* the first two count from 1 */
    rgl_phrase type;
    rgl_buffer value;
    bool dated, has_formula, has_value;
} rgl_xlsx_cells;

/* Each gives the parser for one part. The sheet comes last, and goes to `text`. */
rgl_xml rgl_strings_parser(rgl_reader *reader, rgl_xlsx_cells *cells);
rgl_xml rgl_styles_parser(rgl_reader *reader, rgl_xlsx_cells *cells);
rgl_xml rgl_sheet_parser(rgl_reader *reader, rgl_xlsx_cells *cells, rgl_buffer *text);
void rgl_free_xlsx_cells(rgl_xlsx_cells *cells);

#endif
