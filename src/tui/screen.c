// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/screen.h"

#include "chart/canvas.h"
#include "chart/glyphs.h"
#include "lab/clock.h"
#include "shell/interpreter.h"
#include "shell/job.h"
#include "shell/signals.h"
#include "tui/browser.h"
#include "tui/draw.h"
#include "tui/keys.h"
#include "tui/prompt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define FRAME_SECONDS 0.06
/* A live run waits this many times as long as a frame took before it draws the next. */
#define WORK_PER_FRAME 25
/* Pasted or typed-ahead lines wait this long for a run of known length, which may well finish. */
#define GRACE_SECONDS 0.5

static void write_line(void *context, line_style style, const char *line)
{
    screen *view = context;
    scrollback_add(&view->log, style, line, view->sh->host.width);
    view->dirty = true;
}

static void draw_if_due(screen *view, bool moving)
{
    const double start = seconds_now();
    if (!view->dirty && !(moving && start >= view->next_frame))
        return;
    draw_screen(view);
    view->dirty = false;
    view->next_frame = start + fmax(FRAME_SECONDS, WORK_PER_FRAME * (seconds_now() - start));
}

/* Lines typed during a command wait their turn, but 'stop' and 'quit' cannot. */
static void pulse(void *context)
{
    screen *view = context;
    const size_t queued = prompt_queued();
    view->working = true;
    keys_read(view, 0);
    if (prompt_queued() > queued &&
        (strcmp(prompt_newest(), "stop") == 0 || strcmp(prompt_newest(), "quit") == 0)) {
        view->leaving = strcmp(prompt_newest(), "quit") == 0;
        interrupt_requested = 1;
    }
    draw_if_due(view, true);
    view->working = false;
}

static void open_browser(void *context, const char *pattern)
{
    browser_open(context, pattern);
}

static void clear_pane(void *context)
{
    scrollback_clear(&((screen *)context)->log);
}

/* Asking for the mouse would take text selection away. This has the terminal send the wheel as
 * arrow keys, which keys.c tells from real ones. */
static void mouse_wheel(bool wanted)
{
    if (tigetstr("kmous"))
        fputs(wanted ? "\033[?1007s\033[?1007h" : "\033[?1007r", stdout);
    fflush(stdout);
}

static void start_colours(screen *view)
{
    const char *no_colour = getenv("NO_COLOR");
    view->coloured = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
                     use_default_colors() == OK;
    for (short index = 1; view->coloured && index <= COLOURS; index++) {
        if (COLORS >= 256)
            init_pair(index, palette[index].of_256, -1);
        else
            init_pair(index, palette[index].of_8, -1);
    }
}

static void restore_terminal(void)
{
    if (stdscr && !isendwin())
        endwin();
}

static SCREEN *open_terminal(screen *view)
{
    /* Curses would take these as the size for good, and ignore resizing. */
    unsetenv("LINES");
    unsetenv("COLUMNS");
    SCREEN *terminal = newterm(NULL, stdout, stdin);
    if (terminal && (!tigetstr("cup") || !(view->input = newpad(1, 1)))) {
        endwin();
        delscreen(terminal);
        return NULL;
    }
    if (!terminal)
        return NULL;
    atexit(restore_terminal);
    cbreak();
    noecho();
    nonl();
    noqiflush();
    struct termios modes;
    if (tcgetattr(STDIN_FILENO, &modes) == 0) { /* Ctrl-S should search, not freeze the screen */
        modes.c_iflag &= ~(tcflag_t)IXON;
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
        def_prog_mode();
    }
    keypad(view->input, TRUE);
    nodelay(view->input, TRUE);
    set_escdelay(50);
    start_colours(view);
    return terminal;
}

static void enter_line(screen *view)
{
    shell *sh = view->sh;
    char *line = prompt_take();
    view->closed_by_q = false;
    if (view->states.awaited && !view->states.leaving && *line)
        browser_close(view);
    view->states.leaving = false;
    if (*line || shell_waiting(sh) != NOT_WAITING) {
        rgl_buffer echo = {0};
        rgl_buffer_add(&echo, *line ? "> " : "");
        add_displayable(&echo, line, sh->host.ascii);
        write_line(view, LINE_ECHO, rgl_buffer_text(&echo));
        rgl_buffer_free(&echo);
        scrollback_mark(&view->log);
    }
    shell_type(sh, line);
    free(line);
}

static void handle_interrupt(screen *view)
{
    const bool was_idle = !view->sh->job.running;
    shell_interrupt(view->sh);
    prompt_forget_queue();
    view->sh->quitting |= view->leaving;
    if (was_idle) {
        browser_close(view);
        prompt_cancel();
        prompt_begin();
    }
    view->dirty = true;
}

static void event_loop(screen *view)
{
    shell *sh = view->sh;
    double job_started = 0;
    while (!sh->quitting && !exit_signal) {
        const bool was_running = sh->job.running, ready = shell_command_ready(sh);
        const bool in_grace = was_running && sh->job.target != UINT64_MAX &&
                              seconds_now() < job_started + GRACE_SECONDS;
        if (interrupt_requested) {
            handle_interrupt(view);
        } else if (ready) {
            shell_work(sh);
            view->dirty = true;
            view->states.listed_run = NULL; /* the command may have freed it */
            if (!was_running && sh->job.running) {
                job_started = seconds_now();
                scrollback_mark(&view->log);
            }
        } else if (prompt_queued() && !in_grace) {
            enter_line(view);
        } else {
            if (was_running)
                shell_work(sh);
            if (!shell_command_ready(sh))
                draw_if_due(view, was_running);
            keys_read(view, shell_busy(sh) ? job_delay(sh) : prompt_queued() ? 0 : 0.25);
        }
    }
}

bool run_screen(shell *sh, bool newcomer)
{
    screen view = {.sh = sh, .dirty = true};
    SCREEN *terminal = open_terminal(&view);
    if (!terminal)
        return false;
    const host outside = sh->host;
    sh->host = (host){.context = &view,
                      .write = write_line,
                      .pulse = pulse,
                      .browse = open_browser,
                      .clear = clear_pane,
                      .width = (size_t)(COLS > 40 ? COLS : 40),
                      .interactive = true,
                      .ascii = outside.ascii,
                      .coloured = view.coloured};
    mouse_wheel(true);
    keys_open(&view);
    greet(sh, newcomer);
    event_loop(&view);
    mouse_wheel(false);
    keys_close();
    browser_close(&view);
    scrollback_clear(&view.log);
    delwin(view.input);
    endwin();
    sh->host = outside;
    return true;
}
