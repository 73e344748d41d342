// SPDX-License-Identifier: GPL-3.0-or-later
// A run that samples a game by its rules. Each state that a sample meets gets a place in some small
// arrays, and its policy from the store and the link. At the end of the turn the store observes
// what the samples found there, and the places are given up.
#include "config.h"

#include "estimate/store.h"
#include "game/tree_rules.h"
#include "game/unlisted.h"
#include "learn/fault.h"
#include "learn/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct meeting {
    rgl_position at;
    size_t first; /* in the arrays by action */
} meeting;

enum { POLICY, INSTANT, PLAN_SUM, VALUE, VISITS, ARRAYS };

typedef struct rgl_sampled_run {
    rgl_store store;
    rgl_sampling task;
    RGL_ARRAY(meeting) meetings;
    rgl_numbers codes; /* by meeting */
    rgl_numbers arrays[ARRAYS];
    size_t actions;          /* that the arrays hold */
    rgl_ledger met;          /* in a batch, each state's meeting, from 1 */
    double *scratch;         /* the store's, and then room for a state */
    uint32_t *node_of_state; /* NULL in a game with a public tree */
} sampled_run;

static const rgl_store *store_of(const rgl_solver *solver)
{
    return &solver->sampled->store;
}

/* Under algorithm linear a store sums t times the regret of iteration t: see sampled.h. */
static void estimate_regrets(const rgl_solver *solver, rgl_sight sight, bool for_link,
                             double *numbers, double *scratch)
{
    const size_t player = sight.at->mover;
    store_of(solver)->type->predict(store_of(solver), sight, false, numbers, scratch);
    const bool shrinks = solver->algorithm->weighs_regrets &&
                         !(for_link && solver->last_link[player].type->ignores_scale);
    for (size_t a = 0; shrinks && a < sight.at->moves; a++)
        numbers[a] *= solver->shrink[player];
}

/* False if the link fails. `scratch` is the store's, and then has room for the state. */
static inline bool find_policy(const rgl_solver *solver, rgl_sight sight, double *policy,
                               double *scratch)
{
    const rgl_link *link = &solver->last_link[sight.at->mover];
    const size_t width = sight.at->moves;
    double *estimates = scratch + store_of(solver)->scratch;
    if (!link->type) {
        for (size_t a = 0; a < width; a++)
            policy[a] = 1 / (double)width;
        return true;
    }
    estimate_regrets(solver, sight, true, estimates, scratch);
    return (link->type->one_policy && link->type->one_policy(link, width, 1, estimates, policy)) ||
           rgl_link_policy(link, width, estimates, policy);
}

static void find_average(const rgl_solver *solver, rgl_sight sight, double *policy, double *scratch)
{
    double total = 0;
    store_of(solver)->type->predict(store_of(solver), sight, true, policy, scratch);
    for (size_t a = 0; a < sight.at->moves; a++)
        total += policy[a] = policy[a] > 0 ? policy[a] : 0;
    if (total <= RGL_LEAST_REACH)
        find_policy(solver, sight, policy, scratch);
    for (size_t a = 0; total > RGL_LEAST_REACH && a < sight.at->moves; a++)
        policy[a] /= total;
}

// A turn

static bool make_room(sampled_run *run, size_t actions)
{
    bool ok = RGL_RESERVE(run->meetings, run->meetings.count + 1) &&
              RGL_RESERVE(run->codes, (run->meetings.count + 1) * run->store.code_length);
    if (actions <= run->arrays[ARRAYS - 1].capacity)
        return ok;
    for (size_t i = 0; ok && i < ARRAYS; i++)
        ok = RGL_RESERVE(run->arrays[i], actions);
    run->task.policy = run->arrays[POLICY].items;
    run->task.instant = run->arrays[INSTANT].items;
    run->task.plan_sum = run->arrays[PLAN_SUM].items;
    run->task.value = run->arrays[VALUE].items;
    run->task.visits = run->arrays[VISITS].items;
    return ok;
}

/* If memory runs out, the sample goes on in the first places, and the turn is thrown away. */
static size_t meet(void *context, const rgl_position *at)
{
    rgl_solver *solver = context;
    sampled_run *run = solver->sampled;
    const rgl_rules *rules = solver->game->rules;
    const bool in_batch = solver->settings.batch > 1;
    double *known = in_batch ? rgl_ledger_add(&run->met, rules->type->key(rules, at), 1) : NULL;
    if (known && *known > 0)
        return run->meetings.items[(size_t)*known - 1].first;
    if ((in_batch && !known) || !make_room(run, run->actions + at->moves)) {
        rgl_error_set(&solver->faults[at->mover], "out of memory");
        return 0;
    }

    const size_t first = run->actions;
    double *code = &run->codes.items[run->meetings.count * run->store.code_length];
    run->meetings.items[run->meetings.count++] = (meeting){*at, first};
    run->actions += at->moves;
    if (known)
        *known = (double)run->meetings.count;
    run->task.visits[first] = 0;
    for (size_t i = first; i < run->actions; i++)
        run->task.instant[i] = run->task.plan_sum[i] = 0;
    run->store.type->encode(&run->store, at, false, code);
    if (!find_policy(solver, (rgl_sight){at, code}, &run->arrays[POLICY].items[first],
                     run->scratch))
        rgl_note_fault_at(solver, &solver->last_link[at->mover], at,
                          run->scratch + run->store.scratch);
    return first;
}

static bool observe_meetings(sampled_run *run)
{
    for (size_t i = 0; i < run->meetings.count; i++) {
        const meeting *met = &run->meetings.items[i];
        const double *average = &run->task.plan_sum[met->first],
                     visits = run->task.visits[met->first];
        bool adds = false;
        for (size_t a = 0; a < met->at.moves; a++)
            adds |= average[a] > 0;
        const rgl_observation seen = {visits > 0 ? &run->task.instant[met->first] : NULL, visits,
                                      adds ? average : NULL};
        const rgl_sight sight = {&met->at, &run->codes.items[i * run->store.code_length]};
        if ((seen.regrets || seen.average) && !run->store.type->observe(&run->store, sight, &seen))
            return false;
    }
    return true;
}

static void take_turn(rgl_solver *solver, size_t first, size_t players)
{
    sampled_run *run = solver->sampled;
    const bool weighs = solver->algorithm->weighs_regrets;
    run->meetings.count = run->actions = 0;
    if (run->met.count)
        rgl_ledger_clear(&run->met);
    run->task.iteration = solver->tables.tally.iteration;
    run->task.weight = solver->weight;
    run->task.progress = solver->estimator.progress;
    run->task.watch = solver->watch;
    for (size_t player = first; player < first + players; player++)
        solver->tables.tally.touched +=
            (double)rgl_sample(solver->work.sampler, player, &run->task);

    run->store.regret_weight = weighs ? solver->weight : 1;
    run->store.discount = weighs ? (rgl_discount){1, 1} : solver->estimator.discount;
    if (!observe_meetings(run))
        rgl_error_set(&solver->faults[first], "out of memory");
    for (size_t player = first; player < first + players; player++) {
        solver->last_link[player] = solver->link;
        solver->shrink[player] = 1 / (solver->weight + 1);
    }
}

// Looking

static size_t scratch_length(const rgl_solver *solver)
{
    return store_of(solver)->scratch + 2 * solver->game->widest + 2 * store_of(solver)->code_length;
}

/* Neighbouring hands often have the same code, and then the same policy. */
static void ask_hands(const rgl_solver *solver, const rgl_stop *stop, bool average, double *policy,
                      double *scratch)
{
    const rgl_store *store = store_of(solver);
    const rgl_rules *rules = solver->game->rules;
    const size_t hands = solver->game->public_tree->hands, width = stop->node->moves,
                 length = store->code_length;
    double *one = scratch + store->scratch + solver->game->widest,
           *code = one + solver->game->widest, *last = code + length;
    rgl_position at = *stop->at;
    for (uint32_t hand = 0; hand < hands; hand++) {
        if (hand < rules->hands)
            rules->public_rules->hold(rules, &at, at.mover, hand);
        store->type->encode(store, &at, hand > 0, code);
        bool is_new = hand == 0;
        for (size_t k = 0; k < length; k++) {
            is_new |= code[k] != last[k];
            last[k] = code[k];
        }
        if (is_new && average)
            find_average(solver, (rgl_sight){&at, code}, one, scratch);
        else if (is_new)
            find_policy(solver, (rgl_sight){&at, code}, one, scratch);
        for (size_t a = 0; a < width; a++)
            policy[a * hands + hand] = one[a];
    }
}

static void ask_current(const rgl_policy_source *source, const rgl_stop *stop, double *policy,
                        double *scratch)
{
    ask_hands(source->context, stop, false, policy, scratch);
}

static void ask_average(const rgl_policy_source *source, const rgl_stop *stop, double *policy,
                        double *scratch)
{
    ask_hands(source->context, stop, true, policy, scratch);
}

static rgl_position position_of(const rgl_solver *solver, size_t state)
{
    const rgl_game *game = solver->game;
    return game->public_tree ? rgl_state_position(game->public_tree, state)
                             : rgl_position_of_node(game, solver->sampled->node_of_state[state]);
}

static bool write_every_state(const rgl_solver *solver, bool average, double *by_sequence)
{
    const rgl_game *game = solver->game;
    double *scratch = rgl_allocate_doubles(scratch_length(solver));
    if (!scratch)
        return false;
    double *one = scratch + store_of(solver)->scratch + game->widest, *code = one + game->widest;
    for (size_t state = 0; state < game->states.count; state++) {
        const rgl_position at = position_of(solver, state);
        store_of(solver)->type->encode(store_of(solver), &at, false, code);
        if (average)
            find_average(solver, (rgl_sight){&at, code}, one, scratch);
        else
            find_policy(solver, (rgl_sight){&at, code}, one, scratch);
        for (size_t a = 0; a < at.moves; a++)
            by_sequence[rgl_sequence(&game->states.items[state], a)] = one[a];
    }
    free(scratch);
    return true;
}

static bool find_profile(const rgl_solver *solver, bool average, rgl_profile *profile)
{
    if (solver->game->public_tree) {
        profile->sources[0] = profile->sources[1] =
            (rgl_policy_source){average ? ask_average : ask_current, .context = solver,
                                .scratch = scratch_length(solver), .needs_position = true};
        return true;
    }
    profile->by_sequence = profile->owned = rgl_allocate_doubles(solver->game->sequences);
    return profile->owned && write_every_state(solver, average, profile->owned);
}

static bool read_state(const rgl_solver *solver, size_t state, rgl_kept_action *actions)
{
    const rgl_store *store = store_of(solver);
    const rgl_position at = position_of(solver, state);
    double *scratch = rgl_allocate_doubles(scratch_length(solver));
    if (!scratch)
        return false;
    double *estimates = scratch + store->scratch, *sums = estimates + solver->game->widest,
           *code = sums + solver->game->widest;
    store->type->encode(store, &at, false, code);
    estimate_regrets(solver, (rgl_sight){&at, code}, false, estimates, scratch);
    store->type->predict(store, (rgl_sight){&at, code}, true, sums, scratch);
    for (size_t a = 0; a < at.moves; a++)
        actions[a] = (rgl_kept_action){estimates[a], estimates[a], .sum = fmax(sums[a], 0)};
    free(scratch);
    return true;
}

/* Measuring asks for two policies at every state. An iteration's visits are guessed from the shape
 * of the tree. */
static double measuring_cost(const rgl_solver *solver)
{
    const double widest = (double)solver->game->widest, cost = store_of(solver)->cost;
    const double visits =
        solver->settings.sampling == RGL_OUTCOME_SAMPLING ? 8 : 10 + widest * widest / 2;
    return 2 * (double)solver->game->states.count * cost /
           (solver->settings.batch * visits * (60 + 2 * cost));
}

static double count_parameters(const rgl_solver *solver)
{
    return store_of(solver)->type->count_parameters(store_of(solver));
}

// Opening and closing

static bool find_nodes_of_states(const rgl_game *game, sampled_run *run)
{
    run->node_of_state = rgl_allocate(game->states.count, sizeof *run->node_of_state);
    for (uint32_t node = 0; run->node_of_state && node < game->nodes.count; node++) {
        if (game->nodes.items[node].kind == RGL_DECISION)
            run->node_of_state[game->nodes.items[node].index] = node;
    }
    return run->node_of_state != NULL;
}

static bool open_run(rgl_solver *solver, rgl_error *error)
{
    const rgl_game *game = solver->game;
    sampled_run *run = solver->sampled = rgl_allocate(1, sizeof *run);
    if (!run)
        return RGL_NO_MEMORY(error);
    run->store = (rgl_store){&rgl_visited_table, game, .settings = &solver->settings};
    run->task = (rgl_sampling){.settings = &solver->settings, .meet = meet, .context = solver};
    solver->arena.growing = &run->store.ledger.records;
    if (!run->store.type->open(&run->store, &solver->arena, error))
        return false;
    run->scratch = rgl_allocate_doubles(scratch_length(solver));
    return (run->scratch && make_room(run, game->widest + 1) &&
            (game->public_tree || find_nodes_of_states(game, run))) ||
           RGL_NO_MEMORY(error);
}

static void close_run(rgl_solver *solver)
{
    sampled_run *run = solver->sampled;
    if (!run)
        return;
    rgl_ledger_free(&run->store.ledger);
    rgl_ledger_free(&run->met);
    for (size_t i = 0; i < ARRAYS; i++)
        free(run->arrays[i].items);
    free(run->meetings.items);
    free(run->codes.items);
    free(run->scratch);
    free(run->node_of_state);
    free(run);
}

static bool restore_run(rgl_solver *solver)
{
    return rgl_ledger_reindex(&solver->sampled->store.ledger);
}

const rgl_keeper rgl_sampled_store = {
    .open = open_run,
    .close = close_run,
    .restore = restore_run,
    .take_turn = take_turn,
    .profile = find_profile,
    .read = read_state,
    .measuring_cost = measuring_cost,
    .count_parameters = count_parameters,
};
