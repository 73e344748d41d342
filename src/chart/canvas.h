// SPDX-License-Identifier: GPL-3.0-or-later
// A grid of character cells, which the screen or a line printer can show.
#ifndef REGRETLAB_CHART_CANVAS_H
#define REGRETLAB_CHART_CANVAS_H

#include "base/buffer.h"

#include <stdint.h>

/* Colour 0 is the terminal's own. The others suit light and dark backgrounds, and the first six
 * stay apart for colour-blind viewers. */
enum { COLOURS = 20, DIMMED };

typedef struct colour {
    short of_256, of_8;
    const char *rgb;
} colour;

extern const colour palette[DIMMED + 1];

typedef struct cell {
    uint32_t character; /* 0 in the second column of a wide one */
    uint8_t colour;

} cell;

typedef struct canvas {
    int width, height;
    bool ascii;
    cell *cells;
} canvas;

typedef struct area {
    int left, top, width, height;
} area;

canvas canvas_new(int width, int height, bool ascii);
void canvas_free(canvas *sheet);
/* NULL outside the canvas. */
cell *canvas_cell(const canvas *sheet, int x, int y);
/* Draws any text, clipped to `limit` columns, and gives the columns that it took. */
int canvas_text(canvas *sheet, int x, int y, int limit, const char *text, uint8_t ink);
void canvas_frame(canvas *sheet, area box, const char *title);
/* One row without its trailing spaces, with ANSI colours if `coloured`. */
void canvas_row(const canvas *sheet, int y, bool coloured, rgl_buffer *line);

#endif
