// SPDX-License-Identifier: GPL-3.0-or-later
// Which of a program's values are the game.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_CHOICE_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_CHOICE_H

#include "formats/games/matrix_scope.h"

/* `game` is what a call such as Game(A, B) made. Without one, the game is in the variables that
 * nothing else has used up. */
bool rgl_choose_payoffs(const rgl_scope *scope, const rgl_variable *game, rgl_payoffs *payoffs);

#endif
