// SPDX-License-Identifier: GPL-3.0-or-later
// A payoff matrix, however it was typed. The text is cut into cells in several ways, from the most
// literal on, until one of them gives a grid.
#include "config.h"

#include "base/number.h"
#include "formats/games/matrix_code.h"
#include "formats/games/matrix_grid.h"
#include "formats/games/matrix_text.h"
#include "game/builder_tree.h"

#include <stdlib.h>

enum { CODE, AS_SAVED, WITHOUT_MARKUP, AT_SPACES, AT_WIDE_SPACES, AT_SPACES_AND_COMMAS, WAYS };

static bool try_way(rgl_source *source, int way, rgl_grid *grid)
{
    rgl_buffer plain = {0};
    *grid = (rgl_grid){.source = source};
    if (way == CODE && !rgl_unfold_code(source, &grid->text))
        return false;
    if (way == AS_SAVED)
        rgl_buffer_add(&grid->text, source->text);
    if (way >= WITHOUT_MARKUP)
        rgl_strip_markup(source->text, way == WITHOUT_MARKUP ? &grid->text : &plain);
    if (way >= AT_SPACES)
        rgl_split_at_spaces(rgl_buffer_text(&plain), way == AT_WIDE_SPACES ? 2 : 1,
                            way == AT_SPACES_AND_COMMAS, &grid->text);
    grid->text.failed |= plain.failed;
    rgl_buffer_free(&plain);
    return rgl_find_grid(grid, way == CODE || way >= AT_SPACES);
}

static bool build(const rgl_grid *grid)
{
    const size_t rows = grid->height, columns = rgl_grid_columns(grid);
    rgl_builder *builder = grid->source->builder;
    const char **labels = rgl_allocate(rows + columns, sizeof *labels);
    rgl_numeral *numerals = rgl_allocate(rows + columns, sizeof *numerals);
    bool ok = labels && numerals;
    if (!ok)
        rgl_builder_fail(builder, "out of memory");
    for (size_t i = 0; ok && i < rows + columns; i++) {
        numerals[i] = rgl_exact((double)(i < rows ? i : i - rows) + 1);
        labels[i] = numerals[i].text;
        if (i < rows && grid->row_labels)
            labels[i] = rgl_csv_unprotect(
                rgl_grid_cell(grid, &grid->rows.items[grid->first_row + i], grid->margin));
        else if (i >= rows && grid->header && grid->header->count >= columns)
            labels[i] = rgl_csv_unprotect(
                rgl_grid_cell(grid, grid->header, grid->header->count - columns + i - rows));
    }
    rgl_buffer_add(&builder->game->remarks, rgl_buffer_text(&grid->remarks));
    ok = ok && rgl_builder_check_nodes(builder, 1 + rows + rows * columns) &&
         rgl_builder_matrix(
             builder,
             &(rgl_matrix_game){2, {rows, columns}, {labels, labels + rows}, grid->payoffs});
    free(labels);
    free(numerals);
    return ok;
}

/* Any text cuts into one row or one column somehow, so that is the last resort. */
static bool is_ample(const rgl_grid *grid)
{
    return rgl_grid_columns(grid) > 1 && grid->height > 1;
}

static bool read_game(rgl_source *source)
{
    rgl_grid best = {0}, tried;
    bool found = false;
    for (int way = CODE; way < WAYS && !(found && is_ample(&best)) && !source->builder->failed;
         way++) {
        const bool works = try_way(source, way, &tried), is_code = way == CODE && tried.text.length;
        const bool better =
            works ? (is_ample(&tried) &&
                     (way < AT_SPACES_AND_COMMAS || tried.numbers > best.numbers)) ||
                        tried.numbers > best.numbers || (!found && tried.numbers == best.numbers)
                  : !best.source || (tried.numbers > best.numbers && tried.numbers < SIZE_MAX / 2 &&
                                     way < AT_SPACES_AND_COMMAS);
        if (better && (way != CODE || is_code)) {
            rgl_free_grid(&best);
            best = tried;
            found = works;
        } else {
            rgl_free_grid(&tried);
        }
        if (is_code)
            break;
    }
    source->line = found || source->builder->failed ? 0 : best.line;
    const bool ok =
        found ? build(&best) : rgl_builder_fail(source->builder, "%s", best.error.message);
    rgl_free_grid(&best);
    return ok;
}

const rgl_format rgl_matrix = {NULL, read_game};
