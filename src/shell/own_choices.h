// SPDX-License-Identifier: GPL-3.0-or-later
// A lesson or the demo only borrows the settings. The next game gets the user's own back.
#ifndef REGRETLAB_SHELL_OWN_CHOICES_H
#define REGRETLAB_SHELL_OWN_CHOICES_H

#include "lab/label.h"
#include "shell/shell.h"

/* Before each command. */
void keep_own_choices(shell *sh);
/* Those that a new game starts with. */
rgl_settings own_settings(const shell *sh);
/* After the user has set these on a borrowed run, they are their own too. */
void adopt_settings(shell *sh, setting_mask named, bool pace_too);
void adopt_plots(shell *sh);
/* After a new game was loaded with own_settings(). */
void end_borrowing(shell *sh);

#endif
