// SPDX-License-Identifier: GPL-3.0-or-later
// The built-in games. A new one is a file that defines a type, and a row in builtin.c.
#ifndef REGRETLAB_GAMES_BUILTIN_H
#define REGRETLAB_GAMES_BUILTIN_H

#include "base/text.h"
#include "game/builder.h"

enum { RGL_MAX_OPTIONS = 7 };

/* A whole number, or a choice, whose value is its position. */
typedef struct rgl_game_option {
    const char *name;
    unsigned initial, least, most;
    const char *choices[3];
    bool beyond_players; /* the default is one more than the players */
    bool by_round;       /* it has a second number for the second round, which is at first double */
} rgl_game_option;

typedef struct rgl_game_spec {
    const struct rgl_game_type *type;
    unsigned value[RGL_MAX_OPTIONS], second;
    unsigned players;
} rgl_game_spec;

typedef struct rgl_game_type {
    const char *name, *summary;

    rgl_game_option options[RGL_MAX_OPTIONS + 1]; /* the size is first, and the last has no name */
    /* Known before building, so that a game that is too large costs nothing. It may stop counting
     * when it is past the limit. */
    double (*histories)(const rgl_game_spec *spec);
    /* NULL, or whether it has a public tree that is within the limits. The histories then do not
     * count. */
    bool (*fits_public_tree)(const rgl_game_spec *spec);
    /* NULL, or it puts an option at its default if that means the same, so that one game has one
     * name. */
    void (*tidy)(rgl_game_spec *spec);
    void (*build)(rgl_builder *builder, const rgl_game_spec *spec);
    void (*describe)(const rgl_game_spec *spec, rgl_buffer *text);
    double (*big_blind)(const rgl_game_spec *spec); /* NULL unless it is poker */
} rgl_game_type;

extern const rgl_game_type rgl_kuhn, rgl_leduc, rgl_goofspiel, rgl_random_goofspiel, rgl_liars_dice,
    rgl_rps, rgl_matching_pennies, rgl_shapley;
/* Ends with NULL. */
extern const rgl_game_type *const rgl_game_types[];

bool rgl_parse_game_spec(const char *text, rgl_game_spec *spec, rgl_error *error);
/* As rgl_game_builtin(), but it can be stopped. */
rgl_game *rgl_build_game(const char *text, const rgl_progress *progress, rgl_error *error);
const rgl_game_type *rgl_find_game_type(const char *name, rgl_error *error);
/* NULL unless the first word is the whole of a name. */
const rgl_game_type *rgl_game_type_of(const char *spec);
/* The largest value of the first option that is within the limit; below its least if none is. */
unsigned rgl_largest_size(rgl_game_spec spec);
rgl_words rgl_option_choices(const rgl_game_option *option);
/* As it is typed: cards=3, or bets=2/4. */
rgl_phrase rgl_option_text(const rgl_game_spec *spec, size_t index);

#endif
