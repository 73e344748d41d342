// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "traverse/public_payoffs.h"

#include "game/public_states.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct payer {
    const rgl_game *game;
    const rgl_kernels *kernels;
    size_t player;
    const double *plan;
    double *value, *magnitude; /* by sequence; the first is by state for reaches */
    double *reach, *result, *scratch;
} payer;

size_t rgl_public_scratch(const rgl_public_tree *tree)
{
    return 2 * tree->padded + rgl_contest_scratch(tree);
}

static size_t sequence_of(const rgl_game *game, size_t player, size_t row, size_t hand)
{
    const rgl_public_tree *tree = game->public_tree;
    return row == RGL_NO_ROW ? game->sides[player].root
                             : tree->sequences[player][row * tree->hands + hand];
}

/* Leaves in `result` what each of the player's hands gets against the other's plan. Gives the
 * other's largest reach, and does no more if that is 0. */
static double meet(const payer *work, size_t player, size_t other_row, uint32_t contest,
                   double stake)
{
    const rgl_public_tree *tree = work->game->public_tree;
    double largest = 0;
    for (size_t hand = 0; hand < tree->hands; hand++) {
        work->reach[hand] = work->plan[sequence_of(work->game, 1 - player, other_row, hand)];
        work->result[hand] = 0;
        largest = work->reach[hand] > largest ? work->reach[hand] : largest;
    }
    if (largest > 0)
        work->kernels->contest(tree, &tree->contests.items[contest], stake, work->reach,
                               work->result, work->scratch);
    return largest;
}

static void pay_below(const payer *work, const rgl_public_node *node, const size_t row[2],
                      const size_t last_row[2])
{
    const rgl_public_tree *tree = work->game->public_tree;
    const size_t player = work->player;
    const double largest =
        node->moves ? 0
                    : meet(work, player, last_row[1 - player], node->contest, node->stake[player]);
    for (size_t hand = 0; largest > 0 && hand < tree->hands; hand++) {
        const size_t sequence = sequence_of(work->game, player, last_row[player], hand);
        work->value[sequence] += work->result[hand];
        work->magnitude[sequence] += largest * node->limit;
    }
    for (size_t number = 0; number < node->moves; number++) {
        const rgl_edge *edge = &tree->edges.items[node->first_edge + number];
        size_t now_last[] = {last_row[0], last_row[1]};
        if (rgl_is_decision(node))
            now_last[node->mover] = row[node->mover] + number;
        pay_below(work, &tree->nodes.items[edge->node],
                  (const size_t[]){row[0] + edge->row[0], row[1] + edge->row[1]}, now_last);
    }
}

void rgl_public_payoffs(const rgl_game *game, const rgl_kernels *kernels, size_t player,
                        const double *plan, double *value, double *magnitude, double *scratch)
{
    const rgl_side *side = &game->sides[player];
    const size_t padded = game->public_tree->padded;
    memset(&value[side->root], 0, (side->end - side->root) * sizeof *value);
    memset(&magnitude[side->root], 0, (side->end - side->root) * sizeof *magnitude);
    payer work = {game, kernels, player, plan, value, .magnitude = magnitude};
    work.reach = scratch;
    work.result = scratch + padded;
    work.scratch = scratch + 2 * padded;
    pay_below(&work, rgl_public_root(game->public_tree), (const size_t[]){0, 0},
              (const size_t[]){RGL_NO_ROW, RGL_NO_ROW});
}

/* A state's reach is what its hand would get there from a fold with a stake of 1. */
static rgl_next add_reaches(void *context, const rgl_spot *spot)
{
    const payer *work = context;
    const rgl_public_tree *tree = work->game->public_tree;
    const rgl_public_node *node = spot->node;
    if (!rgl_is_decision(node))
        return RGL_GO_DEEPER;
    meet(work, node->mover, spot->last_row[1 - node->mover], tree->ranges.items[node->range].fold,
         node->chance);
    size_t place = spot->state;
    for (uint32_t hand = 0; hand < tree->hands; hand++) {
        const double own =
            work->plan[sequence_of(work->game, node->mover, spot->last_row[node->mover], hand)];
        if (rgl_hand_is_possible(tree, spot, hand))
            work->value[rgl_state_in_place(tree, place++)] = own * fmax(work->result[hand], 0);
    }
    return RGL_GO_DEEPER;
}

bool rgl_public_reaches(const rgl_game *game, const double *plan, double *by_state)
{
    const rgl_public_tree *tree = game->public_tree;
    double *scratch = rgl_allocate_doubles(rgl_public_scratch(tree));
    if (!scratch)
        return false;
    payer work = {game,
                  &rgl_portable_kernels,
                  .plan = plan,
                  .reach = scratch,
                  .result = scratch + tree->padded,
                  .scratch = scratch + 2 * tree->padded};
    work.value = by_state;
    rgl_visit_spots(tree, add_reaches, &work);
    free(scratch);
    return true;
}
