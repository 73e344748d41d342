// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/signals.h"

#include <stdio.h>

volatile sig_atomic_t interrupt_requested, exit_signal;
static volatile sig_atomic_t pipe_broke, outlives_interrupt;

static void note_signal(int number)
{
    if (number == SIGPIPE)
        pipe_broke = 1;
    else if (number == SIGINT && outlives_interrupt)
        interrupt_requested = 1;
    else
        exit_signal = number;
}

void catch_signals(bool has_prompt)
{
    outlives_interrupt = has_prompt;
    /* Without SA_RESTART, so that a wait for input ends. */
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};
    for (size_t i = 0; i < sizeof caught / sizeof *caught; i++) {
        struct sigaction inherited;
        const bool under_nohup = caught[i] == SIGHUP && sigaction(SIGHUP, NULL, &inherited) == 0 &&
                                 inherited.sa_handler == SIG_IGN;
        if (!under_nohup)
            sigaction(caught[i], &action, NULL);
    }
    /* A limit on file size should fail the write, which keeps the old file, and not kill. */
    signal(SIGXFSZ, SIG_IGN);
}

bool output_is_gone(void)
{
    if (pipe_broke && ferror(stdout) && !exit_signal)
        exit_signal = SIGPIPE;
    return exit_signal == SIGPIPE;
}

void pass_on_exit_signal(void)
{
    if (exit_signal == SIGXCPU) {
        fputs("regretlab: the limit on processor time (ulimit -t) is reached\n", stderr);
    } else if (exit_signal && exit_signal != SIGQUIT) { /* these two would dump core */
        signal(exit_signal, SIG_DFL);
        raise(exit_signal);
    }
}
