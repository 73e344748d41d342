// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/view.h"

#include "chart/glyphs.h"
#include "tui/prompt.h"

void toggle_running(const screen *view)
{
    prompt_queue(view->sh->job.running || view->working ? "stop" : "run");
}

attr_t ink(const screen *view, int index)
{
    return index == DIMMED ? A_DIM : view->coloured ? COLOR_PAIR(index) : A_NORMAL;
}

int draw_text(const screen *view, int y, int x, attr_t attributes, const char *text)
{
    return draw_clipped(view, y, x, COLS, attributes, text);
}

int draw_clipped(const screen *view, int y, int x, int end, attr_t attributes, const char *text)
{
    if (x >= end)
        return x;
    rgl_buffer shown = {0};
    add_displayable(&shown, text, view->sh->host.ascii);
    clip_text(&shown, (size_t)(end - x), view->sh->host.ascii);
    attr_set(attributes & ~A_COLOR, (short)PAIR_NUMBER((int)attributes), NULL);
    mvaddstr(y, x, rgl_buffer_text(&shown));
    attr_set(A_NORMAL, 0, NULL);
    x += (int)text_columns(rgl_buffer_text(&shown));
    rgl_buffer_free(&shown);
    return x;
}

void draw_canvas(const screen *view, int top, const canvas *sheet)
{
    for (int y = 0; y < sheet->height; y++) {
        for (int x = 0; x < sheet->width; x++) {
            const cell *at = canvas_cell(sheet, x, y);
            const wchar_t text[] = {(wchar_t)at->character, L'\0'};
            cchar_t character;
            const attr_t attributes = at->colour == DIMMED ? A_DIM : A_NORMAL;
            if (at->character > ' ' &&
                setcchar(&character, text, attributes,
                         (short)(view->coloured && at->colour != DIMMED ? at->colour : 0),
                         NULL) == OK)
                mvadd_wch(top + y, x, &character);
        }
    }
}

int state_pane_rows(const screen *view, size_t state)
{
    return PANE_FRAME_ROWS + (int)rgl_game_actions(view->sh->lab.current->loaded->game, state);
}

enum { QUICKLY_VALUED = 700000 };

int draw_state_pane(const screen *view, int top, int most_rows, const char *kind, size_t state)
{
    const int wanted = state_pane_rows(view, state),
              height = wanted < most_rows ? wanted : most_rows;
    if (height <= PANE_FRAME_ROWS)
        return 0;
    run *current = view->sh->lab.current;
    canvas sheet = canvas_new(COLS, height, view->sh->host.ascii);
    const rgl_phrase title = rgl_phrase_of("%s%s%s", kind, state_title(current, state).text,
                                           height < wanted ? " …" : "");
    canvas_frame(&sheet, (area){0, 0, COLS, height}, title.text);
    table rows = {.ascii = sheet.ascii};
    string_list lines = {0};
    add_action_rows(&rows, current, state, NULL, (size_t)COLS - 4, QUICKLY_VALUED);
    table_lines(&rows, SIZE_MAX, &lines);
    for (int i = 0; i < height - 2 && (size_t)i < lines.count; i++)
        canvas_text(&sheet, 2, 1 + i, COLS - 4, lines.items[i], 0);
    draw_canvas(view, top, &sheet);
    string_list_free(&lines);
    table_free(&rows);
    canvas_free(&sheet);
    return height;
}
