// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/layout.h"

#include <stdlib.h>

typedef struct placement {
    uint32_t player, depth, width, cluster, state;
} placement;

static uint32_t find_cluster(uint32_t *leader, uint32_t action)
{
    while (leader[action] != action) {
        leader[action] = leader[leader[action]];
        action = leader[action];
    }
    return action;
}

static void join(uint32_t *leader, uint32_t one, uint32_t other)
{
    if (one == RGL_NONE || other == RGL_NONE)
        return;
    const uint32_t a = find_cluster(leader, one), b = find_cluster(leader, other);
    leader[a > b ? a : b] = a > b ? b : a;
}

/* With more players, a player's actions meet where they answer the same combination. */
static bool join_by_column(const rgl_game *game, size_t player, const uint32_t *columns,
                           uint32_t *leader)
{
    uint32_t *latest = rgl_allocate(game->sides[player].others.count, sizeof *latest); /* plus 1 */
    for (size_t i = 0; latest && i < game->entries; i++) {
        const uint32_t action = game->entry_actions.items[i * game->players + player];
        join(leader, action, latest[columns[i]] - 1);
        latest[columns[i]] = action + 1;
    }
    const bool ok = latest != NULL;
    free(latest);
    return ok;
}

/* Actions that meet in a payoff, directly or through others, form a cluster: in poker, one ending
 * of the betting under every deal. Keeping a cluster's states together makes the payoff matrix
 * dense in blocks. */
static bool find_clusters(const rgl_game *game, uint32_t *const columns[], placement *placements)
{
    uint32_t *leader = rgl_allocate(game->actions.count, sizeof *leader);
    if (!leader)
        return false;
    for (uint32_t action = 0; action < game->actions.count; action++)
        leader[action] = action;
    for (size_t i = 0; game->players == 2 && i < game->entries; i++)
        join(leader, game->entry_actions.items[2 * i], game->entry_actions.items[2 * i + 1]);
    bool ok = true;
    for (size_t player = 0; game->players != 2 && player < game->players; player++)
        ok &= join_by_column(game, player, columns[player], leader);
    for (uint32_t action = 0; action < game->actions.count; action++) {
        placement *place = &placements[game->actions.items[action].state];
        const uint32_t cluster = find_cluster(leader, action);
        if (cluster < place->cluster)
            place->cluster = cluster;
    }
    free(leader);
    return ok;
}

static int compare_blocks(const placement *a, const placement *b)
{
    if (a->player != b->player)
        return RGL_ORDER(a->player, b->player);
    return a->depth != b->depth ? RGL_ORDER(a->depth, b->depth) : RGL_ORDER(a->width, b->width);
}

static int compare_placements(const void *left, const void *right)
{
    const placement *a = left, *b = right;
    const int by_block = compare_blocks(a, b);
    if (by_block)
        return by_block;
    return a->cluster != b->cluster ? RGL_ORDER(a->cluster, b->cluster)
                                    : RGL_ORDER(a->state, b->state);
}

static bool form_blocks(rgl_game *game, const placement *sorted)
{
    size_t slot = 0, sequence = 0;
    for (uint32_t player = 0; player < game->players; player++) {
        rgl_side *side = &game->sides[player];
        side->root = sequence++;
        side->parents = game->parents;
        while (slot < game->states.count && sorted[slot].player == player) {
            rgl_block block = {
                .width = sorted[slot].width, .first_slot = slot, .first_sequence = sequence};
            while (slot + block.states < game->states.count &&
                   compare_blocks(&sorted[slot], &sorted[slot + block.states]) == 0)
                block.states++;
            for (size_t i = 0; i < block.states; i++, slot++) {
                rgl_state *state = &game->states.items[sorted[slot].state];
                state->slot = (uint32_t)slot;
                state->first_sequence = (uint32_t)(sequence + i);
                state->stride = (uint32_t)block.states;
                game->parents[slot] = (uint32_t)rgl_action_sequence(game, player, state->parent);
            }
            sequence += block.states * block.width;
            game->widest = rgl_max_size(game->widest, block.width);
            if (!RGL_PUSH(side->blocks, block))
                return false;
        }
        side->end = sequence = rgl_round_up(sequence, RGL_LINE) + RGL_LINE;
    }
    game->sequences = sequence;
    return true;
}

bool rgl_lay_out_sequences(rgl_game *game, uint32_t *const columns[])
{
    const size_t count = game->states.count;
    placement *placements = rgl_allocate(count, sizeof *placements);
    game->parents = rgl_allocate(count + RGL_LINE, sizeof *game->parents);
    bool ok = placements && game->parents;
    for (uint32_t i = 0; ok && i < count; i++) {
        const rgl_state *state = &game->states.items[i];
        placements[i] = (placement){state->player, state->depth, state->width, RGL_NONE, i};
    }
    ok = ok && find_clusters(game, columns, placements);
    if (ok)
        qsort(placements, count, sizeof *placements, compare_placements);
    ok = ok && form_blocks(game, placements);
    for (size_t player = 0; ok && player < game->players; player++) {
        rgl_combination *others = game->sides[player].others.items;
        for (size_t i = 1; i < game->sides[player].others.count; i++)
            others[i].sequence = (uint32_t)rgl_action_sequence(game, 0, others[i].sequence);
    }
    free(placements);
    return ok;
}
