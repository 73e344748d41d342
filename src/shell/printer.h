// SPDX-License-Identifier: GPL-3.0-or-later
// The shell on ordinary streams: a host that writes to standard output, and standard input.
#ifndef REGRETLAB_SHELL_PRINTER_H
#define REGRETLAB_SHELL_PRINTER_H

#include "shell/shell.h"

typedef struct printer {
    shell *sh;
    double progress_shown;
    bool progress_on_line;
} printer;

host printer_host(printer *out, shell *sh, bool ascii);
void printer_clear_progress(printer *out);
bool run_standard_input(shell *sh, bool keeps_going);

/* True if the width has changed. */
bool printer_follow_resize(printer *out);

#endif
