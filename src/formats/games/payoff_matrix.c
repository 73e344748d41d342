// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/payoff_matrix.h"

#include "formats/lines.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const char *const rgl_cell_words[] = {"numbers", "pairs"};
const char *const rgl_label_words[] = {"none", "rows", "columns", "both"};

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
