// SPDX-License-Identifier: GPL-3.0-or-later
// What people type in place of a command: it works if it can mean one thing, or else gets a hint.
#ifndef REGRETLAB_COMMANDS_SLIPS_H
#define REGRETLAB_COMMANDS_SLIPS_H

#include "shell/shell.h"

bool mend_slip(shell *sh, size_t count, char *const *words);

#endif
