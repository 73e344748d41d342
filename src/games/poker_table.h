// SPDX-License-Identifier: GPL-3.0-or-later
// What the parts of poker's rules share: the game, and a position in it.
#ifndef REGRETLAB_GAMES_POKER_TABLE_H
#define REGRETLAB_GAMES_POKER_TABLE_H

#include "game/public_rules.h"
#include "games/betting_tree.h"
#include "games/deck.h"

typedef struct rgl_poker_table {
    rgl_rules rules;
    rgl_poker poker;
    rgl_deck deck;
    rgl_deals hands, boards[RGL_MAX_ROUNDS];
    rgl_betting_tree betting;
} rgl_poker_table;

enum { RGL_NO_HAND = UINT16_MAX };

/* Hands and boards are places in the table's lists. */
typedef struct RGL_IN_A_POSITION rgl_poker_play {
    uint32_t betting;
    uint32_t boards[RGL_MAX_ROUNDS];
    uint16_t hands[RGL_MAX_PLAYERS];
    uint16_t seated; /* the players who have had their deal */
    uint16_t shown;  /* the rounds, from the first, whose part of the board is out */
} rgl_poker_play;

static inline const rgl_poker_table *rgl_table_of(const rgl_rules *rules)
{
    return (const rgl_poker_table *)rules;
}

static inline const rgl_poker_play *rgl_play_at(const rgl_position *at)
{
    return (const rgl_poker_play *)at->own;
}

static inline const rgl_betting_node *rgl_betting_at(const rgl_rules *rules, const rgl_position *at)
{
    return &rgl_table_of(rules)->betting.nodes.items[rgl_play_at(at)->betting];
}

static inline const rgl_deal *rgl_hand_at(const rgl_rules *rules, const rgl_position *at,
                                          size_t player)
{
    return &rgl_table_of(rules)->hands.items[rgl_play_at(at)->hands[player]];
}

static inline const rgl_deal *rgl_board_at(const rgl_rules *rules, const rgl_position *at,
                                           size_t round)
{
    return &rgl_table_of(rules)->boards[round].items[rgl_play_at(at)->boards[round]];
}

/* Sets the position's mover and moves. */
void rgl_pass_poker_turn(const rgl_rules *rules, rgl_position *at);
/* The board and the hands. */
void rgl_find_gone(const rgl_rules *rules, const rgl_position *at, rgl_pile *gone);
/* Of a hand with the board, as in cards.h. */
uint64_t rgl_strength_at(const rgl_rules *rules, const rgl_position *at, const rgl_deal *hand);
/* The same for just those positions that have the same board. */
uint64_t rgl_board_key(const rgl_rules *rules, const rgl_position *at);
/* All that is public: rc/Qh/r. */
void rgl_name_poker_line(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text);

#endif
