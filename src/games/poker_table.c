// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/poker_table.h"

void rgl_pass_poker_turn(const rgl_rules *rules, rgl_position *at)
{
    const rgl_betting_node *node = rgl_betting_at(rules, at);
    at->mover = node->mover;
    at->moves = node->moves;
    if (rgl_play_at(at)->seated < rules->players) {
        at->mover = RGL_CHANCE_MOVES;
        at->moves = (uint32_t)rules->hands;
    } else if (node->mover == RGL_CHANCE_MOVES) {
        at->moves = (uint32_t)rgl_table_of(rules)->boards[node->now.round].count;
    }
}

void rgl_find_gone(const rgl_rules *rules, const rgl_position *at, rgl_pile *gone)
{
    gone->count = 0;
    for (size_t round = 0; round < rgl_play_at(at)->shown; round++)
        rgl_add_to_pile(gone, rgl_board_at(rules, at, round));
    for (size_t player = 0; player < rules->players; player++) {
        if (rgl_play_at(at)->hands[player] != RGL_NO_HAND)
            rgl_add_to_pile(gone, rgl_hand_at(rules, at, player));
    }
}

uint64_t rgl_strength_at(const rgl_rules *rules, const rgl_position *at, const rgl_deal *hand)
{
    unsigned cards[RGL_MAX_HAND];
    size_t count = 0;
    for (size_t i = 0; i < hand->count; i++)
        cards[count++] = hand->cards[i];
    for (size_t round = 0; round < rgl_play_at(at)->shown; round++) {
        const rgl_deal *board = rgl_board_at(rules, at, round);
        for (size_t i = 0; i < board->count; i++)
            cards[count++] = board->cards[i];
    }
    const rgl_deck *deck = &rgl_table_of(rules)->deck;
    return rgl_hand_strength(count, cards, deck->ranks, deck->suits);
}

uint64_t rgl_board_key(const rgl_rules *rules, const rgl_position *at)
{
    uint64_t key = 0;
    for (size_t round = 0; round < rgl_play_at(at)->shown; round++)
        key = key * rgl_table_of(rules)->boards[round].count + rgl_play_at(at)->boards[round];
    return key * (RGL_MAX_ROUNDS + 1) + rgl_play_at(at)->shown;
}

void rgl_name_poker_line(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    const rgl_poker_table *table = rgl_table_of(rules);
    for (unsigned round = 0; round <= rgl_betting_at(rules, at)->now.round; round++) {
        const bool has_board = round < rgl_play_at(at)->shown && table->poker.board[round];
        rgl_buffer_add(text, round ? "/" : "");
        if (has_board)
            rgl_name_deal(&table->deck, rgl_board_at(rules, at, round), text);
        const size_t before_moves = text->length;
        rgl_buffer_add(text, has_board ? "/" : "");
        rgl_name_round(&table->poker, &table->betting, rgl_play_at(at)->betting, round, text);
        if (text->length == before_moves + has_board)
            rgl_buffer_truncate(text, before_moves);
    }
}
