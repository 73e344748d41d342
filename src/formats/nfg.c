// SPDX-License-Identifier: GPL-3.0-or-later
// Gambit's strategic-form files, with payoffs or with outcomes.
#include "config.h"

#include "formats/gambit_tokens.h"
#include "game/builder_tree.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct nfg {
    rgl_tokens in;
    rgl_builder *builder;
    size_t count[RGL_PLAYERS];
    char (*numerals)[8];
    RGL_ARRAY(rgl_leaf) outcomes;
    RGL_ARRAY(rgl_leaf) cells; /* column by column, as in the file */
} nfg;

/* Strategies that are only counted are labelled 1, 2, 3. */
static void read_counted_strategies(nfg *file, size_t player)
{
    const uint64_t count = rgl_take_whole(&file->in, "a number of strategies");
    if (count > RGL_MAX_ACTIONS)
        rgl_builder_fail(file->builder, "a player has more than the limit of %d strategies",
                         RGL_MAX_ACTIONS);
    if (!file->numerals)
        file->numerals = rgl_allocate(RGL_MAX_ACTIONS, sizeof *file->numerals);
    for (unsigned i = 0; i < count && i < RGL_MAX_ACTIONS && rgl_tokens_ok(&file->in); i++) {
        if (!file->numerals || !RGL_PUSH(file->in.labels, file->numerals[i])) {
            rgl_builder_fail(file->builder, "out of memory");
            return;
        }
        snprintf(file->numerals[i], sizeof file->numerals[i], "%u", i + 1);
    }
    file->count[player] = (size_t)count;
}

static bool read_strategies(nfg *file)
{
    rgl_expect(&file->in, '{', "'{' and the strategies");
    for (size_t player = 0; player < RGL_PLAYERS; player++) {
        if (rgl_accept(&file->in, '{'))
            file->count[player] = rgl_take_labels(&file->in, "a strategy's label in quotes");
        else
            read_counted_strategies(file, player);
    }
    if (!rgl_expect(&file->in, '}', "'}' after both players' strategies"))
        return false;
    if (!file->count[0] || !file->count[1])
        return rgl_builder_fail(file->builder, "a player has no strategies");
    return file->count[0] <= RGL_MAX_HISTORIES / file->count[1] ||
           rgl_builder_fail(file->builder, "the game has more than the limit of %d nodes",
                            RGL_MAX_HISTORIES);
}

static void read_outcomes(nfg *file)
{
    while (rgl_tokens_ok(&file->in) && !rgl_accept(&file->in, '}')) {
        rgl_expect(&file->in, '{', "'{' and an outcome");
        rgl_optional_string(&file->in);
        const rgl_leaf outcome = rgl_take_payoffs(&file->in);
        if (!RGL_PUSH(file->outcomes, outcome))
            rgl_builder_fail(file->builder, "out of memory");
    }
}

static bool read_cells(nfg *file)
{
    const bool by_outcome = rgl_accept(&file->in, '{');
    if (by_outcome)
        read_outcomes(file);
    while (rgl_builder_tick(file->builder) && file->cells.count < file->count[0] * file->count[1]) {
        rgl_leaf cell = {{0}};
        const uint64_t outcome = by_outcome ? rgl_take_whole(&file->in, "an outcome number") : 0;
        if (outcome > file->outcomes.count)
            return rgl_builder_fail(file->builder, "outcome %.0f is not among the %zu listed",
                                    (double)outcome, file->outcomes.count);
        if (outcome)
            cell = file->outcomes.items[outcome - 1];
        for (size_t player = 0; !by_outcome && player < RGL_PLAYERS; player++)
            cell.payoff[player] = rgl_take_number(&file->in, "a payoff");
        if (!RGL_PUSH(file->cells, cell))
            return rgl_builder_fail(file->builder, "out of memory");
    }
    return rgl_expect_end(&file->in);
}

static bool build(const nfg *file)
{
    const size_t rows = file->count[0], columns = file->count[1];
    rgl_leaf *by_row = rgl_allocate(file->cells.count, sizeof *by_row);
    if (!by_row)
        return rgl_builder_fail(file->builder, "out of memory");
    for (size_t i = 0; i < file->cells.count; i++)
        by_row[i % rows * columns + i / rows] = file->cells.items[i];
    const char *const *labels = file->in.labels.items;
    const bool ok = rgl_builder_matrix(
        file->builder, &(rgl_matrix_game){{rows, columns}, {labels, labels + rows}, by_row});
    free(by_row);
    return ok;
}

static bool read_game(rgl_source *source)
{
    nfg file = {.in = {.source = source, .at = source->text}, .builder = source->builder};
    bool ok = rgl_take_prologue(&file.in, 1) && read_strategies(&file);
    rgl_optional_string(&file.in);
    ok = ok && read_cells(&file) && build(&file);
    free(file.in.labels.items);
    free(file.numerals);
    free(file.outcomes.items);
    free(file.cells.items);
    return ok;
}

static bool recognizes(const char *start)
{
    return rgl_starts_with_word(start, "NFG");
}

const rgl_format rgl_nfg = {recognizes, read_game};
