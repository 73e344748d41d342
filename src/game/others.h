// SPDX-License-Identifier: GPL-3.0-or-later
// Lets one payoff matrix serve any number of players: its columns are the combinations of the other
// players' last actions that occur, and a column's reach is the product of their plans.
#ifndef REGRETLAB_GAME_OTHERS_H
#define REGRETLAB_GAME_OTHERS_H

#include "game/game.h"

/* Unless there are two players, fills each side's `others`, and gives each entry's column for each
 * player, to be freed. Until the sequences are laid out, a combination holds an action. */
bool rgl_combine_others(rgl_game *game, uint32_t *columns[], const rgl_progress *progress,
                        rgl_error *error);
void rgl_reach_of_others(const rgl_side *side, const double *plan, double *reaches);

#endif
