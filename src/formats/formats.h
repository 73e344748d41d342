// SPDX-License-Identifier: GPL-3.0-or-later
// Game files. Each reader takes decoded text, which it may overwrite, and feeds a builder.
// regretlab(5) describes the formats.
#ifndef REGRETLAB_FORMATS_FORMATS_H
#define REGRETLAB_FORMATS_FORMATS_H

#include "game/builder.h"

#include <jansson.h>
#include <stdio.h>

typedef struct rgl_source {
    char *text;
    size_t line; /* where the reader is, for its errors; 0 where no line applies */
    rgl_builder *builder;
} rgl_source;

/* A reader reports a mistake with rgl_builder_fail(), and returns false. */
bool rgl_read_efg(rgl_source *source);
bool rgl_read_nfg(rgl_source *source);
bool rgl_read_node_lines(rgl_source *source);
bool rgl_read_sequence_json(rgl_source *source);
bool rgl_read_matrix_csv(rgl_source *source);

/* Picks the reader by the content. `name` names the game, and the file in errors. */
rgl_game *rgl_game_parse(const char *name, char *text, rgl_error *error);
bool rgl_check_players(rgl_source *source, size_t players);
/* Puts "name:line: " before the message. */
void rgl_locate_error(rgl_error *error, const char *name, size_t line);
/* On failure, sets `line`. */
json_t *rgl_parse_json(char *text, size_t *line, rgl_error *error);

/* For a game with a tree. False if memory runs out. */
bool rgl_write_efg(const rgl_game *game, FILE *stream);

#endif
