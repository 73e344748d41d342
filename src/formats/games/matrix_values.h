// SPDX-License-Identifier: GPL-3.0-or-later
// Gives a term its value. Whatever could change a payoff either takes effect or is refused.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_VALUES_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_VALUES_H

#include "formats/games/matrix_scope.h"

bool rgl_evaluate(rgl_scope *scope, const rgl_term *term, rgl_tensor *value);

#endif
