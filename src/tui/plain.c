// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/plain.h"

#include "shell/interpreter.h"
#include "shell/signals.h"
#include "tui/input.h"
#include "tui/prompt.h"

#include <readline/readline.h>
#include <stdlib.h>
#include <unistd.h>

static volatile sig_atomic_t resumed;

static void note_resumption(int number)
{
    (void)number;
    resumed = 1;
}

/* Ctrl-Z at the prompt must give the terminal back as the user's shell left it. */
static void suspend(void)
{
    rl_deprep_terminal();
    signal(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    signal(SIGTSTP, note_resumption);
    rl_prep_terminal(1);
    rl_forced_update_display();
    resumed = 0;
}

static char *read_line(printer *out)
{
    signal(SIGTSTP, note_resumption);
    rl_reset_screen_size();
    prompt_begin();
    while (!prompt_queued() && !output_is_gone() && !exit_signal) {
        const bool ready = wait_for_input(0.25);
        if (printer_follow_resize(out))
            rl_resize_terminal();
        if (interrupt_requested) {
            interrupt_requested = 0;
            prompt_cancel();
            fputc('\n', rl_outstream);
            prompt_begin();
        } else if (resumed) {
            suspend();
        } else if (ready) {
            rl_callback_read_char();
        }
    }
    signal(SIGTSTP, SIG_DFL);
    return prompt_take();
}

void run_plain(shell *sh, printer *out, bool newcomer)
{
    prompt_open(sh, sh->format == FORMAT_TABLE ? stdout : stderr);
    greet(sh, newcomer);
    while (!sh->quitting && !exit_signal) {
        shell_drain(sh);
        printer_clear_progress(out);
        fflush(stdout);
        char *line = sh->quitting || exit_signal ? NULL : read_line(out);
        if (line)
            shell_type(sh, line);
        free(line);
    }
    prompt_close();
}
