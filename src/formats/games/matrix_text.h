// SPDX-License-Identifier: GPL-3.0-or-later
// A matrix as a person types it, turned into rows of cells between tabs.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_TEXT_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_TEXT_H

#include "base/buffer.h"

/* Drops comments and the markup of Markdown and LaTeX, and ends a row at a semicolon that can mean
 * nothing else. */
void rgl_strip_markup(const char *text, rgl_buffer *plain);
/* Cells are apart by at least so many spaces, or by a tab. With `commas`, those part them too. */
void rgl_split_at_spaces(const char *text, size_t spaces, bool commas, rgl_buffer *rows);

#endif
