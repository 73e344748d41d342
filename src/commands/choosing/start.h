// SPDX-License-Identifier: GPL-3.0-or-later
// The policy that 'set start' names.
#ifndef REGRETLAB_COMMANDS_CHOOSING_START_H
#define REGRETLAB_COMMANDS_CHOOSING_START_H

#include "shell/shell.h"

/* Reads it afresh and gives it to the current game. If an earlier run has another policy of that
 * name, the setting gets a name of its own. */
bool take_start(shell *sh, rgl_settings *settings);

#endif
