// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/inspecting/histories.h"

#include "base/number.h"
#include "lab/must.h"

#include <stdlib.h>

bool is_node_of(const rgl_game *game, size_t node, size_t state)
{
    return game->nodes.items[node].kind == RGL_DECISION && game->nodes.items[node].index == state;
}

void describe_history(const rgl_game *game, size_t node, rgl_buffer *moves)
{
    RGL_ARRAY(size_t) path = {0};
    for (; node != 0; node = game->nodes.items[node].parent)
        MUST_PUSH(path, node);
    rgl_buffer_add(moves, path.count ? "" : "(start)");
    for (size_t i = path.count; i-- > 0;) {
        const size_t move = rgl_node_move(game, path.items[i]);
        const char *name = rgl_move_name(game, game->nodes.items[path.items[i]].parent, move);
        rgl_buffer_printf(moves, "%s%s", *name ? name : rgl_grouped(move + 1).text, i ? " " : "");
    }
    free(path.items);
}

history_reach reach_of(const rgl_game *game, size_t node, size_t player, const double *policy)
{
    history_reach reach = {1, 1};
    for (; node != 0; node = game->nodes.items[node].parent) {
        const size_t above = game->nodes.items[node].parent;
        const rgl_node *parent = &game->nodes.items[above];
        const double probability =
            rgl_move_probability(game, above, rgl_node_move(game, node), policy);
        if (parent->kind == RGL_CHANCE)
            reach.chance *= probability;
        else if (game->states.items[parent->index].player != player)
            reach.opponent *= probability;
    }
    return reach;
}

double counterfactual_reach(const rgl_game *game, size_t state, const double *policy)
{
    double total = 0;
    for (size_t node = 0; node < game->nodes.count; node++) {
        if (is_node_of(game, node, state)) {
            const history_reach reach =
                reach_of(game, node, game->states.items[state].player, policy);
            total += reach.chance * reach.opponent;
        }
    }
    return total;
}
