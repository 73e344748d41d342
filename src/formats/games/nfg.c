// SPDX-License-Identifier: GPL-3.0-or-later
// Gambit's strategic-form files, with payoffs or with outcomes.
#include "config.h"

#include "formats/games/gambit_tokens.h"
#include "game/builder_tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct nfg {
    rgl_tokens in;
    rgl_builder *builder;
    rgl_matrix_game matrix;
    size_t profiles;
    char (*numerals)[8];
    RGL_ARRAY(double) outcomes;
    RGL_ARRAY(double) cells; /* as in the file, where the first player's action changes fastest */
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
    file->matrix.count[player] = (size_t)count;
}

static bool read_strategies(nfg *file)
{
    rgl_expect(&file->in, '{', "'{' and the strategies");
    for (size_t player = 0; player < file->matrix.players; player++) {
        if (rgl_accept(&file->in, '{'))
            file->matrix.count[player] = rgl_take_labels(&file->in, "a strategy's label in quotes");
        else
            read_counted_strategies(file, player);
    }
    if (!rgl_expect(&file->in, '}', "'}' after the players' strategies"))
        return false;
    file->profiles = 1;
    for (size_t player = 0, nodes = 1; player < file->matrix.players; player++) {
        if (!file->matrix.count[player])
            return rgl_builder_fail(file->builder, "a player has no strategies");
        file->profiles *= file->matrix.count[player];
        if (!rgl_builder_check_nodes(file->builder, nodes += file->profiles))
            return false;
    }
    return true;
}

static void read_outcomes(nfg *file)
{
    while (rgl_tokens_ok(&file->in) && !rgl_accept(&file->in, '}')) {
        rgl_expect(&file->in, '{', "'{' and an outcome");
        rgl_optional_string(&file->in);
        if (!RGL_RESERVE(file->outcomes, file->outcomes.count + file->matrix.players)) {
            rgl_builder_fail(file->builder, "out of memory");
            return;
        }
        rgl_take_outcome(&file->in, &file->outcomes.items[file->outcomes.count]);
        file->outcomes.count += file->matrix.players;
    }
}

static bool read_cells(nfg *file)
{
    const size_t players = file->matrix.players;
    const bool by_outcome = rgl_accept(&file->in, '{');
    if (by_outcome)
        read_outcomes(file);
    for (; rgl_builder_tick(file->builder) && file->cells.count < file->profiles * players;
         file->cells.count += players) {
        if (!RGL_RESERVE(file->cells, file->cells.count + players))
            return rgl_builder_fail(file->builder, "out of memory");
        double *cell = &file->cells.items[file->cells.count];
        const uint64_t outcome = by_outcome ? rgl_take_whole(&file->in, "an outcome number") : 0;
        if (outcome * players > file->outcomes.count)
            return rgl_builder_fail(file->builder, "outcome %.0f is not among the %zu listed",
                                    (double)outcome, file->outcomes.count / players);
        for (size_t player = 0; player < players; player++)
            cell[player] = outcome ? file->outcomes.items[(outcome - 1) * players + player] : 0;
        if (!by_outcome)
            rgl_take_payoffs(&file->in, cell);
    }
    return rgl_expect_end(&file->in);
}

static bool build(const nfg *file)
{
    rgl_matrix_game matrix = file->matrix;
    double *cells = rgl_allocate(file->cells.count, sizeof *cells);
    if (!cells)
        return rgl_builder_fail(file->builder, "out of memory");
    for (size_t i = 0; i < file->profiles; i++) {
        size_t place = 0;
        for (size_t player = 0, rest = i; player < matrix.players; rest /= matrix.count[player++])
            place = place * matrix.count[player] + rest % matrix.count[player];
        memcpy(&cells[place * matrix.players], &file->cells.items[i * matrix.players],
               matrix.players * sizeof *cells);
    }
    for (size_t player = 0, first = 0; player < matrix.players; first += matrix.count[player++])
        matrix.labels[player] = &file->in.labels.items[first];
    matrix.cells = cells;
    const bool ok = rgl_builder_matrix(file->builder, &matrix);
    free(cells);
    return ok;
}

static bool read_game(rgl_source *source)
{
    nfg file = {.in = {.source = source, .at = source->text}, .builder = source->builder};
    bool ok = rgl_take_prologue(&file.in, 1);
    file.matrix.players = file.builder->game->players;
    ok = ok && read_strategies(&file);
    rgl_optional_string(&file.in);
    ok = ok && read_cells(&file) && build(&file);
    free(file.in.labels.items);
    free(file.numerals);
    free(file.outcomes.items);
    free(file.cells.items);
    return ok;
}

static bool recognizes(const char *line)
{
    return rgl_starts_prologue(line, "NFG");
}

const rgl_format rgl_nfg = {recognizes, read_game};
