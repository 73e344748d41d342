// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/history.h"

#include "base/number.h"
#include "game/public_states.h"
#include "game/tree_rules.h"

#include <stdlib.h>

rgl_history *rgl_history_new(const rgl_game *game, rgl_error *error)
{
    rgl_history *history = game->rules ? rgl_allocate(1, sizeof *history) : NULL;
    if (history)
        *history = (rgl_history){game, .now = rgl_first_position(game->rules)};
    else
        rgl_error_set(error, game->rules ? "out of memory"
                                         : "this game came in sequence form, and has no histories");
    return history;
}

void rgl_history_free(rgl_history *history)
{
    if (!history)
        return;
    free(history->steps.items);
    rgl_buffer_free(&history->name);
    free(history);
}

int rgl_history_mover(const rgl_history *history)
{
    if (history->now.mover == RGL_NOBODY_MOVES)
        return RGL_GAME_OVER;
    return history->now.mover == RGL_CHANCE_MOVES ? RGL_CHANCE_TURN : (int)history->now.mover + 1;
}

size_t rgl_history_moves(const rgl_history *history)
{
    return history->now.moves;
}

const char *rgl_history_move_name(rgl_history *history, size_t move)
{
    const rgl_rules *rules = history->game->rules;
    rgl_buffer_truncate(&history->name, 0);
    rules->type->name_move(rules, &history->now, (uint32_t)move, &history->name);
    return rgl_buffer_text(&history->name);
}

double rgl_history_chance(const rgl_history *history, size_t move)
{
    const rgl_rules *rules = history->game->rules;
    return rules->type->chance(rules, &history->now, (uint32_t)move);
}

double rgl_history_payoff(const rgl_history *history, int player)
{
    const rgl_rules *rules = history->game->rules;
    return rules->type->payoff(rules, &history->now, (size_t)player - 1) + 0.0; /* not -0 */
}

bool rgl_history_apply(rgl_history *history, size_t move)
{
    if (!RGL_PUSH(history->steps, ((rgl_move_made){history->now, (uint32_t)move})))
        return false;
    history->now = rgl_position_after(history->game->rules, history->now, (uint32_t)move);
    return true;
}

void rgl_history_undo(rgl_history *history)
{
    if (history->steps.count)
        history->now = history->steps.items[--history->steps.count].from;
}

size_t rgl_state_at_step(const rgl_history *history, size_t step)
{
    const rgl_game *game = history->game;
    const rgl_move_made *steps = history->steps.items;
    const rgl_position *at = step < history->steps.count ? &steps[step].from : &history->now;
    const rgl_public_tree *tree = game->public_tree;
    if (!tree)
        return game->rules->type->key(game->rules, at);
    rgl_spot spot = rgl_first_spot(tree);
    for (size_t i = 2; i < step; i++) { /* the first two moves deal the hands */
        size_t edge = 0;
        while (edge + 1 < spot.node->moves &&
               tree->edges.items[spot.node->first_edge + edge].move != steps[i].move)
            edge++;
        spot = rgl_spot_after(tree, &spot, edge);
    }
    return rgl_number_public_state(tree, &spot, steps[at->mover].move);
}

size_t rgl_history_state(const rgl_history *history)
{
    return rgl_state_at_step(history, history->steps.count);
}

void rgl_name_step(const rgl_rules *rules, const rgl_move_made *step, rgl_buffer *text)
{
    const size_t before = text->length;
    rules->type->name_move(rules, &step->from, step->move, text);
    if (text->length == before)
        rgl_buffer_add(text, rgl_grouped(step->move + 1).text);
}

void rgl_name_move_to(const rgl_game *game, size_t node, rgl_buffer *text)
{
    const size_t move = rgl_node_move(game, node);
    const char *name = rgl_move_name(game, game->nodes.items[node].parent, move);
    rgl_buffer_add(text, *name ? name : rgl_grouped(move + 1).text);
}

void rgl_name_history(const rgl_history *history, rgl_buffer *text)
{
    rgl_buffer_add(text, history->steps.count ? "" : "(start)");
    for (size_t i = 0; i < history->steps.count; i++) {
        rgl_buffer_add(text, i ? " " : "");
        rgl_name_step(history->game->rules, &history->steps.items[i], text);
    }
}

static bool go_to_node(rgl_history *history, size_t node)
{
    const rgl_game *game = history->game;
    size_t depth = 0;
    for (size_t above = node; above != 0; above = game->nodes.items[above].parent)
        depth++;
    if (!RGL_RESERVE(history->steps, depth))
        return false;
    history->now = rgl_position_of_node(game, node);
    history->steps.count = depth;
    for (; node != 0; node = game->nodes.items[node].parent)
        history->steps.items[--depth] =
            (rgl_move_made){rgl_position_of_node(game, game->nodes.items[node].parent),
                            (uint32_t)rgl_node_move(game, node)};
    return true;
}

static bool go_to_deal(rgl_history *history, const rgl_public_state *state, uint32_t other_hand)
{
    const rgl_public_tree *tree = history->game->public_tree;
    history->steps.count = 0;
    history->now = rgl_first_position(tree->rules);
    bool ok = true;
    for (size_t player = 0; player < 2; player++)
        ok = ok && rgl_history_apply(history,
                                     player == state->spot.node->mover ? state->hand : other_hand);
    for (rgl_spot spot = rgl_first_spot(tree); ok && spot.depth < state->spot.depth;) {
        const size_t edge = rgl_edge_towards(tree, &spot, state->spot.state);
        ok = rgl_history_apply(history, tree->edges.items[spot.node->first_edge + edge].move);
        spot = rgl_spot_after(tree, &spot, edge);
    }
    return ok;
}

static bool visit_deals(rgl_history *history, size_t state, rgl_history_visitor *visit,
                        void *context)
{
    const rgl_public_tree *tree = history->game->public_tree;
    const rgl_public_state found = rgl_locate_state(tree, state);
    const rgl_position held = rgl_holding(tree->rules, found.spot.at, found.hand);
    for (uint32_t other = 0; other < tree->rules->hands; other++) {
        if (tree->rules->public_rules->ways(tree->rules, &held, other) == 0)
            continue;
        if (!go_to_deal(history, &found, other))
            return false;
        visit(context, history);
    }
    return true;
}

static bool visit_nodes(rgl_history *history, size_t state, rgl_history_visitor *visit,
                        void *context)
{
    const rgl_game *game = history->game;
    for (size_t node = 0; node < game->nodes.count; node++) {
        if (game->nodes.items[node].kind != RGL_DECISION || game->nodes.items[node].index != state)
            continue;
        if (!go_to_node(history, node))
            return false;
        visit(context, history);
    }
    return true;
}

bool rgl_visit_histories(const rgl_game *game, size_t state, rgl_history_visitor *visit,
                         void *context)
{
    rgl_history *history = rgl_history_new(game, NULL);
    const bool ok =
        history && (game->public_tree ? visit_deals : visit_nodes)(history, state, visit, context);
    rgl_history_free(history);
    return ok;
}
