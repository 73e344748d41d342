// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/formats.h"

#include "base/file_read.h"
#include "base/text.h"
#include "game/builder.h"
#include "game/game.h"

#include <string.h>

/* The first that recognizes a text reads it. */
static const rgl_format *const formats[] = {
    &rgl_efg, &rgl_nfg, &rgl_sequence_json, &rgl_node_lines, &rgl_gbt, &rgl_gamedef, &rgl_matrix};

const char *const rgl_cell_words[] = {"numbers", "pairs"};
const char *const rgl_label_words[] = {"none", "rows", "columns", "both"};

const char *rgl_skip_comments(const char *start)
{
    while (*start == '#') {
        start += strcspn(start, "\n");
        start += strspn(start, " \t\n");
    }
    return start;
}

bool rgl_starts_with_word(const char *text, const char *word)
{
    return rgl_starts_with(text, word) && strchr(" \t\n", text[strlen(word)]);
}

static rgl_source read_source(const char *name, char *text, rgl_reading reading,
                              const rgl_progress *progress)
{
    rgl_source source = {.line = 1, .builder = rgl_builder_new(name), .reading = reading};
    if (source.builder)
        source.builder->progress = progress;
    const char *start = (source.text = text) + strspn(text, " \t\n");
    const rgl_format *const *format = formats;
    while ((*format)->recognizes && !(*format)->recognizes(start))
        format++;
    if (source.builder && *format != &rgl_matrix && (reading.cells || reading.labels))
        rgl_builder_fail(source.builder,
                         "cells= and labels= are for a payoff matrix, and this file is not one");
    else if (source.builder && (*start || rgl_builder_fail(source.builder, "the file is empty")))
        (*format)->read(&source);
    return source;
}

void rgl_locate_error(rgl_error *error, const char *name, size_t line)
{
    if (line)
        rgl_error_prefix(error, "%s:%zu: ", name, line);
    else
        rgl_error_prefix(error, "%s: ", name);
}

static rgl_game *finish(rgl_source *source, const char *name, rgl_error *error)
{
    rgl_game *game = rgl_builder_finish(source->builder, error);
    if (!game)
        rgl_locate_error(error, name, source->line);
    return game;
}

rgl_game *rgl_game_parse(const char *name, char *text, rgl_reading reading, rgl_error *error)
{
    rgl_source source = read_source(name, text, reading, NULL);
    return finish(&source, name, error);
}

rgl_game *rgl_game_read(const char *path, rgl_error *error)
{
    return rgl_load_game(path, (rgl_reading){0}, NULL, error);
}

rgl_game *rgl_load_game(const char *path, rgl_reading reading, const rgl_progress *progress,
                        rgl_error *error)
{
    rgl_buffer text = {0};
    if (!rgl_read_text(path, RGL_MAX_TEXT_BYTES, &text, error))
        return NULL;
    rgl_source source = read_source(path, text.bytes, reading, progress);
    rgl_buffer_free(&text); /* before the finish, which needs the most memory */
    return finish(&source, path, error);
}

/* Outside a string, a Unicode minus can only mean a minus. */
static void mend_minus_signs(char *text)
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
        }
    }
}

typedef struct feeding {
    const char *rest;
    const rgl_progress *progress;
    bool stopped;
} feeding;

static size_t feed_parser(void *chunk, size_t room, void *context)
{
    feeding *feed = context;
    feed->stopped |= !rgl_progress_report(feed->progress, "loading", 0, NULL);
    const size_t length = feed->stopped ? 0 : strnlen(feed->rest, room);
    memcpy(chunk, feed->rest, length);
    feed->rest += length;
    return length;
}

json_t *rgl_parse_json(char *text, size_t *line, const rgl_progress *progress, rgl_error *error)
{
    mend_minus_signs(text);
    json_error_t problem;
    feeding feed = {text, progress, false};
    json_t *document = json_load_callback(
        feed_parser, &feed, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &problem);
    if (!document) {
        const bool cut = json_error_code(&problem) == json_error_premature_end_of_input;
        *line = problem.line > 0 ? (size_t)problem.line : 0;
        if (*problem.text && !feed.stopped)
            rgl_error_set(error, "%s: %s", cut ? "the file is cut off" : "not valid JSON",
                          problem.text);
        else
            rgl_error_set(error, feed.stopped ? "interrupted" : "out of memory");
    }
    return document;
}
