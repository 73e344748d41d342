// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/printer.h"

#include "base/file_read.h"
#include "base/number.h"
#include "lab/clock.h"
#include "shell/interpreter.h"
#include "shell/output.h"
#include "shell/shell.h"
#include "shell/signals.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { DEFAULT_WIDTH = 80, MOST_INPUT_BYTES = 16 * RGL_MEGABYTE };

static size_t output_width(void)
{
    struct winsize size;
    uint64_t columns;
    const char *variable = getenv("COLUMNS");
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col >= 20)
        return size.ws_col;
    return variable && rgl_parse_count(variable, &columns) && columns >= 20 && columns <= 1000
               ? columns
               : DEFAULT_WIDTH;
}

bool printer_follow_resize(printer *out)
{
    const size_t before = out->sh->host.width;
    out->sh->host.width = output_width();
    return out->sh->host.width != before;
}

void printer_clear_progress(printer *out)
{
    if (out->progress_on_line)
        fprintf(stderr, "\r%*s\r", (int)out->sh->host.width - 1, "");
    out->progress_on_line = false;
}

static void print_line(void *context, line_style style, const char *line)
{
    printer *out = context;
    printer_clear_progress(out);
    if (style == LINE_ERROR || style == LINE_ASIDE) {
        fflush(stdout);
        if (!output_is_gone())
            fprintf(stderr, "%s\n", line);
    } else {
        printf(style == LINE_HEADING && out->sh->host.coloured ? "\033[1m%s\033[0m\n" : "%s\n",
               line);
        output_is_gone();
    }
}

/* A terminal gets a line that is rewritten. A log gets a new line now and then, for sweeps only. */
static void print_progress(void *context)
{
    printer *out = context;
    const activity *doing = &out->sh->activity;
    const bool terminal = isatty(STDERR_FILENO);
    const double now = seconds_now(), interval = terminal ? 0.25 : 10;
    if (now - doing->started < 2 * interval || now - out->progress_shown < interval)
        return;
    out->progress_shown = now;
    fflush(stdout);
    if (output_is_gone())
        return;
    printer_follow_resize(out);
    const rgl_phrase text =
        out->sh->job.running ? rgl_phrase_of("iteration %s; Ctrl-C stops",
                                             rgl_grouped(run_iteration(out->sh->job.running)).text)
                             : rgl_phrase_of("%s", doing->text);
    const int width = (int)out->sh->host.width - 1;
    if (terminal)
        fprintf(stderr, "\r%-*.*s", width, width, text.text);
    else if (rgl_starts_with(text.text, "sweep"))
        fprintf(stderr, "%s\n", text.text);
    out->progress_on_line = terminal;
}

host printer_host(printer *out, shell *sh, bool ascii)
{
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    *out = (printer){.sh = sh};
    return (host){
        .context = out,
        .write = print_line,
        .pulse = print_progress,
        .width = output_width(),
        .ascii = ascii,
        .coloured = isatty(STDOUT_FILENO) && !(no_colour && *no_colour) && terminal &&
                    strcmp(terminal, "dumb") != 0,
    };
}

/* A line at a time, so that another program can hold a dialogue through pipes. A zero byte means
 * UTF-16, whose lines cannot be found before it is decoded, so that is read whole. */
static void read_piece(rgl_buffer *piece)
{
    bool wide = false;
    for (int byte;
         piece->length <= MOST_INPUT_BYTES && !piece->failed && (byte = getchar()) != EOF;) {
        rgl_buffer_append(piece, &(char){(char)byte}, 1);
        wide |= byte == 0 || (piece->length == 1 && byte >= 0xFE);
        if (byte == '\n' && !wide &&
            !rgl_ends_with(rgl_buffer_text(piece) + (piece->length > 3 ? piece->length - 3 : 0),
                           "\\\r\n") &&
            !(piece->length > 1 && piece->bytes[piece->length - 2] == '\\'))
            return;
    }
}

/* It does not wait for a pipe that is silent. */
static bool has_more_input(void)
{
    const int flags = fcntl(STDIN_FILENO, F_GETFL);
    fcntl(STDIN_FILENO, F_SETFL, flags | O_NONBLOCK);
    const bool found = getchar() != EOF;
    fcntl(STDIN_FILENO, F_SETFL, flags);
    return found;
}

bool run_standard_input(shell *sh, bool keeps_going)
{
    bool all_ok = true;
    for (size_t line = 1; !sh->quitting && !output_is_gone() && !exit_signal && !feof(stdin);) {
        rgl_buffer piece = {0};
        read_piece(&piece);
        const bool ok =
            ferror(stdin)
                ? RGL_FAIL(&sh->error, "%s",
                           interrupt_requested || exit_signal ? "interrupted" : "cannot be read")
            : piece.length > MOST_INPUT_BYTES
                ? RGL_FAIL(&sh->error, "the line is longer than the limit of 16 MB")
                : rgl_decode_text(&piece, &sh->error);
        if (!ok) {
            rgl_buffer_free(&piece);
            rgl_error_prefix(&sh->error, "stdin:%zu: ", line);
            say_error(sh, sh->error.message);
            return false;
        }
        const size_t first_line = line;
        for (const char *at = piece.bytes; (at = strchr(at, '\n')); at++)
            line++;
        shell_push_text(sh, "stdin", take_text(&piece), first_line, true);
        const bool succeeded = shell_drain(sh);
        fflush(stdout);
        all_ok &= succeeded;
        if (!succeeded && !keeps_going) {
            if (!exit_signal && has_more_input())
                fputs("regretlab: the rest of the input was not run; --keep-going goes on after an "
                      "error\n",
                      stderr);
            return false;
        }
    }
    return all_ok;
}
