// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/identity.h"

#include "base/random.h"

#include <string.h>

static void add_count(uint64_t *hash, uint64_t count)
{
    uint64_t stream = *hash ^ count;
    *hash = rgl_random_bits(&stream);
}

static void add_real(uint64_t *hash, double number)
{
    uint64_t bits;
    number += 0; /* so that -0 is 0 */
    memcpy(&bits, &number, sizeof bits);
    add_count(hash, bits);
}

static void add_text(uint64_t *hash, const char *text)
{
    do
        add_count(hash, (unsigned char)*text);
    while (*text++);
}

static void add_states(uint64_t *hash, const rgl_game *game)
{
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        add_text(hash, rgl_game_state_name(game, i));
        add_count(hash, state->player);
        add_count(hash, state->parent);
        add_count(hash, state->width);
        for (size_t a = 0; a < state->width; a++)
            add_text(hash, rgl_game_action_name(game, i, a));
    }
}

static void add_play(uint64_t *hash, const rgl_game *game)
{
    for (size_t i = 0; i < game->nodes.count; i++) {
        add_count(hash, game->nodes.items[i].kind);
        add_count(hash, game->nodes.items[i].end);
        add_count(hash, game->nodes.items[i].index);
    }
    for (size_t i = 0; i < game->outcomes.count; i++)
        add_real(hash, game->outcomes.items[i].probability);
    for (size_t i = 0; i < game->payoffs.count; i++)
        add_real(hash, game->payoffs.items[i]);
    for (size_t i = 0; !game->nodes.count && i < game->entry_actions.count; i++) {
        add_count(hash, game->entry_actions.items[i]);
        add_real(hash, game->entry_payoffs.items[i]);
    }
}

uint64_t rgl_game_identity(const rgl_game *game)
{
    uint64_t hash = game->players;
    if (game->builtin) { /* its name says it all */
        add_text(&hash, game->name);
    } else if (game->poker && game->description) {
        add_text(&hash, game->description);
    } else {
        add_states(&hash, game);
        add_play(&hash, game);
    }
    return hash ? hash : 1;
}
