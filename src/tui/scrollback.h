// SPDX-License-Identifier: GPL-3.0-or-later
// The output pane's lines.
#ifndef REGRETLAB_TUI_SCROLLBACK_H
#define REGRETLAB_TUI_SCROLLBACK_H

#include "shell/shell.h"

typedef struct log_line {
    line_style style;
    char *text;
} log_line;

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
void scrollback_move(scrollback *log, size_t lines, bool down);
void scrollback_page(scrollback *log, bool down);
size_t scrollback_below(const scrollback *log);
void scrollback_clear(scrollback *log);

#endif
