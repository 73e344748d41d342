// SPDX-License-Identifier: GPL-3.0-or-later
// How large a poker game is. It is counted before anything is built, so that a game that is too
// large costs nothing.
#ifndef REGRETLAB_GAMES_POKER_SIZE_H
#define REGRETLAB_GAMES_POKER_SIZE_H

#include "games/betting.h"

typedef struct rgl_poker_size {
    double histories; /* with suits merged, a few more than there are */
    bool exact;       /* far past the limits, counting stops */
    bool is_public;   /* it has a public tree that is within the limits */
} rgl_poker_size;

rgl_poker_size rgl_measure_poker(const rgl_poker *poker);

typedef enum rgl_merging { RGL_MERGE_IF_LARGE, RGL_MERGE, RGL_KEEP_SUITS } rgl_merging;

/* Suits bear on nothing unless a player can make a flush. */
static inline bool rgl_suits_matter(const rgl_poker *poker)
{
    return poker->suits > 1 && poker->ranks >= 5 && rgl_cards_seen(poker) >= 5;
}

/* Of a game that has not merged them. It is large if its histories are over the limit. */
bool rgl_merges_suits(const rgl_poker *poker, rgl_merging wanted);

#endif
