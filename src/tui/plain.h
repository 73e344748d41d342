// SPDX-License-Identifier: GPL-3.0-or-later
// A Readline prompt without a screen, for scrollback and for screen readers.
#ifndef REGRETLAB_TUI_PLAIN_H
#define REGRETLAB_TUI_PLAIN_H

#include "shell/printer.h"

void run_plain(shell *sh, printer *out, bool newcomer);

#endif
