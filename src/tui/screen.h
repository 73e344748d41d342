// SPDX-License-Identifier: GPL-3.0-or-later
// The full screen. screen.c runs it, keys.c takes its input and draw.c paints it.
#ifndef REGRETLAB_TUI_SCREEN_H
#define REGRETLAB_TUI_SCREEN_H

#include "shell/state_view.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>

typedef struct log_line {
    line_style style;
    char *text;
} log_line;

/* The output pane's lines. */
typedef struct scrollback {
    RGL_ARRAY(log_line) lines;
    size_t mark;      /* where the latest command's output starts */
    size_t top, rows; /* what the last drawing showed */
    bool scrolled;    /* the user chose `top` */
} scrollback;

void scrollback_add(scrollback *log, line_style style, const char *text, size_t width);
/* What follows is new output, to be shown from its start. */
void scrollback_mark(scrollback *log);
/* Settles `top` for a pane of so many rows. */
void scrollback_fit(scrollback *log, size_t rows);
void scrollback_page(scrollback *log, bool down);
size_t scrollback_below(const scrollback *log);
void scrollback_clear(scrollback *log);

typedef struct browser {
    bool open, filtering, inspecting;
    bool stale; /* the list no longer matches the filter or the order */
    rgl_buffer filter;
    state_order order;
    state_list list;
    const run *listed_run;
    uint64_t listed_iteration;
    size_t selected, top, rows;
} browser;

typedef struct screen {
    shell *sh;
    WINDOW *input; /* a pad, because reading from a window would also redraw it */
    scrollback log;
    browser states;
    bool coloured;
    bool working; /* inside a command, which is calling back */
    bool leaving; /* the user typed quit meanwhile */
    bool dirty;
    double next_frame;
} screen;

/* keys.c */
void keys_open(screen *view);
void keys_close(void);
/* Handles the keys that are there, waiting at most so long for the first. */
void keys_read(screen *view, double seconds);
void toggle_running(const screen *view);

/* draw.c */
void draw_screen(screen *view);
/* Any text, cut to the screen's width. Gives the column after it. */
int draw_text(const screen *view, int y, int x, attr_t attributes, const char *text);
/* Gives the rows that it took, which is 0 if `most_rows` is too few. */
int draw_state_pane(const screen *view, int top, int most_rows, const char *kind, size_t state);
int state_pane_rows(const screen *view, size_t state);

/* browser.c */
void browser_open(screen *view, const char *pattern);
void browser_close(screen *view);
/* `key` is a byte or a curses key code. */
void browser_key(screen *view, int key);
/* Fills the screen below the header. */
void browser_draw(screen *view);

#endif
