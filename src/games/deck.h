// SPDX-License-Identifier: GPL-3.0-or-later
// Dealing cards. A card is its rank times `suits`, plus its suit. With suits merged the deck has
// one suit, and several copies of each card.
#ifndef REGRETLAB_GAMES_DECK_H
#define REGRETLAB_GAMES_DECK_H

#include "base/buffer.h"
#include "base/memory.h"
#include "games/betting.h"

typedef struct rgl_deck {
    unsigned ranks, suits, copies;
} rgl_deck;

rgl_deck rgl_deck_of(const rgl_poker *poker);

/* Cards that come together, the highest first, since their order tells nothing. */
typedef struct rgl_deal {
    uint16_t count, cards[RGL_MAX_BOARD];
} rgl_deal;

typedef RGL_ARRAY(rgl_deal) rgl_deals;

/* The cards that have left the deck. */
typedef struct rgl_pile {
    size_t count;
    uint16_t cards[RGL_MAX_PLAYERS * RGL_MAX_HOLE + RGL_MAX_BOARD];
} rgl_pile;

static inline void rgl_add_to_pile(rgl_pile *pile, const rgl_deal *deal)
{
    for (size_t i = 0; i < deal->count; i++)
        pile->cards[pile->count++] = deal->cards[i];
}

/* Every deal of so many cards from a full deck, the lowest first. False if memory runs out. */
bool rgl_list_deals(const rgl_deck *deck, unsigned cards, rgl_deals *deals);
/* In how many ways the deck can still give this deal, and any of so many cards. */
double rgl_ways_to_deal(const rgl_deck *deck, const rgl_pile *gone, const rgl_deal *deal);
double rgl_all_ways(const rgl_deck *deck, size_t gone, size_t cards);
/* The card that lies at `fraction` of the way through what is left. */
unsigned rgl_draw_card(const rgl_deck *deck, rgl_pile *gone, double fraction);
void rgl_name_deal(const rgl_deck *deck, const rgl_deal *deal, rgl_buffer *text);

#endif
