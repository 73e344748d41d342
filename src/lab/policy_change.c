// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/policy_change.h"

#include "game/public_states.h"
#include "lab/must.h"
#include "learn/view.h"
#include "traverse/walker.h"

#include <stdlib.h>

enum { MOST_ACTIONS = 2000000 };

/* Such a run's policy is remembered by row and hand, and any other by sequence. */
static bool goes_by_rows(const rgl_solver *solver)
{
    return rgl_solver_traits(solver).is_large && rgl_solver_game(solver)->public_tree;
}

typedef struct row_visit {
    const rgl_public_tree *tree;
    rgl_profile profile;
    double *now, *scratch;
    const double *before;
    policy_change change;
} row_visit;

static size_t first_at(const rgl_public_tree *tree, const rgl_spot *spot)
{
    return rgl_first_in_table(tree, spot->node->mover) + spot->row[spot->node->mover] * tree->hands;
}

static rgl_next copy_decision(void *context, const rgl_spot *spot)
{
    const row_visit *visit = context;
    const rgl_stop stop = rgl_stop_at(spot);
    if (rgl_is_decision(spot->node))
        rgl_ask_policy(visit->tree, &visit->profile.sources[spot->node->mover], &stop,
                       visit->now + first_at(visit->tree, spot), visit->scratch);
    return RGL_GO_DEEPER;
}

double *remember_policy(const rgl_solver *solver)
{
    const rgl_game *game = rgl_solver_game(solver);
    if (!goes_by_rows(solver))
        return must_copy_policy(solver, false);
    if (rgl_count_actions(game) > MOST_ACTIONS || rgl_measuring_gap(solver))
        return NULL;
    row_visit visit = {game->public_tree,
                       .now =
                           must_allocate(rgl_first_in_table(game->public_tree, 2), sizeof(double))};
    if (!rgl_solver_profile(solver, false, &visit.profile))
        out_of_memory();
    visit.scratch = must_allocate(
        rgl_max_size(visit.profile.sources[0].scratch, visit.profile.sources[1].scratch),
        sizeof(double));
    rgl_visit_spots(visit.tree, copy_decision, &visit);
    free(visit.scratch);
    return visit.now;
}

/* The state's actions are `stride` apart. */
static void compare_state(policy_change *change, size_t state, size_t width, size_t stride,
                          const double *before, const double *now)
{
    bool differs = false;
    for (size_t a = 0; a < width; a++) {
        const double rise = now[a * stride] - before[a * stride];
        differs |= rise > 1e-12;
        if (rise > change->after - change->before)
            *change =
                (policy_change){change->states, state, a, before[a * stride], now[a * stride]};
    }
    change->states += differs;
}

static rgl_next compare_decision(void *context, const rgl_spot *spot)
{
    row_visit *visit = context;
    const rgl_public_tree *tree = visit->tree;
    size_t place = spot->state;
    for (uint32_t hand = 0; rgl_is_decision(spot->node) && hand < tree->hands; hand++) {
        const size_t first = first_at(tree, spot) + hand;
        if (rgl_hand_is_possible(tree, spot, hand))
            compare_state(&visit->change, rgl_state_in_place(tree, place++), spot->node->moves,
                          tree->hands, visit->before + first, visit->now + first);
    }
    return RGL_GO_DEEPER;
}

policy_change find_policy_change(const rgl_solver *solver, const double *remembered)
{
    const rgl_game *game = rgl_solver_game(solver);
    row_visit visit = {game->public_tree, .now = remember_policy(solver), .before = remembered};
    if (goes_by_rows(solver))
        rgl_visit_spots(game->public_tree, compare_decision, &visit);
    for (size_t i = 0; visit.now && !goes_by_rows(solver) && i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        compare_state(&visit.change, i, state->width, state->stride,
                      remembered + state->first_sequence, visit.now + state->first_sequence);
    }
    free(visit.now);
    return visit.change;
}
