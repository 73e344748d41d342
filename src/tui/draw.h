// SPDX-License-Identifier: GPL-3.0-or-later
// Lays out the screen and paints it.
#ifndef REGRETLAB_TUI_DRAW_H
#define REGRETLAB_TUI_DRAW_H

#include "tui/view.h"

void draw_screen(screen *view);

#endif
