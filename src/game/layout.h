// SPDX-License-Identifier: GPL-3.0-or-later
// Numbers the sequences so that the solver's passes are long, regular loops.
#ifndef REGRETLAB_GAME_LAYOUT_H
#define REGRETLAB_GAME_LAYOUT_H

#include "game/game.h"

/* `columns` come from rgl_combine_others(). False if memory runs out. */
bool rgl_lay_out_sequences(rgl_game *game, uint32_t *const columns[]);

#endif
