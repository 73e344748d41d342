// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/json.h"

#include "formats/lines.h"

#include <string.h>

/* Outside a string, a Unicode minus can only mean a minus. Every line keeps its number. */
static void make_strict(char *text)
{
    static const char minus[] = "\xE2\x88\x92";
    bool quoted = false;
    for (char *at = text; *at; at++) {
        if (quoted && at[0] == '\\' && at[1]) {
            at++;
        } else if (*at == '"') {
            quoted = !quoted;
        } else if (!quoted && *at == minus[0] && rgl_starts_with(at, minus)) {
            at[0] = at[1] = ' ';
            at[2] = '-';
        } else if (!quoted && (*at == '#' || *at == '/')) {
            const char *end = rgl_skip_comments(at);
            for (char *blank = at; blank < end; blank++)
                *blank = *blank == '\n' ? '\n' : ' ';
        }
    }
}

typedef struct feeding {
    const char *rest;
    rgl_reader *reader;
} feeding;

static size_t feed_parser(void *chunk, size_t room, void *context)
{
    feeding *feed = context;
    rgl_reader *reader = feed->reader;
    reader->stopped |= !rgl_progress_report(reader->progress, "loading", 0, &reader->error);
    const size_t length = reader->stopped ? 0 : strnlen(feed->rest, room);
    memcpy(chunk, feed->rest, length);
    feed->rest += length;
    return length;
}

json_t *rgl_parse_json(rgl_reader *reader, char *text, size_t line)
{
    make_strict(text);
    json_error_t problem;
    feeding feed = {text, reader};
    json_t *document = json_load_callback(
        feed_parser, &feed, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &problem);
    if (document)
        return document;
    const bool cut = json_error_code(&problem) == json_error_premature_end_of_input;
    if (*problem.text)
        rgl_reader_fail(reader, problem.line > 0 ? line - 1 + (size_t)problem.line : 0, "%s: %s",
                        cut ? "the file is cut off" : "not valid JSON", problem.text);
    else
        rgl_reader_no_memory(reader);
    return NULL;
}
