// SPDX-License-Identifier: GPL-3.0-or-later
// The built-in games. A new one is a file that defines a type, and a row in builtin.c.
#ifndef REGRETLAB_GAMES_BUILTIN_H
#define REGRETLAB_GAMES_BUILTIN_H

#include "base/text.h"
#include "game/builder.h"

/* Every game has at most a size and one choice. */
typedef struct rgl_game_options {
    unsigned size;
    size_t choice;
} rgl_game_options;

typedef struct rgl_game_type {
    const char *name, *summary;
    bool poker;
    const char *size_name; /* NULL if it has one size */
    unsigned least_size, default_size;
    const char *choice_name; /* NULL if it has no choice; the first is the default */
    rgl_words choices;
    /* Known before building, so that a game that is too large costs nothing. */
    double (*histories)(unsigned size);
    void (*build)(rgl_builder *builder, rgl_game_options options);
} rgl_game_type;

extern const rgl_game_type rgl_kuhn, rgl_leduc, rgl_goofspiel, rgl_random_goofspiel, rgl_liars_dice,
    rgl_rps, rgl_matching_pennies, rgl_shapley;

enum { RGL_GAME_TYPES = 8 };
extern const rgl_game_type *const rgl_game_types[RGL_GAME_TYPES];

/* As rgl_game_builtin(), but it can be stopped. */
rgl_game *rgl_build_game(const char *spec, const rgl_progress *progress, rgl_error *error);
const rgl_game_type *rgl_find_game_type(const char *name, rgl_error *error);
/* NULL unless the first word is the whole of a name. */
const rgl_game_type *rgl_game_type_of(const char *spec);
/* The largest size within RGL_MAX_HISTORIES. */
unsigned rgl_largest_size(const rgl_game_type *type);

typedef struct rgl_card_name {
    char text[12];
} rgl_card_name;

/* J, Q, K for three ranks; numbers for more than a real deck has. */
rgl_card_name rgl_rank_name(unsigned rank, unsigned ranks);
/* A chance node with equally likely outcomes: the cards not marked in `gone`, which may be NULL. */
void rgl_builder_deal(rgl_builder *builder, size_t count, const rgl_card_name names[],
                      const bool gone[]);

#endif
