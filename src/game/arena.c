// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/arena.h"

#include <stdlib.h>

void rgl_arena_add(rgl_arena *arena, const char *name, double **numbers, size_t length,
                   rgl_indexing indexing)
{
    arena->failed |= !RGL_PUSH(arena->arrays, ((rgl_array){numbers, length, name, indexing}));
}

bool rgl_arena_allocate(rgl_arena *arena)
{
    size_t total = 0;
    for (size_t i = 0; i < arena->arrays.count; i++)
        total += rgl_round_up(arena->arrays.items[i].length, RGL_LINE) + RGL_LINE;
    arena->memory = arena->failed ? NULL : rgl_allocate_doubles(total);
    for (size_t i = 0; arena->memory && i < arena->arrays.count; i++) {
        const rgl_array *array = &arena->arrays.items[i];
        const size_t room = rgl_round_up(array->length, RGL_LINE) + RGL_LINE;
        arena->kept_length += array->name ? room : 0;
        total -= array->name ? 0 : room;
        *array->numbers = arena->memory + (array->name ? arena->kept_length - room : total);
    }
    return arena->memory != NULL;
}

double rgl_arena_bytes(const rgl_arena *arena)
{
    size_t total = 0;
    for (size_t i = 0; i < arena->arrays.count; i++)
        total += arena->arrays.items[i].length;
    return (double)total * sizeof(double);
}

void rgl_arena_free(rgl_arena *arena)
{
    free(arena->arrays.items);
    free(arena->memory);
}
