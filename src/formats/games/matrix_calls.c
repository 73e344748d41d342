// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_calls.h"

#include "formats/lines.h"

#include <math.h>
#include <string.h>

enum { MOST_PARAMETERS = 5 };

/* A call's arguments, in the order of its function's parameters. */
typedef struct call {
    rgl_scope *scope;
    const rgl_term *term;
    const rgl_term *given[MOST_PARAMETERS];
    bool in_library; /* as np.reshape is, where a bare reshape is MATLAB's or Julia's */
} call;

static bool refuse_call(const call *in, const char *what)
{
    return RGL_REFUSE(in->scope->reader, in->term->line,
                      "%s is not applied; write the payoffs as they are meant", what);
}

static bool take_size(const call *in, const rgl_term *term, size_t *size)
{
    rgl_tensor value;
    *size = 0;
    if (!term)
        return true;
    if (!in->scope->evaluate(in->scope, term, &value))
        return false;
    const double number = *value.numbers;
    if (value.rank || number != floor(number) || number > 1e9 || (number < 1 && number != -1))
        return RGL_REFUSE(in->scope->reader, term->line, "expected a number of rows or columns");
    *size = number < 0 ? 0 : (size_t)number;
    return true;
}

/* A type of whole numbers would cut fractions off, and an unsigned one would lose signs. */
static bool keep_as_it_is(const call *in, rgl_tensor *value)
{
    const rgl_term *type = in->given[1];
    if (!in->scope->evaluate(in->scope, in->given[0], value))
        return false;
    value->is_bare = false;
    const char *name = type && type->text ? type->text : "";
    if (!type || strcasestr(name, "float") || rgl_is_one_of(name, "double object d f f8"))
        return true;
    bool whole = rgl_starts_with(name, "int") || strcmp(name, "long") == 0;
    for (size_t i = 0; i < rgl_tensor_size(value); i++)
        whole &= value->numbers[i] == floor(value->numbers[i]);
    return whole ||
           refuse_call(in, *name && strcmp(name, "[") != 0
                               ? rgl_phrase_of("the type '%.40s'", name).text
                               : rgl_phrase_of("a second argument of %s", in->term->text).text);
}

static bool transpose(const call *in, rgl_tensor *value)
{
    return in->scope->evaluate(in->scope, in->given[0], value) &&
           rgl_transpose(in->scope->reader, in->term->line, value);
}

static bool negate(const call *in, rgl_tensor *value)
{
    const double zero = 0;
    return in->scope->evaluate(in->scope, in->given[0], value) &&
           rgl_combine(in->scope->reader, in->term->line, "-", (rgl_tensor){.numbers = &zero},
                       *value, value);
}

static bool reshape(const call *in, rgl_tensor *value)
{
    const rgl_term *first = in->given[1], *second = in->given[2], *order = in->given[3];
    if (first && !second && first->kind == RGL_LIST && first->count == 2) {
        second = first->first->next;
        first = first->first;
    }
    if (!first || !second ||
        (order && (order->kind != RGL_STRING || !rgl_is_one_of(order->text, "C F"))))
        return refuse_call(in, "this form of reshape");
    size_t rows, columns;
    return in->scope->evaluate(in->scope, in->given[0], value) && take_size(in, first, &rows) &&
           take_size(in, second, &columns) &&
           rgl_reshape(in->scope->reader, in->term->line, rows, columns,
                       order ? rgl_is_one_of(order->text, "C") : in->in_library, value);
}

/* R fills a matrix column by column, unless it is told otherwise. */
static bool fill_matrix(const call *in, rgl_tensor *value)
{
    const rgl_term *by_row = in->given[3], *names = in->given[4];
    if (!in->scope->evaluate(in->scope, in->given[0], value))
        return false;
    value->is_bare = false;
    const bool sized = in->given[1] || in->given[2];
    if (!sized && !by_row && !names && (value->rank > 1 || in->given[0]->kind != RGL_CALL))
        return true;
    const bool named = by_row && by_row->kind == RGL_NAME;
    if (by_row && by_row->kind != RGL_NUMBER &&
        !(named && rgl_is_one_of(by_row->text, "TRUE T FALSE F")))
        return RGL_REFUSE(in->scope->reader, by_row->line, "expected TRUE or FALSE for byrow");
    const bool by_rows =
        by_row && (named ? rgl_is_one_of(by_row->text, "TRUE T") : by_row->number != 0);
    size_t rows, columns;
    if (!take_size(in, in->given[1], &rows) || !take_size(in, in->given[2], &columns) ||
        !rgl_reshape(in->scope->reader, in->term->line, rows, sized ? columns : 1, by_rows, value))
        return false;
    if (names && (names->kind != RGL_CALL || names->count != 2))
        return RGL_REFUSE(in->scope->reader, names->line,
                          "expected list(ROWS, COLUMNS) for dimnames");
    return !names || (rgl_set_labels(in->scope, names->first, 0, value) &&
                      rgl_set_labels(in->scope, names->first->next, 1, value));
}

/* The keys of a dict are a frame's columns. */
static bool make_frame(const call *in, rgl_tensor *value)
{
    const rgl_term *data = in->given[0];
    if (!rgl_is_record(data))
        return in->scope->evaluate(in->scope, data, value) &&
               (!in->given[1] || rgl_set_labels(in->scope, in->given[1], 0, value)) &&
               (!in->given[2] || rgl_set_labels(in->scope, in->given[2], 1, value));
    if (!rgl_evaluate_items(in->scope, data, value) ||
        !rgl_transpose(in->scope->reader, data->line, value))
        return false;
    if (in->given[2] || (in->given[1] && value->labels[0]))
        return refuse_call(in, "a choice among a dict's rows or columns");
    return !in->given[1] || rgl_set_labels(in->scope, in->given[1], 0, value);
}

static const struct function {
    const char *names;
    const char *parameters[MOST_PARAMETERS]; /* each with its other names */
    bool (*apply)(const call *in, rgl_tensor *value);
} functions[] = {
    {"array asarray asmatrix mat tensor double copy deepcopy astype tolist to_numpy values "
     "MatrixForm vstack",
     {"object data", "dtype"},
     keep_as_it_is},
    {"T transpose column_stack", {"a x"}, transpose},
    {"negative", {"x"}, negate},
    {"reshape", {"a", "shape newshape", "", "order"}, reshape},
    {"matrix", {"data", "nrow nr", "ncol nc", "byrow", "dimnames"}, fill_matrix},
    {"DataFrame", {"data", "index", "columns"}, make_frame},
};

/* As in R and Python, named arguments take their places first. */
static bool match_arguments(call *in, const struct function *called, const rgl_term *subject)
{
    in->given[0] = subject;
    for (int pass = 0; pass < 2; pass++) {
        for (const rgl_term *item = in->term->first; item; item = item->next) {
            const bool is_ring =
                item->kind == RGL_NAME && rgl_is_one_of(item->text, "QQ ZZ RR RDF"); /* Sage's */
            if ((item->key != NULL) != (pass == 0) || is_ring)
                continue;
            size_t place = 0;
            while (place < MOST_PARAMETERS && called->parameters[place] &&
                   (in->given[place] ||
                    (item->key && !rgl_is_one_of(item->key, called->parameters[place]))))
                place++;
            if (place == MOST_PARAMETERS || !called->parameters[place])
                return refuse_call(in, rgl_phrase_of("the argument %.40s of %s",
                                                     item->key ? item->key : "at the end",
                                                     in->term->text)
                                           .text);
            in->given[place] = item;
        }
    }
    return in->given[0] ||
           RGL_REFUSE(in->scope->reader, in->term->line, "%s needs a matrix", in->term->text);
}

bool rgl_makes_game(const rgl_term *term)
{
    return term->kind == RGL_CALL &&
           rgl_is_one_of(term->text, "Game from_arrays create_matrix_game MatrixGame BimatrixGame");
}

/* Its matrices are the players', in order. Lists of strings are their actions. */
static bool make_game(const call *in, rgl_tensor *value)
{
    const rgl_term *matrices[2] = {NULL}, *labels[2] = {NULL};
    size_t count = 0, lists = 0;
    for (const rgl_term *item = in->term->first; item; item = item->next) {
        const bool are_labels = rgl_as_strings(in->scope, item);
        if (item->kind == RGL_STRING) /* its name */
            continue;
        if ((are_labels ? lists : count) == 2)
            return RGL_REFUSE(in->scope->reader, item->line,
                              "expected a matrix for each of two players, but %s has more",
                              in->term->text);
        *(are_labels ? &labels[lists++] : &matrices[count++]) = item;
    }
    if (!count)
        return RGL_REFUSE(in->scope->reader, in->term->line, "%s needs a matrix", in->term->text);
    const bool swapped = count == 2 && rgl_player_named(matrices[0]->key) == 2;
    return (count == 1
                ? in->scope->evaluate(in->scope, matrices[0], value)
                : rgl_evaluate_both(in->scope, matrices[swapped], matrices[!swapped], value)) &&
           (!labels[0] || rgl_set_labels(in->scope, labels[0], 0, value)) &&
           (!labels[1] || rgl_set_labels(in->scope, labels[1], 1, value));
}

/* R's c(), rbind() and cbind() take any number of arguments. */
static bool join_arguments(const call *in, rgl_tensor *value)
{
    const char *name = in->term->text;
    if (!rgl_evaluate_items(in->scope, in->term, value))
        return false;
    if (value->rank != (strcmp(name, "c") == 0 ? 1 : 2))
        return refuse_call(
            in, rgl_phrase_of("%s() of other than %s", name, name[1] ? "rows" : "numbers").text);
    return strcmp(name, "cbind") != 0 || rgl_transpose(in->scope->reader, in->term->line, value);
}

/* In np.array(A) the subject is a library, and in A.transpose() the first argument. */
static bool is_library(const rgl_scope *scope, const rgl_term *subject)
{
    while (subject->kind == RGL_MEMBER && strcmp(subject->text, "T") != 0)
        subject = subject->subject;
    return subject->kind == RGL_NAME &&
           !rgl_find_variable(scope, subject->text, strlen(subject->text));
}

bool rgl_evaluate_call(rgl_scope *scope, const rgl_term *term, rgl_tensor *value)
{
    call in = {scope, term, .in_library = term->subject != NULL};
    const bool is_method =
        term->subject && (term->kind == RGL_MEMBER || !is_library(scope, term->subject));
    if (rgl_makes_game(term))
        return make_game(&in, value);
    if (!term->subject && rgl_is_one_of(term->text, "c rbind cbind"))
        return join_arguments(&in, value);
    /* numpy's matrix() takes a type, where R's takes sizes. */
    const char *name = in.in_library && strcmp(term->text, "matrix") == 0 ? "array" : term->text;
    for (size_t i = 0; i < RGL_COUNT(functions); i++) {
        if (rgl_is_one_of(name, functions[i].names))
            return match_arguments(&in, &functions[i], is_method ? term->subject : NULL) &&
                   functions[i].apply(&in, value);
    }
    const bool dotted = term->subject && !is_method && term->subject->kind == RGL_NAME &&
                        !rgl_is_one_of(term->subject->text, "np numpy");
    const rgl_phrase whole = rgl_phrase_of("%.20s%s%.40s", dotted ? term->subject->text : "",
                                           dotted ? "." : "", term->text);
    return refuse_call(
        &in,
        rgl_phrase_of(term->kind == RGL_CALL ? "the function %s()" : "'.%s'", whole.text).text);
}
