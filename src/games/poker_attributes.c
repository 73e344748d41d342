// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/poker_attributes.h"

#include <math.h>
#include <string.h>

/* Several cards are ordered by their ranks, the first card's above all. Each is a digit, from 1. */
static double add_ranks(const rgl_deck *deck, double order, const rgl_deal *deal)
{
    for (size_t i = 0; i < deal->count; i++) {
        const unsigned rank = deck->suits > 1 ? deal->cards[i] / deck->suits : deal->cards[i];
        order = order * (deck->ranks + 1) + rank + 1;
    }
    return order;
}

static void name_ranks(const rgl_rules *rules, double order, rgl_buffer *text)
{
    const unsigned ranks = rgl_table_of(rules)->deck.ranks;
    if (order > ranks)
        name_ranks(rules, floor(order / (ranks + 1)), text);
    rgl_buffer_add(text, rgl_rank_name((unsigned)fmod(order, ranks + 1) - 1, ranks).text);
}

static double card(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    return add_ranks(&rgl_table_of(rules)->deck, 0, rgl_hand_at(rules, at, at->mover));
}

static bool list_cards(const rgl_rules *rules, rgl_numbers *values)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    bool ok = true;
    for (size_t hand = 0; ok && hand < table->hands.count; hand++)
        ok = RGL_PUSH(*values, add_ranks(&table->deck, 0, &table->hands.items[hand]));
    return ok;
}

static double board(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    double order = 0;
    for (size_t round = 0; round < rgl_play_at(at)->shown; round++)
        order = add_ranks(&rgl_table_of(rules)->deck, order, rgl_board_at(rules, at, round));
    return order;
}

static bool list_boards_from(const rgl_poker_table *table, size_t round, double order,
                             const rgl_pile *gone, rgl_numbers *values)
{
    bool ok = true;
    for (size_t i = 0; ok && round < table->poker.rounds && i < table->boards[round].count; i++) {
        const rgl_deal *deal = &table->boards[round].items[i];
        if (rgl_ways_to_deal(&table->deck, gone, deal) == 0)
            continue;
        const double longer = add_ranks(&table->deck, order, deal);
        rgl_pile more = *gone;
        rgl_add_to_pile(&more, deal);
        ok = RGL_PUSH(*values, longer) && list_boards_from(table, round + 1, longer, &more, values);
    }
    return ok;
}

static bool list_boards(const rgl_rules *rules, rgl_numbers *values)
{
    return list_boards_from(rgl_table_of(rules), 0, 0, &(rgl_pile){0}, values);
}

static double suit(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    const unsigned suits = rgl_table_of(rules)->deck.suits;
    const rgl_deal *hand = rgl_hand_at(rules, at, at->mover);
    unsigned digits = 0;
    for (size_t i = hand->count; i-- > 0;)
        digits = digits * suits + hand->cards[i] % suits;
    return digits;
}

static void name_suits(const rgl_rules *rules, double value, rgl_buffer *text)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    unsigned digits = (unsigned)value;
    for (size_t i = 0; i < table->poker.hole; i++, digits /= table->deck.suits)
        rgl_buffer_append(text, &"shdc"[digits % table->deck.suits], 1);
}

static const struct {
    const char *name;
    bool has_pair;
} kinds[] = {{"nothing", false},   {"pair", true},      {"two-pairs", true},
             {"three", true},      {"straight", false}, {"flush", false},
             {"full-house", true}, {"four", true},      {"straight-flush", false}};

static size_t kind_at(const rgl_rules *rules, const rgl_position *at)
{
    return rgl_strength_at(rules, at, rgl_hand_at(rules, at, at->mover)) >> RGL_KIND_SHIFT;
}

static double pair(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    return kinds[kind_at(rules, at)].has_pair;
}

/* The same, and much quicker, where a player sees one card of their own and one on the board. */
static double pair_of_two(const rgl_rules *rules, const rgl_position *at, unsigned round)
{
    if (rgl_play_at(at)->shown <= round)
        return 0;
    const unsigned suits = rgl_table_of(rules)->deck.suits,
                   own = rgl_hand_at(rules, at, at->mover)->cards[0],
                   shared = rgl_board_at(rules, at, round)->cards[0];
    return suits > 1 ? own / suits == shared / suits : own == shared;
}

static double hand_kind(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    return (double)kind_at(rules, at);
}

static void name_kind(const rgl_rules *rules, double kind, rgl_buffer *text)
{
    (void)rules;
    rgl_buffer_add(text, kinds[(size_t)kind].name);
}

static double round_number(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    return rgl_betting_at(rules, at)->now.round + 1;
}

static double pot(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    return rgl_pot_of(&rgl_betting_at(rules, at)->now);
}

static bool list_pots(const rgl_rules *rules, rgl_numbers *values)
{
    const rgl_betting_tree *tree = &rgl_table_of(rules)->betting;
    bool ok = true;
    for (size_t i = 0; ok && i < tree->decisions.count; i++)
        ok = RGL_PUSH(*values, rgl_pot_of(&tree->nodes.items[tree->decisions.items[i]].now));
    return ok;
}

static double betting(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    (void)which;
    return rgl_betting_at(rules, at)->decision;
}

/* The line without its cards: rc/r. */
static void name_betting(const rgl_rules *rules, double decision, rgl_buffer *text)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    const uint32_t node = table->betting.decisions.items[(size_t)decision];
    const size_t before = text->length;
    for (unsigned round = 0; round <= table->betting.nodes.items[node].now.round; round++) {
        rgl_buffer_add(text, round ? "/" : "");
        rgl_name_round(&table->poker, &table->betting, node, round, text);
    }
    rgl_buffer_add(text, text->length == before ? "start" : "");
}

static double raises(const rgl_rules *rules, const rgl_position *at, unsigned round)
{
    return rgl_betting_at(rules, at)->now.raises[round];
}

static double checked(const rgl_rules *rules, const rgl_position *at, unsigned round)
{
    return rgl_betting_at(rules, at)->checked >> round & 1;
}

static void add_card_attributes(rgl_poker_table *table)
{
    /* By the cards that a player sees. */
    static const double best_kind[] = {0, 0, 1, 3, 7, 8};
    rgl_rules *rules = &table->rules;
    const unsigned hole = table->poker.hole, seen = rgl_cards_seen(&table->poker);
    rgl_add_attribute_rule(
        rules, (rgl_attribute_rule){"card", card, .list = list_cards, .name_value = name_ranks});
    if (table->deck.suits > 1)
        rgl_add_attribute_rule(
            rules, (rgl_attribute_rule){"suit", suit, .most = pow(table->deck.suits, hole) - 1,
                                        .name_value = name_suits, .categorical = true});
    if (seen > hole)
        rgl_add_attribute_rule(rules, (rgl_attribute_rule){"board", board, .list = list_boards,
                                                           .name_value = name_ranks,
                                                           .is_public = true, .has_none = true});
    unsigned board_round = 0;
    while (seen > hole && !table->poker.board[board_round])
        board_round++;
    if (seen > 1)
        rgl_add_attribute_rule(
            rules, (rgl_attribute_rule){"pair", hole == 1 && seen == 2 ? pair_of_two : pair,
                                        .most = 1, .which = board_round});
    if (seen > 2)
        rgl_add_attribute_rule(rules, (rgl_attribute_rule){"hand", hand_kind,
                                                           .most = best_kind[rgl_min_size(seen, 5)],
                                                           .name_value = name_kind});
}

static unsigned most_raises(const rgl_betting_tree *tree, unsigned round)
{
    size_t most = 0;
    for (size_t i = 0; i < tree->decisions.count; i++)
        most = rgl_max_size(most, tree->nodes.items[tree->decisions.items[i]].now.raises[round]);
    return (unsigned)most;
}

static void add_public(rgl_poker_table *table, rgl_attribute_rule rule)
{
    rule.is_public = true;
    rgl_add_attribute_rule(&table->rules, rule);
}

void rgl_add_poker_attributes(rgl_poker_table *table)
{
    static const char *const names[RGL_MAX_ROUNDS][2] = {{"raises1", "checked1"},
                                                         {"raises2", "checked2"},
                                                         {"raises3", "checked3"},
                                                         {"raises4", "checked4"}};
    const rgl_poker *poker = &table->poker;
    add_card_attributes(table);
    if (!poker->kuhn) {
        add_public(table,
                   (rgl_attribute_rule){"round", round_number, .least = 1, .most = poker->rounds});
        add_public(table, (rgl_attribute_rule){"pot", pot, .list = list_pots});
    }
    add_public(table, (rgl_attribute_rule){"betting", betting,
                                           .most = (double)table->betting.decisions.count - 1,
                                           .name_value = name_betting, .categorical = true});
    for (unsigned round = 0; !poker->kuhn && round < poker->rounds; round++) {
        add_public(table, (rgl_attribute_rule){names[round][0], raises,
                                               .most = most_raises(&table->betting, round),
                                               .which = round});
        add_public(table,
                   (rgl_attribute_rule){names[round][1], checked, .most = 1, .which = round});
    }
}

/* `moves` are those of this round. */
static const char *situation(const rgl_poker *poker, const rgl_betting *now, const char *moves)
{
    const unsigned bets = now->raises[now->round];
    if (!*moves)
        return "first to act";
    if (poker->kuhn && bets == 0)
        return "after a pass";
    if (poker->kuhn && bets == 1)
        return strspn(moves, "p") > now->player ? "passed and faces a bet" : "facing a bet";
    bool even = true; /* then nobody has had anything to call, or to fold to */
    for (size_t player = 0; player < poker->players; player++)
        even &= poker->blind[player] == poker->blind[0];
    if (!bets)
        return now->round || even ? "after a check" : "before any raise";
    return bets == 1 ? "facing a raise" : "facing a re-raise";
}

void rgl_describe_poker_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    const rgl_betting *now = &rgl_betting_at(rules, at)->now;
    rgl_buffer_printf(text, "player %u holds ", at->mover + 1);
    rgl_name_deal(&table->deck, rgl_hand_at(rules, at, at->mover), text);
    rgl_buffer_add(text, rgl_play_at(at)->shown ? ", board " : "");
    for (size_t round = 0; round < rgl_play_at(at)->shown; round++)
        rgl_name_deal(&table->deck, rgl_board_at(rules, at, round), text);

    rgl_buffer moves = {0};
    rgl_name_round(&table->poker, &table->betting, rgl_play_at(at)->betting, now->round, &moves);
    rgl_buffer_printf(text, ", %s", situation(&table->poker, now, rgl_buffer_text(&moves)));
    if (!table->poker.kuhn)
        rgl_buffer_printf(text, "; pot %.0f", rgl_pot_of(now));
    text->failed |= moves.failed;
    rgl_buffer_free(&moves);
}
