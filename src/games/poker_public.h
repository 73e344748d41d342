// SPDX-License-Identifier: GPL-3.0-or-later
// Poker's public tree: the betting and the board.
#ifndef REGRETLAB_GAMES_POKER_PUBLIC_H
#define REGRETLAB_GAMES_POKER_PUBLIC_H

#include "game/public_rules.h"

extern const rgl_public_rules rgl_poker_public_rules;

#endif
