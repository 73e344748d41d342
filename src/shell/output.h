// SPDX-License-Identifier: GPL-3.0-or-later
// The one place that turns notes, records and charts into lines.
#ifndef REGRETLAB_SHELL_OUTPUT_H
#define REGRETLAB_SHELL_OUTPUT_H

#include "base/number.h"
#include "shell/shell.h"

/* Text for people wraps to the width; in JSON it is a record of type "note". */
void write_note(shell *sh, line_style style, const char *format, ...) RGL_PRINTF(3, 4);
#define say(sh, ...) write_note(sh, LINE_PLAIN, __VA_ARGS__)
#define say_heading(sh, ...) write_note(sh, LINE_HEADING, __VA_ARGS__)
void say_each_line(shell *sh, const char *lines);
/* As say(), for people only. */
#define remark(sh, ...) ((sh)->format == FORMAT_TABLE ? say(sh, __VA_ARGS__) : (void)0)
/* For people. The lines after the first start with `indent`. */
void say_hanging(shell *sh, const char *text, const char *indent);
void say_error(shell *sh, const char *message);
/* As say(), but while standard output carries a file, it goes with the errors. */
void say_anyway(shell *sh, const char *text);
table new_table(const shell *sh, const char *type);
/* Also frees the table. */
void print_table(shell *sh, table *rows);
bool write_table(shell *sh, const table *rows, const char *path);
void print_charts(shell *sh, const chart *charts, size_t count);
/* "467 mbb/hand", or the bare number for a metric that is not in thousandths. */
rgl_numeral with_unit(const rgl_game *game, metric shown, double figure);

#endif
