// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/others.h"

static bool combine(rgl_game *game, size_t player, uint32_t *columns, const rgl_progress *progress,
                    rgl_error *error)
{
    rgl_side *side = &game->sides[player];
    rgl_intern known = {0};
    bool ok = (columns && RGL_PUSH(side->others, ((rgl_combination){0, RGL_NONE}))) ||
              RGL_NO_MEMORY(error);
    for (size_t i = 0; ok && i < game->entries; i++) {
        for (size_t other = 0; ok && other < game->players; other++) {
            const rgl_combination longer = {columns[i],
                                            game->entry_actions.items[i * game->players + other]};
            if (other == player || longer.sequence == RGL_NONE)
                continue;
            columns[i] = rgl_intern_add(&known, &longer, sizeof longer) + 1;
            ok = (columns[i] &&
                  (columns[i] < side->others.count || RGL_PUSH(side->others, longer))) ||
                 RGL_NO_MEMORY(error);
        }
        ok = ok && (i % 4096 || rgl_progress_report(progress, "loading", 0, error));
    }
    rgl_intern_free(&known);
    return ok;
}

bool rgl_combine_others(rgl_game *game, uint32_t *columns[], const rgl_progress *progress,
                        rgl_error *error)
{
    for (size_t player = 0; game->players != 2 && player < game->players; player++) {
        columns[player] = rgl_allocate(game->entries, sizeof **columns);
        if (!combine(game, player, columns[player], progress, error))
            return false;
    }
    return true;
}

void rgl_reach_of_others(const rgl_side *side, const double *plan, double *reaches)
{
    const rgl_combination *others = side->others.items;
    reaches[0] = 1;
    for (size_t i = 1; i < side->others.count; i++)
        reaches[i] = reaches[others[i].earlier] * plan[others[i].sequence];
}
