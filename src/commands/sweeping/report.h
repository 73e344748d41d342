// SPDX-License-Identifier: GPL-3.0-or-later
// report.
#ifndef REGRETLAB_COMMANDS_SWEEPING_REPORT_H
#define REGRETLAB_COMMANDS_SWEEPING_REPORT_H

#include "shell/arguments.h"

/* As `report`, for a sweep that has just named the runs that it left out. */
bool report_new_sweep(shell *sh);
/* Makes the ranking and the charts those of the workspace's last sweep, and prints nothing. So
 * `use best` and `export chart` never fall back on an earlier experiment. */
void take_up_last_sweep(shell *sh);
/* Charts a sweep's results so far, and frees them. The context is the shell. */
void preview_results(void *context, char *text);

#endif
