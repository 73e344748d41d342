// SPDX-License-Identifier: GPL-3.0-or-later
// The game definitions of the Annual Computer Poker Competition.
#include "config.h"

#include "base/number.h"
#include "base/text.h"
#include "formats/games/formats.h"
#include "formats/games/poker_options.h"
#include "formats/lines.h"
#include "games/betting.h"
#include "games/poker.h"

#include <ctype.h>
#include <string.h>

enum { PLAYERS, ROUNDS, SUITS, RANKS, HOLE, BLIND, STACK, RAISE_SIZE, FIRST, RAISES, BOARD, KEYS };
enum { MOST_CHIPS = 1000000000 };

static const struct key {
    const char *name;
    uint32_t least, most, usual;
} keys[KEYS] = {
    {"numPlayers", 2, RGL_MAX_PLAYERS, 0},
    {"numRounds", 1, RGL_MAX_ROUNDS, 0},
    {"numSuits", 1, 4, 0},
    {"numRanks", 1, 13, 0},
    {"numHoleCards", 1, RGL_MAX_HOLE, 0},
    {"blind", 0, MOST_CHIPS, 0},
    {"stack", 1, INT32_MAX, RGL_NO_STACK},
    {"raiseSize", 0, MOST_CHIPS, 0},
    {"firstPlayer", 1, RGL_MAX_PLAYERS, 1},
    {"maxRaises", 0, RGL_NO_CAP, RGL_NO_CAP},
    {"numBoardCards", 0, RGL_MAX_BOARD, 0},
};

static const char breaks[] = " \t=,";

typedef struct definition {
    rgl_source *source;
    bool started, ended; /* by the lines GAMEDEF and END GAMEDEF */
    bool limit, no_limit;
    uint32_t values[KEYS][RGL_MAX_PLAYERS];
    size_t count[KEYS], line[KEYS];
} definition;

static bool is_alone(const char *line, const char *words)
{
    const size_t length = strcspn(line, " \t\n#");
    const char *rest = rgl_skip_spaces(line + length);
    return rgl_is_among(line, length, words) &&
           (!rgl_line_length(rest) || rgl_starts_comment(rest));
}

/* Mistyped lines count too, so that they are refused, and not taken for titles or notes. */
static bool looks_like_rule(const char *line)
{
    const size_t length = strcspn(line, " \t\n=,:");
    const rgl_phrase word = rgl_phrase_of("%.*s", (int)rgl_min_size(length, 100), line);
    const char *rest = rgl_skip_spaces(line + length);
    if (!rgl_line_length(rest) || rgl_starts_comment(rest))
        return rgl_typo_distance(word.text, "limit") != SIZE_MAX ||
               rgl_typo_distance(word.text, "nolimit") != SIZE_MAX;
    bool near_key = false;
    for (size_t key = 0; key < KEYS; key++)
        near_key |= rgl_typo_distance(word.text, keys[key].name) != SIZE_MAX;
    return (near_key || *rest == '=') && isdigit((unsigned char)rest[strspn(rest, " \t=:")]);
}

/* GAMEDEF, END GAMEDEF, limit or nolimit. */
static bool read_marker(definition *in, const char *name, char **rest)
{
    in->started |= rgl_is_one_of(name, "gamedef");
    in->ended |= rgl_is_one_of(name, "end");
    in->limit |= rgl_is_one_of(name, "limit");
    in->no_limit |= rgl_is_one_of(name, "nolimit no-limit");
    const char *more = strtok_r(NULL, breaks, rest);
    if (more && in->ended && rgl_is_one_of(more, "gamedef"))
        more = strtok_r(NULL, breaks, rest);
    if (more)
        return rgl_builder_fail(in->source->builder,
                                "expected the end of the line after %s, but found '%.40s'", name,
                                more);
    return !(in->limit && in->no_limit) ||
           rgl_builder_fail(in->source->builder, "the game cannot be both limit and nolimit");
}

static bool read_note(const definition *in, const char *line)
{
    if (looks_like_rule(line) || is_alone(line, "gamedef") || !rgl_is_prose(line))
        return rgl_builder_fail(in->source->builder,
                                "expected only notes after END GAMEDEF, but found '%.40s'", line);
    rgl_reader_set_aside(in->source->reader, in->source->line);
    return true;
}

static bool read_line(definition *in, char *line)
{
    rgl_builder *builder = in->source->builder;
    char *rest = line;
    while (*rest && !rgl_starts_comment(rest))
        rest++;
    *rest = '\0';
    line = rgl_trim(line);
    if (*line && in->ended)
        return read_note(in, line);
    const char *name = strtok_r(line, breaks, &rest);
    if (!name)
        return true;
    if (rgl_is_one_of(name, "gamedef end limit nolimit no-limit"))
        return read_marker(in, name, &rest);
    size_t key;
    rgl_error error;
    if (!rgl_match_word(RGL_NAMES(keys, KEYS), "line", name, &key, &error))
        return rgl_builder_fail(builder, "%s", error.message);
    if (in->line[key])
        return rgl_builder_fail(builder, "%s was given already, on line %zu", keys[key].name,
                                in->line[key]);
    in->line[key] = in->source->line;
    for (const char *word; (word = strtok_r(NULL, breaks, &rest)); in->count[key]++) {
        uint64_t value;
        if (!rgl_parse_count(word, &value) || value < keys[key].least || value > keys[key].most)
            return rgl_builder_fail(builder, "%s must be a whole number from %u to %u, not '%.40s'",
                                    keys[key].name, keys[key].least, keys[key].most, word);
        if (in->count[key] == (key < BLIND ? 1 : RGL_MAX_PLAYERS))
            return rgl_builder_fail(builder, "%s has too many numbers", keys[key].name);
        in->values[key][in->count[key]] = (uint32_t)value;
    }
    return in->count[key] || rgl_builder_fail(builder, "%s has no number", keys[key].name);
}

/* A list has a number for each player or each round. */
static bool complete(definition *in, size_t key)
{
    const size_t needed = key < BLIND ? 1 : in->values[key <= STACK ? PLAYERS : ROUNDS][0];
    const bool required = key < BLIND || key == (in->no_limit ? STACK : RAISE_SIZE);
    in->source->line = in->line[key];
    if (required && !in->count[key])
        return rgl_builder_fail(in->source->builder, "the definition has no %s", keys[key].name);
    if (in->count[key] && in->count[key] < needed)
        return rgl_builder_fail(in->source->builder, "%s needs %zu numbers, one for each %s",
                                keys[key].name, needed, key <= STACK ? "player" : "round");
    if (in->count[key] && key == RAISE_SIZE && in->no_limit)
        rgl_reader_remark(in->source->reader, "Line %zu: a no-limit game has no use for raiseSize.",
                          in->line[key]);
    else if (in->count[key] > needed)
        rgl_reader_remark(in->source->reader,
                          "Line %zu: %s has %zu numbers, but %s is %zu. Like the competition's "
                          "dealer, this game uses the first %zu.",
                          in->line[key], keys[key].name, in->count[key],
                          keys[key <= STACK ? PLAYERS : ROUNDS].name, needed, needed);
    for (size_t i = in->count[key] ? needed : 0; i < RGL_MAX_PLAYERS; i++)
        in->values[key][i] = keys[key].usual;
    return true;
}

static bool make_rules(const definition *in, rgl_poker *rules)
{
    rgl_builder *builder = in->source->builder;
    const uint32_t(*values)[RGL_MAX_PLAYERS] = in->values;
    *rules = (rgl_poker){*values[PLAYERS], *values[ROUNDS], *values[RANKS],
                         *values[SUITS],   *values[HOLE],   .no_limit = in->no_limit};
    unsigned board = 0;
    for (size_t player = 0; player < rules->players; player++) {
        rules->blind[player] = values[BLIND][player];
        rules->stack[player] = values[STACK][player];
        if (rules->blind[player] > rules->stack[player])
            return rgl_builder_fail(builder, "player %zu's blind is larger than their stack",
                                    player + 1);
    }
    for (size_t round = 0; round < rules->rounds; round++) {
        board += rules->board[round] = values[BOARD][round];
        rules->bet[round] = values[RAISE_SIZE][round];
        rules->raises[round] = rules->no_limit || rules->bet[round] ? values[RAISES][round] : 0;
        rules->first[round] = values[FIRST][round] - 1;
        if (rules->first[round] >= rules->players)
            return rgl_builder_fail(builder, "firstPlayer is %u, but there are %u players",
                                    values[FIRST][round], rules->players);
    }
    return board <= RGL_MAX_BOARD ||
           rgl_builder_fail(builder, "the board has more than the limit of %d cards",
                            RGL_MAX_BOARD);
}

static bool read_game(rgl_source *source)
{
    definition in = {.source = source};
    bool ok = true;
    for (char *line = source->text, *next; ok && *line; line = next, source->line += ok) {
        next = line + strcspn(line, "\n");
        if (*next)
            *next++ = '\0';
        ok = read_line(&in, line);
    }
    source->line = ok ? 0 : source->line;
    ok = ok && (in.ended || !in.started ||
                rgl_builder_fail(source->builder, "the file is cut off: it has no END GAMEDEF"));
    for (size_t key = 0; ok && key < KEYS; key++)
        ok = complete(&in, key);
    source->line = ok ? 0 : source->line;
    rgl_poker rules;
    if (!ok || !make_rules(&in, &rules) || !rgl_apply_poker_options(source, &rules))
        return false;
    rgl_buffer text = {0};
    rgl_describe_poker(&rules, &text);
    source->builder->game->description = text.bytes;
    return rgl_build_poker(source->builder, &rules);
}

static bool recognizes(const char *line)
{
    return is_alone(line, "gamedef") || (looks_like_rule(line) && (strcasestr(line, "numPlayers") ||
                                                                   strcasestr(line, "numRanks")));
}

const rgl_format rgl_gamedef = {recognizes, read_game};
