// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/browser.h"

#include "shell/arguments.h"
#include "tui/grid_browser.h"
#include "tui/prompt.h"

#include <stdlib.h>
#include <string.h>

enum { ESCAPE = 27, DELETE = 127, CTRL_D = 4 };
enum { MOST_BROWSED = 1000 }; /* in a large game, where the filter finds the others */

void browser_open(screen *view, const char *pattern)
{
    browser_close(view);
    if (view->sh->lab.current && !view->working)
        list_if_small(view->sh);
    view->states.open = view->states.stale = true;
    const bool asks = rgl_starts_with(pattern, "strategy");
    view->states.grid = asks || is_plotted(&view->sh->lab, PLOT_STRATEGY);
    rgl_buffer_add(&view->states.filter, pattern + (asks ? strlen("strategy") : 0));
    if (view->states.grid)
        grid_draw(view, 0, 0);
}

void browser_close(screen *view)
{
    free(view->states.list.items);
    rgl_buffer_free(&view->states.filter);
    view->states = (browser){0};
}

/* As a run reorders the list, the selection stays on its state. */
static void refresh_list(screen *view)
{
    browser *states = &view->states;
    const run *current = view->sh->lab.current;
    if (!states->stale && states->listed_run == current &&
        states->listed_iteration == run_iteration(current))
        return;
    const size_t chosen = !states->stale && states->list.count
                              ? states->list.items[states->selected].state
                              : SIZE_MAX;
    free(states->list.items);
    if (is_excerpted(current->loaded->game)) {
        excerpt page;
        find_page(current->solver, rgl_buffer_text(&states->filter), 0, MOST_BROWSED, NULL, &page,
                  NULL);
        states->list = list_excerpt(current, &page);
        states->order = BY_GAME;
        states->has_more = page.has_more;
        free_excerpt(&page);
    } else {
        states->list = list_states(current, rgl_buffer_text(&states->filter), states->order);
        states->has_more = false;
    }
    states->selected = 0;
    for (size_t i = 0; i < states->list.count; i++)
        states->selected = states->list.items[i].state == chosen ? i : states->selected;
    states->listed_run = current;
    states->listed_iteration = run_iteration(current);
    states->stale = false;
}

static bool is_enter(int key)
{
    return key == '\r' || key == '\n' || key == KEY_ENTER;
}

static void edit_filter(browser *states, int key)
{
    rgl_buffer *filter = &states->filter;
    size_t length = filter->length;
    if (key == KEY_BACKSPACE || key == DELETE || key == '\b') {
        while (length && (filter->bytes[--length] & 0xC0) == 0x80)
            continue;
        rgl_buffer_truncate(filter, length);
    } else if (key == ESCAPE) {
        rgl_buffer_truncate(filter, 0);
    } else if (key >= ' ' && key <= 0xFF) {
        rgl_buffer_append(filter, &(char){(char)key}, 1);
    }
    states->stale |= !is_enter(key);
    states->filtering = !is_enter(key) && key != ESCAPE;
}

static bool move_selection(browser *states, int key)
{
    const size_t last = states->list.count ? states->list.count - 1 : 0;
    const size_t distance = key == KEY_UP || key == KEY_DOWN    ? 1
                            : key == KEY_HOME || key == KEY_END ? last
                                                                : states->rows;
    if (key == KEY_UP || key == KEY_PPAGE || key == KEY_HOME)
        states->selected -= rgl_min_size(distance, states->selected);
    else if (key == KEY_DOWN || key == KEY_NPAGE || key == KEY_END)
        states->selected = rgl_min_size(states->selected + distance, last);
    else
        return false;
    return true;
}

/* SIZE_MAX if there is none. */
static size_t chosen_state(const browser *states)
{
    return states->grid         ? states->tile_state
           : states->list.count ? states->list.items[states->selected].state
                                : SIZE_MAX;
}

/* What prints is read in the pager, and closing that comes back here. */
static void leave_with(screen *view, const char *command)
{
    const size_t state = chosen_state(&view->states);
    if (state == SIZE_MAX)
        return;
    char *line = format_text("%s %s", command, rgl_game_state_name(current_game(view->sh), state));
    prompt_queue(line);
    free(line);
    if (strcmp(command, "watch") == 0) {
        browser_close(view);
        return;
    }
    view->states.open = false;
    view->states.awaited = view->states.leaving = true;
}

void browser_key(screen *view, int key)
{
    browser *states = &view->states;
    states->lines_seen = view->log.lines.count;
    refresh_list(view);
    if (states->grid ? grid_move(view, key) : move_selection(states, key))
        return;
    if (states->filtering) {
        edit_filter(states, key);
    } else if (is_enter(key)) {
        states->inspecting = !states->inspecting;
    } else if (key == '/') {
        states->filtering = true;
    } else if (key == 'g') {
        states->grid = !states->grid;
        grid_draw(view, 0, 0);
    } else if (key == 'o') {
        states->order = (states->order + 1) % STATE_ORDERS;
        states->stale = true;
    } else if (key == 's' || key == 'b') {
        prompt_queue(key == 's' ? "step" : "back");
    } else if (key == 'r' || key == ' ' || (key == 'p' && view->sh->job.running)) {
        toggle_running(view);
    } else if (key == 'w' || key == 'e' || key == 't') {
        leave_with(view, key == 'w' ? "watch" : key == 'e' ? "explain" : "tree");
    } else if (key == 'q' || key == ESCAPE || key == CTRL_D || key == KEY_F(2)) {
        browser_close(view);
    }
}

/* Long names of neighbouring states differ in their hand, and at their end. */
static rgl_phrase without_middle(const char *name)
{
    const size_t length = strlen(name), most = (size_t)COLS * 2 / 5;
    if (length <= most)
        return rgl_phrase_of("%s", name);
    size_t head = most / 4, tail = length - (most - head - 2);
    while ((name[head] & 0xC0) == 0x80) /* within a character */
        head--;
    while ((name[tail] & 0xC0) == 0x80)
        tail++;
    return rgl_phrase_of("%.*s..%s", (int)head, name, name + tail);
}

static void draw_list(screen *view)
{
    browser *states = &view->states;
    states->top = rgl_min_size(states->top, states->selected);
    if (states->selected >= states->top + states->rows)
        states->top = states->selected + 1 - states->rows;
    table rows = {.ascii = view->sh->host.ascii};
    for (size_t i = states->top; i < states->list.count && i < states->top + states->rows; i++) {
        listed_state shown = states->list.items[i];
        const rgl_phrase name = without_middle(shown.name);
        shown.name = name.text;
        add_state_row(&rows, view->sh->lab.current, &shown, states->order);
    }
    string_list lines = {0};
    table_lines(&rows, SIZE_MAX, &lines);
    for (size_t i = 0; i < lines.count; i++) {
        const bool selected = i && states->top + i - 1 == states->selected;
        const attr_t attributes = selected ? A_REVERSE : i ? A_NORMAL : A_BOLD;
        draw_text(view, 1 + (int)i, 0, attributes, selected ? "> " : "  ");
        draw_text(view, 1 + (int)i, 2, attributes, lines.items[i]);
    }
    if (!lines.count)
        draw_text(
            view, 2, 2, A_NORMAL,
            states->has_more
                ? "None of the first states matches. Type the start of a name, with its colon."
                : "No state matches.");
    string_list_free(&lines);
    table_free(&rows);
}

/* It takes the rows above the keys that it needs. */
static void draw_error(screen *view, const log_line *last)
{
    enum { MOST_ROWS = 4 };
    const log_line *first = view->log.lines.items + view->states.lines_seen;
    for (int row = 0; row < MOST_ROWS && last - row >= first && last[-row].style == LINE_ERROR;
         row++) {
        mvhline(LINES - 3 - row, 0, ' ', COLS);
        draw_text(view, LINES - 3 - row, 0, A_BOLD, last[-row].text);
    }
}

void browser_draw(screen *view)
{
    browser *states = &view->states;
    refresh_list(view);
    const size_t state = chosen_state(states);
    int bottom = LINES - 3;
    if (state != SIZE_MAX && states->inspecting) {
        const int wanted = state_pane_rows(view, state),
                  height = wanted < bottom - 3 ? wanted : bottom - 3;
        bottom -= draw_state_pane(view, bottom - height, height, "", state);
    }
    states->rows = (size_t)(bottom - 2);
    if (states->grid)
        grid_draw(view, 1, bottom - 1);
    else
        draw_list(view);

    const scrollback *log = &view->log;
    const log_line *last = log->lines.count ? &log->lines.items[log->lines.count - 1] : NULL;
    if (last && last->style == LINE_ERROR && log->lines.count > states->lines_seen)
        draw_error(view, last);
    else if (state != SIZE_MAX && !states->inspecting)
        draw_text(view, LINES - 3, 2, A_NORMAL,
                  rgl_game_state_description(view->sh->lab.current->loaded->game, state));
    mvhline(LINES - 2, 0, ' ' | A_REVERSE, COLS);
    draw_text(view, LINES - 2, 0, A_REVERSE,
              states->filtering ? " Type part of a name · Enter keeps it · Esc clears it"
              : states->grid
                  ? " Arrows move  Enter inspect  / filter  g list  s step  r run  b back  q leave"
              : is_excerpted(current_game(view->sh))
                  ? " ↑↓ Enter inspect  / filter  g grid  s step  r run  b back  q leave"
                  : " ↑↓ Enter inspect  / filter  o sort  g grid  s step  r run  b back  q leave");
    const rgl_phrase place = rgl_phrase_of(
        "%zu of %zu%s · by %s · w watch  e explain  t tree · filter: %s",
        states->selected + (state != SIZE_MAX), states->list.count, states->has_more ? "+" : "",
        state_order_names[states->order], rgl_buffer_text(&states->filter));
    draw_text(view, LINES - 1, 0, A_NORMAL,
              states->grid ? strstr(place.text, "w watch") : place.text);
}
