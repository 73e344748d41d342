// SPDX-License-Identifier: GPL-3.0-or-later
// Kuhn poker (Kuhn, 1950) has one card each and one round. Leduc hold'em (Southey et al., 2005)
// adds a public card and a second round. With more players both follow OpenSpiel.
#include "config.h"

#include "games/betting.h"
#include "games/builtin.h"
#include "games/poker.h"
#include "games/poker_size.h"

enum { RANKS, PLAYERS, ANTE, BETS, RAISES, SUITS, MERGE };

static rgl_poker poker_of(const rgl_game_spec *spec)
{
    const unsigned *value = spec->value;
    const bool kuhn = spec->type == &rgl_kuhn;
    rgl_poker rules = {value[PLAYERS],
                       kuhn ? 1 : 2,
                       value[RANKS],
                       value[SUITS],
                       .hole = 1,
                       .kuhn = kuhn,
                       .board = {0, 1},
                       .bet = {value[BETS], spec->second},
                       .raises = {value[RAISES], value[RAISES]}};
    for (size_t player = 0; player < rules.players; player++) {
        rules.blind[player] = value[ANTE];
        rules.stack[player] = RGL_NO_STACK;
    }
    rules.merged = rgl_merges_suits(&rules, (rgl_merging)value[MERGE]);
    return rules;
}

static double histories(const rgl_game_spec *spec)
{
    const rgl_poker rules = poker_of(spec);
    return rgl_measure_poker(&rules).histories;
}

static bool fits_public_tree(const rgl_game_spec *spec)
{
    const rgl_poker rules = poker_of(spec);
    return rgl_measure_poker(&rules).is_public;
}

static void tidy(rgl_game_spec *spec)
{
    rgl_game_spec usual = *spec;
    usual.value[MERGE] = RGL_MERGE_IF_LARGE;
    if (poker_of(&usual).merged == poker_of(spec).merged)
        *spec = usual;
}

static void build(rgl_builder *builder, const rgl_game_spec *spec)
{
    const rgl_poker rules = poker_of(spec);
    rgl_build_poker(builder, &rules);
}

static void describe(const rgl_game_spec *spec, rgl_buffer *text)
{
    const rgl_poker rules = poker_of(spec);
    rgl_describe_poker(&rules, text);
}

static double big_blind(const rgl_game_spec *spec)
{
    return spec->value[ANTE] ? spec->value[ANTE] : 1;
}

const rgl_game_type rgl_kuhn = {
    .name = "kuhn",
    .summary = "one card each and one bet; start here",
    .options = {{"cards", 3, .least = 2, .most = 4000, .beyond_players = true},
                {"players", 2, .least = 2, .most = RGL_MAX_PLAYERS},
                {"ante", 1, .most = 1000000},
                {"bets", 1, .least = 1, .most = 1000000},
                {"raises", 1, .most = 100},
                {"suits", 1, .least = 1, .most = 4},
                {"merge", .choices = {"auto", "on", "off"}}},
    .histories = histories,
    .fits_public_tree = fits_public_tree,
    .tidy = tidy,
    .build = build,
    .describe = describe,
    .big_blind = big_blind,
};

const rgl_game_type rgl_leduc = {
    .name = "leduc",
    .summary = "hold'em with two rounds of betting",
    .options = {{"ranks", 3, .least = 2, .most = 4000, .beyond_players = true},
                {"players", 2, .least = 2, .most = RGL_MAX_PLAYERS},
                {"ante", 1, .most = 1000000},
                {"bets", 2, .least = 1, .most = 1000000, .by_round = true},
                {"raises", 2, .most = 100},
                {"suits", 2, .least = 1, .most = 4},
                {"merge", .choices = {"auto", "on", "off"}}},
    .histories = histories,
    .fits_public_tree = fits_public_tree,
    .tidy = tidy,
    .build = build,
    .describe = describe,
    .big_blind = big_blind,
};
