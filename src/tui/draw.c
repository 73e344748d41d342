// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/draw.h"

#include "chart/glyphs.h"
#include "chart/text.h"
#include "lab/plots.h"
#include "lab/run_label.h"
#include "tui/browser.h"

#include <math.h>
#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_COLUMNS = 40,
    LEAST_LINES = 8,
    LEAST_CHART_ROWS = 11,
    LEAST_LOG_ROWS = 4,
    FEWEST_LOG_ROWS = 2
};

static int displayed_columns(const screen *view, const char *text)
{
    rgl_buffer shown = {0};
    add_displayable(&shown, text, view->sh->host.ascii);
    const int columns = (int)text_columns(rgl_buffer_text(&shown));
    rgl_buffer_free(&shown);
    return columns;
}

static void draw_header(const screen *view)
{
    const shell *sh = view->sh;
    const run *current = sh->lab.current;
    rgl_phrase left = {" regretlab · no game is loaded"}, right = {""};
    if (current)
        right = rgl_phrase_of("  t %s", rgl_grouped(run_iteration(current)).text);
    if (current && sh->job.running && !view->working) {
        const double speed = sh->lab.pace > 0 ? fmin(sh->lab.pace, current->speed) : current->speed;
        right =
            rgl_phrase_of("%s  %s it/s  running", right.text,
                          speed < 100 ? rounded(speed, 2).text : rgl_grouped((uint64_t)speed).text);
    }
    rgl_phrase_join(&right, "", view->working ? "  working " : " ");
    const int right_start = COLS - (int)strlen(right.text);
    if (current) {
        const char *name = rgl_base_name(current->loaded->game->name);
        const rgl_phrase about =
            rgl_phrase_of("run %zu: %s", current->number, describe_run(current).text);
        left = rgl_phrase_of(" %s · %s states  %s", name,
                             rgl_grouped(current_game(sh)->states.count).text, about.text);
        if (displayed_columns(view, left.text) > right_start)
            left = rgl_phrase_of(" %.24s  %s", name, about.text);
    }
    mvhline(0, 0, ' ' | A_REVERSE, COLS);
    draw_clipped(view, 0, 0, right_start, A_REVERSE, left.text);
    draw_text(view, 0, right_start > 0 ? right_start : 0, A_REVERSE, right.text);
}

/* A printed chart's line carries the colour codes of canvas_row(). */
static void draw_log_line(const screen *view, int y, const log_line *line)
{
    attr_t attributes = line->style == LINE_ERROR     ? A_BOLD | ink(view, 2)
                        : line->style == LINE_ECHO    ? ink(view, 1)
                        : line->style == LINE_HEADING ? A_BOLD
                                                      : A_NORMAL;
    int x = 0;
    for (const char *at = line->text; *at;) {
        char *piece = format_text("%.*s", (int)strcspn(at, "\033"), at);
        x = draw_text(view, y, x, attributes, piece);
        at += strlen(piece);
        free(piece);
        if (!*at)
            break;
        attributes = A_NORMAL;
        for (int index = DIMMED; index > 0; index--) {
            if (strtol(at + 2, NULL, 10) == 30 + palette[index].of_8)
                attributes = ink(view, index);
        }
        at += strlen("\033[30m");
    }
}

typedef struct layout {
    int charts, watches, log; /* rows */
} layout;

static int least(int a, int b)
{
    return a < b ? a : b;
}

static int whole_watch_rows(const screen *view)
{
    const loaded_game *shared = view->sh->lab.current->loaded;
    int rows = 0;
    for (size_t i = 0; i < shared->watch_count; i++)
        rows += state_pane_rows(view, shared->watches[i]);
    return rows;
}

/* A pane each if there is room, and otherwise a line each. */
static int watch_rows(const screen *view, int room)
{
    const int whole = whole_watch_rows(view);
    return whole <= room ? whole
           : room < 2    ? 0
                         : least(room, 1 + (int)view->sh->lab.current->loaded->watch_count);
}

static void draw_watches(const screen *view, int y, int height)
{
    const run *current = view->sh->lab.current;
    const loaded_game *shared = current->loaded;
    const bool whole = whole_watch_rows(view) <= height;
    table rows = {.ascii = view->sh->host.ascii};
    for (size_t i = 0; i < shared->watch_count; i++) {
        if (whole)
            y += draw_state_pane(view, y, height, "watch ", shared->watches[i]);
        else
            add_watch_row(&rows, current, shared->watches[i]);
    }
    string_list lines = {0};
    table_lines(&rows, SIZE_MAX, &lines);
    for (int i = 0; i < height && (size_t)i < lines.count; i++)
        draw_text(view, y + i, 0, i ? A_NORMAL : A_BOLD,
                  i + 1 == height && lines.count > (size_t)height ? "… more watches than fit"
                                                                  : lines.items[i]);
    string_list_free(&lines);
    table_free(&rows);
}

/* Watches take what the charts and the output leave. Long output then takes rows from the charts,
 * and at last hides them, unless a run is live. */
static layout share_rows(const screen *view, int rows, const chart_list *charts)
{
    const shell *sh = view->sh;
    /* In play, and until a lesson has something to chart, the text is all that matters. */
    const bool opens_lesson =
        sh->lab.current && shell_waiting(sh) != NOT_WAITING && run_iteration(sh->lab.current) == 0;
    if (!charts->count || opens_lesson || (sh->dialogue && !sh->job.running))
        return (layout){.log = rows};
    const bool live = sh->job.running || view->working;
    const int fresh = (int)rgl_min_size(view->log.lines.count - view->log.mark, (size_t)rows),
              spare = rows - LEAST_CHART_ROWS;
    if (spare < LEAST_LOG_ROWS || (!live && (view->log.scrolled || fresh > spare)))
        return (layout){.log = rows};
    const int needed = live ? FEWEST_LOG_ROWS : fresh > FEWEST_LOG_ROWS ? fresh : FEWEST_LOG_ROWS;
    const int watches =
        sh->lab.current && !sh->preview.count ? watch_rows(view, spare - needed) : 0;
    const bool tall = charts->count > charts_per_row(COLS, charts->count) ||
                      charts->items->tiles.tiles.count || charts->items->unit_x;
    const int usual = tall ? FEWEST_LOG_ROWS : rows / 4 + 1,
              log = least(fresh > usual && !live ? fresh : usual, spare - watches);
    return (layout){rows - watches - log, watches, log};
}

static void draw_panes(screen *view)
{
    const shell *sh = view->sh;
    chart_list live = {0};
    if (!sh->preview.count)
        workspace_charts(&sh->lab, true, &live);
    const chart_list charts = sh->preview.count ? sh->preview : live;
    const layout rows = share_rows(view, LINES - 3, &charts);
    const size_t fresh = view->log.lines.count - view->log.mark;
    const bool converses = shell_waiting(sh) != NOT_WAITING || sh->dialogue;
    if (rows.charts) {
        const size_t most_across = charts_per_row(COLS, (size_t)COLS / 38 ? (size_t)COLS / 38 : 1);
        canvas sheet = canvas_new(COLS, rows.charts, sh->host.ascii);
        draw_charts(
            &sheet, (area){0, 0, sheet.width, sheet.height}, charts.items,
            rgl_min_size(charts.count, most_across * (size_t)(rows.charts / LEAST_CHART_ROWS)));
        draw_canvas(view, 1, &sheet);
        canvas_free(&sheet);
    }
    free_charts(&live);
    int y = 1 + rows.charts;
    if (rows.watches)
        draw_watches(view, y, rows.watches);
    y += rows.watches;

    scrollback *log = &view->log;
    scrollback_fit(log, (size_t)(LINES - 2 - y));
    view->paging = log->scrolled || scrollback_below(log) ||
                   (charts.count && !rows.charts && !converses && fresh > LEAST_LOG_ROWS);
    for (size_t i = log->top; i < log->lines.count && i < log->top + log->rows; i++)
        draw_log_line(view, y++, &log->lines.items[i]);
}

static void draw_hints(const screen *view)
{
    const shell *sh = view->sh;
    const size_t below = scrollback_below(&view->log);
    rgl_phrase hint;
    if (view->working && *sh->activity.text)
        hint = rgl_phrase_of(" %s%s", sh->activity.text,
                             *sh->activity.task ? " · Ctrl-C interrupts" : "…");
    else if (below)
        hint = rgl_phrase_of(" %zu more line%s: Enter or PgDn pages on, PgUp back, Esc or q closes",
                             below, below == 1 ? "" : "s");
    else if (view->states.awaited)
        hint = rgl_phrase_of(" Esc or q returns to the browser");
    else if (view->paging && shell_waiting(sh) == NOT_WAITING)
        hint = rgl_phrase_of(" Esc or q closes this, and so does your next command");
    else if (shell_waiting(sh) != NOT_WAITING && !sh->dialogue)
        hint = rgl_phrase_of(
            shell_waiting(sh) == FOR_ANSWER
                ? " Type a guess, or Enter to pass · 'hint' · 'help WORD' · 'stop' leaves"
                : " Enter goes on · any command works meanwhile · 'lesson back' · 'stop' leaves");
    else
        hint =
            rgl_phrase_of(" F1 help  F2 states  F5 %s  F6 step  F7 back  PgUp scroll  Ctrl-D quit",
                          sh->job.running ? "pause" : "run");
    mvhline(LINES - 2, 0, ' ' | A_REVERSE, COLS);
    draw_text(view, LINES - 2, 0, A_REVERSE, hint.text);
}

/* A long line scrolls sideways to keep the cursor in view. rl_point counts bytes. */
static void draw_prompt(const screen *view)
{
    const char *prompt = rl_display_prompt && rl_display_prompt != rl_prompt
                             ? rl_display_prompt
                             : shell_prompt(view->sh);
    char *before = format_text("%s%.*s", prompt, rl_point, rl_line_buffer);
    rgl_buffer shown = {0};
    add_displayable(&shown, before, view->sh->host.ascii);
    const char *visible = rgl_buffer_text(&shown);
    for (size_t columns = text_columns(visible); *visible && columns >= (size_t)COLS;)
        columns -= character_columns(rgl_utf8_next(&visible));
    const int cursor = draw_text(view, LINES - 1, 0, A_NORMAL, visible);
    draw_text(view, LINES - 1, cursor, A_NORMAL, rl_line_buffer + rl_point);
    move(LINES - 1, cursor);
    rgl_buffer_free(&shown);
    free(before);
}

void draw_screen(screen *view)
{
    erase();
    const bool fits = COLS >= LEAST_COLUMNS && LINES >= LEAST_LINES;
    if (!view->sh->lab.current)
        browser_close(view);
    if (!fits) {
        draw_text(view, 0, 0, A_BOLD, "Terminal too small");
        draw_text(view, 1, 0, A_NORMAL, "80x24 is best");
    } else if (view->states.open) {
        draw_header(view);
        browser_draw(view);
    } else {
        draw_header(view);
        draw_panes(view);
        draw_hints(view);
    }
    if (!view->states.open && LINES > 2)
        draw_prompt(view);
    refresh();
}
