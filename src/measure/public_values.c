// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "measure/public_values.h"

#include "game/contests.h"
#include "game/public_states.h"

#include <math.h>
#include <stdlib.h>

static double add_up(size_t count, const double *numbers)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += numbers[i];
    return sum;
}

bool rgl_assess_by_walk(rgl_evaluator *evaluator, const rgl_policy_source sources[2],
                        const rgl_progress *progress, rgl_assessment *result, rgl_error *error)
{
    const rgl_public_tree *tree = evaluator->game->public_tree;
    rgl_walker *walker = rgl_walker_of(evaluator, error);
    double *vectors = rgl_allocate_doubles(4 * tree->padded);
    bool ok = walker && (vectors || RGL_NO_MEMORY(error));
    const rgl_spot first = rgl_first_spot(tree);
    rgl_stop stop = rgl_stop_at(&first);
    if (ok) {
        rgl_first_reach(tree, vectors);
        stop.reach[0] = stop.reach[1] = vectors;
        stop.value[0] = vectors + tree->padded;
        stop.value[1] = vectors + 2 * tree->padded;
        stop.earned = vectors + 3 * tree->padded;
        ok =
            rgl_walk_from(walker, (rgl_walk){.sources = {sources[0], sources[1]}, .responds = true},
                          stop, progress, error);
    }
    *result = (rgl_assessment){0};
    for (size_t player = 0; ok && player < 2; player++) {
        const double value = (player == 0 ? 1 : -1) * add_up(tree->hands, stop.earned);
        const double gain = add_up(tree->hands, stop.value[player]) - value;
        result->value[player] = rgl_drop_rounding(value, tree->payoff_limit);
        result->gain[player] = fmax(0, rgl_drop_rounding(gain, tree->payoff_limit));
        result->nash_conv += result->gain[player];
    }
    result->exploitability = result->nash_conv / 2;
    free(vectors);
    return ok;
}

/* Leaves each player's reach in two vectors, one after the other. */
static bool reach_spot(rgl_public_tree *tree, const rgl_policy_source sources[2],
                       const rgl_spot *target, double *reaches)
{
    const size_t room = tree->widest * tree->padded;
    double *policy =
        rgl_allocate_doubles(room + rgl_max_size(sources[0].scratch, sources[1].scratch));
    if (!policy || !rgl_prepare_contests(tree, NULL)) {
        free(policy);
        return false;
    }
    for (size_t hand = 0; hand < tree->padded; hand++)
        reaches[hand] = reaches[tree->padded + hand] =
            tree->ranges.items[target->node->range].ways[hand] > 0;
    for (rgl_spot spot = rgl_first_spot(tree); spot.depth < target->depth;) {
        const size_t edge = rgl_edge_towards(tree, &spot, target->state), mover = spot.node->mover;
        const rgl_stop stop = rgl_stop_at(&spot);
        if (rgl_is_decision(spot.node)) {
            rgl_ask_policy(tree, &sources[mover], &stop, policy, policy + room);
            for (size_t hand = 0; hand < tree->hands; hand++)
                reaches[mover * tree->padded + hand] *= policy[edge * tree->hands + hand];
        }
        spot = rgl_spot_after(tree, &spot, edge);
    }
    free(policy);
    return true;
}

/* A state's reach is what its hand would get there from a fold with a stake of 1. */
bool rgl_reaches_at_spot(const rgl_game *game, const rgl_policy_source sources[2],
                         const rgl_spot *spot, double *by_hand)
{
    rgl_public_tree *tree = game->public_tree;
    const size_t padded = tree->padded, mover = spot->node->mover;
    double *reaches = rgl_allocate_doubles(2 * padded + rgl_contest_scratch(tree));
    const bool ok = reaches && reach_spot(tree, sources, spot, reaches);
    for (size_t hand = 0; hand < padded; hand++)
        by_hand[hand] = 0;
    if (ok) {
        const rgl_contest *fold = &tree->contests.items[tree->ranges.items[spot->node->range].fold];
        rgl_portable_kernels.contest(tree, fold, spot->node->chance, reaches + (1 - mover) * padded,
                                     by_hand, reaches + 2 * padded);
        for (size_t hand = 0; hand < tree->hands; hand++)
            by_hand[hand] = fmax(by_hand[hand], 0) * reaches[mover * padded + hand];
    }
    free(reaches);
    return ok;
}

/* The player's reach is 1 for the state's hand alone. The other's values then tell each history's
 * payoff apart. */
bool rgl_walk_below_state(rgl_evaluator *evaluator, const rgl_policy_source sources[2],
                          size_t state, const rgl_progress *progress, rgl_public_values *found,
                          rgl_error *error)
{
    rgl_public_tree *tree = evaluator->game->public_tree;
    const rgl_public_state located = rgl_locate_state(tree, state);
    const size_t padded = tree->padded, width = located.spot.node->moves,
                 mover = located.spot.node->mover;
    rgl_walker *walker = rgl_walker_of(evaluator, error);
    found->memory = rgl_allocate_doubles((3 + width) * padded);
    if (!walker || !found->memory || !reach_spot(tree, sources, &located.spot, found->memory))
        return RGL_NO_MEMORY(error);
    double *own_reach = found->memory + mover * padded, *own_values = found->memory + 2 * padded;
    found->others_reach = found->memory + (1 - mover) * padded;
    found->others_values = found->memory + 3 * padded;
    found->own_reach = own_reach[located.hand];
    for (size_t hand = 0; hand < tree->hands; hand++) {
        own_reach[hand] = hand == located.hand;
        found->magnitude =
            fmax(found->magnitude, found->others_reach[hand] * located.spot.node->limit);
    }

    const rgl_walk walk = {.sources = {sources[0], sources[1]}, .responds = found->then_best};
    for (size_t a = 0; a < width; a++) {
        const rgl_spot child = rgl_spot_after(tree, &located.spot, a);
        rgl_stop stop = rgl_stop_at(&child);
        stop.reach[1 - mover] = found->others_reach;
        stop.value[mover] = own_values;
        stop.reach[mover] = found->with_others ? own_reach : NULL;
        stop.value[1 - mover] = found->with_others ? found->others_values + a * padded : NULL;
        if (!rgl_walk_from(walker, walk, stop, progress, error))
            return false;
        found->values[a] = own_values[located.hand];
    }
    return true;
}
