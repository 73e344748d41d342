// SPDX-License-Identifier: GPL-3.0-or-later
// Scripts and their narration: say, pause and source.
#ifndef REGRETLAB_COMMANDS_RUNNING_NARRATION_H
#define REGRETLAB_COMMANDS_RUNNING_NARRATION_H

#include "shell/shell.h"

/* With its live numbers filled in, for the caller to free. NULL if one cannot be had. */
char *fill_in(shell *sh, const char *words);

#endif
