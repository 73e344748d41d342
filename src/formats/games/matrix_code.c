// SPDX-License-Identifier: GPL-3.0-or-later
// Every language separates the cells of a row less than it separates rows. So all that is kept of
// the syntax is how wide the gap before each number is.
#include "config.h"

#include "formats/games/matrix_code.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 16, MOST_GAPS = 2 * DEEPEST + 2 };

typedef struct item {
    const char *text;
    uint16_t length;
    uint8_t gap; /* twice the brackets that closed before it, and 1 for a weaker break */
} item;

typedef struct group {
    char opener;
    const char *function; /* the name before it */
    size_t first, direct; /* items, and how many are not in a further group */
    bool has_words;
    size_t shape[2]; /* of R's matrix() */
    bool by_row;
} group;

typedef struct scanner {
    const char *at, *word;
    RGL_ARRAY(item) items;
    group open[DEEPEST + 1];       /* from 1 */
    size_t depth, last_depth, low; /* of the last number, and the least since */
    size_t outside, lines, groups_on_line;
    bool broken, beyond_pairs, side_by_side, in_tuples, foreign;
    const char *problem;
} scanner;

static bool is_named(const char *word, const char *name)
{
    return word && rgl_starts_with(word, name) && !isalnum((unsigned char)word[strlen(name)]) &&
           word[strlen(name)] != '_';
}

/* Deals the items from `first` on into rows. They were by columns unless `by_row`. */
static void reshape(scanner *in, size_t first, size_t rows, bool by_row)
{
    const size_t count = in->items.count - first;
    item *items = &in->items.items[first], *given = rgl_allocate(count, sizeof *given);
    if (!given || !rows || count % rows) {
        in->problem =
            given ? "the matrix's numbers do not fill its rows and columns" : "out of memory";
    } else {
        memcpy(given, items, count * sizeof *given);
        for (size_t i = 0, columns = count / rows; i < count; i++) {
            items[i] = given[by_row ? i : i % columns * rows + i / columns];
            items[i].gap = i == 0 ? given->gap : i % columns == 0;
        }
    }
    free(given);
}

static void close_group(scanner *in)
{
    const group *closed = &in->open[in->depth--];
    const size_t count = in->items.count - closed->first;
    in->low = rgl_min_size(in->low, in->depth);
    in->foreign |= closed->has_words && closed->direct && closed->opener == '[';
    /* Such as "(Player 1)" in a title, or an index. */
    if ((closed->has_words && closed->direct) || (closed->function && closed->opener == '[') ||
        (!in->depth && closed->direct == 1 && count == 1)) {
        in->items.count = closed->first;
        return;
    }
    if (count && (is_named(closed->function, "matrix") && !closed->direct &&
                  (closed->shape[0] || closed->shape[1])))
        reshape(in, closed->first, closed->shape[0] ? closed->shape[0] : count / closed->shape[1],
                closed->by_row);
    size_t height = 1;
    while (height < count && !in->items.items[closed->first + height].gap)
        height++;
    if (count && is_named(closed->function, "cbind"))
        reshape(in, closed->first, height, false);
    if (count && closed->function &&
        strstr(
            " t reshape transpose Fraction Rational ",
            rgl_phrase_of(" %.*s ", (int)strcspn(closed->function, "([{ "), closed->function).text))
        in->problem = "the reader runs no functions: write the matrix out as it is meant";
    in->beyond_pairs |= count && (closed->direct != 2 || is_named(closed->function, "c"));
    in->in_tuples |= closed->direct && closed->opener == '(' && !closed->function;
    in->groups_on_line += count && !in->depth;
    in->side_by_side |= in->groups_on_line > 1;
    if (count && (*in->at == '\'' || (*in->at == '.' && in->at[1] == 'T')) && closed->direct != 2)
        in->problem = "the reader does not transpose: write the matrix out as it is meant";
}

static void take_word(scanner *in)
{
    group *inner = &in->open[in->depth];
    for (in->word = in->at; isalnum((unsigned char)*in->at) || *in->at == '_' || *in->at == '.';
         in->at++)
        in->word = *in->at == '.' ? in->at + 1 : in->word;
    const char *next = in->at + strspn(in->at, " ");
    in->broken |= !in->depth;
    if (!in->depth || *next != '=' || is_named(in->word, "data")) {
        inner->has_words |= !*next || !strchr("(=", *next);
        return;
    }
    next += strspn(next, "= "); /* a keyword argument, which is skipped */
    inner->by_row |= is_named(in->word, "byrow") && *next == 'T';
    if (is_named(in->word, "nrow") || is_named(in->word, "ncol"))
        inner->shape[in->word[1] == 'c'] = strtoul(next, NULL, 10);
    if (rgl_starts_with(next, "c(") || *next == '[')
        return; /* but a named row is not */
    for (int depth = 0; *in->at && (depth || !strchr(",)]", *in->at)); in->at++)
        depth += strchr("([", *in->at) ? 1 : strchr(")]", *in->at) ? -1 : 0;
}

static void take_number(scanner *in)
{
    group *inner = &in->open[in->depth];
    const size_t length = strcspn(in->at, " \t\n,;()[]{}#%'\"");
    const item added = {in->at, (uint16_t)rgl_min_size(length, 1000),
                        (uint8_t)(2 * (in->last_depth - in->low) + in->broken)};
    in->at += length;
    if (!in->depth) {
        in->outside++;
    } else if (is_named(inner->function, "matrix") && in->items.count > inner->first &&
               !inner->direct) {
        inner->shape[inner->shape[0] > 0] = strtoul(added.text, NULL, 10);
    } else {
        in->problem = RGL_PUSH(in->items, added) && in->items.count <= (size_t)2 * RGL_MAX_HISTORIES
                          ? in->problem
                          : "the matrix is too large";
        in->beyond_pairs |= in->broken && inner->direct;
        inner->direct++;
        in->low = in->last_depth = in->depth;
        in->broken = false;
    }
}

static void take_sign(scanner *in)
{
    const char sign = *in->at++;
    const group *inner = &in->open[in->depth];
    const bool in_matlab =
        inner->opener == '[' && inner->direct && (in->depth == 1 || inner[-1].opener != '[');
    if (strchr("([{", sign)) {
        const bool called =
            sign != '{' && in->word && in->at - in->word < 20 && isalnum((unsigned char)in->at[-2]);
        in->foreign |= in->depth == DEEPEST;
        in->depth += in->depth < DEEPEST;
        in->open[in->depth] = (group){sign, called ? in->word : NULL, .first = in->items.count};
    } else if (strchr(")]}", sign) && in->depth) {
        in->broken = false;
        close_group(in);
    } else if (sign == '#' || sign == '%' || (sign == '/' && *in->at == '/')) {
        in->at += strcspn(in->at, "\n");
    } else if ((sign == '"' || sign == '\'') && in->depth && strchr(in->at, sign)) {
        in->at = strchr(in->at, sign) + 1;
    } else if (sign == ';' || sign == '\n') {
        in->broken |=
            in_matlab || (!in->depth && in->at[strspn(in->at, " \t")] == '\n' && sign == '\n');
        in->lines += sign == '\n' && in->groups_on_line;
        in->groups_on_line = sign == '\n' ? 0 : in->groups_on_line;
    }
}

static bool starts_number(const char *at)
{
    at += rgl_starts_with(at, "−") ? strlen("−") : *at == '-' || *at == '+';
    return isdigit((unsigned char)at[*at == '.']);
}

static void scan(scanner *in, rgl_builder *builder)
{
    while (*in->at && !in->foreign && rgl_builder_tick(builder)) {
        if (starts_number(in->at)) {
            take_number(in);
        } else if (isalpha((unsigned char)*in->at)) {
            take_word(in);
        } else {
            in->foreign |= in->open[in->depth].direct && strchr("-+*/^", *in->at) &&
                           in->at[1] != '/'; /* arithmetic */
            take_sign(in);
        }
    }
    in->lines += in->groups_on_line > 0;
}

/* Three kinds of gap make either cells of two numbers, or two matrices. */
static bool choose_pairs(const scanner *in, const rgl_source *source, const uint8_t rank[])
{
    bool in_twos = in->items.count % 2 == 0, apart = false;
    size_t blocks = 1;
    for (size_t i = 1; i < in->items.count; i++) {
        const uint8_t gap = in->items.items[i].gap;
        in_twos &= (rank[gap] == 0) == (i % 2 == 1);
        blocks += rank[gap] == 2;
        apart |= rank[gap] == 2 && gap != 4;
    }
    if (blocks != 2 && !in_twos)
        rgl_builder_fail(source->builder,
                         "the brackets make %zu matrices; give one, or one for each of two players",
                         blocks);
    if (blocks != 2 || !in_twos || source->reading.cells)
        return blocks != 2 || (in_twos && source->reading.cells == RGL_PAIRS && !apart);
    if (!apart && !in->in_tuples)
        rgl_buffer_add(&source->builder->game->remarks,
                       "The innermost lists were read as pairs of payoffs; cells=numbers reads a "
                       "matrix for each player.\n");
    return !apart;
}

static void write_rows(const scanner *in, const rgl_source *source, rgl_buffer *rows)
{
    static const char *const of_numbers[] = {"\t", "\n", "\nsecond\n"}, *const of_pairs[] = {
                                                                            ";", ")\t(", ")\n("};
    uint8_t rank[MOST_GAPS] = {0}, kinds = 1;
    for (size_t i = 1; i < in->items.count; i++)
        rank[in->items.items[i].gap] = in->items.items[i].gap > 0;
    for (size_t gap = 1; gap < MOST_GAPS; gap++)
        rank[gap] = rank[gap] ? kinds++ : 0;
    if (kinds > RGL_COUNT(of_numbers)) {
        rgl_builder_fail(source->builder, "the brackets are too deep or too uneven for a matrix");
        return;
    }
    const bool pairs = kinds == 3 && choose_pairs(in, source, rank);
    rgl_buffer_add(rows, pairs ? "(" : "");
    for (size_t i = 0; i < in->items.count; i++) {
        rgl_buffer_add(rows,
                       i ? (pairs ? of_pairs : of_numbers)[rank[in->items.items[i].gap]] : "");
        rgl_buffer_append(rows, in->items.items[i].text, in->items.items[i].length);
    }
    rgl_buffer_add(rows, pairs ? ")" : "");
}

bool rgl_unfold_code(const rgl_source *source, rgl_buffer *rows)
{
    if (!strpbrk(source->text, "([{") || strchr(source->text, '&'))
        return false;
    scanner in = {.at = source->text};
    scan(&in, source->builder);
    /* Brackets that each hold two numbers are the cells of a table, unless they stand as rows. */
    const bool is_code =
        !in.foreign && in.items.count > in.outside &&
        (in.beyond_pairs || in.depth || (!in.in_tuples && (!in.side_by_side || in.lines == 1)));
    if (is_code && (in.problem || in.depth))
        rgl_builder_fail(source->builder, "%s",
                         in.problem ? in.problem
                                    : "a bracket is never closed; is the matrix cut off?");
    else if (is_code)
        write_rows(&in, source, rows);
    free(in.items.items);
    return is_code && !source->builder->failed;
}
