// SPDX-License-Identifier: GPL-3.0-or-later
// The records that commands yield. Each cell has a `key` for CSV and JSON and a `heading` for
// people; where one of them is NULL, that audience does not get the cell.
#ifndef REGRETLAB_SHELL_TABLE_H
#define REGRETLAB_SHELL_TABLE_H

#include "base/settings.h"
#include "lab/must.h"

typedef enum output_format { FORMAT_TABLE, FORMAT_CSV, FORMAT_JSON } output_format;

typedef struct table_cell {
    const char *name; /* its key or heading, which must outlive the table */
    size_t text;      /* where it starts in `texts` */
    bool numeric;
    bool postponed; /* until the end of its row */
} table_cell;

typedef struct table {
    const char *type; /* what a row is, for JSON */
    output_format format;
    bool ascii;
    size_t columns; /* known once a row has ended */
    RGL_ARRAY(table_cell) cells;
    rgl_buffer texts;
} table;

void put_word(table *rows, const char *key, const char *heading, const char *text);
void put_whole(table *rows, const char *key, const char *heading, uint64_t count);
/* NaN is null in JSON, empty in CSV and a dash for people. */
void put_number(table *rows, const char *key, const char *heading, double number);
/* People see thousandths: see milli_scale(). */
void put_milli(table *rows, const char *key, const char *heading, double big_blind, double number);
/* People see three decimals, and a bar of up to `bar` cells. */
void put_probability(table *rows, const char *key, const char *heading, double probability,
                     size_t bar);
/* Text that is already JSON; the other formats do not get it. */
void put_json(table *rows, const char *key, const char *json);
/* A list in JSON, and numbers between spaces in CSV. People do not get it. */
void put_numbers(table *rows, const char *key, size_t count, const double numbers[]);
/* Sends the cells from `first` on to the end of the row, so that a newer column moves no older one.
 */
void postpone_cells(table *rows, size_t first);
/* Every setting, for CSV and JSON only. Those since release 2 are postponed. */
void put_settings(table *rows, const rgl_settings *settings, bool with_seed);
void end_row(table *rows);
void table_free(table *rows);

void add_json_string(rgl_buffer *json, const char *text);

/* The lines of a table in its format: a header, except in JSON, and then the rows. For people, a
 * last column of text wraps to fit `width`. */
void table_lines(const table *rows, size_t width, string_list *lines);

#endif
