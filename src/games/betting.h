// SPDX-License-Identifier: GPL-3.0-or-later
// The rules of a poker game, and its betting, as the Annual Computer Poker Competition has them.
#ifndef REGRETLAB_GAMES_BETTING_H
#define REGRETLAB_GAMES_BETTING_H

#include "game/game.h"

enum {
    RGL_MAX_ROUNDS = 4,
    RGL_MAX_HOLE = 3,
    RGL_MAX_BOARD = 7,
    RGL_NO_CAP = 255,
    RGL_MAX_SIZES = 8
};
#define RGL_NO_STACK UINT32_MAX

typedef struct rgl_poker {
    unsigned players, rounds, ranks, suits, hole;
    bool no_limit;
    bool kuhn;   /* its actions are called pass and bet */
    bool merged; /* cards of one rank are not told apart */
    /* Without a limit: none, or the only raises, as rising shares of the pot. All-in is infinite.
     */
    unsigned size_count;
    double sizes[RGL_MAX_SIZES];
    uint32_t blind[RGL_MAX_PLAYERS], stack[RGL_MAX_PLAYERS];
    uint32_t board[RGL_MAX_ROUNDS], bet[RGL_MAX_ROUNDS], raises[RGL_MAX_ROUNDS],
        first[RGL_MAX_ROUNDS];
} rgl_poker;

typedef struct rgl_betting {
    unsigned round, player;
    unsigned folded, waiting; /* a bit for each player; nobody is waiting once a round is over */
    uint32_t spent[RGL_MAX_PLAYERS], stake;
    uint64_t least_raise; /* to, without a limit */
    uint8_t raises[RGL_MAX_ROUNDS];
} rgl_betting;

/* A fold if there is one, a call, and then the raises, smallest first. */
typedef struct rgl_moves {
    bool folds;
    uint32_t count, least_raise;
    uint32_t sized[RGL_MAX_SIZES]; /* what each raise is to; all 0 if they go up chip by chip */
} rgl_moves;

static inline uint32_t rgl_raise_to(const rgl_moves *moves, uint32_t move)
{
    const uint32_t raise = move - moves->folds - 1;
    return moves->sized[0] ? moves->sized[raise] : moves->least_raise + raise;
}

/* The largest blind or ante. */
uint32_t rgl_big_blind(const rgl_poker *rules);
rgl_betting rgl_post_blinds(const rgl_poker *rules);
rgl_betting rgl_next_round(const rgl_poker *rules, rgl_betting now);
rgl_moves rgl_legal_moves(const rgl_poker *rules, const rgl_betting *now);
rgl_betting rgl_make_move(const rgl_poker *rules, rgl_betting now, const rgl_moves *moves,
                          uint32_t move);
/* When nobody is waiting: whether there is no more to deal. */
bool rgl_hand_is_over(const rgl_poker *rules, const rgl_betting *now);
/* With side pots, and ties that split. */
void rgl_share_pot(const rgl_poker *rules, const rgl_betting *now, const uint64_t strengths[],
                   double payoffs[]);

double rgl_pot_of(const rgl_betting *now);
/* By one player, at the end. */
unsigned rgl_cards_seen(const rgl_poker *rules);

void rgl_describe_poker(const rgl_poker *rules, rgl_buffer *text);

#endif
