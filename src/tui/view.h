// SPDX-License-Identifier: GPL-3.0-or-later
// What the full screen holds, and the strokes that its panes share.
#ifndef REGRETLAB_TUI_VIEW_H
#define REGRETLAB_TUI_VIEW_H

#include "chart/canvas.h"
#include "shell/state_view.h"
#include "tui/scrollback.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>

enum { PANE_FRAME_ROWS = 3 };

typedef struct browser {
    bool open, filtering, inspecting;
    bool stale; /* the list no longer matches the filter or the order */
    rgl_buffer filter;
    state_order order;
    state_list list;
    const run *listed_run;
    uint64_t listed_iteration;
    size_t selected, top, rows;
    bool awaited; /* its command's output is open in its place */
    bool leaving; /* that command has yet to be entered */
    bool grid;    /* it shows the strategy, and not the list */
    size_t tile, tile_state;
    bool has_more;     /* than the list holds */
    size_t lines_seen; /* of the log, at the last key */
} browser;

typedef struct screen {
    shell *sh;
    WINDOW *input; /* a pad, because reading from a window would also redraw it */
    scrollback log;
    browser states;
    bool coloured;
    bool working;     /* inside a command, which is calling back */
    bool leaving;     /* the user typed quit meanwhile */
    bool paging;      /* output covers the charts, or does not fit */
    bool closed_by_q; /* and no line has been entered since */
    bool dirty;
    double next_frame;
} screen;

void toggle_running(const screen *view);

attr_t ink(const screen *view, int index);
void draw_canvas(const screen *view, int top, const canvas *sheet);
/* Any text, cut to the screen's width. Gives the column after it. */
int draw_text(const screen *view, int y, int x, attr_t attributes, const char *text);
/* The same, up to a column. */
int draw_clipped(const screen *view, int y, int x, int end, attr_t attributes, const char *text);
/* Gives the rows that it took, which is 0 if `most_rows` is too few. */
int draw_state_pane(const screen *view, int top, int most_rows, const char *kind, size_t state);
int state_pane_rows(const screen *view, size_t state);

#endif
