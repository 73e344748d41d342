// SPDX-License-Identifier: GPL-3.0-or-later
// Game files. Each reader takes decoded text, which it may overwrite, and feeds a builder.
// regretlab(5) describes the formats.
#ifndef REGRETLAB_FORMATS_GAMES_FORMATS_H
#define REGRETLAB_FORMATS_GAMES_FORMATS_H

#include "formats/reader.h"
#include "game/builder.h"

/* What the user has said about a file that could be read in two ways. 0 leaves it to the reader. */
typedef struct rgl_reading {
    enum { RGL_ANY_CELLS, RGL_NUMBERS, RGL_PAIRS } cells;
    enum {
        RGL_ANY_LABELS,
        RGL_NO_LABELS,
        RGL_ROW_LABELS,
        RGL_COLUMN_LABELS,
        RGL_BOTH_LABELS
    } labels;
    const char *sheet; /* of a workbook: a name, a number or NULL */
} rgl_reading;
/* From the first choice that is not 0. */
extern const char *const rgl_cell_words[2], *const rgl_label_words[4];

typedef struct rgl_source {
    char *text;
    size_t line; /* where the reader is, for its errors; 0 where no line applies */
    rgl_builder *builder;
    rgl_reader *reader;
    rgl_reading reading;
} rgl_source;

typedef struct rgl_format {
    /* Whether a game in this format starts with this line. It sees the rest of the text too. */
    bool (*recognizes)(const char *line);
    /* Reads from that line on. It reports a mistake to the builder or the reader. */
    bool (*read)(rgl_source *source);
} rgl_format;

extern const rgl_format rgl_efg, rgl_nfg, rgl_sequence_json, rgl_node_lines, rgl_gbt, rgl_gamedef,
    rgl_matrix;

/* Picks the reader by the content. `name` names the game, and the file in errors. */
rgl_game *rgl_game_parse(const char *name, const char *text, rgl_reading reading, rgl_error *error);
/* As rgl_game_read(), but it can be stopped. */
rgl_game *rgl_load_game(const char *path, rgl_reading reading, const rgl_progress *progress,
                        rgl_error *error);
/* A matrix game from a file for each player. */
rgl_game *rgl_load_matrices(const char *const paths[2], rgl_reading reading,
                            const rgl_progress *progress, rgl_error *error);

#endif
