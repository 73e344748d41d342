// SPDX-License-Identifier: GPL-3.0-or-later
// The variables of a matrix's code, and the ways to put the values of terms together.
#ifndef REGRETLAB_FORMATS_GAMES_MATRIX_SCOPE_H
#define REGRETLAB_FORMATS_GAMES_MATRIX_SCOPE_H

#include "formats/games/tensor.h"
#include "formats/term.h"

typedef struct rgl_variable {
    const char *name;    /* NULL for a bare expression */
    const char *title;   /* the line above a bare expression, or NULL */
    const char *comment; /* beside it, up to the line's end; or NULL */
    const rgl_term *term;
    rgl_tensor value;
    bool has_value;
    bool is_part;                       /* of a later list */
    const struct rgl_variable *made_of; /* a matrix that its expression used, or NULL */
    struct rgl_variable *next;
} rgl_variable;

typedef struct rgl_scope {
    rgl_reader *reader;
    rgl_reading reading;
    /* Gives any term its value. Calls and objects need that for the terms inside them. */
    bool (*evaluate)(struct rgl_scope *scope, const rgl_term *term, rgl_tensor *value);
    bool python;
    rgl_variable *variables;       /* in the order of their lines */
    const rgl_variable *last_used; /* of those that hold a matrix */
    size_t lists;                  /* that are open */
} rgl_scope;

/* NULL if there is none. */
rgl_variable *rgl_find_variable(const rgl_scope *scope, const char *name, size_t length);
/* Of `count` items, from `first` on. */
bool rgl_stack_items(rgl_scope *scope, const rgl_term *first, size_t count, rgl_tensor *value);
/* Of the items of a list or a call. Their keys, if all have one, label the new axis. */
bool rgl_evaluate_items(rgl_scope *scope, const rgl_term *list, rgl_tensor *value);
/* Two terms, a matrix for each player. */
bool rgl_evaluate_both(rgl_scope *scope, const rgl_term *first, const rgl_term *second,
                       rgl_tensor *value);

/* The list of strings that the term is or names, or NULL. */
const rgl_term *rgl_as_strings(const rgl_scope *scope, const rgl_term *term);
/* Labels the rows (0) or the columns (1) by a list of strings or numbers. */
bool rgl_set_labels(const rgl_scope *scope, const rgl_term *labels, size_t axis, rgl_tensor *value);

#endif
