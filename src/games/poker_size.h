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

#endif
