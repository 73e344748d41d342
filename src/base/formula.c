// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/formula.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DEEPEST = 16 };

/* Each part is read into the form that the whole will have. */
typedef struct sum {
    char text[RGL_FORMULA_BYTES];
} sum;

typedef struct parser {
    const char *at, *problem;
    int depth;
} parser;

static bool accept(parser *in, const char *signs)
{
    in->at += strspn(in->at, " \t");
    const bool found = *in->at && strchr(signs, *in->at);
    in->at += found;
    return found;
}

static bool has_item(const char *list, const char *item, size_t length, const char *separator)
{
    for (size_t own; *list; list += own + (list[own] != '\0')) {
        own = strcspn(list, separator);
        if (own == length && strncasecmp(list, item, length) == 0)
            return true;
    }
    return false;
}

/* Adds those of the first `length` bytes' items that are new. */
static void add_items(parser *in, sum *list, const char *items, size_t length,
                      const char *separator)
{
    for (const char *end = items + length; items < end; items += length + 1) {
        length = rgl_min_size(strcspn(items, separator), (size_t)(end - items));
        const size_t used = strlen(list->text);
        if (has_item(list->text, items, length, separator) ||
            (*separator == '*' && length == 1 && *items == '1'))
            continue;
        if (used + length + 2 > sizeof list->text)
            in->problem = "it is too long, once its brackets are multiplied out";
        else
            snprintf(list->text + used, sizeof list->text - used, "%s%.*s", used ? separator : "",
                     (int)length, items);
    }
}

static sum multiply(parser *in, const sum *left, const sum *right)
{
    sum product = {""};
    for (const char *a = left->text; *a; a += strcspn(a, "+"), a += *a != '\0') {
        for (const char *b = right->text; *b; b += strcspn(b, "+"), b += *b != '\0') {
            sum term = {""};
            add_items(in, &term, a, strcspn(a, "+"), "*");
            add_items(in, &term, b, strcspn(b, "+"), "*");
            add_items(in, &product, *term.text ? term.text : "1",
                      rgl_max_size(strlen(term.text), 1), "+");
        }
    }
    return product;
}

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] & 0x80)
        length++;
    return length;
}

static sum read_bin(parser *in)
{
    sum factor = {""};
    in->at += strlen("bin");
    accept(in, "(");
    in->at += strspn(in->at, " \t");
    const char *name = in->at;
    const size_t length = name_length(name);
    in->at += length;
    const bool has_comma = accept(in, ",");
    char *end;
    const long bins = strtol(in->at, &end, 10);
    in->at = end;
    if (!length || !has_comma || bins < 1 || bins > RGL_MOST_BINS || !accept(in, ")"))
        in->problem = "bin takes an attribute and from 1 to 100000 groups, as in bin(card,30)";
    else
        snprintf(factor.text, sizeof factor.text, "bin(%.*s,%ld)", (int)rgl_min_size(length, 100),
                 name, bins);
    return factor;
}

static sum read_sum(parser *in);

static sum read_factor(parser *in)
{
    sum factor = {""};
    if (in->depth < DEEPEST && accept(in, "(")) {
        in->depth++;
        factor = read_sum(in);
        in->depth--;
        if (!in->problem && !accept(in, ")"))
            in->problem = "a bracket is never closed";
        return factor;
    }
    const size_t length = name_length(in->at);
    if (length == 3 && strncasecmp(in->at, "bin", 3) == 0 &&
        in->at[3 + strspn(in->at + 3, " ")] == '(')
        return read_bin(in);
    if (!length)
        in->problem = "an attribute's name is missing";
    add_items(in, &factor, in->at, length, "+");
    in->at += length;
    return factor;
}

static sum read_sum(parser *in)
{
    sum total = {""};
    do {
        sum product = read_factor(in);
        while (!in->problem && accept(in, "*:")) {
            const sum factor = read_factor(in);
            product = multiply(in, &product, &factor);
        }
        add_items(in, &total, product.text, strlen(product.text), "+");
    } while (!in->problem && accept(in, "+"));
    return total;
}

bool rgl_expand_formula(const char *text, char expanded[RGL_FORMULA_BYTES], rgl_error *error)
{
    parser in = {text, NULL, 0};
    accept(&in, "~");
    const sum whole = read_sum(&in);
    if (!in.problem && *in.at)
        in.problem = "only names, *, +, brackets and bin() may be in it";
    if (in.problem)
        return RGL_FAIL(error, "'%.60s' is not a formula like card*board+betting: %s", text,
                        in.problem);
    memcpy(expanded, whole.text, sizeof whole.text);
    return true;
}

size_t rgl_formula_length(const char *text)
{
    size_t length = 0;
    for (size_t next = strspn(text, " ="); text[next]; next = length + strspn(text + length, " ")) {
        if (length && !strchr("~+*:(,", text[length - 1]) && !strchr("+*:),(", text[next]))
            break;
        length = next + strcspn(text + next, " ");
    }
    return length;
}
