// SPDX-License-Identifier: GPL-3.0-or-later
// Signals only set these flags. The loops that do the work look at them and wind down in order.
#ifndef REGRETLAB_SHELL_SIGNALS_H
#define REGRETLAB_SHELL_SIGNALS_H

#include <signal.h>

extern volatile sig_atomic_t interrupt_requested; /* Ctrl-C */
extern volatile sig_atomic_t exit_signal;         /* SIGTERM, SIGHUP or SIGQUIT; otherwise 0 */

void catch_signals(void);
/* Dies of the signal that asked for the exit, if one did, so that the parent can tell. */
void pass_on_exit_signal(void);

#endif
