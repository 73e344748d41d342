// SPDX-License-Identifier: GPL-3.0-or-later
// report.
#ifndef REGRETLAB_COMMANDS_REPORT_H
#define REGRETLAB_COMMANDS_REPORT_H

#include "shell/arguments.h"

/* As `report`, for a sweep that has just named the runs that it left out. */
bool report_new_sweep(shell *sh);
/* So that `use best` works after a sweep that printed no ranking. */
void rank_last_sweep(shell *sh);
/* Charts a sweep's results so far, and frees them. The context is the shell. */
void preview_results(void *context, char *text);

#endif
