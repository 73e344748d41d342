// SPDX-License-Identifier: GPL-3.0-or-later
// What a poker player knows, as attributes and in words.
#ifndef REGRETLAB_GAMES_POKER_ATTRIBUTES_H
#define REGRETLAB_GAMES_POKER_ATTRIBUTES_H

#include "games/poker_table.h"

void rgl_add_poker_attributes(rgl_poker_table *table);
void rgl_describe_poker_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text);

#endif
