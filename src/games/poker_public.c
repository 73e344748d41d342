// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/poker_public.h"

#include "games/poker_table.h"

static void hold(const rgl_rules *rules, rgl_position *at, size_t player, uint32_t hand)
{
    (void)rules;
    ((rgl_poker_play *)at->own)->hands[player] = (uint16_t)hand;
}

static void open_betting(const rgl_rules *rules, rgl_position *at)
{
    rules->type->start(rules, at);
    ((rgl_poker_play *)at->own)->seated = 2;
    rgl_pass_poker_turn(rules, at);
}

static rgl_public_facts facts(const rgl_rules *rules, const rgl_position *at)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    const rgl_betting_node *node = rgl_betting_at(rules, at);
    const size_t hole = table->poker.hole;
    rgl_pile board;
    rgl_find_gone(rules, at, &board);
    const uint64_t key = rgl_board_key(rules, at);
    return (rgl_public_facts){
        .range = key,
        .deals = rgl_all_ways(&table->deck, board.count, hole) *
                 rgl_all_ways(&table->deck, board.count + hole, hole),
        .showdown = node->now.folded ? 0 : key + 1,
        .stake = {node->stake, node->now.folded ? -node->stake : node->stake},
    };
}

static double ways(const rgl_rules *rules, const rgl_position *at, uint32_t hand)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    rgl_pile gone;
    rgl_find_gone(rules, at, &gone);
    return rgl_ways_to_deal(&table->deck, &gone, &table->hands.items[hand]);
}

static double count_others(const rgl_poker_table *table, const rgl_pile *gone)
{
    double others = 0;
    for (size_t hand = 0; hand < table->hands.count; hand++)
        others += rgl_ways_to_deal(&table->deck, gone, &table->hands.items[hand]) > 0;
    return others;
}

static double pairs(const rgl_rules *rules, const rgl_position *at)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    if (table->deck.copies == 1)
        return facts(rules, at).deals;
    rgl_pile board;
    rgl_find_gone(rules, at, &board);
    const double hands = count_others(table, &board);
    double sum = 0;
    for (size_t hand = 0; hand < table->hands.count; hand++) {
        const rgl_deal *held = &table->hands.items[hand];
        const double copies = rgl_ways_to_deal(&table->deck, &board, held);
        if (copies > 0 && held->count == 1) {
            sum += hands - (copies == 1);
        } else if (copies > 0) {
            rgl_pile gone = board;
            rgl_add_to_pile(&gone, held);
            sum += count_others(table, &gone);
        }
    }
    return sum;
}

static rgl_showing show(const rgl_rules *rules, const rgl_position *at, uint32_t hand)
{
    const uint64_t strength = rgl_strength_at(rules, at, &rgl_table_of(rules)->hands.items[hand]);
    return (rgl_showing){strength, strength};
}

/* A part is one card, or two of a hand of three. */
static rgl_removal removal(const rgl_rules *rules)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    const size_t hole = table->poker.hole, cards = (size_t)table->deck.ranks * table->deck.suits;
    return (rgl_removal){.whole_sign = hole % 2 ? -1 : 1,
                         .overlaps = ((size_t)1 << hole) - 2,
                         .parts = hole < 3 ? cards : cards + cards * cards};
}

static void find_overlaps(const rgl_rules *rules, const rgl_position *at, uint32_t hand,
                          rgl_overlap overlaps[])
{
    const rgl_poker_table *table = rgl_table_of(rules);
    const rgl_deal *whole = &table->hands.items[hand];
    const uint32_t cards = table->deck.ranks * table->deck.suits;
    const bool possible = ways(rules, at, hand) > 0;
    for (size_t k = 0; k < removal(rules).overlaps; k++) {
        rgl_deal shared = {0}, rest = {0};
        for (size_t i = 0; i < whole->count; i++) {
            rgl_deal *half = (k + 1) >> i & 1 ? &shared : &rest;
            half->cards[half->count++] = whole->cards[i];
        }
        rgl_pile gone;
        rgl_find_gone(rules, at, &gone);
        rgl_add_to_pile(&gone, &shared);
        overlaps[k] = (rgl_overlap){
            .part = shared.cards[0] + (shared.count > 1 ? cards * (shared.cards[1] + 1U) : 0),
            .sign = shared.count % 2 ? -1 : 1,
            .ways = possible ? rgl_ways_to_deal(&table->deck, &gone, &rest) : 0};
        /* With suits merged, two parts can be the same cards. The hand has them only once. */
        for (size_t earlier = 0; earlier < k; earlier++)
            overlaps[k].ways *= overlaps[earlier].part != overlaps[k].part;
    }
}

const rgl_public_rules rgl_poker_public_rules = {
    .open = open_betting,
    .hold = hold,
    .name_line = rgl_name_poker_line,
    .facts = facts,
    .ways = ways,
    .pairs = pairs,
    .show = show,
    .removal = removal,
    .overlaps = find_overlaps,
};
