// SPDX-License-Identifier: GPL-3.0-or-later
// A game with a public tree is loaded without its states and histories. They are listed when a run
// or a command first needs them all.
#ifndef REGRETLAB_GAME_LISTING_H
#define REGRETLAB_GAME_LISTING_H

#include "game/builder.h"
#include "game/rules.h"

/* Makes the builder's game the one of these rules, and takes them over; NULL means that memory ran
 * out. `histories` need only be roughly right. */
bool rgl_builder_rules(rgl_builder *builder, rgl_rules *rules, double histories);

#endif
