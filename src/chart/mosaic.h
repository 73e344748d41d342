// SPDX-License-Identifier: GPL-3.0-or-later
// Grids of stacked bars and heat maps, in character cells.
#ifndef REGRETLAB_CHART_MOSAIC_H
#define REGRETLAB_CHART_MOSAIC_H

#include "chart/canvas.h"
#include "chart/chart.h"

/* Gives the rows that it needs, of which it draws those that fit in the box. `sheet` may be NULL.
 * `places` is NULL, or receives where each tile is. */
int draw_mosaic(canvas *sheet, area box, const chart *plot, area places[]);
/* From 0 for the least to 1 for the most, on a log scale if the chart has one. */
double tile_heat(const chart *plot, const tile *one);

#endif
