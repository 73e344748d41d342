// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_cells.h"

#include "base/number.h"
#include "formats/cell.h"
#include "formats/games/matrix_checks.h"

#include <math.h>
#include <string.h>

typedef struct cells {
    rgl_reader *reader;
    const rgl_sheet *sheet;
    rgl_reading reading;
    rgl_cell_range range;
    bool bare_pairs;
    size_t pairs, singles;
} cells;

static const char *cell_at(const cells *in, size_t row, size_t column)
{
    return rgl_cell(&in->range.top[row], in->range.first + column);
}

/* What speaks for and against reading cells such as 4,4 as pairs, where they might be 4.4. */
typedef struct evidence {
    bool all;     /* could be pairs */
    bool certain; /* one of them is no number */
    bool decimal; /* one is like 4,05 */
    bool zero, symmetric, constant_sum;
} evidence;

static evidence weigh_pairs(const cells *in)
{
    const size_t rows = in->range.rows, columns = in->range.columns;
    evidence seen = {.all = true, .symmetric = rows == columns && rows > 1, .constant_sum = true};
    double sum = 0;
    for (size_t i = 0; seen.all && i < rows * columns; i++) {
        const char *cell = cell_at(in, i / columns, i % columns);
        rgl_halves own, mirror;
        double first = 0, second = 0;
        seen.all = rgl_split_pair(cell, &own) && (columns > 1 || strchr(cell, ','));
        if (!seen.all)
            break;
        rgl_parse_number(own.text[0], &first);
        rgl_parse_number(own.text[1], &second);
        seen.certain |= !rgl_csv_looks_numeric(cell);
        seen.decimal |= own.text[1][0] == '0' && own.text[1][1];
        seen.zero |= second == 0;
        seen.constant_sum &= !i || first + second == sum;
        sum = first + second;
        seen.symmetric = seen.symmetric &&
                         rgl_split_pair(cell_at(in, i % columns, i / columns), &mirror) &&
                         strcmp(own.text[0], mirror.text[1]) == 0;
    }
    return seen;
}

static bool guess_bare_pairs(const cells *in)
{
    const evidence seen = weigh_pairs(in);
    if (!seen.all || seen.certain)
        return seen.all;
    if (in->reading.cells)
        return in->reading.cells == RGL_PAIRS;
    const bool likely =
        !seen.decimal && (in->sheet->spaced || seen.symmetric || in->reader->has_cells ||
                          (seen.constant_sum && in->range.rows * in->range.columns > 2) ||
                          (seen.zero && in->sheet->numbers.delimiter == ','));
    if (likely)
        rgl_reader_remark(in->reader,
                          "Cells such as %s were read as pairs of payoffs; cells=numbers reads "
                          "each as one number.",
                          cell_at(in, 0, 0));
    else if (!seen.decimal)
        rgl_reader_remark(in->reader,
                          "Cells such as %s were read as one number each; cells=pairs reads them "
                          "as pairs of payoffs.",
                          cell_at(in, 0, 0));
    return likely;
}

static bool read_cell(cells *in, size_t row, size_t column, double payoffs[2], rgl_error *error)
{
    const rgl_csv *numbers = &in->sheet->numbers;
    if (in->range.spread) {
        in->pairs++;
        return rgl_csv_number(numbers, cell_at(in, row, 2 * column), &payoffs[0], error) &&
               rgl_csv_number(numbers, cell_at(in, row, 2 * column + 1), &payoffs[1], error);
    }
    const char *cell = cell_at(in, row, column);
    rgl_halves parts;
    if ((in->bare_pairs || rgl_is_bracketed(cell)) && rgl_split_pair(cell, &parts)) {
        in->pairs++;
        return rgl_csv_number(numbers, parts.text[0], &payoffs[0], error) &&
               rgl_csv_number(numbers, parts.text[1], &payoffs[1], error);
    }
    if (!rgl_csv_number(numbers, cell, &payoffs[0], error))
        return false;
    in->singles++;
    payoffs[1] = -payoffs[0];
    return true;
}

/* Among pairs, the fault is with the cell that is none. */
static bool refuse_cell(const cells *in, size_t row, size_t column, const rgl_error *error)
{
    const size_t columns = in->range.columns, count = in->range.rows * columns;
    rgl_halves parts;
    size_t odd = 0;
    if (!in->range.spread && !rgl_csv_looks_numeric(cell_at(in, row, column)) &&
        rgl_split_pair(cell_at(in, row, column), &parts)) {
        while (odd < count && rgl_split_pair(cell_at(in, odd / columns, odd % columns), &parts))
            odd++;
        if (odd < count)
            return RGL_REFUSE(
                in->reader, in->range.top[odd / columns].line,
                "column %zu: expected a pair of payoffs like '%.40s', but found '%.40s'",
                in->range.first + odd % columns + 1, cell_at(in, row, column),
                cell_at(in, odd / columns, odd % columns));
    }
    const bool may_be_corner = !row && !column && !in->range.has_labels && in->range.rows > 1 &&
                               columns > 1 && !rgl_is_payoff(cell_at(in, 0, 0));
    return RGL_REFUSE(in->reader, in->range.top[row].line, "column %zu: %.400s%s",
                      in->range.first + (in->range.spread ? 2 : 1) * column + 1, error->message,
                      may_be_corner ? "; if the first row and column are labels, add labels=both"
                                    : "");
}

bool rgl_read_cells(rgl_reader *reader, const rgl_sheet *sheet, rgl_reading reading,
                    rgl_cell_range range, rgl_payoffs *payoffs)
{
    cells in = {reader, sheet, reading, .range = range};
    const size_t count = range.rows * range.columns;
    double *numbers = rgl_reader_allocate(reader, 2 * count, sizeof *numbers);
    in.bare_pairs = !range.spread && guess_bare_pairs(&in);
    for (size_t i = 0; i < count && rgl_reader_tick(reader); i++) {
        const size_t row = i / range.columns, column = i % range.columns;
        double pair[2] = {0};
        rgl_error error;
        if (!read_cell(&in, row, column, pair, &error)) {
            if (!payoffs->labels[0] || !rgl_is_summary(payoffs->labels[0][row]) ||
                !payoffs->labels[1] || !rgl_is_summary(payoffs->labels[1][column]))
                return refuse_cell(&in, row, column, &error);
            pair[0] = pair[1] = (double)NAN;
        }
        numbers[i] = pair[0];
        numbers[count + i] = pair[1];
    }
    if (reader->stopped)
        return false;
    if (in.pairs && in.singles)
        rgl_reader_remark(reader, "Some cells hold pairs. In each of the others, the column "
                                  "player was taken to lose what the row player wins.");
    payoffs->of[0] = numbers;
    payoffs->of[1] = in.pairs ? numbers + count : NULL;
    return true;
}
