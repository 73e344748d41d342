// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/input.h"

#include "shell/signals.h"

#include <sys/select.h>
#include <unistd.h>

/* poll() would be shorter, but on macOS it does not work on terminals. */
bool wait_for_input(double seconds)
{
    const long microseconds = (long)(1e6 * seconds) + 1;
    struct timeval limit = {microseconds / 1000000, (suseconds_t)(microseconds % 1000000)};
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const bool ready = select(STDIN_FILENO + 1, &input, NULL, NULL, &limit) > 0;
    if (ready && !isatty(STDIN_FILENO))
        exit_signal = SIGHUP;
    return ready && !exit_signal;
}
