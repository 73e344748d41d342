// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_grid.h"

#include "base/number.h"
#include "base/text.h"
#include "formats/games/matrix_pairs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

char *rgl_grid_cell(const rgl_grid *grid, const rgl_row *row, size_t column)
{
    return column < row->count ? grid->cells.items[row->first + column] : "";
}

static size_t count_payoffs(const rgl_grid *grid, const rgl_row *row, size_t from, size_t end)
{
    size_t count = 0;
    for (size_t column = from; column < rgl_min_size(end, row->count); column++)
        count += rgl_is_payoff(rgl_grid_cell(grid, row, column));
    return count;
}

/* A comma inside brackets parts no cells. */
static void add_cell(rgl_grid *grid, const rgl_row *row, char *field)
{
    char *last = grid->cells.count > row->first ? grid->cells.items[grid->cells.count - 1] : "";
    if ((*last == '(' || *last == '[') && !strpbrk(last, ")]") && strpbrk(field, ")]") &&
        !strpbrk(field, "([")) {
        const size_t length = strlen(last);
        last[length] = grid->csv.delimiter == ';' ? ';' : ',';
        memmove(last + length + 1, field, strlen(field) + 1);
    } else {
        grid->cells.items[grid->cells.count++] = field;
    }
}

static bool read_rows(rgl_grid *grid)
{
    while (rgl_csv_next(&grid->csv, &grid->error) && grid->csv.fields.count) {
        const size_t count = grid->csv.fields.count;
        rgl_row row = {grid->line = grid->csv.line, grid->cells.count, 0};
        if (grid->cells.count + count > (size_t)2 * RGL_MAX_HISTORIES ||
            grid->rows.count > (size_t)2 * RGL_MAX_ACTIONS + 1000)
            return RGL_FAIL(&grid->error, "the matrix is over the limit of %d rows and %d cells",
                            RGL_MAX_ACTIONS, RGL_MAX_HISTORIES);
        if (!RGL_RESERVE(grid->cells, grid->cells.count + count))
            return RGL_NO_MEMORY(&grid->error);
        for (size_t i = 0; i < count && rgl_builder_tick(grid->source->builder); i++)
            add_cell(grid, &row, grid->csv.fields.items[i]);
        row.count = grid->cells.count - row.first;
        grid->numbers += count_payoffs(grid, &row, 0, grid->rows.count < 100 ? 100 : 0);
        if (grid->source->builder->failed || !RGL_PUSH(grid->rows, row))
            return RGL_NO_MEMORY(&grid->error);
    }
    grid->line = rgl_max_size(grid->csv.line, 1);
    grid->numbers += *grid->error.message ? SIZE_MAX / 2 : 0;
    return !*grid->error.message;
}

/* Such a corner, as in "us \ them", makes a header even of numbers. */
static bool has_corner(const rgl_grid *grid, const rgl_row *row)
{
    const char *corner = rgl_grid_cell(grid, row, grid->margin);
    const bool divided = strchr(corner, '\\') || strstr(corner, " / ") ||
                         (strchr(corner, '/') && strpbrk(corner, "12") && !rgl_is_payoff(corner));
    return row->count > grid->margin + 1 && (!*corner || divided);
}

/* A row that is partly numbers is a faulty row of payoffs, and must not pass for a title. */
static bool looks_like_payoffs(const rgl_grid *grid, const rgl_row *row)
{
    const size_t from = grid->margin + (grid->width > grid->margin + 1);
    for (size_t column = grid->margin; row->count > from && column < row->count; column++) {
        if (rgl_is_payoff(rgl_grid_cell(grid, row, column)))
            return !has_corner(grid, row);
    }
    return false;
}

static bool is_header(const rgl_grid *grid, const rgl_row *row)
{
    return has_corner(grid, row) ||
           (row->count + 1 >= grid->width && !count_payoffs(grid, row, 0, SIZE_MAX));
}

/* Whether at least two cells count up from 0 or 1, along a row or down a column. */
static bool counts_up(const rgl_grid *grid, const rgl_row *row, size_t column, size_t count,
                      bool down)
{
    const size_t start = strcmp(rgl_grid_cell(grid, row, column), "0") != 0;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(rgl_grid_cell(grid, down ? row + i : row, down ? column : column + i),
                   rgl_exact((double)(start + i)).text) != 0)
            return false;
    }
    return count >= 2;
}

/* Drops notes below the matrix, and finds its left edge. */
static void find_edges(rgl_grid *grid)
{
    const rgl_row *rows = grid->rows.items;
    size_t end = grid->rows.count;
    while (end && !count_payoffs(grid, &rows[end - 1], 0, SIZE_MAX))
        end--;
    while (end && end < grid->rows.count && rows[end].count == rows[end - 1].count)
        end++;
    grid->rows.count = end;
    grid->width = end ? rows[end - 1].count : 0;
    while (end && !*rgl_grid_cell(grid, &rows[end - 1], grid->margin))
        grid->margin++;
}

static bool follows_gap(const rgl_row *row)
{
    return row->line > row[-1].line + 1;
}

/* lrsnash puts the numbers of rows and columns first. */
static bool skip_sizes(rgl_grid *grid, bool spaced)
{
    const rgl_row *row =
        &grid->rows.items[grid->first_row - (grid->first_row &&
                                             grid->rows.items[grid->first_row - 1].count == 2 &&
                                             grid->width == 1)];
    const size_t left = grid->rows.count - (size_t)(row - grid->rows.items) - 1;
    uint64_t height, width;
    if (row->count != 2 || !left || !rgl_parse_count(rgl_grid_cell(grid, row, 0), &height) ||
        !rgl_parse_count(rgl_grid_cell(grid, row, 1), &width) || width != grid->width ||
        (left != height && left != 2 * height))
        return false;
    if (width == 2 && grid->source->reading.labels == RGL_NO_LABELS)
        return false;
    if (width == 2 && !(follows_gap(row + 1) && (height == 1 || !follows_gap(row + 2))) &&
        !(spaced && left > height))
        return false;
    if (width == 2 && !follows_gap(row + 1))
        rgl_buffer_add(
            &grid->remarks,
            "The first line was read as the matrix's size; labels=none reads it as payoffs.\n");
    grid->first_row = (size_t)(row - grid->rows.items) + 1;
    grid->height = (size_t)height;
    grid->second_row = left > height ? grid->first_row + grid->height : 0;
    return true;
}

/* Two blocks of one size, with a title or a blank line between them, are a matrix for each player.
 */
static void find_second_matrix(rgl_grid *grid)
{
    const rgl_row *rows = grid->rows.items;
    const size_t count = grid->rows.count;
    size_t end = grid->first_row + 1;
    while (end < count && !follows_gap(&rows[end]) && looks_like_payoffs(grid, &rows[end]))
        end++;
    size_t second = end;
    while (second < count && !looks_like_payoffs(grid, &rows[second]))
        second++;
    grid->height = count - grid->first_row;
    const bool titled = second > end,
               numbers =
                   rgl_csv_looks_numeric(rgl_grid_cell(grid, &rows[count - 1], grid->width - 1));
    if (!titled && numbers && grid->height % 2 == 0 && 2 * (count - second) != grid->height &&
        !strpbrk(rgl_grid_cell(grid, &rows[count - 1], grid->width - 1), ", ")) {
        if (grid->source->reading.cells == RGL_PAIRS)
            second = end = count - grid->height / 2;
        else if (end < count && !grid->source->reading.cells && grid->height > 2)
            rgl_buffer_add(&grid->remarks, "The blank rows were skipped; cells=pairs reads the two "
                                           "halves as a matrix for each player.\n");
    }
    if (count - second != end - grid->first_row || !numbers ||
        (!titled && grid->source->reading.cells != RGL_PAIRS &&
         (grid->source->reading.cells == RGL_NUMBERS || count - second < 2)))
        return;
    grid->height = count - second;
    grid->second_row = second;
    if (!titled && !grid->source->reading.cells)
        rgl_buffer_add(&grid->remarks, "The two blocks were read as a matrix for each player; "
                                       "cells=numbers reads them as one zero-sum matrix.\n");
}

static void take_header(rgl_grid *grid)
{
    grid->header = &grid->rows.items[grid->first_row++];
    grid->second_row += grid->second_row > 0;
    grid->height--;
}

/* A word such as "Strategy", or one that is unlike labels such as A1 and A2 below it. */
static bool is_heading(const rgl_grid *grid, const rgl_row *row)
{
    const char *corner = rgl_grid_cell(grid, row, grid->margin),
               *next = rgl_grid_cell(grid, row + 1, grid->margin),
               *last = rgl_grid_cell(grid, row + grid->height - 1, grid->margin);
    return strcasestr(
               " strategy strategies action actions row rows player payoff payoffs name label ",
               rgl_phrase_of(" %s ", corner).text) ||
           (!strpbrk(corner, "0123456789") && strpbrk(next, "0123456789") &&
            strpbrk(last, "0123456789"));
}

static void remark_on_labels(rgl_grid *grid, const char *what, bool rows, bool columns)
{
    rgl_buffer_printf(&grid->remarks, "%s; labels=%s reads %s.\n", what,
                      rgl_label_words[rows + 2 * columns],
                      strstr(what, "as labels") ? "them as payoffs" : "them as labels");
}

/* Labels that are numbers can be told from payoffs only by their counting up. */
static void guess_numbered_labels(rgl_grid *grid)
{
    const rgl_row *top = &grid->rows.items[grid->first_row];
    const size_t left = grid->margin, columns = grid->width - left;
    const bool worded = !rgl_is_payoff(rgl_grid_cell(grid, top, left)),
               tall = !grid->header && grid->height > 2;
    const bool across = tall && counts_up(grid, top, left + worded, columns - worded, false);
    const bool both = tall && !grid->row_labels &&
                      counts_up(grid, top, left + 1, columns - 1, false) &&
                      counts_up(grid, top + 1, left, grid->height - 1, true);
    if (across && worded && (both || (grid->row_labels && is_heading(grid, top)))) {
        if (!both)
            remark_on_labels(grid, "The first row's numbers were read as labels", true, false);
        grid->row_labels = true;
        take_header(grid);
    } else if (both) {
        remark_on_labels(grid, "The first row and column count up, but were read as payoffs", true,
                         true);
    } else if (across) {
        remark_on_labels(grid, "The first row's numbers count up, but were read as payoffs",
                         grid->row_labels, true);
    } else if (!grid->row_labels && columns > 2 - (grid->header != NULL) &&
               counts_up(grid, top, left, grid->height, true)) {
        remark_on_labels(grid, "The first column's numbers count up, but were read as payoffs",
                         true, grid->header);
    }
}

static void find_labels(rgl_grid *grid)
{
    const rgl_row *top = &grid->rows.items[grid->first_row],
                  *above = grid->first_row ? top - 1 : NULL;
    const int asked = (int)grid->source->reading.labels - RGL_NO_LABELS;
    /* pandas numbers its rows and columns, and has no corner. */
    const bool indexed = grid->height > 1 && top->count + 1 == top[1].count &&
                         counts_up(grid, top, 0, top->count, false);
    size_t labelled = 0;
    grid->width = top[indexed].count;
    for (size_t i = 0; i < grid->height; i++)
        labelled += !count_payoffs(grid, top + i, grid->margin, grid->margin + 1);
    const bool cornerless = above && above->count > 1 && above->count + 1 == grid->width &&
                            !count_payoffs(grid, above, 0, SIZE_MAX);
    grid->row_labels =
        asked >= 0 ? asked & 1
                   : indexed || 2 * labelled > grid->height ||
                         (above && has_corner(grid, above) && above->count == grid->width) ||
                         (cornerless && counts_up(grid, top, 0, grid->height, true));
    if (above && (above->count == grid->width || (grid->row_labels && cornerless)) &&
        (above->count > 2 || !count_payoffs(grid, above, 0, 1) || has_corner(grid, above)))
        grid->header = above;
    if (indexed || (asked >= 0 && asked & 2 && !grid->header && grid->height > 1))
        take_header(grid);
    else if (asked < 0)
        guess_numbered_labels(grid);
}

static bool find_layout(rgl_grid *grid, bool spaced)
{
    find_edges(grid);
    const rgl_row *rows = grid->rows.items;
    const size_t count = grid->rows.count;
    size_t first = 0;
    /* A title such as "Week 3, 2024" has a number, but a header follows it. */
    while (first < count &&
           (!looks_like_payoffs(grid, &rows[first]) ||
            (first + 2 < count && rows[first].count != grid->width &&
             !count_payoffs(grid, &rows[first], 0, 1) && is_header(grid, &rows[first + 1]))))
        first++;
    if (first == count)
        return RGL_FAIL(&grid->error,
                        "not a game file: expected Gambit's EFG or NFG, a poker GAMEDEF, lines of "
                        "nodes, sequence-form JSON, or a matrix of payoffs");
    grid->first_row = first;
    if (!skip_sizes(grid, spaced)) {
        find_second_matrix(grid);
        find_labels(grid);
    }
    return grid->width > grid->margin + grid->row_labels ||
           RGL_FAIL(&grid->error, "the matrix has no payoffs");
}

/* Row i of the first matrix, or from `height` on of the second. */
static const rgl_row *payoff_row(const rgl_grid *grid, size_t i)
{
    return &grid->rows.items[i < grid->height ? grid->first_row + i
                                              : grid->second_row + i - grid->height];
}

static const char *payoff_cell(const rgl_grid *grid, size_t i, size_t j)
{
    return rgl_grid_cell(grid, payoff_row(grid, i), grid->margin + grid->row_labels + j);
}

static bool check_rows(rgl_grid *grid)
{
    const rgl_row *last = &grid->rows.items[grid->rows.count - 1];
    const char *label = rgl_grid_cell(grid, last, grid->margin);
    grid->line = last->line;
    if (strcasecmp(label, "total") == 0 || strcasecmp(label, "sum") == 0)
        return RGL_FAIL(&grid->error,
                        "the row '%s' looks like a sum and not an action; remove it or rename it",
                        label);
    for (const rgl_row *row = grid->rows.items + 1; row < payoff_row(grid, 0); row++) {
        grid->line = row->line;
        if (has_corner(grid, row - 1) && row[-1].count == grid->width && !has_corner(grid, row) &&
            row->count >= grid->width && grid->row_labels &&
            strpbrk(rgl_grid_cell(grid, row, row->count - 1), "0123456789") &&
            !counts_up(grid, row, grid->margin + 1, 2, false))
            return RGL_FAIL(&grid->error, "this row follows a header, but '%.40s' is not a payoff",
                            rgl_grid_cell(grid, row, row->count - 1));
    }
    for (size_t i = 0; i < (grid->second_row ? 2 : 1) * grid->height; i++) {
        const rgl_row *row = payoff_row(grid, i);
        grid->line = row->line;
        if (row->count != grid->width)
            return RGL_FAIL(&grid->error, "this row ends at column %zu, but line %zu at column %zu",
                            row->count, payoff_row(grid, 0)->line, grid->width);
        for (size_t column = 0; column < grid->margin;
             column++) { /* a player's name may stand beside labels */
            const char *cell = rgl_grid_cell(grid, row, column);
            if (*cell && (!grid->row_labels || rgl_is_payoff(cell)))
                return RGL_FAIL(&grid->error, "this row starts further left than the last row");
        }
    }
    return true;
}

/* 4,4 may be 4.4. It is taken for a pair where decimals are unlikely, or the pairs make a symmetric
 * or a constant-sum game. */
static void guess_bare_pairs(rgl_grid *grid, bool spaced)
{
    const size_t columns = rgl_grid_columns(grid);
    bool all = columns && !grid->second_row, certain = false, decimal = false, zero = false,
         symmetric = columns == grid->height && columns > 1, constant = true;
    rgl_halves own, mirror;
    double sum = 0;
    for (size_t i = 0; all && i < grid->height * columns; i++) {
        const char *cell = payoff_cell(grid, i / columns, i % columns);
        double a = 0, b = 0;
        if (!(all = !rgl_is_bracketed(cell) && rgl_split_pair(cell, &own) &&
                    (columns > 1 || strchr(cell, ','))))
            break;
        rgl_parse_number(own.text[0], &a);
        rgl_parse_number(own.text[1], &b);
        certain |= !rgl_csv_looks_numeric(cell);
        decimal |= own.text[1][0] == '0' && own.text[1][1];
        zero |= b == 0;
        constant &= !i || a + b == sum;
        sum = a + b;
        symmetric = symmetric &&
                    rgl_split_pair(payoff_cell(grid, i % columns, i / columns), &mirror) &&
                    strcmp(own.text[0], mirror.text[1]) == 0;
    }
    const bool likely =
        !decimal && (spaced || symmetric || (constant && grid->height * columns > 2) ||
                     (zero && grid->csv.delimiter == ','));
    grid->bare_pairs =
        all && (grid->source->reading.cells ? grid->source->reading.cells == RGL_PAIRS
                                            : certain || likely);
    if (all && !certain && !decimal && !grid->source->reading.cells)
        rgl_buffer_printf(&grid->remarks,
                          likely ? "Cells such as %s were read as pairs of payoffs; cells=numbers "
                                   "reads each as one number.\n"
                                 : "Cells such as %s were read as one number each; cells=pairs "
                                   "reads them as pairs of payoffs.\n",
                          payoff_cell(grid, 0, 0));
}

static bool read_cell(rgl_grid *grid, size_t i, size_t j, double payoffs[2])
{
    const char *cell = payoff_cell(grid, i, j);
    rgl_halves parts;
    grid->line = payoff_row(grid, i)->line;
    if (!grid->second_row && (grid->bare_pairs || rgl_is_bracketed(cell)) &&
        rgl_split_pair(cell, &parts))
        return rgl_csv_number(&grid->csv, parts.text[0], &payoffs[0], &grid->error) &&
               rgl_csv_number(&grid->csv, parts.text[1], &payoffs[1], &grid->error);
    if (!rgl_csv_number(&grid->csv, cell, &payoffs[0], &grid->error))
        return false;
    payoffs[1] = -payoffs[0];
    grid->line = payoff_row(grid, grid->second_row ? grid->height + i : i)->line;
    if (grid->second_row)
        return rgl_csv_number(&grid->csv, payoff_cell(grid, grid->height + i, j), &payoffs[1],
                              &grid->error);
    return grid->source->reading.cells != RGL_PAIRS ||
           RGL_FAIL(&grid->error, "cells=pairs needs two payoffs in every cell, and '%.40s' is one",
                    cell);
}

static bool read_payoffs(rgl_grid *grid)
{
    const size_t columns = rgl_grid_columns(grid);
    if (!(grid->payoffs = rgl_allocate(2 * grid->height * columns, sizeof *grid->payoffs)))
        return RGL_NO_MEMORY(&grid->error);
    for (size_t i = 0; i < grid->height * columns && rgl_builder_tick(grid->source->builder); i++) {
        if (read_cell(grid, i / columns, i % columns, &grid->payoffs[2 * i]))
            continue;
        const bool may_be_corner = i == 0 && !grid->row_labels && !grid->header &&
                                   grid->height > 1 && columns > 1 &&
                                   !rgl_is_payoff(payoff_cell(grid, 0, 0));
        rgl_error_set(&grid->error, "column %zu: %.400s%s", grid->width - columns + i % columns + 1,
                      rgl_phrase_of("%s", grid->error.message).text,
                      may_be_corner ? "; if the first row and column are labels, add labels=both"
                                    : "");
        return false;
    }
    return true;
}

bool rgl_find_grid(rgl_grid *grid, bool tabs)
{
    rgl_buffer_add(&grid->text, "");
    if (grid->text.failed)
        return RGL_NO_MEMORY(&grid->error);
    rgl_csv_open(&grid->csv, grid->text.bytes);
    grid->csv.delimiter = (char)(tabs ? '\t' : grid->csv.delimiter);
    if (!read_rows(grid) || !find_layout(grid, tabs) || !check_rows(grid))
        return false;
    guess_bare_pairs(grid, tabs);
    return read_payoffs(grid);
}

void rgl_free_grid(rgl_grid *grid)
{
    rgl_csv_close(&grid->csv);
    rgl_buffer_free(&grid->text);
    rgl_buffer_free(&grid->remarks);
    free(grid->cells.items);
    free(grid->rows.items);
    free(grid->payoffs);
}
