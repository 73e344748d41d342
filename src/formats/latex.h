// SPDX-License-Identifier: GPL-3.0-or-later
// LaTeX's tables and matrices.
#ifndef REGRETLAB_FORMATS_LATEX_H
#define REGRETLAB_FORMATS_LATEX_H

#include "formats/draft.h"

/* Whether the text is surely LaTeX. */
bool rgl_is_latex(const char *text);
/* Gives a line for each row, with tabs between cells. A command that is not known to be mere
 * layout stays as text, so that 2\pi is no number. */
bool rgl_draft_latex(rgl_reader *reader, const char *text, rgl_draft *draft);

#endif
