// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_table.h"

#include "formats/cell.h"
#include "formats/games/matrix_block.h"
#include "formats/games/matrix_layout.h"

#include <string.h>

enum { ROWS_WEIGHED = 100 };

static const char *keep(rgl_reader *reader, rgl_phrase text)
{
    return rgl_reader_copy(reader, text.text, strlen(text.text));
}

static bool read_stretch(rgl_table *table, rgl_stretch rows, rgl_payoffs *payoffs)
{
    rgl_table_block block = {rows.top, (size_t)(rows.end - rows.top),
                             rows.titles < rows.top ? rows.top - 1 : NULL};
    /* A header above a header's place means that the row between them is faulty. */
    for (const rgl_row *row = rows.titles; row + 1 < rows.top; row++) {
        if (rgl_has_corner(table, row) && row->count == table->width && table->width > 2 &&
            *rgl_cell(row, row->count - 2) && !rgl_has_corner(table, row + 1) &&
            !rgl_check_neighbour(table, row + 1, row + 2))
            return false;
    }
    if (!rgl_read_block(table, &block, payoffs))
        return false;
    const char *comment = rows.titles->comment ? rows.titles->comment : rows.top->comment;
    if (comment)
        payoffs->name = comment;
    for (const rgl_row *row = rows.titles; row < rows.top; row++) {
        if (row != block.header && !rgl_take_title(table, row))
            return false;
        /* A player's name alone, right above a header, only says whose the columns are. */
        const bool spans_columns = row + 1 == block.header && !*row->cells[0];
        if (row != block.header && !spans_columns)
            payoffs->name = keep(table->reader, rgl_row_text(row));
    }
    payoffs->source[0] =
        keep(table->reader, rgl_phrase_of("the block at line %zu", rows.top->line));
    return !table->reader->stopped;
}

static bool part_pairs(rgl_reader *reader, rgl_payoffs *payoffs)
{
    const size_t count = payoffs->rows * payoffs->columns / 2;
    double *parted = rgl_reader_allocate(reader, 2 * count, sizeof *parted);
    for (size_t i = 0; parted && i < 2 * count; i++)
        parted[i % 2 * count + i / 2] = payoffs->of[0][i];
    *payoffs = (rgl_payoffs){payoffs->rows,
                             payoffs->columns / 2,
                             {parted, parted ? parted + count : NULL},
                             .labels = {payoffs->labels[0]}};
    return parted != NULL;
}

static bool read_sheet(rgl_table *table, rgl_payoffs *payoffs)
{
    rgl_table_layout found;

    rgl_payoffs second;
    rgl_measure_table(table);
    if (!rgl_find_layout(table, &found) || !read_stretch(table, found.blocks[0], payoffs))
        return false;
    const size_t line = found.blocks[found.count - 1].top->line;
    if (found.count == 2 && !(read_stretch(table, found.blocks[1], &second) &&
                              rgl_join_payoffs(table->reader, line, *payoffs, second, payoffs)))
        return false;
    if (found.interleaved && !payoffs->of[1] && !part_pairs(table->reader, payoffs))
        return false;
    for (const rgl_row *notes = found.blocks[found.count - 1].end;
         notes < table->sheet.rows + table->sheet.count; notes++) {
        if (!rgl_take_title(table, notes))
            return false;
    }
    if (found.count == 1)
        payoffs->source[0] = NULL;
    return payoffs->of[1] || table->reading.cells != RGL_PAIRS ||
           RGL_REFUSE(table->reader, line,
                      "cells=pairs needs two payoffs in every cell, or two blocks of one size");
}

/* What came of one way to cut the text. */
typedef struct attempt {
    rgl_reader reader;
    rgl_payoffs payoffs;
    bool works, doubtful;
    size_t numbers; /* that it found in the first rows */
    size_t width;
} attempt;

static attempt try_cut(const rgl_reader *reader, const char *text, rgl_cut cut, rgl_reading reading)
{
    attempt tried = {.reader = rgl_reader_attempt(reader)};
    rgl_table table = {&tried.reader, .reading = reading};
    if (!rgl_cut_sheet(&tried.reader, text, cut, &table.sheet)) {
        tried.numbers = cut == RGL_AS_SAVED && strpbrk(text, ",;\t") ? SIZE_MAX : 0;
        return tried;
    }
    tried.works = read_sheet(&table, &tried.payoffs);
    tried.width = table.width;
    tried.doubtful = table.doubtful && (table.sheet.spaced || strstr(text, ", "));
    for (size_t i = 0; i < table.sheet.count && i < ROWS_WEIGHED; i++) {
        const rgl_row *row = &table.sheet.rows[i];
        const bool is_title = rgl_is_prose_row(&table, row);
        for (size_t k = 0; k < row->count && !is_title; k++)
            tried.numbers += rgl_numbers_in(row->cells[k]);
    }
    return tried;
}

/* Any text cuts into one row or one column somehow, so that proves little. */
static bool is_ample(const attempt *tried)
{
    return tried->works && tried->payoffs.rows > 1 && tried->payoffs.columns > 1;
}

static bool is_better(const attempt *tried, const attempt *best, rgl_cut cut)
{
    const bool more = tried->numbers > best->numbers, as_many = tried->numbers >= best->numbers;
    if (is_ample(best))
        return is_ample(tried) && !tried->doubtful && as_many &&
               (more || tried->reader.asides.count < best->reader.asides.count);
    if (cut == RGL_AT_SPACES_AND_COMMAS) /* this one would mend a missing comma */
        return tried->works && (more || (best->works && is_ample(tried)));
    return more || is_ample(tried) ||
           (as_many && !best->works &&
            (tried->works ? tried->payoffs.columns > 1 : best->width < 2));
}

bool rgl_read_table(rgl_reader *reader, const char *text, rgl_reading reading, rgl_payoffs *payoffs)
{
    attempt best = {0};
    bool first = true;
    for (rgl_cut cut = 0; cut <= RGL_AT_SPACES_AND_COMMAS && !best.reader.stopped &&
                          (!is_ample(&best) || best.doubtful);
         cut++) {
        if (!rgl_cut_applies(reader, text, cut))
            continue;
        attempt tried = try_cut(reader, text, cut, reading);
        const bool better = first || tried.reader.stopped || is_better(&tried, &best, cut);
        rgl_reader_free(better ? &best.reader : &tried.reader);
        best = better ? tried : best;
        first = false;
    }
    rgl_reader_adopt(reader, &best.reader);
    *payoffs = best.payoffs;
    return best.works && !reader->stopped;
}
