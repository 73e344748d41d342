// SPDX-License-Identifier: GPL-3.0-or-later
// The full screen, which runs until the user leaves.
#ifndef REGRETLAB_TUI_SCREEN_H
#define REGRETLAB_TUI_SCREEN_H

#include "shell/shell.h"

/* False, having done nothing, if the terminal cannot show a full screen. */
bool run_screen(shell *sh, bool newcomer);

#endif
