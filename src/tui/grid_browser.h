// SPDX-License-Identifier: GPL-3.0-or-later
// The browser's other face: the strategy's grid, with a selected cell.
#ifndef REGRETLAB_TUI_GRID_BROWSER_H
#define REGRETLAB_TUI_GRID_BROWSER_H

#include "tui/view.h"

/* False if the key is not an arrow. */
bool grid_move(screen *view, int key);
/* Settles `tile_state`, which is SIZE_MAX if there is no grid. */
void grid_draw(screen *view, int top, int rows);

#endif
