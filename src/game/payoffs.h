// SPDX-License-Identifier: GPL-3.0-or-later
// Packs a player's payoffs into panels of strips: see rgl_payoff_matrix.
#ifndef REGRETLAB_GAME_PAYOFFS_H
#define REGRETLAB_GAME_PAYOFFS_H

#include "game/game.h"

bool rgl_pack_payoffs(rgl_game *game, size_t player, const uint32_t *columns,
                      const rgl_progress *progress, rgl_error *error);

#endif
