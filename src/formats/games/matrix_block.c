// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_block.h"

#include "base/number.h"
#include "formats/cell.h"
#include "formats/games/matrix_cells.h"
#include "formats/games/matrix_checks.h"
#include "formats/lines.h"

#include <ctype.h>
#include <string.h>

/* Whether at least two cells count up from 0 or 1, along a row or down a column. */
static bool counts_up(const rgl_row *row, size_t column, size_t count, bool down)
{
    const size_t start = strcmp(rgl_cell(row, column), "0") != 0;
    for (size_t i = 0; i < count; i++) {
        const char *cell = down ? rgl_cell(row + i, column) : rgl_cell(row, column + i);
        const rgl_numeral number = rgl_exact((double)(start + i));
        if (!rgl_starts_with(cell, number.text) ||
            (cell[strlen(number.text)] && (!down || strcmp(cell + strlen(number.text), ".") != 0 ||
                                           strchr(rgl_cell(row + i, column + 1), '.'))))
            return false;
    }
    return count >= 2;
}

/* Where the labels are. */
typedef struct frame {
    rgl_table *table;
    rgl_table_block *block;
    size_t left;               /* the column of the rows' labels, or else of their first payoffs */
    bool row_labels, numbered; /* in a numbered label, such as "Plan 1", the number is a cell */
} frame;

static void take_header(frame *in)
{
    in->block->header = in->block->top++;
    in->block->height--;
}

/* A word such as "Strategy", or one that is unlike labels such as A1 and A2 below it. */
static bool is_heading(const frame *in)
{
    const rgl_row *top = in->block->top;
    const char *corner = rgl_cell(top, in->left), *next = rgl_cell(top + 1, in->left),
               *last = rgl_cell(top + in->block->height - 1, in->left);
    return (strcmp(corner, next) != 0 &&
            rgl_is_one_of(corner, "strategy strategies action actions row rows player payoff "
                                  "payoffs name label")) ||
           (!strpbrk(corner, "0123456789") && strpbrk(next, "0123456789") &&
            strpbrk(last, "0123456789"));
}

static void remark_on_labels(const frame *in, const char *what, bool rows, bool columns)
{
    rgl_reader_remark(in->table->reader, "%s; labels=%s reads them as %s.", what,
                      rgl_label_words[rows + 2 * columns],
                      strstr(what, "as labels") ? "payoffs" : "labels");
}

/* Labels that are numbers can be told from payoffs only by their counting up. */
static void guess_numbered_labels(frame *in)
{
    const rgl_table_block *block = in->block;
    const rgl_row *top = block->top;
    const size_t left = in->left, columns = top->count - rgl_min_size(left, top->count);
    const bool worded = !rgl_is_payoff(rgl_cell(top, left)),
               tall = !block->header && block->height > 2 && columns;
    const bool across = tall && counts_up(top, left + worded, columns - worded, false);
    const bool both = tall && !in->row_labels && counts_up(top, left + 1, columns - 1, false) &&
                      counts_up(top + 1, left, block->height - 1, true);
    if (across && worded && (both || (in->row_labels && is_heading(in)))) {
        if (!both)
            remark_on_labels(in, "The first row's numbers were read as labels", true, false);
        in->row_labels = true;
        take_header(in);
    } else if (both) {
        remark_on_labels(in, "The first row and column count up, but were read as payoffs", true,
                         true);
    } else if (across) {
        remark_on_labels(in, "The first row's numbers count up, but were read as payoffs",
                         in->row_labels, true);
    } else if (!in->row_labels && columns > (block->header ? 1 : 2) &&
               counts_up(top, left, block->height, true)) {
        remark_on_labels(in, "The first column's numbers count up, but were read as payoffs", true,
                         block->header);
    }
}

static bool is_mostly_text(const rgl_table_block *block, size_t column)
{
    size_t texts = 0;
    for (size_t i = 0; i < block->height; i++)
        texts += !rgl_is_payoff(rgl_cell(&block->top[i], column));
    return 2 * texts > block->height;
}

static bool is_one_word_throughout(const rgl_table_block *block, size_t column)
{
    for (size_t i = 1; i < block->height; i++) {
        if (strcmp(rgl_cell(&block->top[i], column), rgl_cell(block->top, column)) != 0)
            return false;
    }
    return block->height > 1 && !rgl_is_payoff(rgl_cell(block->top, column));
}

static size_t most_words_in_a_cell(const rgl_row *row)
{
    size_t most = 0;
    for (size_t i = 0; i < row->count; i++) {
        size_t words = 1;
        for (const char *at = row->cells[i]; *at; at++)
            words += *at == ' ';
        most = rgl_max_size(most, words);
    }
    return most;
}

/* Between spaces, any title has cells. It is a header only if it is close and has no such word. */
static bool reads_as_title(const frame *in, const rgl_row *row)
{
    const rgl_phrase text = rgl_row_text(row);
    if (rgl_has_corner(in->table, row) || in->table->reading.labels >= RGL_COLUMN_LABELS)
        return false;
    if (!in->table->sheet.spaced)
        return (row->count == 2 && rgl_is_payoff(row->cells[1])) ||
               (!in->row_labels && most_words_in_a_cell(row) > 4);
    return strchr(text.text, '=') || rgl_ends_with(text.text, ":") ||
           (!in->row_labels && (in->block->top->follows_gap || rgl_has_title_word(text.text))) ||
           (row->count == 2 && rgl_is_payoff(row->cells[1]));
}

static void find_labels(frame *in, size_t width)
{
    rgl_table_block *block = in->block;
    const rgl_row *top = block->top, *above = block->header;
    const int asked = (int)in->table->reading.labels - RGL_NO_LABELS;
    /* pandas numbers its rows and columns, and has no corner. */
    const bool indexed = block->height > 1 && top->count + 1 == width &&
                         counts_up(top, 0, top->count, false) && asked != 0 && asked != 1;
    const size_t labels = in->numbered ? 2 : 1;
    const bool cornerless =
        above && above->count > 1 && above->count + labels == width && !rgl_count_payoffs(above);
    const bool cornered = above && rgl_has_corner(in->table, above);
    in->row_labels = asked >= 0 ? asked & 1
                                : indexed || is_mostly_text(block, in->left) ||
                                      (cornered && above->count == width) ||
                                      (cornerless && counts_up(top, 0, block->height, true));
    const bool fits =
        above && (above->count + labels == width + 1 || (in->row_labels && cornerless));
    /* Several short cells are a header even if they do not fit, and will be refused. */
    const bool misfits = above && !fits && !in->table->sheet.spaced && above->count > 2 &&
                         !top->follows_gap && most_words_in_a_cell(above) == 1;
    if (above && !cornered && !misfits && (!fits || reads_as_title(in, above))) {
        in->table->doubtful |= above->count > 1 && in->table->sheet.spaced;
        block->header = NULL;
    }
    if (indexed || (asked >= 2 && !block->header && block->height > 1))
        take_header(in);
    else if (asked < 0)
        guess_numbered_labels(in);
}

/* What a spreadsheet puts in place of a value is no label, even where one is expected. */
static bool is_unreadable(const char *cell)
{
    return rgl_starts_error_cell(cell) || strcmp(cell, "(a date)") == 0;
}

/* Without a corner or labels beside it, a header may be a first row whose payoffs are faulty. */
static bool check_header(const frame *in)
{
    const rgl_row *header = in->block->header;
    for (size_t i = 0; header && !in->table->reading.labels && i < header->count; i++) {
        const char *cell = header->cells[i];
        if (is_unreadable(cell) ||
            (rgl_is_faulty_number(cell) && (!in->row_labels || i == in->left) &&
             !rgl_has_corner(in->table, header)))
            return RGL_REFUSE(
                in->table->reader, header->line,
                "column %zu: '%.60s' is not a number; if this row is labels, add labels=%s", i + 1,
                cell, in->row_labels ? "both" : "columns");
    }
    return true;
}

static bool check_row(const frame *in, const rgl_row *row, size_t width)
{
    rgl_reader *reader = in->table->reader;
    const char *label = rgl_cell(row, in->left);
    /* Where a row of totals meets a column of them, the cell may be empty. */
    if (row->count > width || (row->count < width && !rgl_is_summary(label)))
        return RGL_REFUSE(reader, row->line,
                          "this row ends at column %zu, but line %zu at column %zu", row->count,
                          in->block->top->line, width);
    for (size_t column = 0; column < in->left; column++) { /* a player's name may stand there */
        const char *cell = rgl_cell(row, column);
        if (*cell && (!in->row_labels || rgl_is_payoff(cell)))
            return RGL_REFUSE(reader, row->line, "this row starts further left than the last row");
    }
    const rgl_row *header = in->block->header;
    const bool is_faulty = header && rgl_has_corner(in->table, header)
                               ? is_unreadable(label)
                               : rgl_is_faulty_number(label) ||
                                     (in->table->sheet.spaced && rgl_is_one_of(label, "- −"));
    if (in->row_labels && !in->table->reading.labels && is_faulty)
        return RGL_REFUSE(reader, row->line,
                          "column %zu: '%.60s' is not a number; if the rows have labels, add "
                          "labels=%s",
                          in->left + 1, label, in->block->header ? "both" : "rows");
    return true;
}

static const char *row_label(const frame *in, const rgl_row *row)
{
    const char *label = rgl_csv_unprotect(rgl_cell(row, in->left));
    const size_t length = strlen(label);
    if (in->numbered) {
        const rgl_phrase joined = rgl_phrase_of("%s %s", label, rgl_cell(row, in->left + 1));
        return rgl_reader_copy(in->table->reader, joined.text, strlen(joined.text));
    }
    const bool colon = in->table->sheet.spaced && length > 1 && label[length - 1] == ':';
    return colon ? rgl_reader_copy(in->table->reader, label, length - 1) : label;
}

/* A spreadsheet may give each player a column. Then one label spans both, or stands above each,
 * or the two name the players. */
static bool spans_pairs(const rgl_row *header, size_t first, size_t width)
{
    bool spans = header->count + 1 >= width && (width - first) % 2 == 0 && width - first > 2;
    for (size_t i = first; spans && i < width; i += 2) {
        const char *left = rgl_cell(header, i), *right = rgl_cell(header, i + 1);
        spans =
            *left &&
            (!*right || (strcmp(left, right) == 0 && strcmp(left, rgl_cell(header, i + 2)) != 0) ||
             (strcasestr(left, "p") && strpbrk(left, "1") && rgl_player_named(left) == 1 &&
              rgl_player_named(right) == 2));
    }
    return spans;
}

static bool take_labels(const frame *in, rgl_cell_range *range, rgl_payoffs *payoffs)
{
    rgl_reader *reader = in->table->reader;
    const rgl_row *header = in->block->header;
    const size_t width = range->first + range->columns;
    range->spread = header && spans_pairs(header, range->first, width);
    range->columns /= range->spread ? 2 : 1;
    if (header && !range->spread && header->count + in->numbered != width &&
        (header->count != range->columns || !*header->cells[0]))
        return RGL_REFUSE(reader, header->line,
                          "this header ends at column %zu, but line %zu at column %zu",
                          header->count, in->block->top->line, width);
    *payoffs = (rgl_payoffs){.rows = range->rows, .columns = range->columns};
    if (in->row_labels)
        payoffs->labels[0] = rgl_reader_allocate(reader, range->rows, sizeof(char *));
    const bool names_players = range->spread && strcmp(rgl_cell(header, range->first),
                                                       rgl_cell(header, range->first + 2)) == 0;
    if (header && !names_players)
        payoffs->labels[1] = rgl_reader_allocate(reader, range->columns, sizeof(char *));
    for (size_t i = 0; payoffs->labels[0] && i < range->rows; i++)
        payoffs->labels[0][i] = row_label(in, &range->top[i]);
    for (size_t i = 0; payoffs->labels[1] && i < range->columns; i++)
        payoffs->labels[1][i] = rgl_csv_unprotect(rgl_cell(
            header, range->spread ? range->first + 2 * i : header->count - range->columns + i));
    return !reader->stopped;
}

/* Whether the labels are all numbers. Those that name actions rise or fall in turn. */
static bool are_numbers(const char **labels, size_t count, bool *in_order)
{
    double before = 0, number;
    int direction = 0;
    for (size_t i = 0; labels && i < count; i++) {
        if (!rgl_parse_typed_number(labels[i], &number))
            return false;
        *in_order &= !i || (number != before && (i == 1 || RGL_ORDER(number, before) == direction));
        direction = RGL_ORDER(number, before);
        before = number;
    }
    return labels != NULL;
}

/* A blank corner among numbers may be a payoff that is missing. */
static bool check_blank_corner(const frame *in, const rgl_payoffs *payoffs)
{
    const rgl_row *header = in->block->header;
    bool in_order = true;
    if (in->table->reading.labels || !header || *rgl_cell(header, in->left) ||
        !are_numbers(payoffs->labels[0], payoffs->rows, &in_order) ||
        !are_numbers(payoffs->labels[1], payoffs->columns, &in_order) ||
        counts_up(header, in->left + 1, payoffs->columns, false))
        return true;
    if (in_order)
        rgl_reader_remark(in->table->reader,
                          "The blank corner made labels of the first row and column; "
                          "fill it in if they are payoffs.");
    return in_order ||
           RGL_REFUSE(in->table->reader, header->line,
                      "column %zu: a cell is empty where a number belongs; if the first row and "
                      "column are labels, add labels=both",
                      in->left + 1);
}

/* In "Up 2, 3" a comma follows the first payoff, where a CSV file would have one before it. */
static bool labels_end_in_numbers(const rgl_payoffs *payoffs)
{
    const char **labels = payoffs->labels[0];
    for (size_t i = 0; labels && i < payoffs->rows; i++) {
        const char *space = strrchr(labels[i], ' ');
        if (!space || !rgl_is_payoff(space + 1) ||
            (i && strncmp(labels[i], labels[i - 1], (size_t)(space - labels[i]) + 1) == 0))
            return false;
    }
    return labels && !payoffs->labels[1];
}

bool rgl_read_block(rgl_table *table, rgl_table_block *block, rgl_payoffs *payoffs)
{
    frame in = {table, block, .left = table->margin};
    in.numbered = table->sheet.spaced && is_one_word_throughout(block, 0) &&
                  block->top->count > 2 && counts_up(block->top, 1, block->height, true);

    const bool indexed = block->height > 1 && block->top->count + 1 == block->top[1].count;
    find_labels(&in, block->top[indexed].count);
    const size_t width = block->top->count,
                 first = in.left + in.row_labels + (in.numbered && in.row_labels);
    for (size_t i = 0; i < block->height; i++) {
        if (!check_row(&in, &block->top[i], width))
            return false;
    }
    if (width <= first)
        return RGL_REFUSE(table->reader, block->top->line, "the matrix has no payoffs");
    rgl_cell_range range = {block->top, block->height, first, width - first,
                            .has_labels = in.row_labels || block->header};
    if (!check_header(&in) || !take_labels(&in, &range, payoffs) ||
        !check_blank_corner(&in, payoffs) ||
        !rgl_read_cells(table->reader, &table->sheet, table->reading, range, payoffs))
        return false;
    table->doubtful |= labels_end_in_numbers(payoffs);
    const char *corner = block->header && block->header->count > range.columns
                             ? rgl_cell(block->header, in.left)
                             : "";
    return (table->reading.labels ||
            rgl_check_is_game(table->reader, block->top->line, corner, payoffs)) &&
           rgl_leave_out_summaries(table->reader, block->top, payoffs);
}
