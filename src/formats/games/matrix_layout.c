// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_layout.h"

#include "base/number.h"
#include "formats/cell.h"
#include "formats/games/matrix_checks.h"

#include <string.h>

enum { ROWS_WEIGHED = 100 };

static rgl_stretch next_stretch(const rgl_table *table, const rgl_row *from)
{
    const rgl_row *end = table->sheet.rows + table->sheet.count;
    rgl_stretch found = {from, from, from};
    /* A title such as "Week 3, 2024" has a number, but a header follows it. */
    while (found.top < end &&
           (!rgl_is_data_row(table, found.top) ||
            (found.top + 2 < end && found.top->count != table->width &&
             !rgl_is_payoff(found.top->cells[0]) && rgl_is_header_row(table, found.top + 1))))
        found.top++;
    for (found.end = found.top; found.end < end && rgl_is_data_row(table, found.end);)
        found.end++;
    return found;
}

static size_t height_of(rgl_stretch rows)
{
    return (size_t)(rows.end - rows.top);
}

/* One row with two whole numbers, which the rows below it bear out. */
static bool read_sizes(const rgl_row *row, uint64_t size[2])
{
    rgl_halves parts;
    const bool paired = row->count == 1 && rgl_split_pair(row->cells[0], &parts);
    return (paired || row->count == 2) &&
           rgl_parse_count(paired ? parts.text[0] : row->cells[0], &size[0]) &&
           rgl_parse_count(paired ? parts.text[1] : row->cells[1], &size[1]) && size[0] && size[1];
}

static void halve(rgl_table_layout *found)
{
    const rgl_row *middle = found->blocks[0].top + height_of(found->blocks[0]) / 2;
    found->blocks[1] = (rgl_stretch){middle, middle, found->blocks[0].end};
    found->blocks[0].end = middle;
    found->count = 2;
}

static bool holds_numbers(const rgl_row *row)
{
    const char *last = row->cells[row->count - 1];
    return rgl_csv_looks_numeric(last) && !strpbrk(last, ", ");
}

/* Among rows of two numbers, the sizes could be a row. Only their place makes them sizes. */
static bool sizes_beat_row(const rgl_table *table, const rgl_row *sizes, size_t rows, bool stacked)
{
    const rgl_row *next = sizes + 1;
    const bool apart = next->follows_gap && !next->comment && (rows == 1 || !next[1].follows_gap);
    if (table->reading.labels == RGL_NO_LABELS)
        return false;
    const bool wins = apart || (stacked && (rows > 1 || table->sheet.spaced));
    if (wins)
        rgl_reader_remark(table->reader, "The first row was read as the matrix's size; labels=none "
                                         "reads it as payoffs.");
    else if (rows > 1)
        rgl_reader_remark(table->reader,
                          "The first row could be the matrix's size, but was read as "
                          "payoffs; a blank line after it makes it the size.");
    return wins;
}

/* The two sizes on a line each, or one for a square matrix, become one row of two. */
static void join_sizes(rgl_table *table, const rgl_stretch *first)
{
    rgl_row *top = &table->sheet.rows[first->top - table->sheet.rows];
    uint64_t rows;
    const size_t lines = height_of(*first) > 2 && top[1].count == 1 ? 2 : 1;
    if (top->count != 1 || table->width < 2 || height_of(*first) < 2 ||
        !rgl_parse_count(top->cells[0], &rows) ||
        (height_of(*first) - lines != rows && height_of(*first) - lines != 2 * rows))
        return;
    char **cells = rgl_reader_allocate(table->reader, 2, sizeof *cells);
    if (!cells)
        return;
    cells[0] = top->cells[0];
    cells[1] = top[lines - 1].cells[0];
    const size_t line = top->line;
    memmove(top, top + lines - 1,
            (table->sheet.count - (size_t)(top - table->sheet.rows) - (lines - 1)) * sizeof *top);
    table->sheet.count -= lines - 1;
    *top = (rgl_row){line, 2, cells, .comment = NULL};
    top[1].follows_gap = true;
}

static bool take_sizes(rgl_table *table, rgl_table_layout *found)
{
    rgl_stretch *first = found->blocks;
    const rgl_row *sizes = first->top, *last = found->blocks[found->count - 1].end - 1;
    uint64_t size[2];
    if (sizes == last || !read_sizes(sizes, size))
        return true;
    size_t below = 0;
    for (size_t i = 0; i < found->count; i++)
        below += height_of(found->blocks[i]) - (i == 0);
    const size_t columns = rgl_count_payoffs(last), rows = (size_t)size[0];
    const bool stacked = below == 2 * rows, interleaved = below == rows && columns == 2 * size[1];
    const bool fits = ((stacked || below == rows) && columns == size[1]) || interleaved;
    const bool like_a_row = sizes->count == last->count && columns == last->count &&
                            holds_numbers(sizes) == holds_numbers(last) && height_of(*first) > 1;
    if (!fits && like_a_row && below % 2 == 0 && below > 2 && sizes[1 + below / 2].follows_gap)
        rgl_reader_remark(table->reader, "The first row could be a size, but does not fit the two "
                                         "blocks below it, and was read as payoffs.");
    if (!fits && sizes->count != last->count && below > 1)
        return RGL_REFUSE(table->reader, sizes->line,
                          "this row has 2 numbers, and the last has %zu. If it gives the size, "
                          "expected %zu rows of %zu for the game or for each player, but found %zu",
                          columns, rows, (size_t)size[1], below);
    if (!fits || (like_a_row && (found->count > 1 || !sizes_beat_row(table, sizes, rows, stacked))))
        return true;
    if (!like_a_row)
        rgl_reader_remark(table->reader, "Line %zu was read as the matrix's size.", sizes->line);
    for (; first->titles < sizes; first->titles++) {
        if (!rgl_take_title(table, first->titles))
            return false;
    }
    first->titles = first->top = sizes + 1;
    if (!height_of(*first))
        memmove(first, first + 1, --found->count * sizeof *first);
    found->sized = true;
    found->interleaved = interleaved;
    if (stacked && found->count == 1)
        halve(found);
    return true;
}

static bool labels_repeat(rgl_stretch rows)
{
    const size_t half = height_of(rows) / 2;
    bool repeat = half > 1 && strcmp(rows.top[0].cells[0], rows.top[1].cells[0]) != 0;
    for (size_t i = 0; repeat && i < half; i++)
        repeat = !rgl_is_payoff(rows.top[i].cells[0]) &&
                 strcmp(rows.top[i].cells[0], rows.top[half + i].cells[0]) == 0;
    return repeat;
}

/* Without a title between them, two halves may be a matrix for each player, or one matrix. */
static void guess_halves(const rgl_table *table, rgl_table_layout *found)
{
    const rgl_stretch rows = found->blocks[0];
    const size_t height = height_of(rows);
    size_t gaps = 0;
    for (size_t i = 1; i < height; i++)
        gaps += rows.top[i].follows_gap;
    const rgl_row *middle = rows.top + height / 2;
    const bool possible =
        height % 2 == 0 && rgl_csv_looks_numeric(rows.end[-1].cells[rows.end[-1].count - 1]);
    const bool parted =
        possible && (gaps == 1 ? middle->follows_gap : !gaps && labels_repeat(rows));
    const bool named = parted && rgl_player_named(middle->comment);
    if (table->reading.cells) {
        if (table->reading.cells == RGL_PAIRS && possible && holds_numbers(rows.end - 1))
            halve(found);
    } else if (named || (parted && height > 2)) {
        halve(found);
        if (!named)
            rgl_reader_remark(table->reader,
                              "The two blocks were read as a matrix for each player; "
                              "cells=numbers reads them as one zero-sum matrix.");
    } else if (gaps && possible && holds_numbers(rows.end - 1)) {
        rgl_reader_remark(table->reader, "The blank rows were skipped; cells=pairs reads the two "
                                         "halves as a matrix for each player.");
    } else if (gaps && gaps + 1 < height) {
        rgl_reader_remark(table->reader, "The blank rows were skipped, and all the rows were read "
                                         "as one matrix.");
    }
}

static bool refuse_as_no_game(const rgl_table *table, size_t line, const char *resemblance)
{
    return RGL_REFUSE(table->reader, line,
                      "not a game file%s: expected Gambit's EFG or NFG, a poker GAMEDEF, lines of "
                      "nodes, sequence-form JSON, or a matrix of payoffs",
                      resemblance);
}

/* Some numbers among the lines of a script, or of a letter, do not make a matrix. */
static bool check_evidence(const rgl_table *table, const rgl_table_layout *found)
{
    size_t commands = 0, others = 0, data = 0, line = 0;
    for (size_t i = 0; i < table->sheet.count && i < ROWS_WEIGHED; i++) {
        const rgl_row *row = &table->sheet.rows[i];
        const rgl_phrase text = rgl_row_text(row);
        if (row->count < 50 && !rgl_count_payoffs(row) && strcasestr(text.text, "prob") &&
            strcasestr(text.text, "action") &&
            (strcasestr(text.text, "state") || strcasestr(text.text, "info")) && row->count > 2)
            return RGL_REFUSE(table->reader, row->line,
                              "this is a policy, not a game; 'evaluate FILE' scores it");
        const bool is_row = rgl_is_data_row(table, row);
        const bool command = !is_row && !rgl_is_header_row(table, row) &&
                             rgl_starts_command(text.text) && !rgl_ends_with(text.text, "=");
        line = command && !line ? row->line : line;
        commands += command;
        data += is_row;
        others += !is_row;
    }
    if (commands > 1 && commands >= data)
        return refuse_as_no_game(table, line, ", but it may be a program's script");
    const bool thin = data < 2 || table->width < 2;
    return (found->count && !(thin && others > data + 2)) ||
           refuse_as_no_game(table, table->sheet.count ? table->sheet.rows->line : 1, "");
}

bool rgl_find_layout(rgl_table *table, rgl_table_layout *found)
{
    rgl_stretch opening = next_stretch(table, table->sheet.rows);
    if (height_of(opening))
        join_sizes(table, &opening);
    const rgl_row *end = table->sheet.rows + table->sheet.count;
    *found = (rgl_table_layout){0};
    for (rgl_stretch next = next_stretch(table, table->sheet.rows);
         next.top < end && found->count < RGL_COUNT(found->blocks);
         next = next_stretch(table, next.end))
        found->blocks[found->count++] = next;
    if (!check_evidence(table, found) || !take_sizes(table, found))
        return false;
    for (size_t i = 0; i < found->count; i++) {
        const rgl_stretch *rows = &found->blocks[i];
        const bool twin_follows = i + 1 < found->count && height_of(rows[1]) == height_of(*rows);
        const bool heads_twin =
            twin_follows && rows->end + 1 == rows[1].top && rows->titles < rows->top;
        if (rows->end < end && !heads_twin && !rgl_is_data_row(table, rows->end) &&
            !rgl_check_neighbour(table, rows->end, rows->end))
            return false;
    }
    if (found->count > 2)
        return RGL_REFUSE(table->reader, found->blocks[2].top->line,
                          "expected one matrix, or one for each of two players, but a third block "
                          "of numbers starts here");
    if (found->count == 1 && !found->sized)
        guess_halves(table, found);
    return true;
}
