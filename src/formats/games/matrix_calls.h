// SPDX-License-Identifier: GPL-3.0-or-later
// The functions that a matrix's code may call: those that build, turn or name a matrix.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_CALLS_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_CALLS_H

#include "formats/games/matrix_scope.h"

/* Whether the term calls a function such as nash.Game(), which says what the game is. */
bool rgl_makes_game(const rgl_term *term);
/* Of a call, or of a member such as .T. */
bool rgl_evaluate_call(rgl_scope *scope, const rgl_term *call, rgl_tensor *value);

#endif
