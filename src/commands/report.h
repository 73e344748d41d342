// SPDX-License-Identifier: GPL-3.0-or-later
// report.
#ifndef REGRETLAB_COMMANDS_REPORT_H
#define REGRETLAB_COMMANDS_REPORT_H

#include "shell/arguments.h"

bool cmd_report(shell *sh, arguments args);

#endif
