// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/public_states.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct numbering {
    rgl_public_tree *tree;
    uint32_t *deal_of_place; /* the first deal of two hands in which the state occurs */
} numbering;

static uint32_t first_deal(const rgl_public_tree *tree, const rgl_spot *spot, uint32_t hand)
{
    const rgl_position at = rgl_holding(tree->rules, spot->at, hand);
    uint32_t other = 0;
    while (tree->rules->public_rules->ways(tree->rules, &at, other) == 0)
        other++;
    const uint32_t hands = (uint32_t)tree->hands;
    return at.mover == 0 ? hand * hands + other : other * hands + hand;
}

static rgl_next note_first_deals(void *context, const rgl_spot *spot)
{
    const numbering *work = context;
    size_t place = spot->state;
    for (uint32_t hand = 0; rgl_is_decision(spot->node) && hand < work->tree->hands; hand++) {
        if (rgl_hand_is_possible(work->tree, spot, hand))
            work->deal_of_place[place++] = first_deal(work->tree, spot, hand);
    }
    return RGL_GO_DEEPER;
}

/* A list of histories goes deal by deal, and through the public tree within each. So this is a
 * counting sort of the places by their first deals. */
bool rgl_number_as_listed(rgl_public_tree *tree)
{
    const size_t states = rgl_public_root(tree)->states, deals = tree->hands * tree->hands;
    uint32_t *next_of_deal = rgl_allocate(deals + 1, sizeof *next_of_deal);
    tree->place_of_state = rgl_allocate(states, sizeof *tree->place_of_state);
    tree->state_of_place = rgl_allocate(states, sizeof *tree->state_of_place);
    const bool ok = next_of_deal && tree->place_of_state && tree->state_of_place;
    if (ok) {
        uint32_t *deal_of_place = tree->state_of_place; /* until each is replaced */
        rgl_visit_spots(tree, note_first_deals, &(numbering){tree, deal_of_place});
        for (size_t place = 0; place < states; place++)
            next_of_deal[deal_of_place[place] + 1]++;
        for (size_t deal = 0; deal < deals; deal++)
            next_of_deal[deal + 1] += next_of_deal[deal];
        for (uint32_t place = 0; place < states; place++) {
            const uint32_t state = next_of_deal[deal_of_place[place]]++;
            tree->state_of_place[place] = state;
            tree->place_of_state[state] = place;
        }
    }
    free(next_of_deal);
    return ok;
}

size_t rgl_number_public_state(const rgl_public_tree *tree, const rgl_spot *spot, uint32_t hand)
{
    size_t place = spot->state;
    for (uint32_t lower = 0; lower < hand; lower++)
        place += rgl_hand_is_possible(tree, spot, lower);
    return rgl_state_in_place(tree, place);
}

size_t rgl_edge_towards(const rgl_public_tree *tree, const rgl_spot *from, size_t place)
{
    const rgl_edge *edges = &tree->edges.items[from->node->first_edge];
    size_t low = 0, high = from->node->moves;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (from->state + edges[middle].state <= place)
            low = middle;
        else
            high = middle;
    }
    return low;
}

rgl_public_state rgl_locate_state(const rgl_public_tree *tree, size_t state)
{
    const size_t place = tree->place_of_state ? tree->place_of_state[state] : state;
    rgl_spot spot = rgl_first_spot(tree);
    while (!rgl_is_decision(spot.node) ||
           place - spot.state >= tree->ranges.items[spot.node->range].possible)
        spot = rgl_spot_after(tree, &spot, rgl_edge_towards(tree, &spot, place));
    if (tree->ranges.items[spot.node->range].possible == tree->rules->hands)
        return (rgl_public_state){spot, (uint32_t)(place - spot.state)};
    uint32_t hand = 0;
    for (size_t next = spot.state; !rgl_hand_is_possible(tree, &spot, hand) || next++ < place;)
        hand++;
    return (rgl_public_state){spot, hand};
}

typedef struct name_search {
    const rgl_public_tree *tree;
    const char *prefix;
    size_t reach;
    rgl_name_visitor *visit;
    void *context;
    uint32_t hand;
    size_t hand_length; /* in `name`, with the colon */
    rgl_buffer name;
} name_search;

static bool agrees_with_prefix(const name_search *search)
{
    const size_t typed = strlen(search->prefix);
    return search->name.length <= typed + search->reach &&
           strncasecmp(rgl_buffer_text(&search->name), search->prefix,
                       rgl_min_size(typed, search->name.length)) == 0;
}

static rgl_next try_line(void *context, const rgl_spot *spot)
{
    name_search *search = context;
    const rgl_public_tree *tree = search->tree;
    rgl_buffer_truncate(&search->name, search->hand_length);
    tree->rules->public_rules->name_line(tree->rules, &spot->at, &search->name);
    if (!agrees_with_prefix(search) || !rgl_hand_is_possible(tree, spot, search->hand))
        return RGL_PASS_OVER;
    if (!rgl_is_decision(spot->node) || search->name.length < strlen(search->prefix))
        return RGL_GO_DEEPER;
    const size_t state = rgl_number_public_state(tree, spot, search->hand);
    return search->visit(search->context, state, rgl_buffer_text(&search->name))
               ? RGL_GO_DEEPER
               : RGL_STOP_VISITING;
}

void rgl_visit_names(const rgl_public_tree *tree, const char *prefix, size_t reach,
                     rgl_name_visitor *visit, void *context)
{
    const rgl_position deal = rgl_first_position(tree->rules);
    name_search search = {tree, prefix, reach, visit, .context = context};
    for (bool goes_on = true; goes_on && search.hand < tree->rules->hands; search.hand++) {
        rgl_buffer_truncate(&search.name, 0);
        tree->rules->type->name_move(tree->rules, &deal, search.hand, &search.name);
        rgl_buffer_add(&search.name, ":");
        search.hand_length = search.name.length;
        goes_on = !agrees_with_prefix(&search) || rgl_visit_spots(tree, try_line, &search);
    }
    rgl_buffer_free(&search.name);
}
