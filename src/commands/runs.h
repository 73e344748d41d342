// SPDX-License-Identifier: GPL-3.0-or-later
// runs, use, drop and plot.
#ifndef REGRETLAB_COMMANDS_RUNS_H
#define REGRETLAB_COMMANDS_RUNS_H

#include "shell/shell.h"

/* Brings the current run's trace in line with the charts. */
void follow_plotted_state(shell *sh);

#endif
