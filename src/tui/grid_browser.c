// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/grid_browser.h"

#include <limits.h>

#include "chart/mosaic.h"
#include "lab/strategy.h"

#include <stdlib.h>

typedef struct laid_out {
    chart_list charts;
    size_t count;
    area *places;
    int height;
} laid_out;

static laid_out lay_out(screen *view)
{
    const workspace *lab = &view->sh->lab;
    browser *states = &view->states;
    laid_out grid = {.count = 0};
    const rgl_phrase words =
        rgl_phrase_of("%s %s", is_plotted(lab, PLOT_STRATEGY) ? lab->strategy.text : "",
                      rgl_buffer_text(&states->filter));
    states->tile_state = SIZE_MAX;
    if (!add_strategy_chart(lab->current, words.text, &grid.charts, NULL, NULL) ||
        !grid.charts.count)
        return grid;
    grid.count = grid.charts.items->tiles.tiles.count;
    grid.places = must_allocate(grid.count, sizeof *grid.places);
    grid.height = draw_mosaic(NULL, (area){0, 0, COLS, 0}, grid.charts.items, grid.places);
    states->tile = rgl_min_size(states->tile, grid.count - 1);
    states->tile_state = grid.charts.items->tiles.tiles.items[states->tile].source;
    return grid;
}

static void release(laid_out *grid)
{
    free(grid->places);
    free_charts(&grid->charts);
}

bool grid_move(screen *view, int key)
{
    const int right = (key == KEY_RIGHT) - (key == KEY_LEFT),
              down = (key == KEY_DOWN) - (key == KEY_UP);
    if (!right && !down)
        return false;
    laid_out grid = lay_out(view);
    const size_t from = view->states.tile;
    int nearest = INT_MAX;
    for (size_t i = 0; i < grid.count; i++) {
        const int x = grid.places[i].left - grid.places[from].left,
                  y = grid.places[i].top - grid.places[from].top;
        const int distance = 1000 * abs(y) + abs(x);
        if ((down ? y * down > 0 : y == 0 && x * right > 0) && distance < nearest) {
            nearest = distance;
            view->states.tile = i;
        }
    }
    view->states.tile_state =
        grid.count ? grid.charts.items->tiles.tiles.items[view->states.tile].source : SIZE_MAX;
    release(&grid);
    return true;
}

void grid_draw(screen *view, int top, int rows)
{
    laid_out grid = lay_out(view);
    if (grid.count && rows > 0) {
        const area chosen = grid.places[view->states.tile];
        const int scrolled = chosen.top < rows ? 0 : chosen.top + 1 - rows;
        canvas sheet = canvas_new(COLS, rows, view->sh->host.ascii);
        draw_mosaic(&sheet, (area){0, -scrolled, COLS, grid.height}, grid.charts.items, NULL);
        canvas_text(&sheet, chosen.left - 1, chosen.top - scrolled, 1, "[", 0);
        canvas_text(&sheet, chosen.left + chosen.width, chosen.top - scrolled, 1, "]", 0);
        draw_canvas(view, top, &sheet);
        canvas_free(&sheet);
    } else if (rows > 0) {
        draw_text(view, top + 1, 2, A_NORMAL, "No state matches.");
    }
    release(&grid);
}
