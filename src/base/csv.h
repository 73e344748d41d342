// SPDX-License-Identifier: GPL-3.0-or-later
// Delimited text as spreadsheets save it: commas, semicolons or tabs, with RFC 4180 quoting.
#ifndef REGRETLAB_BASE_CSV_H
#define REGRETLAB_BASE_CSV_H

#include "base/buffer.h"
#include "base/memory.h"

typedef struct rgl_csv {
    char *rest;
    size_t next_line;
    char delimiter;
    bool comma_is_decimal, point_is_decimal; /* what the file's unambiguous numbers show */
    size_t line;                             /* where the current row starts */
    RGL_ARRAY(char *) fields;                /* trimmed, without the empty ones at the end */
} rgl_csv;

/* Reads `text` in place. Finds the delimiter and the decimal mark. */
void rgl_csv_open(rgl_csv *csv, char *text);
/* The same where the delimiter is known, unless it is '\0'. */
void rgl_csv_open_with(rgl_csv *csv, char *text, char delimiter);
void rgl_csv_close(rgl_csv *csv);
/* Moves to the next row that is not blank. At the end of the text the row has no fields. */
bool rgl_csv_next(rgl_csv *csv, rgl_error *error);
/* "" beyond the end of the row. */
const char *rgl_csv_field(const rgl_csv *csv, size_t column);
/* The column of the current row that holds `name` in any case, or SIZE_MAX. */
size_t rgl_csv_column(const rgl_csv *csv, const char *name);
bool rgl_csv_number(const rgl_csv *csv, const char *field, double *number, rgl_error *error);
/* Whether the field is a number under either decimal mark. */
bool rgl_csv_looks_numeric(const char *field);

/* Appends text as one field that no spreadsheet takes for a formula. */
void rgl_csv_add_text(rgl_buffer *row, const char *text);
/* Undoes that protection. */
const char *rgl_csv_unprotect(const char *field);

#endif
