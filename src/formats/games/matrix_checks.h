// SPDX-License-Identifier: GPL-3.0-or-later
// What a table of numbers may be, or hold, other than payoffs: totals, a policy or a script.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_CHECKS_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_CHECKS_H

#include "formats/games/payoff_matrix.h"
#include "formats/sheet.h"

/* Whether a label such as "Total" or "row min" names a summary, and no action. */
bool rgl_is_summary(const char *label);
/* Leaves out the last rows and columns where their labels and their numbers both say that they sum
 * up the others, and doubts them where only one does. `top` gives the lines, and may be NULL. */
bool rgl_leave_out_summaries(rgl_reader *reader, const rgl_row *top, rgl_payoffs *payoffs);
/* Fails for a policy, or for a program's settings. `corner` heads the rows' labels. */
bool rgl_check_is_game(rgl_reader *reader, size_t line, const char *corner,
                       const rgl_payoffs *payoffs);
/* Whether the text starts with a word such as set_pot or load(, as a line of a script does. */
bool rgl_starts_command(const char *text);

#endif
