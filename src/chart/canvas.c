// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "chart/canvas.h"

#include "base/memory.h"
#include "base/text.h"
#include "chart/glyphs.h"

#include <stdlib.h>

/* The first six are the hues of Okabe and Ito's palette. */
const colour palette[DIMMED + 1] = {
    {-1, -1, "#000000"}, {32, 6, "#0072b2"},   {166, 1, "#d55e00"}, {36, 2, "#009e73"},
    {169, 5, "#cc79a7"}, {136, 3, "#e69f00"},  {98, 4, "#56b4e9"},  {88, 1, "#8c1d18"},
    {64, 2, "#6b8e23"},  {91, 5, "#7b2fbe"},   {94, 3, "#8b5a2b"},  {30, 6, "#0f6b6b"},
    {198, 5, "#e6197f"}, {27, 4, "#2a3fd9"},   {70, 2, "#3fbf2f"},  {203, 1, "#f26b5b"},
    {60, 4, "#4d5580"},  {142, 3, "#b3ab2e"},  {44, 6, "#17c4c4"},  {133, 5, "#b06be0"},
    {22, 2, "#1d5c1d"},  {244, 60, "#999999"}, /* 60 is the bright black of terminals */
};

canvas canvas_new(int width, int height, bool ascii)
{
    const size_t count = width > 0 && height > 0 ? (size_t)width * (size_t)height : 0;
    cell *cells = rgl_allocate(count, sizeof *cells);
    if (!cells || !count)
        return (canvas){.ascii = ascii, .cells = cells};
    for (size_t i = 0; i < count; i++)
        cells[i].character = ' ';
    return (canvas){width, height, ascii, cells};
}

void canvas_free(canvas *sheet)
{
    free(sheet->cells);
}

cell *canvas_cell(const canvas *sheet, int x, int y)
{
    const bool inside = x >= 0 && x < sheet->width && y >= 0 && y < sheet->height;
    return inside ? &sheet->cells[(size_t)y * (size_t)sheet->width + (size_t)x] : NULL;
}

int canvas_text(canvas *sheet, int x, int y, int limit, const char *text, uint8_t ink)
{
    rgl_buffer shown = {0};
    add_displayable(&shown, text, sheet->ascii);
    clip_text(&shown, limit > 0 ? (size_t)limit : 0, sheet->ascii);
    int used = 0;
    for (const char *at = rgl_buffer_text(&shown); *at;) {
        const uint32_t character = rgl_utf8_next(&at);
        const int columns = (int)character_columns(character);
        if (used + columns > limit)
            break;
        for (int i = 0; i < columns; i++, used++) {
            cell *target = canvas_cell(sheet, x + used, y);
            if (target)
                *target = (cell){i ? 0 : character, ink};
        }
    }
    rgl_buffer_free(&shown);
    return used;
}

void canvas_frame(canvas *sheet, area box, const char *title)
{
    const int right = box.left + box.width - 1, bottom = box.top + box.height - 1;
    for (int x = box.left; x <= right; x++) {
        canvas_text(sheet, x, box.top, 1, x == box.left ? "┌" : x == right ? "┐" : "─", 0);
        canvas_text(sheet, x, bottom, 1, x == box.left ? "└" : x == right ? "┘" : "─", 0);
    }
    for (int y = box.top + 1; y < bottom; y++) {
        canvas_text(sheet, box.left, y, 1, "│", 0);
        canvas_text(sheet, right, y, 1, "│", 0);
    }
    canvas_text(sheet, box.left + 1, box.top, 1, " ", 0);
    const int used = canvas_text(sheet, box.left + 2, box.top, box.width - 4, title, 0);
    canvas_text(sheet, box.left + 2 + used, box.top, 1, " ", 0);
}

void canvas_row(const canvas *sheet, int y, bool coloured, rgl_buffer *line)
{
    int end = sheet->width;
    while (end > 0 && canvas_cell(sheet, end - 1, y)->character == ' ')
        end--;
    uint8_t ink = 0;
    for (int x = 0; x < end; x++) {
        const cell *at = canvas_cell(sheet, x, y);
        if (coloured && at->colour != ink && at->character != ' ') {
            ink = at->colour;
            rgl_buffer_printf(line, "\033[%dm", ink ? 30 + palette[ink].of_8 : 39);
        }
        if (at->character)
            rgl_utf8_append(line, at->character);
    }
    rgl_buffer_add(line, ink ? "\033[39m" : "");
}
