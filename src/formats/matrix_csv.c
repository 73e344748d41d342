// SPDX-License-Identifier: GPL-3.0-or-later
// A payoff matrix as a spreadsheet saves it: titles, then perhaps a header, then rows that may
// start with a label. A cell is player 1's payoff in a zero-sum game, or a pair such as (3, 1).
#include "config.h"

#include "base/csv.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/formats.h"
#include "game/builder_tree.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct row {
    size_t line, first, count; /* its cells */
} row;

typedef struct sheet {
    rgl_source *source;
    rgl_csv csv;
    RGL_ARRAY(char *) cells;
    RGL_ARRAY(row) rows;
    size_t margin, width; /* the empty columns on the left, and where the last row ends */
    size_t first_row;     /* of payoffs */
    const row *header;
    bool row_labels;
} sheet;

static char *cell_at(const sheet *table, const row *at, size_t column)
{
    return column < at->count ? table->cells.items[at->first + column] : "";
}

static bool is_pair(const char *cell)
{
    return cell[0] == '(' && rgl_ends_with(cell, ")") && strpbrk(cell, ",;") &&
           strpbrk(cell, "0123456789");
}

static size_t count_payoffs(const sheet *table, const row *at, size_t from)
{
    size_t count = 0;
    for (size_t column = from; column < at->count; column++)
        count += is_pair(cell_at(table, at, column)) ||
                 rgl_csv_looks_numeric(cell_at(table, at, column));
    return count;
}

static bool read_rows(sheet *table)
{
    rgl_error error;
    while (rgl_csv_next(&table->csv, &error)) {
        const size_t count = table->csv.fields.count;
        if (!count || table->source->builder->failed)
            return !table->source->builder->failed;
        if (table->cells.count + count > RGL_MAX_HISTORIES ||
            table->rows.count > RGL_MAX_ACTIONS + 1000) {
            rgl_error_set(&error, "the matrix is over the limit of %d rows and %d cells",
                          RGL_MAX_ACTIONS, RGL_MAX_HISTORIES);
            break;
        }
        if (!RGL_PUSH(table->rows, ((row){table->csv.line, table->cells.count, count})) ||
            !RGL_RESERVE(table->cells, table->cells.count + count)) {
            rgl_error_set(&error, "out of memory");
            break;
        }
        for (size_t i = 0; i < count && rgl_builder_tick(table->source->builder); i++)
            table->cells.items[table->cells.count++] = table->csv.fields.items[i];
    }
    table->source->line = table->csv.line;
    return rgl_builder_fail(table->source->builder, "%s", error.message);
}

/* Such a corner, as in "us \ them", makes a header even of numbers. */
static bool has_corner(const sheet *table, const row *at)
{
    const char *corner = cell_at(table, at, table->margin);
    const bool divided =
        strchr(corner, '\\') || strstr(corner, " / ") ||
        (strchr(corner, '/') && strpbrk(corner, "12") && !rgl_csv_looks_numeric(corner));
    return at->count > table->margin + 1 && (!*corner || divided);
}

static bool looks_like_payoffs(const sheet *table, const row *at)
{
    const size_t from = table->margin + (table->width > table->margin + 1);
    const size_t payoffs = count_payoffs(table, at, from);
    if (has_corner(table, at))
        return false;
    /* A row that is partly numbers is a faulty row of payoffs, and must not pass for a title. */
    return payoffs > 0 || (at->count > from && count_payoffs(table, at, table->margin) > 0);
}

static bool is_header(const sheet *table, const row *at)
{
    return has_corner(table, at) || (at->count + 1 >= table->width && !count_payoffs(table, at, 0));
}

static bool find_layout(sheet *table)
{
    const row *rows = table->rows.items;
    const size_t count = table->rows.count;
    if (count) {
        table->width = rows[count - 1].count;
        while (!*cell_at(table, &rows[count - 1], table->margin))
            table->margin++;
    }
    size_t first = 0;
    /* A title such as "Week 3, 2024" has a number, but a header follows it. */
    while (first < count && (!looks_like_payoffs(table, &rows[first]) ||
                             (first + 2 < count && rows[first].count != table->width &&
                              !count_payoffs(table, &(row){0, rows[first].first, 1}, 0) &&
                              is_header(table, &rows[first + 1]))))
        first++;
    if (first == count)
        return rgl_builder_fail(
            table->source->builder,
            "not a game file: expected Gambit's EFG or NFG, lines of nodes, "
            "sequence-form JSON, or a matrix of payoffs separated by commas, semicolons or tabs");
    table->first_row = first;
    table->width = rows[first].count;
    size_t labelled = 0;
    for (size_t i = first; i < count; i++)
        labelled +=
            count_payoffs(table,
                          &(row){0, rows[i].first, rgl_min_size(rows[i].count, table->margin + 1)},
                          table->margin) == 0;
    const row *above = first ? &rows[first - 1] : NULL;
    table->row_labels = 2 * labelled > count - first ||
                        (above && has_corner(table, above) && above->count == table->width);
    /* R writes a header without the corner. */
    if (above && (above->count == table->width ||
                  (table->row_labels && above->count + 1 == table->width && above->count > 1)))
        table->header = above;
    return table->width > table->margin + table->row_labels ||
           rgl_builder_fail(table->source->builder, "the matrix has no payoffs");
}

static bool read_cell(const sheet *table, char *cell, double *leaf, rgl_error *error)
{
    if (!is_pair(cell)) {
        const bool ok = rgl_csv_number(&table->csv, cell, &leaf[0], error);
        leaf[1] = -leaf[0];
        return ok;
    }
    char *split = strchr(cell, ';') ? strchr(cell, ';') : strchr(cell, ',');
    cell[strlen(cell) - 1] = '\0';
    *split = '\0';
    return rgl_csv_number(&table->csv, rgl_trim(cell + 1), &leaf[0], error) &&
           rgl_csv_number(&table->csv, rgl_trim(split + 1), &leaf[1], error);
}

static bool read_payoffs(const sheet *table, double *leaf)
{
    rgl_error error;
    for (size_t i = table->first_row; i < table->rows.count; i++) {
        const row *at = &table->rows.items[i];
        table->source->line = at->line;
        for (size_t column = 0; column < table->width; column++) {
            char *cell = cell_at(table, at, column);
            if (!rgl_builder_tick(table->source->builder))
                return false;
            if (column < table->margin && *cell)
                return rgl_builder_fail(table->source->builder,
                                        "this row starts further left than the last row");
            if (column >= table->margin + table->row_labels &&
                !read_cell(table, cell, (leaf += 2) - 2, &error))
                return rgl_builder_fail(
                    table->source->builder, "column %zu: %s%s", column + 1, error.message,
                    i == table->first_row && column == table->margin
                        ? "; if this row is a header of numbers, leave its corner empty"
                        : "");
        }
    }
    return true;
}

/* "3,3" may be 3.3, or a payoff for each player. A cell such as "5,0" makes the second likely. */
static bool may_be_bare_pairs(const sheet *table)
{
    bool ends_in_zero = false;
    for (size_t i = table->first_row; i < table->rows.count; i++) {
        for (size_t column = table->margin + table->row_labels; column < table->width; column++) {
            const char *cell = cell_at(table, &table->rows.items[i], column);
            if (!strchr(cell, ',') || is_pair(cell))
                return false;
            ends_in_zero |= rgl_ends_with(cell, ",0") || !rgl_csv_looks_numeric(cell);
        }
    }
    return ends_in_zero && table->csv.delimiter == ',';
}

static bool check_rows(const sheet *table)
{
    table->source->line = table->rows.items[table->first_row].line;
    if (may_be_bare_pairs(table))
        return rgl_builder_fail(table->source->builder,
                                "the cells are ambiguous: write pairs of payoffs in brackets, as "
                                "in (5, 0), or decimals with a point");
    const row *last = &table->rows.items[table->rows.count - 1];
    const char *label = cell_at(table, last, table->margin);
    table->source->line = last->line;
    if (strcasecmp(label, "total") == 0 || strcasecmp(label, "sum") == 0)
        return rgl_builder_fail(
            table->source->builder,
            "the row '%s' looks like a sum and not an action; remove it or rename it", label);
    for (size_t i = table->first_row; i < table->rows.count; i++) {
        table->source->line = table->rows.items[i].line;
        if (table->rows.items[i].count != table->width)
            return rgl_builder_fail(
                table->source->builder, "this row ends at column %zu, but line %zu at column %zu",
                table->rows.items[i].count, table->rows.items[table->first_row].line, table->width);
    }
    return true;
}

static bool build(const sheet *table)
{
    const size_t rows = table->rows.count - table->first_row,
                 columns = table->width - table->margin - table->row_labels;
    const char **labels = rgl_allocate(rows + columns, sizeof *labels);
    rgl_numeral *numerals = rgl_allocate(rows + columns, sizeof *numerals);
    double *cells = rgl_allocate(2 * rows * columns, sizeof *cells);
    bool ok = labels && numerals && cells;
    if (!ok)
        rgl_builder_fail(table->source->builder, "out of memory");
    for (size_t i = 0; ok && i < rows + columns; i++) {
        numerals[i] = rgl_exact((double)(i < rows ? i : i - rows) + 1);
        labels[i] = numerals[i].text;
        if (i < rows && table->row_labels)
            labels[i] = rgl_csv_unprotect(
                cell_at(table, &table->rows.items[table->first_row + i], table->margin));
        else if (i >= rows && table->header)
            labels[i] = rgl_csv_unprotect(
                cell_at(table, table->header, table->header->count - columns + i - rows));
    }
    ok = ok && read_payoffs(table, cells) &&
         rgl_builder_matrix(table->source->builder,
                            &(rgl_matrix_game){2, {rows, columns}, {labels, labels + rows}, cells});
    free(labels);
    free(numerals);
    free(cells);
    return ok;
}

static bool read_game(rgl_source *source)
{
    sheet table = {.source = source};
    rgl_csv_open(&table.csv, source->text);
    const bool ok = read_rows(&table) && find_layout(&table) && check_rows(&table) && build(&table);
    rgl_csv_close(&table.csv);
    free(table.cells.items);
    free(table.rows.items);
    return ok;
}

const rgl_format rgl_matrix_csv = {NULL, read_game};
