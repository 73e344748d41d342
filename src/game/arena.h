// SPDX-License-Identifier: GPL-3.0-or-later
// Arrays of numbers over a game, asked for one by one and allocated together.
#ifndef REGRETLAB_GAME_ARENA_H
#define REGRETLAB_GAME_ARENA_H

#include "base/memory.h"
#include "game/rules.h"

typedef enum rgl_indexing { RGL_BY_SEQUENCE, RGL_BY_SLOT, RGL_FLAT } rgl_indexing;

typedef struct rgl_array {
    double **numbers; /* the owner's pointer, which allocating sets */
    size_t length;
    const char *name; /* NULL unless it is kept */
    rgl_indexing indexing;
} rgl_array;

/* Start one as {0}. The kept arrays are the first `kept_length` doubles of `memory`. */
typedef struct rgl_arena {
    RGL_ARRAY(rgl_array) arrays;
    double *memory;
    size_t kept_length;
    rgl_numbers *growing; /* NULL, or one more array that is kept, and that its owner allocates */
    bool failed;
} rgl_arena;

/* An array with a name is part of a run's state: checkpoints and saved files hold it. */
void rgl_arena_add(rgl_arena *arena, const char *name, double **numbers, size_t length,
                   rgl_indexing indexing);
/* Every array starts as zeros, with a spare line after it. False if memory runs out. */
bool rgl_arena_allocate(rgl_arena *arena);
/* What that takes, or took. */
double rgl_arena_bytes(const rgl_arena *arena);
void rgl_arena_free(rgl_arena *arena);

#endif
