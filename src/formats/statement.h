// SPDX-License-Identifier: GPL-3.0-or-later
// One statement of a program, found by its brackets and its line's end before it is parsed.
#ifndef REGRETLAB_FORMATS_STATEMENT_H
#define REGRETLAB_FORMATS_STATEMENT_H

#include "formats/term.h"

typedef struct rgl_statement {
    rgl_lexer whole, value; /* `value` is past the = or <-, if there is one */
    rgl_token assigner;     /* that sign, or one such as *=; its kind is RGL_END_TOKEN if none */
    rgl_token name;         /* what is assigned to: the A of `double A[2][2]` or of `self.A` */
    bool is_plain;          /* it assigns to the whole of that */
    size_t listed_numbers;  /* those between brackets, outside the arguments of a call */
    size_t last_line;
} rgl_statement;

/* Moves past it. False at the end of the text. */
bool rgl_next_statement(rgl_lexer *in, rgl_statement *statement);
/* Its text, up to the end of its first line. */
rgl_phrase rgl_statement_text(const rgl_statement *statement);
/* Its value, which must be all that is left of it. NULL after a mistake. */
const rgl_term *rgl_parse_statement(rgl_reader *reader, const rgl_statement *statement);

#endif
