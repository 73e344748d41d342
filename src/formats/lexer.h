// SPDX-License-Identifier: GPL-3.0-or-later
// The tokens of the literals that programs write: JSON, Python, R, MATLAB, Julia and C.
#ifndef REGRETLAB_FORMATS_LEXER_H
#define REGRETLAB_FORMATS_LEXER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum rgl_token_kind {
    RGL_END_TOKEN,
    RGL_NUMBER_TOKEN,
    RGL_NAME_TOKEN,
    RGL_STRING_TOKEN, /* with its quotes */
    RGL_SIGN_TOKEN,
} rgl_token_kind;

typedef struct rgl_token {
    rgl_token_kind kind;
    const char *text;
    size_t length, line;
    char sign[4];             /* in ASCII, and empty for the other kinds */
    bool spaced, starts_line; /* by what precedes it */
} rgl_token;

/* Copy it to look ahead. */
typedef struct rgl_lexer {
    rgl_token next;
    const char *taken_end; /* of the token before `next` */
    const char *end;       /* where to stop, or NULL */
    bool python;           /* so // and % are operators */
} rgl_lexer;

rgl_lexer rgl_lexer_at(const char *text, size_t line);
rgl_token rgl_take_token(rgl_lexer *in);
/* Whether the token is one of a list of signs, such as "+ -". */
bool rgl_is_sign(rgl_token token, const char *signs);
bool rgl_take_sign(rgl_lexer *in, const char *signs);

#endif
