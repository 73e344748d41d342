// SPDX-License-Identifier: GPL-3.0-or-later
// The game definitions of the Annual Computer Poker Competition.
#include "config.h"

#include "base/number.h"
#include "base/text.h"
#include "formats/games/formats.h"
#include "games/betting.h"
#include "games/poker.h"

#include <string.h>
#include <strings.h>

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

typedef struct definition {
    rgl_source *source;
    bool no_limit, ended;
    uint32_t values[KEYS][RGL_MAX_PLAYERS];
    size_t count[KEYS], line[KEYS];
} definition;

static bool read_line(definition *in, char *line)
{
    static const char breaks[] = " \t=,";
    rgl_builder *builder = in->source->builder;
    char *rest;
    line[strcspn(line, "#")] = '\0';
    const char *name = strtok_r(line, breaks, &rest);
    if (!name || strcasecmp(name, "gamedef") == 0 || strcasecmp(name, "limit") == 0)
        return true;
    const bool no_limit = strcasecmp(name, "nolimit") == 0 || strcasecmp(name, "no-limit") == 0;
    in->no_limit |= no_limit;
    in->ended = strcasecmp(name, "end") == 0;
    if (no_limit || in->ended)
        return true;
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
    return true;
}

/* A list has a number for each player or each round. As in the competition's dealer, any more are
 * ignored. */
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
    for (char *line = source->text, *next; ok && *line && !in.ended;
         line = next, source->line += ok) {
        next = line + strcspn(line, "\n");
        if (*next)
            *next++ = '\0';
        ok = read_line(&in, line);
    }
    source->line = ok ? 0 : source->line;
    ok = ok && (in.ended ||
                rgl_builder_fail(source->builder, "the file is cut off: it has no END GAMEDEF"));
    for (size_t key = 0; ok && key < KEYS; key++)
        ok = complete(&in, key);
    source->line = ok ? 0 : source->line;
    rgl_poker rules;
    if (!ok || !make_rules(&in, &rules))
        return false;
    rgl_buffer text = {0};
    rgl_describe_poker(&rules, &text);
    source->builder->game->rules = text.bytes;
    return rgl_build_poker(source->builder, &rules);
}

static bool recognizes(const char *start)
{
    return strncasecmp(rgl_skip_comments(start), "gamedef", strlen("gamedef")) == 0;
}

const rgl_format rgl_gamedef = {recognizes, read_game};
