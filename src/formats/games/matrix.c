// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix.h"

#include "base/number.h"
#include "formats/games/matrix_code.h"
#include "formats/games/matrix_table.h"
#include "formats/lines.h"
#include "game/builder_tree.h"

#include <string.h>

enum { LABELS_SHOWN = 6 };

static rgl_phrase list_labels(const char *const *labels, size_t count)
{
    rgl_phrase list = {""};
    for (size_t i = 0; labels && i < count; i++) {
        if (i + 1 < LABELS_SHOWN || i + 1 == count)
            rgl_phrase_join(&list, i < LABELS_SHOWN ? ", " : " … ",
                            rgl_phrase_of("%.30s", *labels[i] ? labels[i] : "\"\"").text);
    }
    return list;
}

/* A title changes nothing, so the user hears of one that says otherwise. */
static void doubt_title(rgl_reader *reader, const rgl_payoffs *payoffs)
{
    if (payoffs->of[1] || !payoffs->name)
        return;
    const rgl_phrase title =
        rgl_phrase_of("%.*s", (int)rgl_line_length(payoffs->name), payoffs->name);
    if (strcasestr(title.text, "loss") || strcasestr(title.text, "cost") ||
        (rgl_player_named(title.text) == 2 && strcasestr(title.text, "pay")))
        rgl_reader_remark(reader,
                          "Despite '%.60s', the numbers are what the row player wins; "
                          "negate them if they are what that player loses.",
                          title.text);
}

static void describe(rgl_reader *reader, const rgl_payoffs *payoffs)
{
    rgl_phrase who = {"the row player wins each number from the column player"};
    if (payoffs->of[1] && payoffs->source[0] && payoffs->source[1])
        who = rgl_phrase_of("the row player gets %.200s, and the column player %.200s",
                            payoffs->source[0], payoffs->source[1]);
    else if (payoffs->of[1])
        who = (rgl_phrase){"the row player gets the first of each pair"};
    const rgl_phrase rows = list_labels(payoffs->labels[0], payoffs->rows),
                     columns = list_labels(payoffs->labels[1], payoffs->columns);
    rgl_phrase labels = {""};
    rgl_phrase_join(&labels, "; ", *rows.text ? rgl_phrase_of("rows %s", rows.text).text : "");
    rgl_phrase_join(&labels, "; ",
                    *columns.text ? rgl_phrase_of("columns %s", columns.text).text : "");
    rgl_reader_remark(reader, "Read as %zu×%zu: %s; %s.", payoffs->rows, payoffs->columns, who.text,
                      *labels.text ? labels.text : "no labels");
}

/* Actions without labels are called 1, 2, 3. */
static const char *const *labels_or_numbers(rgl_reader *reader, const char **labels, size_t count)
{
    if (labels)
        return labels;
    labels = rgl_reader_allocate(reader, count, sizeof *labels);
    rgl_numeral *numerals = rgl_reader_allocate(reader, count, sizeof *numerals);
    for (size_t i = 0; labels && numerals && i < count; i++) {
        numerals[i] = rgl_exact((double)i + 1);
        labels[i] = numerals[i].text;
    }
    return labels;
}

bool rgl_build_matrix(rgl_reader *reader, rgl_builder *builder, const rgl_payoffs *payoffs)
{
    const size_t rows = payoffs->rows, columns = payoffs->columns;
    if (!rgl_builder_check_nodes(builder, 1 + rows + rows * columns))
        return false;
    double *cells = rgl_reader_allocate(reader, 2 * rows * columns, sizeof *cells);
    const rgl_matrix_game game = {2,
                                  {rows, columns},
                                  {labels_or_numbers(reader, payoffs->labels[0], rows),
                                   labels_or_numbers(reader, payoffs->labels[1], columns)},
                                  cells};
    if (reader->stopped)
        return false;
    for (size_t i = 0; i < rows * columns; i++) {
        cells[2 * i] = payoffs->of[0][i];
        cells[2 * i + 1] = payoffs->of[1] ? payoffs->of[1][i] : -payoffs->of[0][i];
    }
    doubt_title(reader, payoffs);
    describe(reader, payoffs);
    return rgl_builder_matrix(builder, &game);
}

bool rgl_read_payoffs(rgl_reader *reader, const char *text, rgl_reading reading,
                      rgl_payoffs *payoffs)
{
    *payoffs = (rgl_payoffs){0};
    return !reader->has_cells && rgl_is_code(text) ? rgl_read_code(reader, text, reading, payoffs)
                                                   : rgl_read_table(reader, text, reading, payoffs);
}
