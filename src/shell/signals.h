// SPDX-License-Identifier: GPL-3.0-or-later
// Signals only set these flags. The loops that do the work look at them and wind down in order.
#ifndef REGRETLAB_SHELL_SIGNALS_H
#define REGRETLAB_SHELL_SIGNALS_H

#include <signal.h>
#include <stdbool.h>

extern volatile sig_atomic_t interrupt_requested; /* Ctrl-C */
extern volatile sig_atomic_t exit_signal;         /* the one that ends the program, or 0 */

/* Without a prompt to return to, Ctrl-C ends the program too. */
void catch_signals(bool has_prompt);
/* Whether the reader of standard output has left, which ends the program. Any other broken pipe is
 * only a failed write. */
bool output_is_gone(void);
/* Dies of the signal that asked for the exit, if one did, so that the parent can tell. */
void pass_on_exit_signal(void);

#endif
