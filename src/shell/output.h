// SPDX-License-Identifier: GPL-3.0-or-later
// The one place that turns notes, records and charts into lines.
#ifndef REGRETLAB_SHELL_OUTPUT_H
#define REGRETLAB_SHELL_OUTPUT_H

#include "base/number.h"
#include "shell/shell.h"

/* Text for people wraps to the width; in JSON it is a record of type "note". */
void say(shell *sh, const char *format, ...) RGL_PRINTF(2, 3);
void say_heading(shell *sh, const char *format, ...) RGL_PRINTF(2, 3);
/* As say(), for people only. */
void remark(shell *sh, const char *format, ...) RGL_PRINTF(2, 3);
void say_error(shell *sh, const char *message);
table new_table(const shell *sh, const char *type);
/* Also frees the table. */
void print_table(shell *sh, table *rows);
void print_charts(shell *sh, const chart *charts, size_t count);
/* "467 mbb/hand", or the bare number for a metric that is not in thousandths. */
rgl_numeral with_unit(const rgl_game *game, metric shown, double figure);

#endif
