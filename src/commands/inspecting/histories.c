// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/inspecting/histories.h"

#include "base/number.h"
#include "game/history.h"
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
        rgl_name_move_to(game, path.items[i], moves);
        rgl_buffer_add(moves, i ? " " : "");
    }
    free(path.items);
}
