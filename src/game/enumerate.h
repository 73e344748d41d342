// SPDX-License-Identifier: GPL-3.0-or-later
// Lists a game from its rules, by playing every history into a builder.
#ifndef REGRETLAB_GAME_ENUMERATE_H
#define REGRETLAB_GAME_ENUMERATE_H

#include "game/builder.h"
#include "game/rules.h"

bool rgl_enumerate(rgl_builder *builder, const rgl_rules *rules);
/* Adds the state of a position, with its description and attributes. Gives its number, or RGL_NONE
 * after a mistake. */
uint32_t rgl_add_ruled_state(rgl_builder *builder, const rgl_rules *rules, const rgl_position *at);

#endif
