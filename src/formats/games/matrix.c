// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix.h"

#include "base/number.h"
#include "formats/games/matrix_code.h"
#include "formats/games/matrix_table.h"
#include "formats/lines.h"
#include "game/builder_tree.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LABELS_SHOWN = 6 };

/* A word ends at anything but a letter, and at a capital after a small letter. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    if (isdigit((unsigned char)*text))
        return strspn(text, "0123456789");
    while (isalpha((unsigned char)text[length]) &&
           !(length && isupper((unsigned char)text[length]) &&
             islower((unsigned char)text[length - 1])))
        length++;
    return length;
}

size_t rgl_player_named(const char *name)
{
    /* The last word decides, unless the name speaks of both players. */
    static const char *const own[] = {"row rows alice", "col cols column columns bob"};
    static const char *const after_noun[] = {"1 one i a", "2 two ii b"};
    static const char *const ordinal[] = {"first", "second"};
    unsigned found = 0;
    bool follows_noun = true;
    for (const char *at = name ? name : ""; *at && *at != '\n';) {
        const size_t length = word_length(at);
        const bool ends = !rgl_has_letter(at + length, rgl_line_length(at + length));
        for (unsigned player = 0; length && player < 2; player++) {
            if (rgl_is_among(at, length, own[player]) ||
                rgl_is_among(at, length, ordinal[player]) ||
                (follows_noun && (ends || at > name) &&
                 rgl_is_among(at, length, after_noun[player])))
                found |= 1U << player;
        }
        if (length)
            follows_noun =
                rgl_is_among(at, length, "player pl p u m a payoff payoffs matrix utility firm");
        at += length ? length : 1;
    }
    return found == 3 ? 0 : found;
}

static bool check_labels(rgl_reader *reader, size_t line, const rgl_payoffs both[2], size_t axis)
{
    const char **first = both[0].labels[axis], **second = both[1].labels[axis];
    for (size_t i = 0; first && second && i < (axis ? both->columns : both->rows); i++) {
        if (strcasecmp(first[i], second[i]) != 0)
            return RGL_REFUSE(
                reader, line,
                "%s %zu is '%.40s' in one player's matrix and '%.40s' in the other's; "
                "both need player 1's actions as rows, in one order",
                axis ? "column" : "row", i + 1, first[i], second[i]);
    }
    return true;
}

bool rgl_join_payoffs(rgl_reader *reader, size_t line, rgl_payoffs first, rgl_payoffs second,
                      rgl_payoffs *both)
{
    if (first.of[1] || second.of[1])
        return RGL_REFUSE(reader, line,
                          "expected one matrix for each player, but one of them has pairs of "
                          "payoffs already; is this more than one game?");
    if (first.rows != second.rows || first.columns != second.columns)
        return RGL_REFUSE(reader, line,
                          "one player's matrix is %zu×%zu and the other's %zu×%zu; both need "
                          "player 1's actions as rows",
                          first.rows, first.columns, second.rows, second.columns);
    const bool swapped = rgl_player_named(first.name) == 2 && rgl_player_named(second.name) == 1;
    const rgl_payoffs given[2] = {swapped ? second : first, swapped ? first : second};
    *both = (rgl_payoffs){.rows = first.rows, .columns = first.columns};
    for (size_t i = 0; i < 2; i++) {
        if (!check_labels(reader, line, given, i))
            return false;
        both->of[i] = given[i].of[0];
        both->source[i] = given[i].source[0];
        both->labels[i] = given[0].labels[i] ? given[0].labels[i] : given[1].labels[i];
    }
    return true;
}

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

bool rgl_build_matrix(rgl_source *source, const rgl_payoffs *payoffs)
{
    rgl_reader *reader = source->reader;
    const size_t rows = payoffs->rows, columns = payoffs->columns;
    source->line = 0;
    if (!rgl_builder_check_nodes(source->builder, 1 + rows + rows * columns))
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
    describe(reader, payoffs);
    return rgl_builder_matrix(source->builder, &game);
}

bool rgl_read_payoffs(rgl_reader *reader, const char *text, rgl_reading reading,
                      rgl_payoffs *payoffs)
{
    *payoffs = (rgl_payoffs){0};
    return !reader->has_cells && rgl_is_code(text) ? rgl_read_code(reader, text, reading, payoffs)
                                                   : rgl_read_table(reader, text, reading, payoffs);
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

static bool read_game(rgl_source *source)
{
    rgl_payoffs payoffs;
    if (!rgl_read_payoffs(source->reader, source->text, source->reading, &payoffs))
        return false;
    doubt_title(source->reader, &payoffs);
    return rgl_build_matrix(source, &payoffs);
}

const rgl_format rgl_matrix = {NULL, read_game};
