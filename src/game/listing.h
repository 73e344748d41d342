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
void rgl_builder_usual_features(rgl_builder *builder, const char *formula);

/* Fails, with the size, if the list would not fit in memory. `purpose` is what needs it. */
bool rgl_can_list(const rgl_game *game, const char *purpose, rgl_error *error);
/* Lists the states, and the histories if the game has a tree. It reports to the game's `progress`.
 * To its users the game stays the same, so it may be const, and shared by threads. */
bool rgl_list_game(const rgl_game *game, const char *purpose, rgl_error *error);

#endif
