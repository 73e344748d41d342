// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/gambit_tokens.h"

#include "base/number.h"
#include "formats/lines.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char breaks[] = " \t\n\f\v,{}\"";

/* At the end of the file the line stays that of the last token. */
char rgl_peek(rgl_tokens *in)
{
    if (!rgl_tokens_ok(in))
        return '\0';
    size_t newlines = 0;
    for (;;) {
        for (; *in->at == ' ' || *in->at == ',' || (*in->at >= '\t' && *in->at <= '\r'); in->at++)
            newlines += *in->at == '\n';
        const char *next = *in->at && strchr("#%/", *in->at) ? rgl_skip_comments(in->at) : in->at;
        if (next == in->at)
            break;
        newlines += rgl_count_lines(in->at, next);
        in->at += next - in->at;
    }
    in->source->line += *in->at ? newlines : 0;
    return *in->at;
}

bool rgl_accept(rgl_tokens *in, char brace)
{
    const bool found = rgl_peek(in) == brace;
    in->at += found;
    return found;
}

bool rgl_unexpected(rgl_tokens *in, const char *what)
{
    if (!rgl_peek(in))
        return rgl_builder_fail(in->source->builder,
                                "the file is cut off: it ends where %s should be", what);
    const size_t length = rgl_min_size(1 + strcspn(in->at + 1, breaks), 40);
    return rgl_builder_fail(in->source->builder, "expected %s, but found '%.*s'", what, (int)length,
                            in->at);
}

bool rgl_expect(rgl_tokens *in, char brace, const char *what)
{
    return rgl_accept(in, brace) || rgl_unexpected(in, what);
}

const char *rgl_take_string(rgl_tokens *in, const char *what)
{
    if (!rgl_expect(in, '"', what))
        return "";
    char *string = in->at, *out = string;
    size_t newlines = 0;
    for (; *in->at && *in->at != '"'; in->at++) {
        in->at += in->at[0] == '\\' && (in->at[1] == '"' || in->at[1] == '\\');
        newlines += *in->at == '\n';
        *out++ = *in->at;
    }
    /* A string that runs over a line, and stops just where a word starts or a quote follows,
     * has swallowed the opening quote of the next one. */
    if (!*in->at || (newlines && !strchr(" \t\n,{}", in->at[1]))) {
        rgl_builder_fail(in->source->builder, "a quote opens on this line and is never closed");
        return "";
    }
    in->at++;
    *out = '\0';
    in->source->line += newlines;
    return string;
}

const char *rgl_optional_string(rgl_tokens *in)
{
    return rgl_peek(in) == '"' ? rgl_take_string(in, "a label") : "";
}

static double take_numeral(rgl_tokens *in, const char *what, bool whole)
{
    if (!rgl_peek(in)) {
        rgl_unexpected(in, what);
        return 0;
    }
    char *end = in->at + strcspn(in->at, breaks);
    const char following = *end;
    double number = 0;
    *end = '\0';
    const bool ok = rgl_parse_number(in->at, &number) &&
                    (!whole || (number >= 0 && number < 0x1p53 && number == floor(number)));
    *end = following;
    if (!ok) {
        rgl_unexpected(in, what);
        return 0;
    }
    in->at = end;
    return number;
}

double rgl_take_number(rgl_tokens *in, const char *what)
{
    return take_numeral(in, what, false);
}

uint64_t rgl_take_whole(rgl_tokens *in, const char *what)
{
    return (uint64_t)take_numeral(in, what, true);
}

size_t rgl_take_labels(rgl_tokens *in, const char *what)
{
    size_t count = 0;
    for (; rgl_tokens_ok(in) && !rgl_accept(in, '}'); count++) {
        const char *label = rgl_take_string(in, what);
        if (count == RGL_MAX_ACTIONS)
            rgl_builder_fail(in->source->builder, "a list has more than the limit of %d labels",
                             RGL_MAX_ACTIONS);
        if (!RGL_PUSH(in->labels, label))
            rgl_builder_fail(in->source->builder, "out of memory");
    }
    return count;
}

void rgl_take_payoffs(rgl_tokens *in, double payoffs[])
{
    static const char *const whose[RGL_MAX_PLAYERS] = {
        "player 1's payoff", "player 2's payoff", "player 3's payoff", "player 4's payoff",
        "player 5's payoff", "player 6's payoff", "player 7's payoff", "player 8's payoff",
        "player 9's payoff", "player 10's payoff"};
    for (size_t player = 0; player < in->source->builder->game->players; player++)
        payoffs[player] = rgl_take_number(in, whose[player]);
}

void rgl_take_outcome(rgl_tokens *in, double payoffs[])
{
    rgl_take_payoffs(in, payoffs);
    rgl_expect(in, '}', "'}' after the players' payoffs");
}

bool rgl_starts_prologue(const char *line, const char *format)
{
    if (!rgl_starts_with_word(line, format))
        return false;
    /* A title may start with the word too, but has no version after it. */
    const char *version = line + strlen(format);
    version += strspn(version, " \t\n");
    return !*version || isdigit((unsigned char)*version) ||
           (rgl_starts_with(line, format) && line[strcspn(line, "{\n")] == '{');
}

bool rgl_take_prologue(rgl_tokens *in, uint64_t version)
{
    rgl_peek(in);
    in->at += strlen("EFG");
    const uint64_t found = rgl_take_whole(in, "the format's version");
    if (found != version)
        rgl_builder_fail(in->source->builder, "only version %u of this format can be read",
                         (unsigned)version);
    if (!rgl_accept(in, 'R') && !rgl_accept(in, 'D'))
        rgl_unexpected(in, "R after the version");
    rgl_take_string(in, "the title in quotes");
    rgl_expect(in, '{', "'{' and the players");
    const size_t players = rgl_take_labels(in, "a player's name in quotes");
    in->labels.count = 0;
    return rgl_builder_players(in->source->builder, players);
}

bool rgl_expect_end(rgl_tokens *in)
{
    return rgl_peek(in) ? rgl_unexpected(in, "the end of the file, since the game is complete")
                        : rgl_tokens_ok(in);
}
