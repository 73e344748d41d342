// SPDX-License-Identifier: GPL-3.0-or-later
// The rules of poker. Each player is dealt a hand; then each round shows its part of the board, and
// has its betting. betting.c says which bets are legal, and cards.c which hand is best.
#include "config.h"

#include "games/poker.h"

#include "base/number.h"
#include "game/listing.h"
#include "games/poker_attributes.h"
#include "games/poker_public.h"
#include "games/poker_size.h"

#include <math.h>
#include <stdlib.h>

static void start(const rgl_rules *rules, rgl_position *at)
{
    rgl_poker_play *play = (rgl_poker_play *)at->own;
    *play = (rgl_poker_play){0};
    for (size_t player = 0; player < RGL_MAX_PLAYERS; player++)
        play->hands[player] = RGL_NO_HAND;
    rgl_pass_poker_turn(rules, at);
}

static void apply(const rgl_rules *rules, rgl_position *at, uint32_t move)
{
    rgl_poker_play *play = (rgl_poker_play *)at->own;
    const rgl_betting_node *node = rgl_betting_at(rules, at);
    if (at->mover != RGL_CHANCE_MOVES) {
        play->betting = node->first_child + move;
    } else if (play->seated < rules->players) {
        play->hands[play->seated++] = (uint16_t)move;
    } else {
        play->boards[node->now.round] = move;
        play->shown = (uint16_t)(node->now.round + 1);
        play->betting = node->first_child;
    }
    rgl_pass_poker_turn(rules, at);
}

/* Where chance moves. */
static const rgl_deal *deal_of(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    if (rgl_play_at(at)->seated < rules->players)
        return &table->hands.items[move];
    return &table->boards[rgl_betting_at(rules, at)->now.round].items[move];
}

static void name_move(const rgl_rules *rules, const rgl_position *at, uint32_t move,
                      rgl_buffer *text)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    if (at->mover == RGL_CHANCE_MOVES)
        rgl_name_deal(&table->deck, deal_of(rules, at, move), text);
    else
        rgl_buffer_add(text,
                       rgl_name_bet(&table->poker, &rgl_betting_at(rules, at)->now, move).text);
}

static double chance(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    const rgl_deck *deck = &rgl_table_of(rules)->deck;
    const rgl_deal *deal = deal_of(rules, at, move);
    rgl_pile gone;
    rgl_find_gone(rules, at, &gone);
    return rgl_ways_to_deal(deck, &gone, deal) / rgl_all_ways(deck, gone.count, deal->count);
}

static uint32_t draw(const rgl_rules *rules, const rgl_position *at, double fraction)
{
    if (deal_of(rules, at, 0)->count > 1)
        return rgl_draw_by_sums(rules, at, fraction);
    rgl_pile gone;
    rgl_find_gone(rules, at, &gone);
    return rgl_draw_card(&rgl_table_of(rules)->deck, &gone, fraction);
}

static uint64_t key(const rgl_rules *rules, const rgl_position *at)
{
    const uint64_t line = rgl_board_key(rules, at) * rgl_table_of(rules)->betting.decisions.count +
                          rgl_betting_at(rules, at)->decision;
    return line * rules->hands + rgl_play_at(at)->hands[at->mover];
}

static uint32_t action(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    return rgl_table_of(rules)
        ->betting.nodes.items[rgl_betting_at(rules, at)->first_child + move]
        .action;
}

static void name_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    rgl_name_deal(&rgl_table_of(rules)->deck, rgl_hand_at(rules, at, at->mover), text);
    rgl_buffer_add(text, ":");
    rgl_name_poker_line(rules, at, text);
}

static double payoff(const rgl_rules *rules, const rgl_position *at, size_t player)
{
    const rgl_betting_node *node = rgl_betting_at(rules, at);
    if (rules->players == 2 && node->now.folded)
        return player == 0 ? node->stake : -node->stake;
    uint64_t strengths[RGL_MAX_PLAYERS];
    for (size_t seat = 0; seat < rules->players; seat++)
        strengths[seat] = node->now.folded >> seat & 1
                              ? 0
                              : rgl_strength_at(rules, at, rgl_hand_at(rules, at, seat));
    if (rules->players == 2)
        return node->stake * RGL_ORDER(strengths[player], strengths[1 - player]);
    double payoffs[RGL_MAX_PLAYERS];
    rgl_share_pot(&rgl_table_of(rules)->poker, &node->now, strengths, payoffs);
    return payoffs[player];
}

static void release(rgl_rules *rules)
{
    rgl_poker_table *table = (rgl_poker_table *)rules;
    free(table->hands.items);
    for (size_t round = 0; round < RGL_MAX_ROUNDS; round++)
        free(table->boards[round].items);
    rgl_free_betting_tree(&table->betting);
}

static const rgl_rules_type poker_rules = {
    .start = start,
    .apply = apply,
    .name_move = name_move,
    .chance = chance,
    .draw = draw,
    .key = key,
    .action = action,
    .name_state = name_state,
    .describe_state = rgl_describe_poker_state,
    .payoff = payoff,
    .release = release,
};

static rgl_rules *lay_table(const rgl_poker *poker, bool is_public)
{
    rgl_poker_table *table = rgl_allocate(1, sizeof *table);
    if (!table)
        return NULL;
    *table = (rgl_poker_table){
        {&poker_rules, poker->players, .public_rules = is_public ? &rgl_poker_public_rules : NULL},
        *poker,
        .deck = rgl_deck_of(poker)};
    bool ok = rgl_list_deals(&table->deck, poker->hole, &table->hands) &&
              rgl_grow_betting_tree(poker, &table->betting);
    for (size_t round = 0; ok && round < poker->rounds; round++)
        ok = rgl_list_deals(&table->deck, poker->board[round], &table->boards[round]);
    if (!ok) {
        rgl_rules_free(&table->rules);
        return NULL;
    }
    table->rules.hands = table->hands.count;
    table->rules.actions = rgl_intern_count(&table->betting.actions);
    rgl_add_poker_attributes(table);
    return &table->rules;
}

static bool check_rules(rgl_builder *builder, const rgl_poker *poker, rgl_poker_size *size)
{
    const unsigned dealt = (poker->players - 1) * poker->hole + rgl_cards_seen(poker);
    if (dealt > poker->ranks * poker->suits)
        return rgl_builder_fail(builder, "the game deals %u cards, but its deck has only %u", dealt,
                                poker->ranks * poker->suits);
    *size = rgl_measure_poker(poker);
    if (size->is_public || size->histories <= (double)rgl_most_histories(poker->players))
        return true;
    return rgl_builder_fail(builder, "the game is too large: it has %s, and the limit is %s%s%s",
                            size->exact ? rgl_phrase_of("%.3g histories", size->histories).text
                                        : "too many histories to count",
                            rgl_grouped(rgl_most_histories(poker->players)).text,
                            poker->players == 2 ? "; its public tree is too large as well" : "",
                            poker->no_limit && !poker->size_count
                                ? ". Add sizes=1,allin to allow only raises of the pot, and all-in"
                                : "");
}

/* With few ranks every card counts. With many, its rough height and whether it pairs are enough. */
static const char *usual_features(const rgl_poker *poker)
{
    const bool has_board = rgl_cards_seen(poker) > poker->hole;
    if (poker->hole > 1 || rgl_cards_seen(poker) > 2)
        return rgl_cards_seen(poker) > 2 ? "card*hand*betting" : "card*betting";
    if (!has_board)
        return poker->ranks > 30 ? "bin(card,30)*betting" : "card*betting";
    return poker->ranks > 30 ? "bin(card,30)*pair*betting" : "card*board*betting";
}

const rgl_poker *rgl_poker_of(const rgl_game *game)
{
    return game->rules && game->rules->type == &poker_rules ? &rgl_table_of(game->rules)->poker
                                                            : NULL;
}

bool rgl_build_poker(rgl_builder *builder, const rgl_poker *poker)
{
    rgl_poker_size size = {0};
    if (!rgl_builder_players(builder, poker->players) || !check_rules(builder, poker, &size))
        return false;
    builder->game->poker = true;
    builder->game->merged = poker->merged;
    rgl_builder_usual_features(builder, usual_features(poker));
    builder->game->big_blind = fmax(rgl_big_blind(poker), 1);
    return rgl_builder_rules(builder, lay_table(poker, size.is_public), size.histories);
}
