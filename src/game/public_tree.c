// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/public_tree.h"

#include <math.h>
#include <stdlib.h>

typedef struct grower {
    rgl_public_tree *tree;
    rgl_intern futures, ranges, contests; /* the last two are numbered like the tree's */
    RGL_ARRAY(uint32_t) node_of_future;
    bool failed;
} grower;

static uint32_t find_contest(grower *growing, const rgl_position *at, uint32_t range,
                             uint64_t showdown)
{
    rgl_public_tree *tree = growing->tree;
    const uint64_t key[] = {range, showdown};
    const uint32_t number = rgl_intern_add(&growing->contests, key, sizeof key);
    const rgl_contest contest = {*at, range, .is_showdown = showdown != 0};
    growing->failed |= number == RGL_NONE ||
                       (number == tree->contests.count && !RGL_PUSH(tree->contests, contest));
    return number;
}

static uint32_t find_range(grower *growing, const rgl_position *at, uint64_t key)
{
    rgl_public_tree *tree = growing->tree;
    const uint32_t number = rgl_intern_add(&growing->ranges, &key, sizeof key);
    growing->failed |= number == RGL_NONE;
    if (number != tree->ranges.count)
        return number;
    const rgl_public_rules *public_rules = tree->rules->public_rules;
    rgl_range range = {*at, .pairs = public_rules->pairs(tree->rules, at),
                       .fold = find_contest(growing, at, number, 0)};
    for (uint32_t hand = 0; hand < tree->rules->hands; hand++)
        range.possible += public_rules->ways(tree->rules, at, hand) > 0;
    growing->failed |= !RGL_PUSH(tree->ranges, range);
    return number;
}

static uint32_t add_node(grower *growing, const rgl_position *at, double chance);

static void add_child(rgl_public_node *node, const rgl_public_node *child)
{
    node->states += child->states;
    node->actions += child->actions;
    node->height = rgl_max_size(node->height, child->height + 1);
    node->rows[0] += child->rows[0];
    node->rows[1] += child->rows[1];
    node->nodes += child->nodes;
    node->histories += child->histories;
    node->room = rgl_max_size(node->room, child->room);
    node->limit =
        rgl_is_decision(node) ? fmax(node->limit, child->limit) : node->limit + child->limit;
}

static void note_ending(const rgl_public_tree *tree, rgl_edge *edge)
{
    const rgl_public_node *end = &tree->nodes.items[edge->node];
    if (end->nodes == 2 && rgl_is_decision(end)) /* a forced move that ends the game */
        end = &tree->nodes.items[tree->edges.items[end->first_edge].node];
    edge->contest = end->moves ? RGL_NONE : end->contest;
    edge->stake[0] = end->stake[0];
    edge->stake[1] = end->stake[1];
}

/* A chance move that cannot happen gets no edge. */
static void add_children(grower *growing, const rgl_position *at, double chance,
                         rgl_public_node *node)
{
    rgl_public_tree *tree = growing->tree;
    const rgl_rules *rules = tree->rules;
    node->first_edge = (uint32_t)tree->edges.count;
    growing->failed |= !RGL_RESERVE(tree->edges, tree->edges.count + at->moves);
    tree->edges.count += at->moves;
    for (uint32_t move = 0; move < at->moves && !growing->failed; move++) {
        const double probability = rgl_is_decision(node) ? 1 : rules->type->chance(rules, at, move);
        if (probability == 0)
            continue;
        const rgl_position after = rgl_position_after(rules, *at, move);
        const uint32_t child = add_node(growing, &after, chance * probability);
        if (growing->failed)
            return;
        rgl_edge *edge = &tree->edges.items[node->first_edge + node->moves++];
        *edge = (rgl_edge){child, move, node->states, .row = {node->rows[0], node->rows[1]}};
        note_ending(tree, edge);
        add_child(node, &tree->nodes.items[child]);
    }
    node->room += rgl_is_decision(node) ? 2 * (size_t)node->moves + 1 : 2;
}

/* `chance` is that of the public chance moves so far. */
static uint32_t add_node(grower *growing, const rgl_position *at, double chance)
{
    rgl_public_tree *tree = growing->tree;
    const rgl_public_facts facts = tree->rules->public_rules->facts(tree->rules, at);
    const uint32_t known = rgl_intern_find(&growing->futures, &facts.future, sizeof facts.future);
    if (known < growing->node_of_future.count)
        return growing->node_of_future.items[known];

    rgl_public_node node = {at->mover, .range = find_range(growing, at, facts.range),
                            .chance = chance / facts.deals, .nodes = 1};
    if (growing->failed)
        return RGL_NONE;
    const size_t possible = tree->ranges.items[node.range].possible;
    node.histories = tree->ranges.items[node.range].pairs;
    if (rgl_is_decision(&node)) {
        node.states = possible;
        node.actions = possible * at->moves;
        node.rows[node.mover] = at->moves;
        tree->widest = rgl_max_size(tree->widest, at->moves);
    }
    if (node.mover == RGL_NOBODY_MOVES) {
        node.contest = find_contest(growing, at, node.range, facts.showdown);
        node.stake[0] = facts.stake[0] * node.chance;
        node.stake[1] = facts.stake[1] * node.chance;
        node.limit = fabs(facts.stake[0]) * chance / (double)possible;
        tree->payoff_limit = fmax(tree->payoff_limit, fabs(facts.stake[0]));
    } else {
        add_children(growing, at, chance, &node);
    }

    const uint32_t number = (uint32_t)tree->nodes.count;
    growing->failed |= !RGL_PUSH(tree->nodes, node);
    if (facts.future)
        growing->failed |=
            rgl_intern_add(&growing->futures, &facts.future, sizeof facts.future) == RGL_NONE ||
            !RGL_PUSH(growing->node_of_future, number);
    return number;
}

static rgl_position opening(const rgl_rules *rules)
{
    rgl_position at = {0};
    rules->public_rules->open(rules, &at);
    return at;
}

rgl_public_tree *rgl_grow_public_tree(const rgl_rules *rules)
{
    rgl_public_tree *tree = rgl_allocate(1, sizeof *tree);
    if (!tree)
        return NULL;
    tree->rules = rules;
    tree->hands = rgl_round_up(rules->hands, 4);
    tree->padded = rgl_round_up(rules->hands, RGL_LINE);
    if (rules->public_rules->removal)
        tree->removal = rules->public_rules->removal(rules);
    pthread_mutex_init(&tree->making, NULL);
    pthread_mutex_init(&tree->naming, NULL);

    grower growing = {.tree = tree};
    const rgl_position first = opening(rules);
    add_node(&growing, &first, 1);
    rgl_intern_free(&growing.futures);
    rgl_intern_free(&growing.ranges);
    rgl_intern_free(&growing.contests);
    free(growing.node_of_future.items);
    if (!growing.failed)
        return tree;
    rgl_free_public_tree(tree);
    return NULL;
}

void rgl_free_public_tree(rgl_public_tree *tree)
{
    if (!tree)
        return;
    for (size_t i = 0; i < tree->ranges.count; i++) {
        free(tree->ranges.items[i].ways);
        free(tree->ranges.items[i].overlaps);
    }
    for (size_t i = 0; i < tree->contests.count; i++) {
        free(tree->contests.items[i].order);
        free(tree->contests.items[i].matrix);
    }
    for (size_t i = 0; i < tree->copies.count; i++)
        free(tree->copies.items[i]);
    free(tree->nodes.items);
    free(tree->edges.items);
    free(tree->ranges.items);
    free(tree->contests.items);
    free(tree->place_of_state);
    free(tree->state_of_place);
    free(tree->sequences[0]);
    free(tree->sequences[1]);
    free(tree->copies.items);
    rgl_intern_free(&tree->names);
    pthread_mutex_destroy(&tree->making);
    pthread_mutex_destroy(&tree->naming);
    free(tree);
}

rgl_spot rgl_first_spot(const rgl_public_tree *tree)
{
    return (rgl_spot){rgl_public_root(tree), opening(tree->rules),
                      .last_row = {RGL_NO_ROW, RGL_NO_ROW}};
}

rgl_spot rgl_spot_after(const rgl_public_tree *tree, const rgl_spot *from, size_t edge)
{
    const rgl_edge *taken = &tree->edges.items[from->node->first_edge + edge];
    rgl_spot spot = *from;
    if (rgl_is_decision(from->node))
        spot.last_row[from->node->mover] = from->row[from->node->mover] + edge;
    spot.node = &tree->nodes.items[taken->node];
    tree->rules->type->apply(tree->rules, &spot.at, taken->move);
    spot.state += taken->state;
    spot.row[0] += taken->row[0];
    spot.row[1] += taken->row[1];
    spot.depth++;
    return spot;
}

static bool visit_from(const rgl_public_tree *tree, const rgl_spot *spot, rgl_spot_visitor *visit,
                       void *context)
{
    const rgl_next next = visit(context, spot);
    for (size_t edge = 0; next == RGL_GO_DEEPER && edge < spot->node->moves; edge++) {
        if (!tree->nodes.items[tree->edges.items[spot->node->first_edge + edge].node].moves)
            continue;
        const rgl_spot child = rgl_spot_after(tree, spot, edge);
        if (!visit_from(tree, &child, visit, context))
            return false;
    }
    return next != RGL_STOP_VISITING;
}

bool rgl_visit_spots(const rgl_public_tree *tree, rgl_spot_visitor *visit, void *context)
{
    const rgl_spot first = rgl_first_spot(tree);
    return !first.node->moves || visit_from(tree, &first, visit, context);
}
