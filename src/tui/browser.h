// SPDX-License-Identifier: GPL-3.0-or-later
// The state browser. Its keys queue ordinary commands, so it can do nothing that a script cannot.
#ifndef REGRETLAB_TUI_BROWSER_H
#define REGRETLAB_TUI_BROWSER_H

#include "tui/view.h"

void browser_open(screen *view, const char *pattern);
void browser_close(screen *view);
/* `key` is a byte or a curses key code. */
void browser_key(screen *view, int key);
/* Fills the screen below the header. */
void browser_draw(screen *view);

#endif
