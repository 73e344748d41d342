// SPDX-License-Identifier: GPL-3.0-or-later
// The path is on the heap, so depth costs no stack.
#include "config.h"

#include "game/builder_tree.h"

#include "base/number.h"
#include "base/text.h"
#include "game/builder.h"
#include "game/builder_states.h"

#include <float.h>
#include <math.h>
#include <string.h>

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
    const size_t players = builder->game->players;
    return nodes * rgl_max_size(players, 2) <= (size_t)2 * RGL_MAX_HISTORIES ||
           rgl_builder_fail(builder, "the game has more than the limit of %s nodes%s",
                            rgl_grouped(rgl_most_histories(players)).text,
                            players > 2 ? rgl_phrase_of(" for %zu players", players).text : "");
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
    added->chance = 1;
    memset(added->last_action, 0xFF, sizeof added->last_action); /* RGL_NONE */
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
    if (!builder || builder->failed || !rgl_builder_check_player(builder, player))
        return false;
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

static bool keep_entry(rgl_builder *builder, const uint32_t actions[], const double payoffs[],
                       double chance)
{
    rgl_game *game = builder->game;
    game->entries++;
    for (size_t player = 0; player < game->players; player++) {
        if (!(fabs(payoffs[player]) <= RGL_MAX_PAYOFF))
            return rgl_builder_fail(builder, "a payoff is beyond the limit of %g", RGL_MAX_PAYOFF);
        if (!RGL_PUSH(game->entry_actions, actions[player]) ||
            !RGL_PUSH(game->entry_payoffs, chance * payoffs[player]))
            return rgl_builder_fail(builder, "out of memory");
    }
    return true;
}

bool rgl_builder_add_entry(rgl_builder *builder, const uint32_t actions[], const double payoffs[])
{
    rgl_game *game = builder->game;
    if (!rgl_builder_tick(builder))
        return false;
    for (size_t player = 0; player < game->players; player++) {
        const uint32_t action = actions[player];
        if (action != RGL_NONE &&
            (action >= game->actions.count ||
             game->states.items[game->actions.items[action].state].player != player))
            return rgl_builder_fail(builder, "a payoff follows no move of player %zu", player + 1);
    }
    return keep_entry(builder, actions, payoffs, 1);
}

bool rgl_builder_terminal(rgl_builder *builder, double payoff1, double payoff2)
{
    return rgl_builder_payoffs(builder, 2, (const double[]){payoff1, payoff2});
}

bool rgl_builder_payoffs(rgl_builder *builder, size_t players, const double payoffs[])
{
    rgl_open_node node;
    if (!builder || !rgl_builder_players(builder, players) ||
        !add_node(builder, RGL_TERMINAL, builder->game->entries, &node) ||
        !keep_entry(builder, node.last_action, payoffs, node.chance))
        return false;
    rgl_game *game = builder->game;
    for (size_t player = 0; player < players; player++) {
        if (!RGL_PUSH(game->payoffs, payoffs[player] + 0.0))
            return rgl_builder_fail(builder, "out of memory");
    }
    for (; builder->path.count; builder->path.count--) {
        const rgl_open_node *open = &builder->path.items[builder->path.count - 1];
        if (open->next_move < open->moves)
            break;
        game->nodes.items[open->node].end = (uint32_t)game->nodes.count;
    }
    return true;
}

/* Gives the cell after the last one that it took. */
static const double *add_cells(rgl_builder *builder, const rgl_matrix_game *matrix, uint32_t player,
                               const double *cell)
{
    if (player == matrix->players) {
        rgl_builder_payoffs(builder, player, cell);
        return cell + player;
    }
    rgl_builder_visit(builder, player);
    for (size_t a = 0; a < matrix->count[player] && !builder->failed; a++)
        cell = add_cells(builder, matrix, player + 1, cell);
    return cell;
}

bool rgl_builder_matrix(rgl_builder *builder, const rgl_matrix_game *matrix)
{
    static const char *const of_two[] = {"a row", "a column, without seeing the row"};
    for (size_t player = 0;
         player < matrix->players && rgl_builder_players(builder, matrix->players); player++) {
        rgl_builder_add_state(builder, player, rgl_phrase_of("p%zu:", player + 1).text,
                              matrix->count[player], matrix->labels[player]);
        rgl_builder_describe(builder, "player %zu picks %s", player + 1,
                             matrix->players == 2 ? of_two[player] : "an action, knowing nothing");
    }
    add_cells(builder, matrix, 0, matrix->cells);
    return !builder->failed;
}
