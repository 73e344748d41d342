// SPDX-License-Identifier: GPL-3.0-or-later
// A game as a JSON object, or a dict: {"payoffs": ..., "strategies": ..., "name": ...}.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_JSON_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_JSON_H

#include "formats/games/matrix_scope.h"

bool rgl_evaluate_record(rgl_scope *scope, const rgl_term *record, rgl_tensor *value);

#endif
