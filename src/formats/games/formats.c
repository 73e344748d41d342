// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/formats.h"

#include "formats/document.h"
#include "formats/games/matrix.h"
#include "formats/lines.h"
#include "game/game.h"

#include <math.h>
#include <string.h>

enum { MOST_TITLES = 200 };

/* A payoff matrix has no mark of its own, so its reader weighs the evidence after these. */
static const rgl_format *const formats[] = {&rgl_efg,        &rgl_nfg, &rgl_sequence_json,
                                            &rgl_node_lines, &rgl_gbt, &rgl_gamedef};

static bool read_matrix(rgl_source *source)
{
    rgl_payoffs payoffs;
    source->line = 0;
    return rgl_read_payoffs(source->reader, source->text, source->reading, &payoffs) &&
           rgl_build_matrix(source->reader, source->builder, &payoffs);
}

static const rgl_format matrix = {NULL, read_matrix};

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
    return &matrix;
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
        const bool underlines =
            strspn(line, "=-") > 2 && strspn(line, "=- ") == rgl_line_length(line);
        if (!underlines && !rgl_is_prose(line))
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
    if (!source->text[strspn(source->text, " \t\n")])
        return RGL_REFUSE(source->reader, 1, "the file is empty");
    const char *start;
    const rgl_format *format = find_format(source->text, &start);
    if (format != &matrix && (source->reading.cells || source->reading.labels))
        return RGL_REFUSE(source->reader, 0,
                          "cells= and labels= are for a payoff matrix, and this file is not one");
    if (format != &rgl_gamedef && (source->reading.merge || source->reading.sizes))
        return RGL_REFUSE(source->reader, 0,
                          "merge= and sizes= are for a poker definition, and this file is not one");
    return pass_titles(source, start) && format->read(source);
}

static rgl_source new_source(const char *name, rgl_reading reading, rgl_reader *reader)
{
    rgl_source source = {NULL, 0, rgl_builder_new(name), reader, reading};
    if (source.builder)
        source.builder->progress = reader->progress;
    return source;
}

/* Frees the reader first, since the builder's finish needs the most memory. */
static rgl_game *finish(rgl_source *source, bool ok, const char *name, rgl_error *error)
{
    rgl_builder *builder = source->builder;
    rgl_reader *reader = source->reader;
    if (builder && !ok && !builder->failed) {
        rgl_builder_fail(builder, "%s", rgl_reader_message(reader).text);
        source->line = reader->line;
    }
    rgl_remark_on_asides(reader);
    if (builder)
        rgl_buffer_add(&builder->game->remarks, rgl_buffer_text(&reader->remarks));
    rgl_reader_free(reader);
    rgl_game *game = rgl_builder_finish(builder, error);
    if (!game)
        rgl_locate_error(error, name, source->line);
    return game;
}

/* Frees the text and the reader. */
static rgl_game *read_game(const char *name, rgl_buffer *text, rgl_reading reading,
                           rgl_reader *reader, rgl_error *error)
{
    rgl_source source = new_source(name, reading, reader);
    source.text = text->bytes;
    source.line = 1;
    const bool ok = source.builder && text->bytes && read_source(&source);
    rgl_buffer_free(text);
    return finish(&source, ok, name, error);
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

/* The reader takes over its memory, and its remarks under the file's name. */
static bool load_half(rgl_reader *reader, const char *path, const char *sheet, rgl_reading reading,
                      rgl_payoffs *payoffs, rgl_error *error)
{
    rgl_reader own = rgl_reader_attempt(reader);
    rgl_buffer text = {0};
    const char *start;
    bool ok = rgl_read_document(&own, path, sheet, &text, error);
    if (ok) {
        const bool is_matrix = find_format(text.bytes, &start) == &matrix;
        ok = is_matrix && rgl_read_payoffs(&own, text.bytes, reading, payoffs);
        if (!is_matrix || (ok && payoffs->of[1]))
            ok = RGL_REFUSE(&own, 0, "expected one player's matrix, but this is a whole game");
        if (!ok)
            rgl_reader_report(&own, path, error);
    }
    rgl_remark_on_asides(&own);
    payoffs->name = NULL; /* the order of the files says whose each is */
    const char *name = payoffs->source[0] = sheet ? sheet : rgl_base_name(path);
    for (const char *line = rgl_buffer_text(&own.remarks); *line; line = rgl_next_line(line))
        rgl_reader_remark(reader, "%s: %.*s", name, (int)rgl_line_length(line), line);
    rgl_buffer_truncate(&own.remarks, 0);
    rgl_reader_adopt(reader, &own);
    rgl_buffer_free(&text);
    return ok;
}

rgl_game *rgl_load_matrices(const char *const paths[2], const char *const sheets[2],
                            rgl_reading reading, const rgl_progress *progress, rgl_error *error)
{
    rgl_reader reader = {.progress = progress};
    rgl_payoffs halves[2] = {0}, both;
    if (!load_half(&reader, paths[0], sheets[0], reading, &halves[0], error) ||
        !load_half(&reader, paths[1], sheets[1], reading, &halves[1], error)) {
        rgl_reader_free(&reader);
        return NULL;
    }
    const rgl_phrase name = rgl_phrase_of("%s and %s", paths[0], paths[1]);
    rgl_source source = new_source(name.text, reading, &reader);
    const bool ok = source.builder && rgl_join_payoffs(&reader, 0, halves[0], halves[1], &both) &&
                    rgl_build_matrix(&reader, source.builder, &both);
    return finish(&source, ok, name.text, error);
}

/* The reader's own list of them. NULL for none, or if memory runs out. */
static const char **copy_labels(rgl_reader *reader, const char *const labels[], size_t count)
{
    const char **copy = labels ? rgl_reader_allocate(reader, count, sizeof *copy) : NULL;
    return copy ? memcpy(copy, labels, count * sizeof *copy) : NULL;
}

rgl_game *rgl_game_from_matrix(size_t rows, size_t columns, const double payoffs1[],
                               const double payoffs2[], const char *const row_labels[],
                               const char *const column_labels[], rgl_error *error)
{
    static const char name[] = "the matrix";
    if (!rows || !columns || rows > RGL_MAX_ACTIONS || columns > RGL_MAX_ACTIONS) {
        rgl_error_set(error, "a matrix needs 1 to %d rows and columns", RGL_MAX_ACTIONS);
        return NULL;
    }
    for (size_t i = 0; i < rows * columns; i++) {
        if (!isfinite(payoffs1[i]) || (payoffs2 && !isfinite(payoffs2[i]))) {
            rgl_error_set(error, "the payoff in row %zu and column %zu is not a finite number",
                          i / columns + 1, i % columns + 1);
            return NULL;
        }
    }
    rgl_reader reader = {0};
    const rgl_payoffs payoffs = {rows,
                                 columns,
                                 {payoffs1, payoffs2},
                                 .labels = {copy_labels(&reader, row_labels, rows),
                                            copy_labels(&reader, column_labels, columns)}};
    rgl_source source = new_source(name, (rgl_reading){0}, &reader);
    const bool ok = source.builder && rgl_build_matrix(&reader, source.builder, &payoffs);
    rgl_buffer_truncate(&reader.remarks, 0); /* nothing was guessed */
    return finish(&source, ok, name, error);
}
