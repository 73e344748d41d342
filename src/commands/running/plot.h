// SPDX-License-Identifier: GPL-3.0-or-later
// plot and strategy.
#ifndef REGRETLAB_COMMANDS_RUNNING_PLOT_H
#define REGRETLAB_COMMANDS_RUNNING_PLOT_H

#include "shell/shell.h"

/* Brings what the runs record in line with the charts. */
void follow_plotted_state(shell *sh);

#endif
