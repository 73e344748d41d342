// SPDX-License-Identifier: GPL-3.0-or-later
// Text made safe for a terminal, and numbers made short for one.
#ifndef REGRETLAB_CHART_GLYPHS_H
#define REGRETLAB_CHART_GLYPHS_H

#include "base/buffer.h"
#include "base/number.h"

/* Appends text with its control characters replaced, and with `ascii` everything else that is not
 * ASCII too. All text on its way to a terminal goes through here. */
void add_displayable(rgl_buffer *out, const char *text, bool ascii);

/* These three take displayable text. */
size_t character_columns(uint32_t character);
size_t text_columns(const char *text);
/* The bytes at its start that fit in so many columns, ending at a space if `at_word` allows. */
size_t bytes_that_fit(const char *text, size_t columns, bool at_word);

/* The place at which to cut the text: `cut`, or the start of the number that it would split. */
size_t outside_number(const char *text, size_t cut);
/* Shortens displayable text to so many columns: at a word if it can, and with a mark. */
void clip_text(rgl_buffer *text, size_t columns, bool ascii);

/* To so many significant digits, with an exponent only for the very large and very small. */
rgl_numeral rounded(double number, int digits);
/* For an axis: 0.01, 250, 10k, 1M, 1e-9. */
rgl_numeral abbreviated(double number);
/* 45 s, 3 min 20 s, 2 h 05 min. */
rgl_numeral duration(double seconds);

#endif
