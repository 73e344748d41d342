// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_checks.h"

#include "formats/lines.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

typedef enum summary { SUM, MEAN, LEAST, MOST, OTHER, NO_SUMMARY } summary;

static const struct {
    const char *noun, *words;
} summaries[NO_SUMMARY] = {
    {"a sum", "total totals sum sums summe gesamt somme suma"},
    {"an average", "average averages avg mean mittel mittelwert moyenne media"},
    {"a minimum", "min minimum minima rowmin colmin worst maximin"},
    {"a maximum", "max maximum maxima rowmax colmax best minimax"},
    {"a summary", "expected ev probability probabilities prob margin"},
};
static const char *const axes[] = {"row", "column"};

static summary summary_named(const char *label)
{
    for (const char *at = label; *at; at += *at != '\0') {
        const size_t length = strcspn(at, " _.:()");
        for (summary kind = SUM; kind < NO_SUMMARY; kind++) {
            if (length && rgl_is_among(at, length, summaries[kind].words))
                return kind;
        }
        at += length;
    }
    return NO_SUMMARY;
}

bool rgl_is_summary(const char *label)
{
    return summary_named(label) != NO_SUMMARY;
}

/* The payoffs by axis: a row or a column is a `line`, and `place` runs along it. */
static double payoff_at(const rgl_payoffs *payoffs, size_t axis, size_t line, size_t place)
{
    return payoffs->of[0][axis ? place * payoffs->columns + line : line * payoffs->columns + place];
}

static double summarize(const rgl_payoffs *payoffs, size_t axis, summary kind, size_t lines,
                        size_t place)
{
    double sum = 0, least = HUGE_VAL, most = -HUGE_VAL;
    for (size_t line = 0; line < lines; line++) {
        const double payoff = payoff_at(payoffs, axis, line, place);
        sum += payoff;
        least = fmin(least, payoff);
        most = fmax(most, payoff);
    }
    const double results[] = {sum, sum / (double)lines, least, most, (double)NAN};
    return results[kind];
}

/* An average may have been rounded, to as many places as it shows. */
static double rounding_of(double shown)
{
    double unit = 0.1;
    while (unit > 1e-9 && fabs(shown / unit - round(shown / unit)) > 1e-6)
        unit /= 10;
    return 0.5 * unit;
}

/* Whether the line sums up the first `size[axis]` lines, at the first `size[1 - axis]` places. */
static bool sums_up(const rgl_payoffs *payoffs, size_t axis, size_t line, summary kind,
                    const size_t size[2])
{
    for (size_t place = 0; place < size[1 - axis]; place++) {
        const double shown = payoff_at(payoffs, axis, line, place),
                     exact = summarize(payoffs, axis, kind, size[axis], place);
        if (!(fabs(shown - exact) <=
              1e-9 * fabs(exact) + (kind == MEAN ? rounding_of(shown) : 1e-12)))
            return false;
    }
    return true;
}

/* Three places or more make a coincidence unlikely enough to mention. */
static void doubt_unnamed(rgl_reader *reader, const rgl_payoffs *payoffs, size_t axis)
{
    size_t size[2] = {payoffs->rows, payoffs->columns};
    const size_t last = --size[axis];
    bool varies = false;
    for (size_t place = 0; place < size[1 - axis]; place++)
        varies |= payoff_at(payoffs, axis, last, place) != payoff_at(payoffs, axis, 0, place);
    for (summary kind = SUM; kind <= MEAN && varies && last >= 2 && size[1 - axis] >= 2; kind++) {
        if (!sums_up(payoffs, axis, last, kind, size))
            continue;
        rgl_reader_remark(reader,
                          "The last %s is %s of the others, but was read as an action; remove it "
                          "if it is none.",
                          axes[axis], summaries[kind].noun);
        return;
    }
}

/* Gives how many lines of the axis stay, or 0 after a refusal. */
static size_t judge_named(rgl_reader *reader, const rgl_row *top, const rgl_payoffs *payoffs,
                          size_t axis, const size_t size[2])
{
    const size_t all = axis ? payoffs->columns : payoffs->rows;
    bool agree = true;
    for (size_t line = size[axis]; line < all; line++) {
        const char *label = payoffs->labels[axis][line];
        const summary kind = summary_named(label);
        const bool sums = sums_up(payoffs, axis, line, kind, size);
        if (!sums && rgl_is_one_of(label, "total sum")) {
            rgl_reader_fail(reader, top ? top[axis ? 0 : line].line : 0,
                            "the %s '%.40s' looks like a sum and not an action, but does not add "
                            "up; remove it or rename it",
                            axes[axis], label);
            return 0;
        }
        agree &= sums;
    }
    for (size_t line = 0; payoffs->labels[axis] && line < all; line++) {
        const char *label = payoffs->labels[axis][line];
        const summary kind = summary_named(label);
        if (agree && line >= size[axis])
            rgl_reader_remark(reader,
                              "The %s '%.40s' is %s of the others, and was left out; under "
                              "another label it is an action.",
                              axes[axis], label, summaries[kind].noun);
        else if (kind != NO_SUMMARY && (line >= size[axis] || kind <= MEAN))
            rgl_reader_remark(reader,
                              "The %s '%.40s' sounds like %s, but was read as an action; remove "
                              "it if it is none.",
                              axes[axis], label, summaries[kind].noun);
    }
    return agree ? size[axis] : all;
}

static bool crop(rgl_reader *reader, const rgl_row *top, size_t rows, size_t columns,
                 rgl_payoffs *payoffs)
{
    for (size_t player = 0; player < 2 && payoffs->of[player]; player++) {
        double *kept = rgl_reader_allocate(reader, rows * columns, sizeof *kept);
        for (size_t i = 0; kept && i < rows * columns; i++) {
            kept[i] = payoffs->of[player][i / columns * payoffs->columns + i % columns];
            if (isnan(kept[i]))
                return RGL_REFUSE(reader, top ? top[i / columns].line : 0,
                                  "the payoff under '%.40s' is not a number",
                                  payoffs->labels[1][i % columns]);
        }
        payoffs->of[player] = kept;
    }
    payoffs->rows = rows;
    payoffs->columns = columns;
    return !reader->stopped;
}

bool rgl_leave_out_summaries(rgl_reader *reader, const rgl_row *top, rgl_payoffs *payoffs)
{
    const size_t all[2] = {payoffs->rows, payoffs->columns};
    size_t size[2] = {all[0], all[1]}, kept[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const char **labels = payoffs->labels[axis];
        while (labels && size[axis] > 2 && rgl_is_summary(labels[size[axis] - 1]))
            size[axis]--;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        kept[axis] = judge_named(reader, top, payoffs, axis, size);
        if (!kept[axis])
            return false;
        if (size[axis] == all[axis])
            doubt_unnamed(reader, payoffs, axis);
    }
    return !(payoffs->labels[0] || payoffs->labels[1]) ||
           crop(reader, top, kept[0], kept[1], payoffs);
}

static bool rows_are_distributions(const rgl_payoffs *payoffs)
{
    for (size_t row = 0; row < payoffs->rows; row++) {
        if (summarize(payoffs, 1, LEAST, payoffs->columns, row) < 0 ||
            fabs(summarize(payoffs, 1, SUM, payoffs->columns, row) - 1) > 0.02)
            return false;
    }
    return !payoffs->of[1] && payoffs->columns > 1;
}

/* J:pb, or a card and its moves as in 0pb and Kcb. */
static bool looks_like_state(const char *label)
{
    const char *colon = strchr(label, ':');
    if (colon)
        return true;
    return *label && strchr("0123456789JQKA", *label) && strchr("pbc", label[1]) && label[1] &&
           !label[1 + strspn(label + 1, "pbcrfkx")];
}

bool rgl_starts_command(const char *text)
{
    const size_t length =
        strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.");
    const char *next = rgl_skip_spaces(text + length);
    return isalpha((unsigned char)*text) &&
           (memchr(text, '_', length) || text[length] == '(' || *next == '=');
}

bool rgl_check_is_game(rgl_reader *reader, size_t line, const char *corner,
                       const rgl_payoffs *payoffs)
{
    size_t states = 0, commands = 0;
    for (size_t row = 0; payoffs->labels[0] && row < payoffs->rows; row++) {
        states += looks_like_state(payoffs->labels[0][row]);
        commands +=
            rgl_starts_command(payoffs->labels[0][row]) || strchr(payoffs->labels[0][row], '=');
    }
    const char *override = payoffs->labels[1] ? "both" : "rows";
    const bool distributions = rows_are_distributions(payoffs);
    const bool by_state = strcasestr(corner, "state") || strcasestr(corner, "info");
    if ((distributions && (states || by_state)) || (states && by_state))
        return RGL_REFUSE(reader, line,
                          "this looks like %s, not a game: each row is a state. '%s FILE' reads "
                          "those; labels=%s reads it as payoffs",
                          distributions ? "a policy" : "a table of attributes",
                          distributions ? "evaluate" : "attributes", override);
    const char *first = payoffs->labels[1] ? payoffs->labels[1][0] : "";
    const char *last = payoffs->labels[1] ? payoffs->labels[1][payoffs->columns - 1] : "";
    if (payoffs->columns <= 4 && payoffs->rows > 3 &&
        (strcasestr(last, "payoff") || strcasestr(last, "utility")) && !strcasestr(first, "payoff"))
        return RGL_REFUSE(reader, line,
                          "this table seems to have a row for each cell, under '%.40s'; give a row "
                          "for each of player 1's actions, or add labels=%s",
                          last, payoffs->labels[0] ? "both" : "columns");
    if (commands && payoffs->columns == 1 && !payoffs->labels[1])
        return RGL_REFUSE(reader, line,
                          "this looks like a program's settings, not a game; labels=rows reads it "
                          "as one column of payoffs");
    if (distributions && payoffs->rows > rgl_max_size(payoffs->columns, 2))
        rgl_reader_remark(reader, "Every row sums to 1. If this is a policy, and no game, "
                                  "'evaluate FILE' scores it.");
    return true;
}
