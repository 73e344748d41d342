// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/keys.h"

#include "chart/glyphs.h"
#include "shell/output.h"
#include "shell/signals.h"
#include "shell/stops.h"
#include "tui/browser.h"
#include "tui/input.h"
#include "tui/prompt.h"

#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ESCAPE = 27, MOST_LISTED_MATCHES = 300 };

/* Whole characters only: in a search, Readline reads the rest of one inside a single callback. */
static struct {
    screen *view;
    rgl_buffer bytes;
    size_t taken;
    FILE *nowhere;
} feed;

static int bytes_waiting(void)
{
    return feed.taken < feed.bytes.length;
}

static int next_key(double seconds)
{
    int key = wgetch(feed.view->input);
    if (key != ERR || seconds <= 0)
        return key;
    wait_for_input(seconds);
    return wgetch(feed.view->input);
}

static void queue_key(int key)
{
    static const struct {
        int key;
        const char *bytes;
    } usual[] = {
        {KEY_UP, "\033[A"},   {KEY_DOWN, "\033[B"},    {KEY_RIGHT, "\033[C"},
        {KEY_LEFT, "\033[D"}, {KEY_HOME, "\033[H"},    {KEY_END, "\033[F"},
        {KEY_DC, "\033[3~"},  {KEY_BACKSPACE, "\177"}, {KEY_ENTER, "\r"},
    };
    for (size_t i = 0; i < RGL_COUNT(usual); i++) {
        if (usual[i].key == key)
            rgl_buffer_add(&feed.bytes, usual[i].bytes);
    }
    if (key > KEY_MAX) { /* such as Ctrl-Left: pass it on only if Readline has a use for it */
        char *bytes = keybound(key, 0);
        if (bytes && rl_function_of_keyseq(bytes, NULL, NULL))
            rgl_buffer_add(&feed.bytes, bytes);
        free(bytes);
    }
    int following = key >= 0xF0 ? 3 : key >= 0xE0 ? 2 : key >= 0xC0;
    for (; key != ERR && key <= 0xFF; key = following-- > 0 ? next_key(0.05) : ERR)
        rgl_buffer_append(&feed.bytes, &(char){(char)key}, 1);
}

/* A few of Readline's commands insist on another key. */
static int give_byte(FILE *stream)
{
    (void)stream;
    while (!bytes_waiting() && !interrupt_requested && !exit_signal)
        queue_key(next_key(0.1));
    return bytes_waiting() ? (unsigned char)feed.bytes.bytes[feed.taken++] : ESCAPE;
}

static void note_change(void)
{
    feed.view->dirty = true;
}

static void list_matches(char **matches, int count, int longest)
{
    screen *view = feed.view;
    const size_t width = view->sh->host.width, column = (size_t)longest + 2,
                 across = rgl_max_size(width / column, 1);
    const size_t listed = rgl_min_size((size_t)count, MOST_LISTED_MATCHES);
    rgl_buffer line = {0};
    scrollback_mark(&view->log);
    for (size_t i = 0; i < listed; i++) {
        const char *match = matches[i + 1];
        add_displayable(&line, rl_filename_completion_desired ? rgl_base_name(match) : match,
                        view->sh->host.ascii);
        const size_t used = text_columns(rgl_buffer_text(&line)), next = (i % across + 1) * column;
        if ((i + 1) % across == 0 || i + 1 == listed) {
            scrollback_add(&view->log, LINE_PLAIN, rgl_buffer_text(&line), width);
            rgl_buffer_truncate(&line, 0);
        } else {
            rgl_buffer_repeat(&line, " ", used < next ? next - used : 1);
        }
    }
    if (listed < (size_t)count)
        say(view->sh, "and %zu more", (size_t)count - listed);
    rgl_buffer_free(&line);
}

static int clear_output(int count, int key)
{
    (void)count;
    (void)key;
    scrollback_clear(&feed.view->log);
    clearok(curscr, TRUE);
    return 0;
}

void keys_open(screen *view)
{
    feed.view = view;
    feed.nowhere = fopen("/dev/null", "w");
    rl_catch_sigwinch = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_getc_function = give_byte;
    rl_input_available_hook = bytes_waiting;
    rl_completion_display_matches_hook = list_matches;
    prompt_open(view->sh, feed.nowhere ? feed.nowhere : stderr);
    /* Only now: with this hook set, Readline would not have looked up the terminal's keys. */
    rl_redisplay_function = note_change;
    if (rl_function_of_keyseq("\f", NULL, NULL) == rl_clear_screen)
        rl_bind_key('\f', clear_output);
    prompt_begin();
}

void keys_close(void)
{
    prompt_close();
    rgl_buffer_free(&feed.bytes);
    if (feed.nowhere)
        fclose(feed.nowhere);
}

static void close_pager(screen *view)
{
    scrollback_mark(&view->log);
    view->states.open = view->states.awaited;
    view->states.awaited = view->paging = false;
}

/* A notch of the wheel comes as several arrows at once, which no hand can type. Once the output is
 * scrolled, single arrows move it too, since a touchpad sends those. */
static bool scrolls(screen *view, int arrow)
{
    enum { NOTCH = 3 };
    size_t count = 1;
    int next;
    while ((next = next_key(0)) == arrow)
        count++;
    if (next != ERR)
        ungetch(next);
    if (count < NOTCH && !(view->log.scrolled && rl_end == 0)) {
        while (--count)
            queue_key(arrow);
        return false;
    }
    if (arrow == KEY_DOWN && !scrollback_below(&view->log)) {
        if (view->log.scrolled && !view->states.awaited)
            close_pager(view);
    } else {
        scrollback_move(&view->log, count, arrow == KEY_DOWN);
    }
    return true;
}

/* True if the key was the screen's own. */
static bool screen_key(screen *view, int key)
{
    const bool pages = key == KEY_NPAGE || key == KEY_PPAGE;
    const bool pages_on = (key == '\r' || key == '\n') && rl_end == 0 &&
                          scrollback_below(&view->log) && !prompt_queued();
    const bool q_is_guess = shell_waiting(view->sh) == FOR_ANSWER &&
                            top_frame(view->sh)->asked.answer &&
                            is_guess(&top_frame(view->sh)->asked, "q");
    const bool closes = (key == ESCAPE || (key == 'q' && !q_is_guess)) && rl_end == 0 &&
                        (view->paging || view->states.awaited) && !prompt_queued();
    if (key == KEY_RESIZE)
        view->sh->host.width = (size_t)(COLS > 40 ? COLS : 40);
    else if (key == KEY_F(5))
        toggle_running(view);
    else if (key == KEY_F(6) || key == KEY_F(7))
        prompt_queue(key == KEY_F(6) ? "step" : "back");
    else if (view->states.open)
        browser_key(view, key);
    else if (key == KEY_F(1) || key == KEY_F(2))
        prompt_queue(key == KEY_F(1) ? "help" : "browse");
    else if (pages || pages_on)
        scrollback_page(&view->log, key != KEY_PPAGE);
    else if (closes)
        close_pager(view);
    else
        return (key == KEY_UP || key == KEY_DOWN) && scrolls(view, key);
    view->closed_by_q = closes && key == 'q';
    return true;
}

void keys_read(screen *view, double seconds)
{
    for (int key = next_key(seconds); key != ERR && !exit_signal; key = next_key(0)) {
        const size_t queued = prompt_queued();
        view->dirty = true;
        if (!screen_key(view, key))
            queue_key(key);
        while (bytes_waiting())
            rl_callback_read_char();
        rgl_buffer_truncate(&feed.bytes, 0);
        feed.taken = 0;
        if (view->closed_by_q && strcmp(rl_line_buffer, "ui") == 0) { /* it was the q of quit */
            rl_replace_line("qui", 0);
            rl_point = rl_end;
        }
        /* The line may change what the next key means, as 'browse' does. */
        if (prompt_queued() > queued)
            return;
    }
}
