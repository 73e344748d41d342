// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_values.h"

#include "base/number.h"
#include "formats/games/matrix_calls.h"
#include "formats/games/matrix_json.h"
#include "formats/lines.h"

#include <string.h>

static bool is_cell(const rgl_term *item)
{
    return item->kind == RGL_NUMBER || (item->kind == RGL_LIST && *item->text == '(');
}

/* A new line ends a row in MATLAB, but not where numpy or a formatter has wrapped a long list. */
static bool starts_row(const rgl_scope *scope, const rgl_term *list, const rgl_term *item)
{
    const bool wrapped = item->after_comma && (scope->python || item->kind == RGL_LIST);
    return item->after_semicolon || (item->after_newline && *list->text == '[' &&
                                     is_cell(list->first) && !wrapped && !scope->lists);
}

static bool evaluate_rows(rgl_scope *scope, const rgl_term *list, size_t count, rgl_tensor *value)
{
    rgl_tensor *rows = rgl_reader_allocate(scope->reader, count, sizeof *rows);
    size_t *lines = rgl_reader_allocate(scope->reader, count, sizeof *lines);
    const rgl_term *item = list->first;
    for (size_t row = 0; rows && lines && item; row++) {
        const rgl_term *first = item;
        size_t length = 1;
        for (item = item->next; item && !starts_row(scope, list, item); item = item->next)
            length++;
        lines[row] = first->line;
        const bool is_row_itself = length == 1 && !is_cell(first);
        if (!(is_row_itself ? rgl_evaluate(scope, first, &rows[row])
                            : rgl_stack_items(scope, first, length, &rows[row])))
            return false;
        if (rows[row].rank > 1 && !is_cell(first))
            return RGL_REFUSE(scope->reader, first->line,
                              "blocks are not joined into one matrix; write its rows out");
    }
    return rows && lines && rgl_stack(scope->reader, rows, lines, count, value);
}

/* [1 -2, 3] has three numbers in MATLAB, and two in Python. */
static bool check_separators(const rgl_scope *scope, const rgl_term *list)
{
    bool has_commas = false, has_loose_minus = false;
    for (const rgl_term *item = list->first; item; item = item->next) {
        const bool loose = item != list->first && !item->after_comma && !item->after_semicolon;
        if (starts_row(scope, list, item))
            has_commas = has_loose_minus = false;
        else if (loose && item->kind == RGL_NUMBER)
            has_loose_minus |= item->number < 0;
        has_commas |= item->after_comma;
        if (has_commas && has_loose_minus)
            return RGL_REFUSE(
                scope->reader, item->line,
                "a minus without a comma before it could subtract, or start a number");
        if (item->key)
            return RGL_REFUSE(scope->reader, item->line,
                              "expected ',' after '%.40s'; a range is not filled in", item->key);
    }
    return true;
}

static bool evaluate_list(rgl_scope *scope, const rgl_term *list, rgl_tensor *value)
{
    if (rgl_is_record(list) && *list->text == '{')
        return rgl_evaluate_record(scope, list, value);
    if (!list->first)
        return RGL_REFUSE(scope->reader, list->line, "expected payoffs, but the list is empty");
    if (!check_separators(scope, list))
        return false;
    const rgl_term *second = list->first->next;
    size_t rows = 1;
    for (const rgl_term *item = list->first; item; item = item->next)
        rows += starts_row(scope, list, item);
    if (!(rows > 1 ? evaluate_rows(scope, list, rows, value)
                   : rgl_evaluate_items(scope, list, value)))
        return false;
    const bool round = *list->text == '(';
    value->is_tuple = value->rank == 1 ? round : value->is_tuple;
    value->is_bare = rows == 1 && *list->text != '{' && (!second || second->after_comma);
    if (value->rank < 3)
        return true;
    const bool of_named = list->first->kind != RGL_LIST;
    const rgl_term *inner = of_named ? NULL : list->first->first;
    while (inner && !inner->after_semicolon)
        inner = inner->next;
    if (inner)
        return RGL_REFUSE(scope->reader, list->line,
                          "blocks are not joined into one matrix; write its rows out");
    if (rows == 1 && second && !second->next && (of_named || (round && !value->is_tuple)))
        return (!of_named || second->after_comma ||
                RGL_REFUSE(scope->reader, list->line,
                           "blocks are not joined into one matrix; write its rows out")) &&
               rgl_evaluate_both(scope, list->first, second, value);
    value->layout = value->is_tuple && !round ? RGL_OF_PAIRS : RGL_EITHER_WAY;
    return true;
}

static bool evaluate_name(rgl_scope *scope, const rgl_term *term, rgl_tensor *value)
{
    rgl_variable *named = rgl_find_variable(scope, term->text, strlen(term->text));
    if (!named || !named->has_value)
        return RGL_REFUSE(scope->reader, term->line,
                          "'%.40s' is not a number, and no earlier line makes it one", term->text);
    *value = named->value;
    named->is_part |= scope->lists || value->rank < 2;
    scope->last_used = value->rank >= 2 ? named : scope->last_used;
    return true;
}

static bool evaluate_operator(rgl_scope *scope, const rgl_term *term, rgl_tensor *value)
{
    static const double zero = 0;
    rgl_tensor left = {.numbers = &zero}, right;
    return (!term->first || rgl_evaluate(scope, term->subject, &left)) &&
           rgl_evaluate(scope, term->first ? term->first : term->subject, &right) &&
           rgl_combine(scope->reader, term->line, term->text, left, right, value);
}

bool rgl_evaluate(rgl_scope *scope, const rgl_term *term, rgl_tensor *value)
{
    *value = (rgl_tensor){.numbers = &term->number};
    switch (term->kind) {
    case RGL_NUMBER:
        return true;
    case RGL_STRING: {
        double *number = rgl_reader_allocate(scope->reader, 1, sizeof *number);
        value->numbers = number; /* JSON has no other way to write 1/3 */
        return number &&
               (rgl_parse_number(term->text, number) ||
                RGL_REFUSE(scope->reader, term->line, "'%.40s' is not a number", term->text));
    }
    case RGL_NAME:
        return evaluate_name(scope, term, value);
    case RGL_LIST:
        return evaluate_list(scope, term, value);
    case RGL_CALL:
    case RGL_MEMBER:
        return rgl_evaluate_call(scope, term, value);
    case RGL_OPERATOR:
        return evaluate_operator(scope, term, value);
    case RGL_INDEX:
        break;
    }
    return RGL_REFUSE(
        scope->reader, term->line,
        "an index in square brackets is not applied; write the payoffs as they are meant");
}
