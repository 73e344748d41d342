// SPDX-License-Identifier: GPL-3.0-or-later
// A live run, which advances a slice at a time.
#ifndef REGRETLAB_SHELL_JOB_H
#define REGRETLAB_SHELL_JOB_H

#include "shell/shell.h"

enum { SCRIPT_CAP = 1000000 };

bool meets_target(const job *live);
bool job_advance(shell *sh);
/* Ends the job early, and says where. */
void job_stop(shell *sh);
/* Seconds until the job wants to go on, which is 0 unless it is paced. */
double job_delay(const shell *sh);

#endif
