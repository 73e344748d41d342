// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/targets.h"

#include <stdlib.h>

bool rgl_number_targets(rgl_targets *targets, const rgl_game *game, bool internal)
{
    size_t *first_swap = internal ? rgl_allocate(game->states.count, sizeof *first_swap) : NULL;
    *targets = (rgl_targets){.game = game, .first_swap = first_swap};
    for (size_t player = 0, next = 0; player < game->players; player++) {
        for (size_t i = 0; first_swap && i < game->states.count; i++) {
            if (game->states.items[i].player == player) {
                first_swap[i] = next;
                next += rgl_internal_count(game->states.items[i].width);
            }
        }
        targets->count = targets->start[player + 1] = internal ? next : game->sides[player].end;
    }
    return first_swap || !internal;
}

void rgl_free_targets(rgl_targets *targets)
{
    free(targets->first_swap);
    free(targets->held_out);
}

void rgl_add_by_target(const rgl_targets *targets, rgl_arena *arena, const char *name,
                       double **numbers)
{
    rgl_arena_add(arena, name, numbers, targets->count,
                  targets->first_swap ? RGL_FLAT : RGL_BY_SEQUENCE);
}
