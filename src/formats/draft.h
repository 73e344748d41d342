// SPDX-License-Identifier: GPL-3.0-or-later
// A text with its markup taken out, whose lines remember where they came from.
#ifndef REGRETLAB_FORMATS_DRAFT_H
#define REGRETLAB_FORMATS_DRAFT_H

#include "formats/reader.h"

typedef struct rgl_origin {
    size_t line;
    const char *comment; /* where the line was one, its text in the source; or NULL */
} rgl_origin;

/* Start it as {0}. A blank line stands for a gap. */
typedef struct rgl_draft {
    rgl_buffer text;
    RGL_ARRAY(rgl_origin) origins; /* one for each finished line */
} rgl_draft;

void rgl_end_draft_line(rgl_draft *draft, rgl_origin origin);
void rgl_free_draft(rgl_draft *draft);

/* Takes out only the lines that are comments. */
void rgl_draft_as_saved(const char *text, rgl_draft *draft);
/* Takes out all comments, rules and emphasis too. Bars become tabs, and a semicolon may end a row.
 */
void rgl_draft_plain(const char *text, bool semicolons_may_end_rows, rgl_draft *draft);

#endif
