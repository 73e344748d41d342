// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_values.h"

#include "base/number.h"
#include "formats/games/matrix_calls.h"
#include "formats/games/matrix_json.h"
#include "formats/lines.h"

#include <string.h>

rgl_variable *rgl_find_variable(const rgl_scope *scope, const char *name, size_t length)
{
    rgl_variable *found = scope->variables;
    while (found && !(found->name && strlen(found->name) == length &&
                      strncmp(found->name, name, length) == 0))
        found = found->next;
    return found;
}

static const rgl_term *resolve(const rgl_scope *scope, const rgl_term *term)
{
    const rgl_variable *named =
        term->kind == RGL_NAME ? rgl_find_variable(scope, term->text, strlen(term->text)) : NULL;
    return named ? named->term : term;
}

static bool is_sequence(const rgl_term *term)
{
    return term->kind == RGL_LIST || (term->kind == RGL_CALL && strcmp(term->text, "c") == 0);
}

const rgl_term *rgl_as_strings(const rgl_scope *scope, const rgl_term *term)
{
    term = resolve(scope, term);
    const rgl_term *item = is_sequence(term) ? term->first : NULL;
    while (item && item->kind == RGL_STRING && !item->key && item->next)
        item = item->next;
    return item && item->kind == RGL_STRING && !item->key ? term : NULL;
}

bool rgl_set_labels(const rgl_scope *scope, const rgl_term *labels, size_t axis, rgl_tensor *value)
{
    rgl_reader *reader = scope->reader;
    const size_t line = labels->line,
                 skipped = value->rank == 3 && value->layout == RGL_OF_MATRICES;
    const char *what = axis ? "column" : "row";
    labels = resolve(scope, labels);
    if (labels->kind == RGL_NAME && rgl_is_one_of(labels->text, "NULL None"))
        return true;
    if (!is_sequence(labels) || value->rank < 2)
        return RGL_REFUSE(reader, line, "expected a list of labels for the %ss of a matrix", what);
    if (labels->count != value->shape[skipped + axis])
        return RGL_REFUSE(reader, line, "there are %zu labels for %zu %ss", labels->count,
                          value->shape[skipped + axis], what);
    const char **texts = value->labels[axis] =
        rgl_reader_allocate(reader, labels->count, sizeof *texts);
    for (const rgl_term *item = labels->first; texts && item; item = item->next) {
        const rgl_numeral number = rgl_exact(item->number);
        if (item->kind != RGL_STRING && item->kind != RGL_NUMBER)
            return RGL_REFUSE(reader, item->line, "expected a %s's label in quotes", what);
        *texts++ = item->kind == RGL_STRING
                       ? item->text
                       : rgl_reader_copy(reader, number.text, strlen(number.text));
    }
    return !reader->stopped;
}

/* For the line that says who gets what. */
static rgl_phrase name_of(const rgl_term *term)
{
    if (term->key || term->kind == RGL_NAME)
        return rgl_phrase_of("%s", term->key ? term->key : term->text);
    const bool transposes = term->kind == RGL_MEMBER && strcmp(term->text, "T") == 0;
    const rgl_phrase inner =
        term->subject && !term->first ? name_of(term->subject) : (rgl_phrase){""};
    if (*inner.text && (transposes || term->kind == RGL_OPERATOR))
        return rgl_phrase_of(transposes ? "%s transposed" : "-%s", inner.text);
    return (rgl_phrase){""};
}

bool rgl_evaluate_both(rgl_scope *scope, const rgl_term *first, const rgl_term *second,
                       rgl_tensor *value)
{
    const rgl_term *terms[] = {first, second};
    const size_t lines[] = {first->line, second->line};
    rgl_tensor both[2];
    scope->lists++;
    for (size_t i = 0; i < 2; i++) {
        if (!rgl_evaluate(scope, terms[i], &both[i]))
            return false;
        if (both[i].rank != 2)
            return RGL_REFUSE(scope->reader, lines[i], "expected one player's matrix, but found %s",
                              rgl_tensor_shape(&both[i]).text);
    }
    scope->lists--;
    if (!rgl_stack(scope->reader, both, lines, 2, value))
        return false;
    value->layout = RGL_OF_MATRICES;
    for (size_t i = 0; i < 2; i++) {
        const rgl_phrase name = name_of(terms[i]);
        value->labels[i] = both[0].labels[i] ? both[0].labels[i] : both[1].labels[i];
        value->names[i] =
            *name.text ? rgl_reader_copy(scope->reader, name.text, strlen(name.text)) : NULL;
    }
    return true;
}

static bool stack_numbers(rgl_reader *reader, const rgl_term *first, size_t count,
                          rgl_tensor *value)
{
    double *numbers = rgl_reader_allocate(reader, count, sizeof *numbers);
    *value = (rgl_tensor){1, {count}, .numbers = numbers};
    for (size_t i = 0; numbers && i < count; i++, first = first->next)
        numbers[i] = first->number;
    return numbers != NULL;
}

/* Stacks `count` items, from `first` on. */
static bool stack_items(rgl_scope *scope, const rgl_term *first, size_t count, rgl_tensor *value)
{
    size_t numbers = 0;
    for (const rgl_term *item = first; numbers < count && item->kind == RGL_NUMBER;
         item = item->next)
        numbers++;
    if (numbers == count) /* the usual case, which needs no tensor for each */
        return stack_numbers(scope->reader, first, count, value);
    rgl_tensor *items = rgl_reader_allocate(scope->reader, count, sizeof *items);
    size_t *lines = rgl_reader_allocate(scope->reader, count, sizeof *lines);
    bool ok = items && lines;
    scope->lists++;
    for (size_t i = 0; ok && i < count; i++, first = first->next) {
        lines[i] = first->line;
        ok = rgl_evaluate(scope, first, &items[i]);
    }
    scope->lists--;
    return ok && rgl_stack(scope->reader, items, lines, count, value);
}

bool rgl_evaluate_items(rgl_scope *scope, const rgl_term *list, rgl_tensor *value)
{
    if (!list->count)
        return RGL_REFUSE(scope->reader, list->line, "expected payoffs, but the list is empty");
    if (!stack_items(scope, list->first, list->count, value))
        return false;
    const char **labels =
        list->first->key ? rgl_reader_allocate(scope->reader, list->count, sizeof *labels) : NULL;
    value->labels[0] = labels;
    for (const rgl_term *item = list->first; item; item = item->next) {
        if (!item->key != !labels || (item->key && !*item->key))
            return RGL_REFUSE(scope->reader, item->line, "only some items of this list have names");
        if (labels)
            *labels++ = item->key;
    }
    return true;
}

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
    for (size_t row = 0; rows && lines && row < count; row++) {
        const rgl_term *first = item;
        size_t length = 1;
        for (item = item->next; item && !starts_row(scope, list, item); item = item->next)
            length++;
        lines[row] = first->line;
        const bool is_row_itself = length == 1 && !is_cell(first);
        if (!(is_row_itself ? rgl_evaluate(scope, first, &rows[row])
                            : stack_items(scope, first, length, &rows[row])))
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
    if (!check_separators(scope, list))
        return false;
    size_t rows = 1;
    for (const rgl_term *item = list->first; item; item = item->next)
        rows += starts_row(scope, list, item);
    if (!(rows > 1 ? evaluate_rows(scope, list, rows, value)
                   : rgl_evaluate_items(scope, list, value)))
        return false;
    const bool round = *list->text == '(';
    value->is_tuple = value->rank == 1 ? round : value->is_tuple;
    value->is_bare = list->count < 2 || list->first->next->after_comma;
    if (value->rank < 3)
        return true;
    const bool of_named = list->first->kind != RGL_LIST;
    if (rows == 1 && list->count == 2 && (of_named || (round && !value->is_tuple)))
        return (!of_named || list->first->next->after_comma ||
                RGL_REFUSE(scope->reader, list->line,
                           "blocks are not joined into one matrix; write its rows out")) &&
               rgl_evaluate_both(scope, list->first, list->first->next, value);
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
