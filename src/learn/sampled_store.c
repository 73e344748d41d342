// SPDX-License-Identifier: GPL-3.0-or-later
// A run that samples a game by its rules. Each state that a sample meets gets a place in some small
// arrays, and its policy from the store and the link. At the end of the turn the store observes
// what the samples found there, and the places are given up.
#include "config.h"

#include "estimate/store.h"
#include "game/tree_rules.h"
#include "game/unlisted.h"
#include "learn/fault.h"
#include "learn/probes.h"
#include "learn/solver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct meeting {
    rgl_position at;
    size_t first; /* in the arrays by action */
} meeting;

enum { POLICY, INSTANT, PLAN_SUM, VALUE, VISITS, AVERAGED, ARRAYS };

typedef struct rgl_sampled_run {
    rgl_store store;
    rgl_probes probes;
    bool has_average; /* it is fitted to all that was observed */
    rgl_sampling task;
    RGL_ARRAY(meeting) meetings;
    rgl_numbers codes; /* by meeting */
    rgl_numbers arrays[ARRAYS];
    RGL_ARRAY(uint32_t) notes;
    size_t actions, room;    /* that the arrays hold, and that they could */
    rgl_ledger met;          /* in a batch, each state's meeting, from 1 */
    double *scratch;         /* the store's, and then room for a state */
    uint32_t *node_of_state; /* NULL in a game with a public tree */
} sampled_run;

static const rgl_store *store_of(const rgl_solver *solver)
{
    return &solver->sampled->store;
}

/* Under algorithm linear a store sums t times the regret of iteration t: see sampled.h. */
static double shrinkage(const rgl_solver *solver, size_t player)
{
    return solver->algorithm->weighs_regrets ? solver->shrink[player] : 1;
}

/* What brings the best of the estimates just above 0, in a store that lifts. */
static double lift_of(const double *estimates, size_t moves)
{
    double top = estimates[0];
    for (size_t a = 1; a < moves; a++)
        top = fmax(top, estimates[a]);
    return top < 0 ? -1.001 * top : 0;
}

static void estimate_regrets(const rgl_solver *solver, rgl_sight sight, bool for_link,
                             double *numbers, double *scratch)
{
    const size_t player = sight.at->mover;
    store_of(solver)->type->predict(store_of(solver), sight, RGL_FOR_LINK, numbers, scratch);
    if (store_of(solver)->type->lifts) {
        const double lift = lift_of(numbers, sight.at->moves);
        for (size_t a = 0; a < sight.at->moves; a++)
            numbers[a] += lift;
    }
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
    if (!solver->last_link[0].type) {
        find_policy(solver, sight, policy, scratch);
        return;
    }
    double total = 0;
    store_of(solver)->type->predict(store_of(solver), sight, RGL_FOR_AVERAGE, policy, scratch);
    for (size_t a = 0; a < sight.at->moves; a++)
        total += policy[a] = policy[a] > 0 ? policy[a] : 0;
    if (total <= RGL_LEAST_REACH)
        find_policy(solver, sight, policy, scratch);
    for (size_t a = 0; total > RGL_LEAST_REACH && a < sight.at->moves; a++)
        policy[a] /= total;
}

// A turn

static void clear_places(sampled_run *run, size_t first, size_t end)
{
    memset(run->task.instant + first, 0, (end - first) * sizeof(double));
    memset(run->task.plan_sum + first, 0, (end - first) * sizeof(double));
    memset(run->task.visits + first, 0, (end - first) * sizeof(double));
    memset(run->task.averaged + first, 0, (end - first) * sizeof(double));
    memset(run->notes.items + first, 0, (end - first) * sizeof(uint32_t));
}

/* A meeting has at least one action, so that is enough room for the meetings too. */
static bool make_room(sampled_run *run, size_t actions)
{
    bool ok = RGL_RESERVE(run->meetings, actions) && RGL_RESERVE(run->notes, actions) &&
              RGL_RESERVE(run->codes, actions * run->store.code_length);
    for (size_t i = 0; ok && i < ARRAYS; i++)
        ok = RGL_RESERVE(run->arrays[i], actions);
    run->task.policy = run->arrays[POLICY].items;
    run->task.instant = run->arrays[INSTANT].items;
    run->task.plan_sum = run->arrays[PLAN_SUM].items;
    run->task.value = run->arrays[VALUE].items;
    run->task.visits = run->arrays[VISITS].items;
    run->task.averaged = run->arrays[AVERAGED].items;
    if (ok) {
        clear_places(run, run->room, actions);
        run->room = actions;
    }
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
    const size_t needed = run->actions + at->moves;
    if ((in_batch && !known) || (needed > run->room && !make_room(run, 2 * needed))) {
        rgl_error_set(&solver->faults[at->mover], "out of memory");
        return 0;
    }

    const size_t first = run->actions;
    double *code = &run->codes.items[run->meetings.count * run->store.code_length];
    run->meetings.items[run->meetings.count++] = (meeting){*at, first};
    run->actions += at->moves;
    if (known)
        *known = (double)run->meetings.count;

    run->store.type->encode(&run->store, at, false, code);
    const rgl_sight sight = {at, code, &run->notes.items[first]};
    if (!find_policy(solver, sight, &run->arrays[POLICY].items[first], run->scratch))
        rgl_note_fault_at(solver, &solver->last_link[at->mover], at,
                          run->scratch + run->store.scratch);
    return first;
}

static void add_to_probe(sampled_run *run, const rgl_position *at, const rgl_observation *seen)
{
    const rgl_store *store = &run->store;
    double *probe = rgl_probe_at(&run->probes, store->game->rules, at);
    if (!probe)
        return;
    *probe++ += store->regret_weight * seen->visits;
    for (size_t a = 0; a < at->moves; a++)
        probe[a] =
            rgl_add_regret(probe[a], store->regret_weight * seen->regrets[a], store->discount);
}

static bool observe_meetings(sampled_run *run)
{
    for (size_t i = 0; i < run->meetings.count; i++) {
        const meeting *met = &run->meetings.items[i];
        const double visits = run->task.visits[met->first], weight = run->task.averaged[met->first];
        const rgl_observation seen = {visits > 0 ? &run->task.instant[met->first] : NULL, visits,
                                      weight > 0 ? &run->task.plan_sum[met->first] : NULL, weight};
        const rgl_sight sight = {&met->at, &run->codes.items[i * run->store.code_length],
                                 &run->notes.items[met->first]};
        if (seen.regrets)
            add_to_probe(run, &met->at, &seen);
        if ((seen.regrets || seen.average) && !run->store.type->observe(&run->store, sight, &seen))
            return false;
    }
    return true;
}

static void take_turn(rgl_solver *solver, size_t first, size_t players)
{
    sampled_run *run = solver->sampled;
    const bool weighs = solver->algorithm->weighs_regrets;
    clear_places(run, 0, rgl_max_size(run->actions, solver->game->widest));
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
    run->store.progress = solver->estimator.progress;
    run->store.error = &solver->faults[first];
    run->has_average = false;
    bool ok = observe_meetings(run);
    for (size_t player = first; player < first + players; player++) {
        rgl_counts_of(&run->store, player)[RGL_ELAPSED] += run->store.regret_weight;
        rgl_counts_of(&run->store, player)[RGL_TRAVERSALS] += solver->settings.batch;
        ok = ok && (!run->store.type->fit || run->store.type->fit(&run->store, player));
        solver->last_link[player] = solver->link;
        solver->shrink[player] = 1 / (solver->weight + 1);
    }
    if (!ok && !*solver->faults[first].message)
        rgl_error_set(&solver->faults[first], "out of memory");
}

// Looking

static bool fit_average(const rgl_solver *solver)
{
    sampled_run *run = solver->sampled;
    if (run->has_average || !run->store.type->fit_average || !solver->last_link[0].type)
        return true;
    const unsigned saved = rgl_flush_subnormals();
    run->store.error = NULL;
    run->store.progress = NULL;
    run->has_average = true;
    for (size_t player = 0; player < solver->game->players; player++)
        run->has_average &= run->store.type->fit_average(&run->store, player);
    rgl_restore_subnormals(saved);
    return run->has_average;
}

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
            find_average(solver, (rgl_sight){&at, code, NULL}, one, scratch);
        else if (is_new)
            find_policy(solver, (rgl_sight){&at, code, NULL}, one, scratch);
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
            find_average(solver, (rgl_sight){&at, code, NULL}, one, scratch);
        else
            find_policy(solver, (rgl_sight){&at, code, NULL}, one, scratch);
        for (size_t a = 0; a < at.moves; a++)
            by_sequence[rgl_sequence(&game->states.items[state], a)] = one[a];
    }
    free(scratch);
    return true;
}

static bool find_profile(const rgl_solver *solver, bool average, rgl_profile *profile)
{
    if (average && !fit_average(solver))
        return false;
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
    double *scratch = fit_average(solver) ? rgl_allocate_doubles(scratch_length(solver)) : NULL;
    if (!scratch)
        return false;
    double *estimates = scratch + store->scratch, *sums = estimates + solver->game->widest,
           *code = sums + solver->game->widest;
    store->type->encode(store, &at, false, code);
    estimate_regrets(solver, (rgl_sight){&at, code, NULL}, false, estimates, scratch);
    store->type->predict(store, (rgl_sight){&at, code, NULL}, RGL_FOR_AVERAGE, sums, scratch);
    const double *probe = rgl_probe_at(&solver->sampled->probes, solver->game->rules, &at);
    for (size_t a = 0; a < at.moves; a++) {
        const double regret = store->type == &rgl_visited_table ? estimates[a]
                              : probe ? shrinkage(solver, at.mover) * probe[1 + a]
                                      : (double)NAN;
        actions[a] = (rgl_kept_action){regret, estimates[a], .sum = fmax(sums[a], 0)};
    }
    free(scratch);
    return true;
}

/* A probe's regret is set beside the mean of a visit, times the probe's own visits. */
static double error_at(const rgl_solver *solver, const rgl_position *at, double *scratch)
{
    const rgl_store *store = store_of(solver);
    const double *probe = rgl_probe_at(&solver->sampled->probes, solver->game->rules, at);
    double *means = scratch + store->scratch, *code = means + 2 * solver->game->widest, error = 0;
    if (!probe || at->moves == 1)
        return 0;
    store->type->encode(store, at, false, code);
    store->type->predict(store, (rgl_sight){at, code, NULL}, RGL_PER_VISIT, means, scratch);
    for (size_t a = 0; a < at->moves; a++)
        error += fabs(rgl_drop_rounding(probe[1 + a] - *probe * means[a], fabs(probe[1 + a])));
    return shrinkage(solver, at->mover) * error;
}

static double measure_error(const rgl_solver *solver, size_t state)
{
    const rgl_probes *probes = &solver->sampled->probes;
    if (!solver->last_link[0].type)
        return 0;
    double *scratch = rgl_allocate_doubles(scratch_length(solver)),
           error = scratch ? 0 : (double)NAN;
    for (size_t i = 0; scratch && state == SIZE_MAX && i < probes->positions.count; i++)
        error += error_at(solver, &probes->positions.items[i], scratch);
    if (scratch && state != SIZE_MAX) {
        const rgl_position at = position_of(solver, state);
        error = error_at(solver, &at, scratch);
    }
    free(scratch);
    return error;
}

typedef struct shrunk_terms {
    rgl_terms terms;
    double factor;
} shrunk_terms;

static void add_shrunk(void *context, const char *name, double value)
{
    const shrunk_terms *to = context;
    to->terms.add(to->terms.context, name, to->factor * value);
}

static void itemize(const rgl_solver *solver, size_t state, size_t action, rgl_terms terms)
{
    const rgl_store *store = store_of(solver);
    const rgl_position at = position_of(solver, state);
    double code[RGL_MOST_FACTORS];
    store->type->encode(store, &at, false, code);
    const rgl_sight sight = {&at, code, NULL};
    shrunk_terms shrunk = {terms, shrinkage(solver, at.mover)};
    if (store->type->itemize)
        store->type->itemize(store, sight, (uint32_t)action, (rgl_terms){add_shrunk, &shrunk});
    double *scratch = store->type->lifts ? rgl_allocate_doubles(scratch_length(solver)) : NULL;
    if (!scratch)
        return;
    store->type->predict(store, sight, RGL_FOR_LINK, scratch + store->scratch, scratch);
    const double lift = lift_of(scratch + store->scratch, at.moves);
    if (lift > 0)
        add_shrunk(&shrunk, "a lift, since no action's estimate is above 0", lift);
    free(scratch);
}

static double count_bytes(const rgl_solver *solver)
{
    const sampled_run *run = solver->sampled;
    return rgl_ledger_bytes(&run->store.ledger) - (double)(run->probes.length * sizeof(double));
}

/* Measuring asks for two policies at every state. An iteration's visits are guessed from the shape
 * of the tree. */
static double measuring_cost(const rgl_solver *solver)
{
    enum { QUICK_NANOSECONDS = 2000000 };
    const double widest = (double)solver->game->widest, cost = store_of(solver)->cost;
    const double visits =
        solver->settings.sampling == RGL_OUTCOME_SAMPLING ? 8 : 10 + widest * widest / 2;
    const double measuring =
        2 * (double)solver->game->states.count * cost + store_of(solver)->fitting_cost;
    const double iterating =
        solver->settings.batch * (visits * (60 + 2 * cost) + store_of(solver)->learning_cost);
    return measuring < QUICK_NANOSECONDS ? 0 : measuring / iterating;
}

static double count_parameters(const rgl_solver *solver)
{
    return solver->arena.memory ? store_of(solver)->type->count_parameters(store_of(solver)) : 0;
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

/* In a game from a file, that is the product of all its attributes. Without any it takes random
 * features. */
static void take_usual_features(const rgl_game *game, rgl_settings *settings)
{
    rgl_phrase product = {""};
    for (size_t i = 0; i < settings->attributes; i++) {
        if (!rgl_attribute_is_hidden(game->attributes.items, settings->attributes, i))
            rgl_phrase_join(&product, "*", game->attributes.items[i].name);
    }
    if (*game->usual_features || strlen(product.text) < sizeof settings->features)
        snprintf(settings->features, sizeof settings->features, "%.255s",
                 *game->usual_features ? game->usual_features : product.text);
    if (!*settings->features && rgl_fits_linearly(settings))
        settings->partitions = RGL_USUAL_PARTITIONS;
}

static bool open_run(rgl_solver *solver, rgl_error *error)
{
    const rgl_game *game = solver->game;
    sampled_run *run = solver->sampled = rgl_allocate(1, sizeof *run);
    if (!run)
        return RGL_NO_MEMORY(error);
    if (rgl_takes_usual_features(&solver->settings))
        take_usual_features(game, &solver->settings);
    run->store = (rgl_store){rgl_store_type_of(&solver->settings), game, &solver->settings,
                             .kernels = solver->kernels};
    rgl_arena_add(&solver->arena, "counts", &run->store.counts, RGL_COUNTS * game->players,
                  RGL_FLAT);
    solver->estimate_phrase = run->store.type->phrase;
    run->task = (rgl_sampling){.settings = &solver->settings, .meet = meet, .context = solver};
    solver->arena.growing = &run->store.ledger.records;
    if (!run->store.type->open(&run->store, &solver->arena, error))
        return false;
    run->scratch = rgl_allocate_doubles(scratch_length(solver));
    const bool has_probes = solver->settings.table == RGL_TABLE_ON ||
                            rgl_choose_probes(&run->probes, game->rules, solver->settings.seed);
    if (solver->settings.table == RGL_TABLE_OFF)
        rgl_arena_add(&solver->arena, "probes", &run->probes.numbers, run->probes.length, RGL_FLAT);
    return (run->scratch && has_probes && make_room(run, game->widest + 1) &&
            (game->public_tree || find_nodes_of_states(game, run))) ||
           RGL_NO_MEMORY(error);
}

static void close_run(rgl_solver *solver)
{
    sampled_run *run = solver->sampled;
    if (!run)
        return;
    rgl_ledger_free(&run->store.ledger);
    rgl_free_factors(&run->store.factors);
    free(run->store.own);
    rgl_free_probes(&run->probes);
    rgl_ledger_free(&run->met);
    for (size_t i = 0; i < ARRAYS; i++)
        free(run->arrays[i].items);
    free(run->meetings.items);
    free(run->codes.items);
    free(run->notes.items);
    free(run->scratch);
    free(run->node_of_state);
    free(run);
}

static bool restore_run(rgl_solver *solver)
{
    rgl_store *store = &solver->sampled->store;
    solver->sampled->has_average = false;
    return rgl_ledger_reindex(&store->ledger) &&
           (!store->type->restore || !solver->arena.memory || store->type->restore(store));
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
    .count_bytes = count_bytes,
    .measure_error = measure_error,
    .itemize = itemize,
};
