// SPDX-License-Identifier: GPL-3.0-or-later
// Lists a game whose rules a program gives as two functions.
#include "config.h"

#include "game/builder.h"

#include <regretlab/rules.h>

#include <stdlib.h>
#include <string.h>

typedef struct position_stack {
    unsigned char *items; /* one for each node on the builder's path, and one more */
    size_t capacity, stride;
} position_stack;

/* NULL if memory runs out. */
static void *position_at(position_stack *stack, size_t depth)
{
    stack->items = rgl_grow(stack->items, &stack->capacity, depth + 1, stack->stride);
    return stack->capacity > depth ? stack->items + depth * stack->stride : NULL;
}

rgl_game *rgl_game_from_rules(const char *name, const void *first, size_t size,
                              void (*describe)(const void *position, rgl_builder *builder),
                              void (*apply)(void *position, size_t move), rgl_error *error)
{
    rgl_builder *builder = rgl_builder_new(name);
    position_stack stack = {.stride = rgl_round_up(size + 1, _Alignof(max_align_t))};
    for (size_t nodes = 1; builder && !builder->failed && (nodes == 1 || builder->path.count);
         nodes++) {
        const size_t depth = builder->path.count;
        void *position = position_at(&stack, depth);
        if (!position) {
            rgl_builder_fail(builder, "out of memory");
            break;
        }
        memcpy(position, depth ? position_at(&stack, depth - 1) : first, size);
        if (depth)
            apply(position, builder->path.items[depth - 1].next_move);
        describe(position, builder);
        if (builder->game->nodes.count != nodes)
            rgl_builder_fail(
                builder, "a position must be described as one chance node, decision or terminal");
    }
    free(stack.items);
    return rgl_builder_finish(builder, error);
}
