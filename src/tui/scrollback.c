// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/scrollback.h"

#include "chart/glyphs.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LINES = 40000 };

static void drop_oldest(scrollback *log, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(log->lines.items[i].text);
    log->lines.count -= count;
    for (size_t i = 0; i < log->lines.count; i++)
        log->lines.items[i] = log->lines.items[i + count];
    log->mark -= rgl_min_size(log->mark, count);
    log->top -= rgl_min_size(log->top, count);
}

void scrollback_add(scrollback *log, line_style style, const char *text, size_t width)
{
    if (log->lines.count >= MOST_LINES)
        drop_oldest(log, MOST_LINES / 2);
    /* Only a chart's line has colour codes, and it fits. */
    if (strchr(text, '\033'))
        width = SIZE_MAX;
    do {
        const size_t length = bytes_that_fit(text, width, false);
        MUST_PUSH(log->lines, ((log_line){style, format_text("%.*s", (int)length, text)}));
        text += length;
    } while (*text);
}

void scrollback_mark(scrollback *log)
{
    log->mark = log->lines.count;
    log->scrolled = false;
}

void scrollback_fit(scrollback *log, size_t rows)
{
    const size_t last_page = log->lines.count - rgl_min_size(rows, log->lines.count);
    log->rows = rows;
    log->top = rgl_min_size(log->scrolled ? log->top : log->mark, last_page);
}

void scrollback_move(scrollback *log, size_t lines, bool down)
{
    log->top = down ? log->top + lines : log->top - rgl_min_size(log->top, lines);
    log->scrolled = true;
    scrollback_fit(log, log->rows);
}

void scrollback_page(scrollback *log, bool down)
{
    scrollback_move(log, rgl_max_size(log->rows, 2) - 1, down);
}

size_t scrollback_below(const scrollback *log)
{
    return log->lines.count - rgl_min_size(log->top + log->rows, log->lines.count);
}

void scrollback_clear(scrollback *log)
{
    drop_oldest(log, log->lines.count);
    free(log->lines.items);
    *log = (scrollback){0};
}
