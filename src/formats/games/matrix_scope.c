// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_scope.h"

#include "base/number.h"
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
        if (!scope->evaluate(scope, terms[i], &both[i]))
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

bool rgl_stack_items(rgl_scope *scope, const rgl_term *first, size_t count, rgl_tensor *value)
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
        ok = scope->evaluate(scope, first, &items[i]);
    }
    scope->lists--;
    return ok && rgl_stack(scope->reader, items, lines, count, value);
}

bool rgl_evaluate_items(rgl_scope *scope, const rgl_term *list, rgl_tensor *value)
{
    if (!list->count)
        return RGL_REFUSE(scope->reader, list->line, "expected payoffs, but the list is empty");
    if (!rgl_stack_items(scope, list->first, list->count, value))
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
