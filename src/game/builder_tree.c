// SPDX-License-Identifier: GPL-3.0-or-later
// The path is on the heap, so depth costs no stack.
#include "config.h"

#include "game/builder_tree.h"

#include "base/number.h"
#include "game/builder.h"
#include "game/builder_states.h"

#include <float.h>
#include <math.h>

bool rgl_sums_to_one(double sum, size_t count)
{
    return fabs(sum - 1) <= fmin((double)count * 5.01e-4, 0.009);
}

bool rgl_builder_tree_complete(const rgl_builder *builder)
{
    return builder->game->nodes.count && !builder->path.count;
}

bool rgl_builder_check_nodes(rgl_builder *builder, size_t nodes)
{
    return nodes <= RGL_MAX_HISTORIES ||
           rgl_builder_fail(builder, "the game has more than the limit of %s nodes",
                            rgl_grouped(RGL_MAX_HISTORIES).text);
}

/* Adds a node below the end of the path, and works out what leads to it. */
static bool add_node(rgl_builder *builder, rgl_node_kind kind, size_t index, rgl_open_node *added)
{
    rgl_game *game = builder->game;
    if (rgl_builder_tree_complete(builder))
        rgl_builder_fail(builder, "a node follows the end of the tree");
    rgl_builder_check_nodes(builder, game->nodes.count + 1);
    if (builder->path.count > RGL_MAX_DEPTH)
        rgl_builder_fail(builder, "the tree is deeper than the limit of %s moves",
                         rgl_grouped(RGL_MAX_DEPTH).text);
    if (!rgl_builder_tick(builder))
        return false;
    rgl_node node = {.kind = kind, .parent = RGL_NONE, .index = (uint32_t)index};
    *added = (rgl_open_node){.last_action = {RGL_NONE, RGL_NONE}, .chance = 1};
    if (builder->path.count) {
        rgl_open_node *open = &builder->path.items[builder->path.count - 1];
        const rgl_node *parent = &game->nodes.items[open->node];
        const uint32_t move = open->next_move++;
        *added = *open;
        node.parent = open->node;
        if (parent->kind == RGL_CHANCE) {
            added->chance *= game->outcomes.items[parent->index + move].probability;
        } else {
            const rgl_state *state = &game->states.items[parent->index];
            added->last_action[state->player] = state->first_action + move;
        }
    }
    added->node = (uint32_t)game->nodes.count;
    added->next_move = 0;
    node.end = added->node + 1;
    return RGL_PUSH(game->nodes, node) || rgl_builder_fail(builder, "out of memory");
}

static bool open_node(rgl_builder *builder, rgl_open_node node, size_t moves)
{
    node.moves = (uint32_t)moves;
    return RGL_PUSH(builder->path, node) || rgl_builder_fail(builder, "out of memory");
}

bool rgl_builder_chance(rgl_builder *builder, size_t count, const char *const labels[],
                        const double probabilities[])
{
    if (!builder)
        return false;
    rgl_game *game = builder->game;
    if (count < 1 || count > RGL_MAX_HISTORIES - game->outcomes.count)
        return rgl_builder_fail(builder, "a chance node has %zu outcomes", count);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(probabilities[i] >= 0))
            return rgl_builder_fail(builder, "a chance probability is %g, not from 0 to 1",
                                    probabilities[i]);
        sum += probabilities[i];
    }
    if (!rgl_sums_to_one(sum, count))
        return rgl_builder_fail(builder, "chance probabilities sum to %g, not 1", sum);
    /* Leave alone what is already normalized, so that a game written out reads back the same. */
    if (fabs(sum - 1) <= 2 * (double)count * DBL_EPSILON)
        sum = 1;

    rgl_open_node node;
    if (!add_node(builder, RGL_CHANCE, game->outcomes.count, &node))
        return false;
    for (size_t i = 0; i < count; i++) {
        const rgl_outcome outcome = {probabilities[i] / sum,
                                     rgl_builder_label(builder, labels ? labels[i] : "")};
        if (builder->failed || !RGL_PUSH(game->outcomes, outcome))
            return rgl_builder_fail(builder, "out of memory");
    }
    return open_node(builder, node, count);
}

bool rgl_builder_visit(rgl_builder *builder, uint32_t state)
{
    rgl_open_node node;
    if (!add_node(builder, RGL_DECISION, state, &node))
        return false;
    builder->latest_state = state;
    const rgl_state *visited = &builder->game->states.items[state];
    return rgl_builder_place(builder, state, node.last_action[visited->player]) &&
           open_node(builder, node, visited->width);
}

bool rgl_builder_decision(rgl_builder *builder, int player, const char *state, size_t count,
                          const char *const actions[])
{
    if (!builder || builder->failed)
        return false;
    if (player != 1 && player != 2)
        return rgl_builder_fail(builder, "there is no player %d: the players are 1 and 2", player);
    const rgl_game *game = builder->game;
    const uint32_t number = rgl_intern_add_text(&builder->keys, state);
    if (number == RGL_NONE)
        return rgl_builder_fail(builder, "out of memory");
    if (number == game->states.count)
        rgl_builder_add_state(builder, (size_t)player - 1, state, count, actions);
    else if (rgl_game_state_player(game, number) != player)
        rgl_builder_fail(builder, "information set '%.100s' belongs to both players", state);
    else
        rgl_builder_check_actions(builder, number, count, actions);
    return rgl_builder_visit(builder, number);
}

static bool check_payoffs(rgl_builder *builder, const double payoff[RGL_PLAYERS])
{
    return (fabs(payoff[0]) <= RGL_MAX_PAYOFF && fabs(payoff[1]) <= RGL_MAX_PAYOFF) ||
           rgl_builder_fail(builder, "a payoff is beyond the limit of %g", RGL_MAX_PAYOFF);
}

bool rgl_builder_add_entry(rgl_builder *builder, rgl_payoff_entry entry)
{
    rgl_game *game = builder->game;
    if (!rgl_builder_tick(builder) || !check_payoffs(builder, entry.payoff))
        return false;
    for (size_t player = 0; player < RGL_PLAYERS; player++) {
        const uint32_t action = entry.action[player];
        if (action != RGL_NONE &&
            (action >= game->actions.count ||
             game->states.items[game->actions.items[action].state].player != player))
            return rgl_builder_fail(builder, "a payoff follows no move of player %zu", player + 1);
    }
    return RGL_PUSH(game->entries, entry) || rgl_builder_fail(builder, "out of memory");
}

bool rgl_builder_terminal(rgl_builder *builder, double payoff1, double payoff2)
{
    const rgl_leaf leaf = {{payoff1 + 0.0, payoff2 + 0.0}};
    rgl_open_node node;
    if (!builder || !check_payoffs(builder, leaf.payoff) ||
        !add_node(builder, RGL_TERMINAL, builder->game->leaves.count, &node))
        return false;
    rgl_game *game = builder->game;
    const rgl_payoff_entry entry = {{node.last_action[0], node.last_action[1]},
                                    {node.chance * payoff1, node.chance * payoff2}};
    if (!RGL_PUSH(game->leaves, leaf) || !RGL_PUSH(game->entries, entry))
        return rgl_builder_fail(builder, "out of memory");

    for (; builder->path.count; builder->path.count--) {
        const rgl_open_node *open = &builder->path.items[builder->path.count - 1];
        if (open->next_move < open->moves)
            break;
        game->nodes.items[open->node].end = (uint32_t)game->nodes.count;
    }
    return true;
}

bool rgl_builder_matrix(rgl_builder *builder, const rgl_matrix_game *matrix)
{
    const uint32_t rows =
        rgl_builder_add_state(builder, 0, "p1:", matrix->count[0], matrix->labels[0]);
    rgl_builder_describe(builder, "player 1 picks a row");
    const uint32_t columns =
        rgl_builder_add_state(builder, 1, "p2:", matrix->count[1], matrix->labels[1]);
    rgl_builder_describe(builder, "player 2 picks a column, without seeing the row");
    rgl_builder_visit(builder, rows);
    const rgl_leaf *cell = matrix->cells;
    for (size_t row = 0; row < matrix->count[0] && rgl_builder_visit(builder, columns); row++) {
        for (size_t column = 0; column < matrix->count[1]; column++, cell++)
            rgl_builder_terminal(builder, cell->payoff[0], cell->payoff[1]);
    }
    return !builder->failed;
}
