// SPDX-License-Identifier: GPL-3.0-or-later
// Waiting for the keyboard.
#ifndef REGRETLAB_TUI_INPUT_H
#define REGRETLAB_TUI_INPUT_H

#include <stdbool.h>

/* False if nothing came in time, or a signal did. A terminal that has hung up ends the program. */
bool wait_for_input(double seconds);

#endif
