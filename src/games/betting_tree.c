// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/betting_tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Goes on past the rounds in which there is nothing to deal or to decide. */
static void find_mover(const rgl_poker *poker, rgl_betting_node *node, bool board_is_due)
{
    while (!(board_is_due && poker->board[node->now.round])) {
        if (node->now.waiting) {
            node->mover = node->now.player;
            node->moves = rgl_legal_moves(poker, &node->now).count;
            return;
        }
        if (rgl_hand_is_over(poker, &node->now)) {
            double payoffs[RGL_MAX_PLAYERS];
            rgl_share_pot(poker, &node->now, (const uint64_t[RGL_MAX_PLAYERS]){1}, payoffs);
            node->mover = RGL_NOBODY_MOVES;
            node->stake = payoffs[0];
            return;
        }
        node->now = rgl_next_round(poker, node->now);
        board_is_due = true;
    }
    node->mover = RGL_CHANCE_MOVES;
    node->moves = 1;
}

static rgl_betting_node child_of(const rgl_poker *poker, const rgl_betting_tree *tree,
                                 uint32_t parent, uint32_t move)
{
    const rgl_betting_node *above = &tree->nodes.items[parent],
                           *before = &tree->nodes.items[above->parent];
    rgl_betting_node child = {.parent = parent, .checked = above->checked, .now = above->now};
    if (above->mover != RGL_CHANCE_MOVES) {
        const rgl_moves moves = rgl_legal_moves(poker, &above->now);
        const bool opens =
            !parent || before->mover == RGL_CHANCE_MOVES || before->now.round < above->now.round;
        child.checked |= (uint32_t)(opens && move == moves.folds) << above->now.round;
        child.now = rgl_make_move(poker, above->now, &moves, move);
    }
    find_mover(poker, &child, false);
    return child;
}

static bool grow_below(const rgl_poker *poker, rgl_betting_tree *tree, uint32_t index)
{
    rgl_betting_node *node = &tree->nodes.items[index];
    const uint32_t first = (uint32_t)tree->nodes.count, moves = node->moves;
    node->first_child = first;
    node->decision = (uint32_t)tree->decisions.count;
    bool ok = node->mover >= RGL_CHANCE_MOVES || RGL_PUSH(tree->decisions, index);
    for (uint32_t move = 0; ok && move < moves; move++) {
        rgl_betting_node child = child_of(poker, tree, index, move);
        const rgl_betting_node *parent = &tree->nodes.items[index];
        if (parent->mover != RGL_CHANCE_MOVES)
            child.action =
                rgl_intern_add_text(&tree->actions, rgl_name_bet(poker, &parent->now, move).text);
        ok = child.action != RGL_NONE && RGL_PUSH(tree->nodes, child);
    }
    for (uint32_t move = 0; ok && move < moves; move++)
        ok = grow_below(poker, tree, first + move);
    return ok;
}

bool rgl_grow_betting_tree(const rgl_poker *poker, rgl_betting_tree *tree)
{
    rgl_betting_node start = {.now = rgl_post_blinds(poker)};
    find_mover(poker, &start, true);
    return RGL_PUSH(tree->nodes, start) && grow_below(poker, tree, 0);
}

void rgl_free_betting_tree(rgl_betting_tree *tree)
{
    free(tree->nodes.items);
    free(tree->decisions.items);
    rgl_intern_free(&tree->actions);
}

rgl_card_name rgl_name_bet(const rgl_poker *poker, const rgl_betting *now, uint32_t move)
{
    const rgl_moves moves = rgl_legal_moves(poker, now);
    rgl_card_name name = {"raise"};
    if (poker->kuhn && move < 2)
        return move ? (rgl_card_name){"bet"} : (rgl_card_name){"pass"};
    if (move <= moves.folds)
        return move < moves.folds ? (rgl_card_name){"fold"} : (rgl_card_name){"call"};
    if (poker->no_limit)
        snprintf(name.text, sizeof name.text, "r%u", rgl_raise_to(&moves, move));
    return name;
}

void rgl_name_round(const rgl_poker *poker, const rgl_betting_tree *tree, uint32_t node,
                    unsigned round, rgl_buffer *text)
{
    const uint32_t parent = tree->nodes.items[node].parent;
    const rgl_betting_node *above = &tree->nodes.items[parent];
    if (node == 0 || above->now.round < round)
        return;
    rgl_name_round(poker, tree, parent, round, text);
    if (above->now.round == round && above->mover != RGL_CHANCE_MOVES) {
        const rgl_card_name name = rgl_name_bet(poker, &above->now, node - above->first_child);
        rgl_buffer_append(text, name.text, 1 + strspn(name.text + 1, "0123456789"));
    }
}
