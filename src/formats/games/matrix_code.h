// SPDX-License-Identifier: GPL-3.0-or-later
// A matrix as a program writes it: in Python, numpy, MATLAB, R, JSON or Mathematica.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_CODE_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_CODE_H

#include "formats/games/formats.h"

/* Writes its numbers as rows of cells between tabs. False if the text is not of that kind, or after
 * a mistake, which the builder then has. */
bool rgl_unfold_code(const rgl_source *source, rgl_buffer *rows);

#endif
