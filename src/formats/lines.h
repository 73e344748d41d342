// SPDX-License-Identifier: GPL-3.0-or-later
// What may stand around the content of any file: comments, titles and Markdown's code fences.
#ifndef REGRETLAB_FORMATS_LINES_H
#define REGRETLAB_FORMATS_LINES_H

#include "base/buffer.h"

/* A line's length without its newline, and the start of the next line or the end of the text. */
size_t rgl_line_length(const char *line);
const char *rgl_next_line(const char *line);
const char *rgl_skip_spaces(const char *text);
/* The line ends from `from` up to `end`. */
size_t rgl_count_lines(const char *from, const char *end);

/* Whether the text starts with this word, in any case, and not with a longer one. */
bool rgl_starts_with_word(const char *text, const char *word);
/* Whether the text is among the words of a list such as "sum total", in any case. */
bool rgl_is_among(const char *text, size_t length, const char *list);
bool rgl_is_one_of(const char *text, const char *list);
/* The bytes of the letter that the text starts with, or 0. A symbol such as − is no letter. */
size_t rgl_letter_length(const char *text);
bool rgl_has_letter(const char *text, size_t length);

/* What a spreadsheet shows in place of a number, such as #DIV/0!. */
bool rgl_starts_error_cell(const char *text);
/* A comment starts with #, // or %, and ends with its line. */
bool rgl_starts_comment(const char *text);
/* The same after something else on the line, where `% 2` would be arithmetic. */
bool rgl_starts_late_comment(const char *text);
/* Past white space and comments, those in C's style too. */
const char *rgl_skip_comments(const char *text);

/* Whether a line is prose, and so may be a title: it has words, and is no row of data. */
bool rgl_is_prose(const char *line);

/* Blanks the fences of a Markdown text, and makes comments of the prose outside them. Every line
 * keeps its number. False if memory runs out. */
bool rgl_remove_fences(rgl_buffer *text);

#endif
