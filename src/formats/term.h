// SPDX-License-Identifier: GPL-3.0-or-later
// An expression, parsed but not yet understood:
//
//     sum     = product {(+ | -) product}
//     product = signed {(* | / | @) signed}
//     signed  = (- | +) signed | postfix [^ signed]
//     postfix = primary {. name | ' | list}
//     primary = number | string | name | list
//     list    = opener {[key (: | =)] sum [, | ;]} closer
//
// Arithmetic on plain numbers is done at once.
#ifndef REGRETLAB_FORMATS_TERM_H
#define REGRETLAB_FORMATS_TERM_H

#include "formats/lexer.h"
#include "formats/reader.h"

typedef enum rgl_term_kind {
    RGL_NUMBER,
    RGL_STRING,
    RGL_NAME,
    RGL_LIST,     /* `text` is its opening bracket */
    RGL_CALL,     /* of `text`, with the items as arguments; a method has a subject too */
    RGL_MEMBER,   /* `text` of the subject */
    RGL_INDEX,    /* of the subject; what is in the brackets is not kept */
    RGL_OPERATOR, /* `text` on the subject, and on the first item if it takes two */
} rgl_term_kind;

typedef struct rgl_term {
    rgl_term_kind kind;
    /* As an item: what parts it from the one before. */
    bool after_comma, after_semicolon, after_newline;
    size_t line, count;
    double number;
    const char *text, *key; /* only an item may have a key */
    struct rgl_term *subject, *first, *next;
} rgl_term;

/* Takes one expression. The term lives in the reader's memory. NULL after a mistake. */
const rgl_term *rgl_parse_term(rgl_reader *reader, rgl_lexer *in);
/* Fails with what was expected in place of the next token. */
bool rgl_refuse_token(rgl_reader *reader, const rgl_lexer *in, const char *expected);

/* A list whose items have keys: a dict, or an object of JSON. */
static inline bool rgl_is_record(const rgl_term *term)
{
    return term->kind == RGL_LIST && term->first && term->first->key;
}

/* The item whose key is in a list such as "nrow nr", or NULL. */
const rgl_term *rgl_item_named(const rgl_term *list, const char *keys);

#endif
