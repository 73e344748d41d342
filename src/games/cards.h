// SPDX-License-Identifier: GPL-3.0-or-later
// Naming cards, and ranking hands.
#ifndef REGRETLAB_GAMES_CARDS_H
#define REGRETLAB_GAMES_CARDS_H

#include <stddef.h>
#include <stdint.h>

typedef struct rgl_card_name {
    char text[12];
} rgl_card_name;

/* J, Q, K for three ranks; numbers for more than a real deck has. */
rgl_card_name rgl_rank_name(unsigned rank, unsigned ranks);
/* The standard ranking of the best five of these cards, or of all if there are fewer. A card is its
 * rank times `suits`, plus its suit. A higher hand has a higher number. */
uint64_t rgl_hand_strength(size_t count, const unsigned cards[], unsigned ranks, unsigned suits);

enum { RGL_MAX_HAND = 10, RGL_KIND_SHIFT = 60 }; /* the strength's top bits are the kind of hand */

#endif
