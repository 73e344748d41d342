// SPDX-License-Identifier: GPL-3.0-or-later
// Goofspiel with hidden bids (Ross, 1971; Lanctot, 2013). Each round both players bid a card for a
// prize, and learn only who won it. A tied prize is discarded. The last round plays itself.
#include "config.h"

#include "game/listing.h"
#include "games/builtin.h"

enum { MOST_CARDS = 9, SCORE_WIN = 0, PRIZES = 2 };

typedef struct goofspiel {
    rgl_rules rules;
    unsigned cards;
    bool random_prizes, scores_points;
} goofspiel;

/* Three rows of cards, each counted from 0: the two players' bids, and the prizes. */
typedef struct RGL_IN_A_POSITION match {
    uint8_t round, played[3][MOST_CARDS];
    uint16_t left[3]; /* a bit for each card */
} match;

static const goofspiel *game_of(const rgl_rules *rules)
{
    return (const goofspiel *)rules;
}

static const match *match_at(const rgl_position *at)
{
    return (const match *)at->own;
}

static size_t row_to_play(const rgl_position *at)
{
    return at->mover == RGL_CHANCE_MOVES ? PRIZES : at->mover;
}

/* A move is one of the cards that are left, the lowest first. */
static unsigned card_of(const match *now, size_t row, uint32_t move)
{
    unsigned left = now->left[row];
    for (; move > 0; move--)
        left &= left - 1;
    return (unsigned)__builtin_ctz(left);
}

static void play_card(match *now, size_t row, uint32_t move)
{
    const unsigned card = card_of(now, row, move);
    now->played[row][now->round] = (uint8_t)card;
    now->left[row] &= (uint16_t) ~(1U << card);
}

static void start_round(const goofspiel *game, rgl_position *at)
{
    match *now = (match *)at->own;
    at->moves = game->cards - now->round;
    if (at->moves == 1) {
        for (size_t row = 0; row <= PRIZES; row++)
            play_card(now, row, 0);
        at->mover = RGL_NOBODY_MOVES;
        at->moves = 0;
    } else if (game->random_prizes) {
        at->mover = RGL_CHANCE_MOVES;
    } else {
        play_card(now, PRIZES, at->moves - 1);
        at->mover = 0;
    }
}

static void start(const rgl_rules *rules, rgl_position *at)
{
    const uint16_t all = (uint16_t)((1U << game_of(rules)->cards) - 1);
    *(match *)at->own = (match){.left = {all, all, all}};
    start_round(game_of(rules), at);
}

static void apply(const rgl_rules *rules, rgl_position *at, uint32_t move)
{
    match *now = (match *)at->own;
    play_card(now, row_to_play(at), move);
    if (at->mover == 1) {
        now->round++;
        start_round(game_of(rules), at);
    } else {
        at->mover = at->mover == RGL_CHANCE_MOVES ? 0 : 1;
    }
}

static void name_move(const rgl_rules *rules, const rgl_position *at, uint32_t move,
                      rgl_buffer *text)
{
    (void)rules;
    rgl_buffer_printf(text, "%u", card_of(match_at(at), row_to_play(at), move) + 1);
}

static double chance(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    (void)rules;
    (void)move;
    return 1.0 / at->moves;
}

/* 1 if the player won the round, -1 if they lost it, 0 for a tie. */
static int result(const match *now, size_t player, unsigned round)
{
    return RGL_ORDER(now->played[player][round], now->played[1 - player][round]);
}

static double lead_after(const match *now, size_t player, unsigned rounds)
{
    double lead = 0;
    for (unsigned round = 0; round < rounds; round++)
        lead += result(now, player, round) * (now->played[PRIZES][round] + 1.0);
    return lead;
}

/* As in OpenSpiel, points are counted from the mean of the two scores. */
static double payoff(const rgl_rules *rules, const rgl_position *at, size_t player)
{
    const double lead = lead_after(match_at(at), player, game_of(rules)->cards);
    return game_of(rules)->scores_points ? lead / 2 : RGL_ORDER(lead, 0);
}

/* A digit in base 10 for each prize, from 1, and between them one in base 3 for each result. */
static uint64_t results_code(const rgl_position *at)
{
    const match *now = match_at(at);
    uint64_t code = now->played[PRIZES][0] + 1U;
    for (unsigned round = 0; round < now->round; round++)
        code = (code * 3 + (uint64_t)(result(now, at->mover, round) + 1)) * 10 +
               now->played[PRIZES][round + 1] + 1;
    return code;
}

static void name_results(const rgl_rules *rules, double value, rgl_buffer *text)
{
    const uint64_t code = (uint64_t)value, earlier = code / 30;
    if (earlier) {
        name_results(rules, (double)earlier, text);
        rgl_buffer_append(text, &"ltw"[code / 10 % 3], 1);
    }
    rgl_buffer_printf(text, "%u", (unsigned)(code % 10));
}

static uint64_t key(const rgl_rules *rules, const rgl_position *at)
{
    (void)rules;
    uint64_t code = results_code(at) * 2 + at->mover;
    for (unsigned round = 0; round < match_at(at)->round; round++)
        code = code * 10 + match_at(at)->played[at->mover][round];
    return code * 10 + match_at(at)->round;
}

/* p1.53:5w4l3 is player 1, who bid 5 and 3, won prize 5, lost prize 4, and now bids for 3. */
static void name_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    const match *now = match_at(at);
    rgl_buffer_printf(text, "p%u%s", at->mover + 1, now->round ? "." : "");
    for (unsigned round = 0; round < now->round; round++)
        rgl_buffer_printf(text, "%d", now->played[at->mover][round] + 1);
    rgl_buffer_add(text, ":");
    name_results(rules, (double)results_code(at), text);
}

static void describe_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    (void)rules;
    static const char *const verbs[] = {"lost", "tied", "won"};
    const match *now = match_at(at);
    rgl_buffer_printf(text, "player %u bids for prize %d", at->mover + 1,
                      now->played[PRIZES][now->round] + 1);
    for (unsigned round = 0; round < now->round; round++)
        rgl_buffer_printf(text, "%s %s %d bidding %d", round ? "," : ";",
                          verbs[result(now, at->mover, round) + 1], now->played[PRIZES][round] + 1,
                          now->played[at->mover][round] + 1);
}

static double points_of(unsigned cards)
{
    double points = 0;
    for (unsigned card = 0; card < MOST_CARDS; card++)
        points += cards >> card & 1 ? card + 1 : 0;
    return points;
}

static void name_hand(const rgl_rules *rules, double value, rgl_buffer *text)
{
    for (unsigned card = 0; card < game_of(rules)->cards; card++) {
        if ((unsigned)value >> card & 1)
            rgl_buffer_printf(text, "%u", card + 1);
    }
}

enum { ROUND, PRIZE, LATER, LEAD, HAND, STRENGTH, HIGHEST, LAST_BID, LAST_RESULT, RESULTS };

static double attribute(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)rules;
    const match *now = match_at(at);
    const size_t player = at->mover;
    switch (which) {
    case ROUND:
        return now->round + 1;
    case PRIZE:
        return now->played[PRIZES][now->round] + 1;
    case LATER:
        return points_of(now->left[PRIZES]);
    case LEAD:
        return lead_after(now, player, now->round);
    case HAND:
        return now->left[player];
    case STRENGTH:
        return points_of(now->left[player]);
    case HIGHEST:
        return card_of(now, player, at->moves - 1) + 1;
    case LAST_BID:
        return now->round ? now->played[player][now->round - 1] + 1 : 0;
    case LAST_RESULT:
        return now->round ? result(now, player, now->round - 1U) : 0;
    default:
        return (double)results_code(at);
    }
}

static const rgl_rules_type goofspiel_rules = {
    .start = start,
    .apply = apply,
    .name_move = name_move,
    .chance = chance,
    .key = key,
    .name_state = name_state,
    .describe_state = describe_state,
    .payoff = payoff,
};

static double histories(const rgl_game_spec *spec)
{
    double count = 1;
    for (unsigned cards = 2; cards <= spec->value[0]; cards++) {
        count = 1 + cards * (1 + cards * count);
        count = spec->type == &rgl_random_goofspiel ? 1 + cards * count : count;
    }
    return count;
}

static void build(rgl_builder *builder, const rgl_game_spec *spec)
{
    static const char *const names[] = {"round",       "prize",    "later",   "lead",
                                        "hand",        "strength", "highest", "last_bid",
                                        "last_result", "results"};
    goofspiel *game = rgl_allocate(1, sizeof *game);
    if (game) {
        *game = (goofspiel){{&goofspiel_rules, .players = 2},
                            spec->value[0],
                            .random_prizes = spec->type == &rgl_random_goofspiel,
                            .scores_points = spec->value[1] != SCORE_WIN};
        for (unsigned which = 0; which < RGL_COUNT(names); which++)
            rgl_add_attribute_rule(
                &game->rules,
                (rgl_attribute_rule){names[which], attribute, .which = which,
                                     .categorical = which == HAND || which == RESULTS});
        game->rules.attributes[HAND].name_value = name_hand;
        game->rules.attributes[RESULTS].name_value = name_results;
    }
    rgl_builder_usual_features(builder, "hand*prize*lead");
    rgl_builder_rules(builder, (rgl_rules *)game, histories(spec));
}

static void describe(const rgl_game_spec *spec, rgl_buffer *text)
{
    rgl_buffer_printf(
        text,
        "Each player has the cards 1 to %u, and the prizes 1 to %u come up in %s order. For each "
        "prize both bid a card, and learn only who won it; a tied prize is discarded. %s",
        spec->value[0], spec->value[0], spec->type == &rgl_random_goofspiel ? "random" : "falling",
        spec->value[1] == SCORE_WIN ? "The player with more points wins 1."
                                    : "Each is paid half of their lead in points.");
}

const rgl_game_type rgl_goofspiel = {
    .name = "goofspiel",
    .summary = "hidden bids, prizes in falling order",
    .options = {{"cards", 5, .least = 2, .most = MOST_CARDS},
                {"scoring", .choices = {"win", "points"}}},
    .histories = histories,
    .build = build,
    .describe = describe,
};

const rgl_game_type rgl_random_goofspiel = {
    .name = "random-goofspiel",
    .summary = "hidden bids, prizes in random order",
    .options = {{"cards", 4, .least = 2, .most = MOST_CARDS},
                {"scoring", .choices = {"win", "points"}}},
    .histories = histories,
    .build = build,
    .describe = describe,
};
