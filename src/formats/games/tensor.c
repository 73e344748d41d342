// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/tensor.h"

#include "formats/lines.h"

#include <math.h>
#include <string.h>

size_t rgl_tensor_size(const rgl_tensor *tensor)
{
    size_t size = 1;
    for (size_t axis = 0; axis < tensor->rank; axis++)
        size *= tensor->shape[axis];
    return size;
}

rgl_phrase rgl_tensor_shape(const rgl_tensor *tensor)
{
    const size_t *shape = tensor->shape;
    if (tensor->rank == 0)
        return (rgl_phrase){"a number"};
    if (tensor->rank == 1)
        return rgl_phrase_of("a row of %zu", shape[0]);
    if (tensor->rank == 2)
        return rgl_phrase_of("a %zu×%zu matrix", shape[0], shape[1]);
    return rgl_phrase_of("a %zu×%zu×%zu array", shape[0], shape[1], shape[2]);
}

static bool same_shape(const rgl_tensor *a, const rgl_tensor *b)
{
    return a->rank == b->rank && memcmp(a->shape, b->shape, a->rank * sizeof *a->shape) == 0;
}

static bool check_alike(rgl_reader *reader, size_t line, const rgl_tensor *first,
                        const rgl_tensor *other)
{
    if (!same_shape(first, other))
        return RGL_REFUSE(reader, line, "expected %s, like the first, but found %s",
                          rgl_tensor_shape(first).text, rgl_tensor_shape(other).text);
    for (size_t axis = 0; axis < rgl_min_size(first->rank, 2); axis++) {
        for (size_t i = 0; first->labels[axis] && other->labels[axis] && i < first->shape[axis];
             i++) {
            if (strcmp(first->labels[axis][i], other->labels[axis][i]) != 0)
                return RGL_REFUSE(reader, line,
                                  "expected the label '%.40s', as in the first, but found '%.40s'",
                                  first->labels[axis][i], other->labels[axis][i]);
        }
    }
    return true;
}

bool rgl_stack(rgl_reader *reader, const rgl_tensor *items, const size_t *lines, size_t count,
               rgl_tensor *stacked)
{
    const rgl_tensor first = *items;
    const size_t size = rgl_tensor_size(&first);
    if (first.rank == RGL_MOST_AXES)
        return RGL_REFUSE(reader, *lines, "the brackets are too deep for a game of two players");
    for (size_t i = 1; i < count; i++) {
        if (!check_alike(reader, lines[i], &first, &items[i]))
            return false;
    }
    double *numbers = rgl_reader_allocate(reader, count, size * sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++)
        memcpy(numbers + i * size, items[i].numbers, size * sizeof *numbers);
    *stacked = (rgl_tensor){first.rank + 1,
                            {count, first.shape[0], first.shape[1]},
                            numbers,
                            .labels = {NULL, first.labels[0]},
                            .is_tuple = first.is_tuple};
    return numbers != NULL;
}

bool rgl_transpose(rgl_reader *reader, size_t line, rgl_tensor *tensor)
{
    if (tensor->rank != 2)
        return RGL_REFUSE(reader, line,
                          "only a matrix of numbers can be transposed, and this is %s",
                          rgl_tensor_shape(tensor).text);
    const size_t rows = tensor->shape[0], columns = tensor->shape[1];
    double *numbers = rgl_reader_allocate(reader, rows * columns, sizeof *numbers);
    for (size_t i = 0; numbers && i < rows * columns; i++)
        numbers[i % columns * rows + i / columns] = tensor->numbers[i];
    *tensor =
        (rgl_tensor){2, {columns, rows}, numbers, .labels = {tensor->labels[1], tensor->labels[0]}};
    return numbers != NULL;
}

bool rgl_reshape(rgl_reader *reader, size_t line, size_t rows, size_t columns, bool by_rows,
                 rgl_tensor *tensor)
{
    const size_t size = rgl_tensor_size(tensor);
    if (tensor->rank != 1 && !(tensor->rank == 2 && by_rows))
        return RGL_REFUSE(reader, line, "only a row of numbers can be reshaped, and this is %s",
                          rgl_tensor_shape(tensor).text);
    rows = rows || !columns ? rows : size / columns;
    columns = columns || !rows ? columns : size / rows;
    if (rows * columns != size)
        return RGL_REFUSE(reader, line, "the %zu numbers do not fill %zu rows of %zu", size, rows,
                          columns);
    *tensor = (rgl_tensor){
        2, {by_rows ? rows : columns, by_rows ? columns : rows}, .numbers = tensor->numbers};
    return by_rows || rgl_transpose(reader, line, tensor);
}

bool rgl_combine(rgl_reader *reader, size_t line, const char *sign, rgl_tensor left,
                 rgl_tensor right, rgl_tensor *result)
{
    rgl_tensor whole = left.rank ? left : right;
    const bool both = left.rank && right.rank;
    const double factor = *(left.rank ? right : left).numbers;
    const bool repeats =
        whole.is_bare && (both ? right.is_bare && *sign == '+'
                               : *sign == '*' && factor == floor(factor) && factor >= 0);
    const bool entrywise = rgl_is_one_of(sign, "+ -") ? !both || same_shape(&left, &right)
                           : *sign == '*'             ? !both
                                                      : strcmp(sign, "/") == 0 && !right.rank;
    if (!entrywise || repeats)
        return RGL_REFUSE(
            reader, line,
            "'%s' between %s and %s is not applied; write the payoffs as they are meant", sign,
            rgl_tensor_shape(&left).text, rgl_tensor_shape(&right).text);
    const size_t size = rgl_tensor_size(&whole);
    double *numbers = rgl_reader_allocate(reader, size, sizeof *numbers);
    for (size_t i = 0; numbers && i < size; i++) {
        const double a = left.numbers[left.rank ? i : 0], b = right.numbers[right.rank ? i : 0];
        const double results[] = {a + b, a - b, a * b, a / b};
        numbers[i] = results[strcspn("+-*/", sign)] + 0.0; /* the sum turns -0 into 0 */
        if (!isfinite(numbers[i]))
            return RGL_REFUSE(reader, line, "a payoff is infinite, or is divided by 0");
    }
    whole.numbers = numbers;
    *result = whole;
    return numbers != NULL;
}

bool rgl_settle_layout(rgl_reader *reader, size_t line, rgl_reading reading, rgl_tensor *tensor)
{
    const bool may_pair = tensor->shape[2] == 2, may_stack = tensor->shape[0] == 2;
    if (tensor->rank < 3 || tensor->layout == RGL_OF_MATRICES)
        return true;
    if (!may_pair && (!may_stack || tensor->layout == RGL_OF_PAIRS))
        return RGL_REFUSE(
            reader, line,
            "expected pairs of payoffs or a matrix for each of two players, but found "
            "%s; more players need an .nfg file",
            rgl_tensor_shape(tensor).text);
    if (may_pair && may_stack && !reading.cells && !tensor->layout)
        rgl_reader_remark(reader, "The innermost lists were read as pairs of payoffs; "
                                  "cells=numbers reads a matrix for each player.");
    const bool stacked = may_stack && (!may_pair || reading.cells == RGL_NUMBERS);
    if (stacked)
        tensor->labels[0] = tensor->labels[1] = NULL;
    tensor->layout = stacked ? RGL_OF_MATRICES : RGL_OF_PAIRS;
    return true;
}

bool rgl_tensor_payoffs(rgl_reader *reader, size_t line, rgl_reading reading,
                        const rgl_tensor *tensor, rgl_payoffs *payoffs)
{
    rgl_tensor settled = *tensor;
    if (!tensor->rank)
        return RGL_REFUSE(reader, line, "expected a matrix of payoffs, but found one number");
    if (!rgl_settle_layout(reader, line, reading, &settled))
        return false;
    const bool stacked = tensor->rank == 3 && settled.layout == RGL_OF_MATRICES;
    const size_t *shape = tensor->shape + stacked, count = rgl_tensor_size(tensor) / 2;
    *payoffs = (rgl_payoffs){
        shape[0], shape[1], {tensor->numbers}, .labels = {settled.labels[0], settled.labels[1]}};
    if (tensor->rank == 1)
        *payoffs =
            (rgl_payoffs){1, shape[0], {tensor->numbers}, .labels = {NULL, settled.labels[0]}};
    if (stacked) {
        payoffs->of[1] = tensor->numbers + count;
        payoffs->source[0] = tensor->names[0] ? tensor->names[0] : "the first matrix";
        payoffs->source[1] = tensor->names[1] ? tensor->names[1] : "the second";
    } else if (tensor->rank == 3) {
        double *parted = rgl_reader_allocate(reader, 2 * count, sizeof *parted);
        if (!parted)
            return false;
        for (size_t i = 0; i < 2 * count; i++)
            parted[i % 2 * count + i / 2] = tensor->numbers[i];
        payoffs->of[0] = parted;
        payoffs->of[1] = parted + count;
    }
    return true;
}
