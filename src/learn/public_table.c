// SPDX-License-Identifier: GPL-3.0-or-later
// A table on the public tree. It holds only the regrets and the average, by row and hand. The link
// is applied as the walk comes to each decision.
#include "config.h"

#include "game/public_states.h"
#include "learn/fault.h"
#include "learn/solver.h"
#include "learn/tracking.h"

#include <math.h>
#include <stdlib.h>

static const rgl_public_tree *tree_of(const rgl_solver *solver)
{
    return solver->game->public_tree;
}

static bool open_table(rgl_solver *solver, rgl_error *error)
{
    (void)error;
    const size_t length = rgl_first_in_table(tree_of(solver), 2);
    rgl_arena_add(&solver->arena, "regret", &solver->tables.regret, length, RGL_FLAT);
    rgl_arena_add(&solver->arena, "plan_sum", &solver->tables.plan_sum, length, RGL_FLAT);
    rgl_lay_out_play_sums(solver);
    rgl_arena_add(&solver->arena, NULL, &solver->instant, 3 * tree_of(solver)->padded, RGL_FLAT);
    return true;
}

/* A decision's hands lie like the states of a block, so the link takes them as one. */
static bool link_decision(const rgl_solver *solver, const rgl_stop *stop, double *policy,
                          double *scratch)
{
    const size_t mover = stop->node->mover, hands = tree_of(solver)->hands;
    rgl_block block = {.states = hands, .width = stop->node->moves};
    const rgl_side side = {.blocks = {&block, 1, 1}};
    const double *regret = solver->tables.regret + rgl_first_in_table(tree_of(solver), mover) +
                           stop->row[mover] * hands;
    return rgl_link_policies(&solver->last_link[mover],
                             &(rgl_link_pass){solver->kernels, &side, regret, .result = policy},
                             scratch);
}

static void ask_link(const rgl_policy_source *source, const rgl_stop *stop, double *policy,
                     double *scratch)
{
    link_decision(source->context, stop, policy, scratch);
}

static rgl_policy_source current_source(const rgl_solver *solver, size_t player)
{
    const rgl_link *link = &solver->last_link[player];
    if (!link->type)
        return (rgl_policy_source){0};
    if (link->type->is_proportional && link->type->is_proportional(link))
        return (rgl_policy_source){.numbers = solver->tables.regret +
                                              rgl_first_in_table(tree_of(solver), player)};
    return (rgl_policy_source){ask_link, .context = solver, .scratch = tree_of(solver)->widest};
}

/* A state that its player has never led to has no average, and shows its current policy. */
static void ask_average(const rgl_policy_source *source, const rgl_stop *stop, double *policy,
                        double *scratch)
{
    const rgl_solver *solver = source->context;
    const size_t hands = tree_of(solver)->hands, end = stop->node->moves * hands;
    const double *sums = source->numbers + stop->row[stop->node->mover] * hands;
    link_decision(solver, stop, policy, scratch);
    for (size_t hand = 0; hand < hands; hand++) {
        double total = 0;
        for (size_t i = hand; i < end; i += hands)
            total += sums[i];
        for (size_t i = hand; total > RGL_LEAST_REACH && i < end; i += hands)
            policy[i] = sums[i] / total;
    }
}

static bool find_profile(const rgl_solver *solver, bool average, rgl_profile *profile)
{
    for (size_t player = 0; player < 2; player++) {
        const double *sums = solver->tables.plan_sum + rgl_first_in_table(tree_of(solver), player);
        profile->sources[player] = average ? (rgl_policy_source){ask_average, sums, solver,
                                                                 .scratch = tree_of(solver)->widest}
                                           : current_source(solver, player);
    }
    profile->ask_is_for_unreached = average;
    return true;
}

typedef struct link_check {
    rgl_solver *solver;
    size_t player;
    double *room;
} link_check;

static rgl_next check_link_at(void *context, const rgl_spot *spot)
{
    const link_check *check = context;
    rgl_solver *solver = check->solver;
    const rgl_public_tree *tree = tree_of(solver);
    const rgl_stop stop = rgl_stop_at(spot);
    if (spot->node->mover != check->player ||
        link_decision(solver, &stop, check->room, check->room + tree->widest * tree->padded))
        return RGL_GO_DEEPER;
    const double *regret = solver->tables.regret + rgl_first_in_table(tree, check->player) +
                           spot->row[check->player] * tree->hands;
    for (uint32_t hand = 0; hand < tree->hands; hand++) {
        for (size_t a = 0; a < spot->node->moves; a++)
            check->room[a] = regret[a * tree->hands + hand];
        if (!rgl_hand_is_possible(tree, spot, hand))
            continue;
        const rgl_position at = rgl_holding(tree->rules, spot->at, hand);
        if (rgl_note_fault_at(solver, &solver->last_link[check->player], &at, check->room))
            return RGL_STOP_VISITING;
    }
    return RGL_GO_DEEPER;
}

/* A walk passes over what nobody reaches, so a link that may fail is tried everywhere. */
static void check_link(rgl_solver *solver, size_t player)
{
    const rgl_public_tree *tree = tree_of(solver);
    link_check check = {solver, player, rgl_allocate_doubles(tree->widest * (tree->padded + 1))};
    if (check.room)
        rgl_visit_spots(tree, check_link_at, &check);
    else
        rgl_error_set(&solver->faults[player], "out of memory");
    free(check.room);
}

static void finish_turn(rgl_solver *solver, size_t player, rgl_discount kept)
{
    const size_t first = rgl_first_in_table(tree_of(solver), player),
                 end = rgl_first_in_table(tree_of(solver), player + 1);
    if (kept.positive != 1 || (kept.negative != 1 && kept.negative != 0))
        solver->kernels->discount(end - first, kept, solver->tables.regret + first);
    solver->last_link[player] = solver->link;
    if (solver->link.type->may_fail)
        check_link(solver, player);
}

static void take_turn(rgl_solver *solver, size_t first, size_t players)
{
    const rgl_public_tree *tree = tree_of(solver);
    const rgl_discount kept = solver->estimator.discount;
    const rgl_spot start = rgl_first_spot(tree);
    double *reach = solver->instant,
           *values[] = {solver->instant + tree->padded, solver->instant + 2 * tree->padded};
    rgl_first_reach(tree, reach);
    rgl_stop stop = rgl_stop_at(&start);
    stop.reach[0] = stop.reach[1] = reach;
    rgl_walk walk = {.sources = {current_source(solver, 0), current_source(solver, 1)},
                     .weight = solver->weight,
                     .least_regret = kept.negative == 0 ? 0 : -HUGE_VAL};
    walk.matches_regrets = walk.sources[0].numbers && walk.sources[1].numbers;
    for (size_t player = first; player < first + players; player++) {
        walk.regret[player] = solver->tables.regret + rgl_first_in_table(tree, player);
        walk.plan_sum[player] = solver->tables.plan_sum + rgl_first_in_table(tree, player);
        stop.value[player] = values[player];
    }
    rgl_walker *walker = rgl_walker_of(&solver->evaluator, &solver->faults[first]);
    if (!walker || !rgl_walk_from(walker, walk, stop, NULL, &solver->faults[first]))
        return;

    double payoff = 0;
    for (size_t hand = 0; first == 0 && hand < tree->hands; hand++)
        payoff += values[0][hand];
    if (first == 0)
        rgl_sum_earned(solver, 0, payoff);
    for (size_t player = first; player < first + players; player++)
        finish_turn(solver, player, kept);
}

/* A forced move has the sum of the player's last choice. */
static double sum_before(const rgl_solver *solver, const rgl_public_state *state)
{
    const rgl_public_tree *tree = tree_of(solver);
    const size_t mover = state->spot.node->mover;
    const double *sums = solver->tables.plan_sum + rgl_first_in_table(tree, mover);
    double sum = solver->tables.tally.weight;
    for (rgl_spot spot = rgl_first_spot(tree); spot.depth < state->spot.depth;) {
        const size_t edge = rgl_edge_towards(tree, &spot, state->spot.state);
        if (spot.node->mover == mover && spot.node->moves > 1)
            sum = sums[(spot.row[mover] + edge) * tree->hands + state->hand];
        spot = rgl_spot_after(tree, &spot, edge);
    }
    return sum;
}

static bool read_state(const rgl_solver *solver, size_t state, rgl_kept_action *actions)
{
    const rgl_public_tree *tree = tree_of(solver);
    const rgl_public_state found = rgl_locate_state(tree, state);
    const size_t mover = found.spot.node->mover;
    for (size_t a = 0; a < found.spot.node->moves; a++) {
        const size_t i = rgl_first_in_table(tree, mover) +
                         (found.spot.row[mover] + a) * tree->hands + found.hand;
        actions[a] = (rgl_kept_action){solver->tables.regret[i], solver->tables.regret[i],
                                       .sum = solver->tables.plan_sum[i]};
    }
    if (found.spot.node->moves == 1)
        actions->sum = sum_before(solver, &found);
    return true;
}

/* Two best responses and the bounds, none of which can pass over as much as an iteration does. */
static double measuring_cost(const rgl_solver *solver)
{
    (void)solver;
    return 8;
}

static double count_parameters(const rgl_solver *solver)
{
    return rgl_count_actions(solver->game);
}

const rgl_keeper rgl_public_table = {
    .open = open_table,
    .take_turn = take_turn,
    .profile = find_profile,
    .read = read_state,
    .measuring_cost = measuring_cost,
    .count_parameters = count_parameters,
};
