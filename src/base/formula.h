// SPDX-License-Identifier: GPL-3.0-or-later
// Formulas over attributes, in R's style: card*board+betting, or (bin(card,30)+pair)*round.
#ifndef REGRETLAB_BASE_FORMULA_H
#define REGRETLAB_BASE_FORMULA_H

#include "base/error.h"

#include <stddef.h>

enum { RGL_FORMULA_BYTES = 256, RGL_MOST_BINS = 100000 };

/* Writes it out as a plain sum of products, without spaces, brackets or repeats. A colon means the
 * same as a star, and 1 is the product of nothing. */
bool rgl_expand_formula(const char *text, char expanded[RGL_FORMULA_BYTES], rgl_error *error);
/* Of the formula that the text starts with, which may have spaces beside its signs. */
size_t rgl_formula_length(const char *text);

#endif
