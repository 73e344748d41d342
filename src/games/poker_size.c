// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/poker_size.h"

#include "game/public_rules.h"

typedef struct census {
    const rgl_poker *poker;
    double hands, histories, public_nodes, states, boards;
    size_t visits;
} census;

/* What has been dealt on the way to a node of the betting. */
typedef struct dealing {
    double deals, boards; /* with the hands, and without */
    unsigned cards_out, board_cards;
} dealing;

static bool fits_public_tree(const census *count)
{
    return count->poker->players == 2 && count->public_nodes <= RGL_MOST_PUBLIC_NODES &&
           count->states <= RGL_MOST_STATES &&
           count->boards * count->hands * count->poker->hole * count->poker->hole <=
               RGL_MOST_HANDS_IN_RANGES;
}

static bool is_hopeless(const census *count)
{
    return count->visits > 200000 && count->histories > RGL_MAX_HISTORIES &&
           !fits_public_tree(count);
}

/* With suits merged, this allows any rank to come again. */
static double count_deals(const rgl_poker *poker, unsigned out, unsigned cards)
{
    const unsigned deck = poker->ranks * poker->suits;
    double deals = 1;
    for (unsigned i = 0; i < cards; i++)
        deals = deals *
                (poker->merged    ? poker->ranks + i
                 : deck > out + i ? deck - out - i
                                  : 0) /
                (i + 1);
    return deals;
}

static dealing deal_board(census *count, dealing so_far, unsigned cards)
{
    count->histories += cards ? so_far.deals : 0;
    count->public_nodes += cards ? so_far.boards : 0;
    so_far.deals *= count_deals(count->poker, so_far.cards_out, cards);
    so_far.boards *= count_deals(count->poker, so_far.board_cards, cards);
    so_far.cards_out += cards;
    so_far.board_cards += cards;
    count->boards = so_far.boards > count->boards ? so_far.boards : count->boards;
    return so_far;
}

static void count_betting(census *count, rgl_betting now, dealing so_far)
{
    const rgl_poker *poker = count->poker;
    count->visits++;
    if (!now.waiting && !rgl_hand_is_over(poker, &now)) {
        count_betting(count, rgl_next_round(poker, now),
                      deal_board(count, so_far, poker->board[now.round + 1]));
        return;
    }
    count->histories += so_far.deals;
    count->public_nodes += so_far.boards;
    count->states += now.waiting ? so_far.boards * count->hands : 0;
    const rgl_moves moves = now.waiting ? rgl_legal_moves(poker, &now) : (rgl_moves){0};
    for (uint32_t move = 0; move < moves.count && so_far.deals > 0 && !is_hopeless(count); move++)
        count_betting(count, rgl_make_move(poker, now, &moves, move), so_far);
}

rgl_poker_size rgl_measure_poker(const rgl_poker *poker)
{
    census count = {poker, .hands = count_deals(poker, 0, poker->hole)};
    dealing so_far = {.deals = 1, .boards = 1};
    for (unsigned player = 0; player < poker->players; player++) {
        count.histories += so_far.deals;
        so_far.deals *= count_deals(poker, so_far.cards_out, poker->hole);
        so_far.cards_out += poker->hole;
    }
    count_betting(&count, rgl_post_blinds(poker), deal_board(&count, so_far, poker->board[0]));
    return (rgl_poker_size){count.histories, !is_hopeless(&count), fits_public_tree(&count)};
}

bool rgl_merges_suits(const rgl_poker *poker, rgl_merging wanted)
{
    if (poker->suits == 1 || rgl_suits_matter(poker) || wanted == RGL_KEEP_SUITS)
        return false;
    return wanted == RGL_MERGE ||
           rgl_measure_poker(poker).histories > (double)rgl_most_histories(poker->players);
}
