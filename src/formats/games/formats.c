// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/formats.h"

#include "formats/document.h"
#include "formats/lines.h"
#include "game/game.h"

#include <string.h>

enum { MOST_TITLES = 200 };

/* A payoff matrix has no mark of its own, so its reader weighs the evidence after these. */
static const rgl_format *const formats[] = {&rgl_efg,        &rgl_nfg, &rgl_sequence_json,
                                            &rgl_node_lines, &rgl_gbt, &rgl_gamedef};

const char *const rgl_cell_words[] = {"numbers", "pairs"};
const char *const rgl_label_words[] = {"none", "rows", "columns", "both"};

/* Gives the first line that a format knows as its start, in `start`. */
static const rgl_format *find_format(const char *text, const char **start)
{
    size_t titles = 0;
    for (const char *line = text; *line && titles < MOST_TITLES; line = rgl_next_line(line)) {
        *start = line = rgl_skip_comments(line);
        for (size_t i = 0; i < RGL_COUNT(formats); i++) {
            if (formats[i]->recognizes(line))
                return formats[i];
        }
        titles++;
    }
    *start = text;
    return &rgl_matrix;
}

/* Moves on to `start`, past comments and titles. */
static bool pass_titles(rgl_source *source, const char *start)
{
    while (source->text < start) {
        const char *line = rgl_skip_comments(source->text);
        source->line += rgl_count_lines(source->text, line);
        source->text += line - source->text;
        if (line == start)
            break;
        if (!rgl_is_prose(line))
            return RGL_REFUSE(source->reader, source->line,
                              "expected a comment or a title before the game, but found '%.*s'",
                              (int)rgl_min_size(rgl_line_length(line), 40), line);
        rgl_reader_set_aside(source->reader, source->line);
        source->text += rgl_line_length(line);
    }
    return true;
}

static bool read_source(rgl_source *source)
{
    if (!*rgl_skip_comments(source->text))
        return RGL_REFUSE(source->reader, 1, "the file is empty%s",
                          source->text[strspn(source->text, " \t\n")] ? ", but for comments" : "");
    const char *start;
    const rgl_format *format = find_format(source->text, &start);
    if (format != &rgl_matrix && (source->reading.cells || source->reading.labels))
        return RGL_REFUSE(source->reader, 0,
                          "cells= and labels= are for a payoff matrix, and this file is not one");
    return pass_titles(source, start) && format->read(source);
}

/* Frees the text, and the reader, before the finish, which needs the most memory. */
static rgl_game *read_game(const char *name, rgl_buffer *text, rgl_reading reading,
                           rgl_reader *reader, rgl_error *error)
{
    rgl_builder *builder = rgl_builder_new(name);
    rgl_source source = {text->bytes, 1, builder, reader, reading};
    if (builder) {
        builder->progress = reader->progress;
        if (!(text->bytes && read_source(&source)) && !builder->failed) {
            rgl_builder_fail(builder, "%s", reader->error.message);
            source.line = reader->line;
        }
        rgl_remark_on_asides(reader);
        rgl_buffer_add(&builder->game->remarks, rgl_buffer_text(&reader->remarks));
    }
    rgl_buffer_free(text);
    rgl_reader_free(reader);
    rgl_game *game = rgl_builder_finish(builder, error);
    if (!game)
        rgl_locate_error(error, name, source.line);
    return game;
}

rgl_game *rgl_game_parse(const char *name, const char *text, rgl_reading reading, rgl_error *error)
{
    rgl_reader reader = {0};
    rgl_buffer copy = {0};
    rgl_buffer_add(&copy, text);
    if (!rgl_decode_document(&reader, reading.sheet, &copy))
        rgl_buffer_free(&copy);
    return read_game(name, &copy, reading, &reader, error);
}

rgl_game *rgl_game_read(const char *path, rgl_error *error)
{
    return rgl_load_game(path, (rgl_reading){0}, NULL, error);
}

rgl_game *rgl_load_game(const char *path, rgl_reading reading, const rgl_progress *progress,
                        rgl_error *error)
{
    rgl_reader reader = {.progress = progress};
    rgl_buffer text = {0};
    if (rgl_read_document(&reader, path, reading.sheet, &text, error))
        return read_game(path, &text, reading, &reader, error);
    rgl_reader_free(&reader);
    return NULL;
}
