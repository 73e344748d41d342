// SPDX-License-Identifier: GPL-3.0-or-later
// Game files. Each reader takes decoded text, which it may overwrite, and feeds a builder.
// regretlab(5) describes the formats.
#ifndef REGRETLAB_FORMATS_GAMES_FORMATS_H
#define REGRETLAB_FORMATS_GAMES_FORMATS_H

#include "formats/games/payoff_matrix.h"
#include "game/builder.h"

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

extern const rgl_format rgl_efg, rgl_nfg, rgl_sequence_json, rgl_node_lines, rgl_gbt, rgl_gamedef;

/* Picks the reader by the content. `name` names the game, and the file in errors. */
rgl_game *rgl_game_parse(const char *name, const char *text, rgl_reading reading, rgl_error *error);
/* As rgl_game_read(), but it can be stopped. */
rgl_game *rgl_load_game(const char *path, rgl_reading reading, const rgl_progress *progress,
                        rgl_error *error);
/* A matrix game from a file, or a sheet, for each player. A sheet may be NULL. */
rgl_game *rgl_load_matrices(const char *const paths[2], const char *const sheets[2],
                            rgl_reading reading, const rgl_progress *progress, rgl_error *error);

#endif
