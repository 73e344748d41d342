// SPDX-License-Identifier: GPL-3.0-or-later
// Keys come from curses, and most go on to Readline as the bytes that it expects.
#ifndef REGRETLAB_TUI_KEYS_H
#define REGRETLAB_TUI_KEYS_H

#include "tui/view.h"

void keys_open(screen *view);
void keys_close(void);
/* Handles the keys that are there, waiting at most so long for the first. */
void keys_read(screen *view, double seconds);

#endif
