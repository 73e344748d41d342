// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/signals.h"

#include <stddef.h>

volatile sig_atomic_t interrupt_requested, exit_signal;

static void note_signal(int number)
{
    if (number == SIGINT)
        interrupt_requested = 1;
    else
        exit_signal = number;
}

void catch_signals(void)
{
    /* Without SA_RESTART, so that a wait for input ends. */
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < sizeof caught / sizeof *caught; i++) {
        struct sigaction inherited;
        const int under_nohup = caught[i] == SIGHUP && sigaction(SIGHUP, NULL, &inherited) == 0 &&
                                inherited.sa_handler == SIG_IGN;
        if (!under_nohup)
            sigaction(caught[i], &action, NULL);
    }
    /* A limit on file size should fail the write, which keeps the old file, and not kill. */
    signal(SIGXFSZ, SIG_IGN);
}

void pass_on_exit_signal(void)
{
    if (exit_signal && exit_signal != SIGQUIT) {
        signal(exit_signal, SIG_DFL);
        raise(exit_signal);
    }
}
