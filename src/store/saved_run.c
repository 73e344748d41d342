// SPDX-License-Identifier: GPL-3.0-or-later
// Numbers are stored by state and action, never by sequence, so the solver's layout may change.
#include "config.h"

#include "store/saved_run.h"

#include "games/builtin.h"
#include "lab/locks.h"
#include "lab/must.h"
#include "lab/replay.h"
#include "learn/settings.h"
#include "learn/start.h"
#include "learn/stepping.h"
#include "learn/view.h"
#include "store/saved_game.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_ITERATIONS (UINT64_C(1) << 62)

static size_t stored_length(const rgl_game *game, const rgl_array *array)
{
    return array->indexing == RGL_BY_SEQUENCE ? game->players + game->actions.count : array->length;
}

static double *stored_number(const rgl_game *game, const rgl_array *array, size_t i)
{
    if (array->indexing == RGL_BY_SLOT)
        return &(*array->numbers)[game->states.items[i].slot];
    if (array->indexing == RGL_FLAT)
        return &(*array->numbers)[i];
    if (i < game->players)
        return &(*array->numbers)[game->sides[i].root];
    return &(*array->numbers)[rgl_action_sequence(game, 0, (uint32_t)(i - game->players))];
}

void put_saved_settings(rgl_buffer *out, const rgl_settings *settings)
{
    put_count(out, RGL_SETTINGS);
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        put_text(out, rgl_setting_list[i]->name);
        put_text(out, rgl_setting_text(rgl_setting_list[i], settings).text);
    }
}

rgl_settings get_saved_settings(wire *in)
{
    rgl_settings settings = rgl_default_settings();
    for (size_t left = get_length(in, RGL_SETTINGS); left; left--) {
        const rgl_setting *setting = rgl_find_setting(get_text(in), NULL);
        in->damaged |= !setting || !rgl_setting_parse(setting, get_text(in), &settings, NULL);
    }
    if (in->version == 1 && settings.rate == 0.1)
        settings.rate = 0; /* its default, which auto now stands for */
    in->damaged |= !rgl_settings_check(&settings, NULL);
    return settings;
}

size_t get_state_number(wire *in, const rgl_game *game)
{
    in->damaged |= !game->states.count;
    return get_count(in, game->states.count - 1);
}

void put_run(rgl_buffer *out, const run *one)
{
    const rgl_solver *solver = one->solver;
    put_count(out, one->number);
    put_saved_settings(out, &one->settings);
    put_count(out, one->settings.attributes);
    put_count(out, one->settings.traversal);
    put_count(out, one->settings.unseen);
    put_count(out, one->locks.states.count);
    for (size_t i = 0; i < one->locks.states.count; i++) {
        const rgl_lock *lock = &one->locks.states.items[i];
        put_count(out, lock->state);
        for (size_t a = 0; a < rgl_game_actions(rgl_solver_game(solver), lock->state); a++)
            put_real(out, one->locks.probabilities.items[lock->first + a]);
    }
    put_count(out, one->biased);
    put_text(out, one->name);
    put_real(out, one->seconds);
    put_count(out, one->phases.count);
    for (size_t i = 0; i < one->phases.count; i++) {
        put_count(out, one->phases.items[i].from);
        put_saved_settings(out, &one->phases.items[i].settings);
    }

    const rgl_tally tally = rgl_solver_state(solver).tally;
    put_count(out, tally.iteration);
    put_real(out, tally.weight);
    for (size_t player = 0; player < rgl_solver_game(solver)->players; player++)
        put_real(out, tally.error[player]);
    put_real(out, tally.cumulative_error);
    put_real(out, tally.touched);
    for (size_t k = 0; k < rgl_solver_arena(solver)->arrays.count; k++) {
        const rgl_array *array = &rgl_solver_arena(solver)->arrays.items[k];
        if (!array->name || !tally.iteration)
            continue;
        put_text(out, array->name);
        put_count(out, stored_length(rgl_solver_game(solver), array));
        for (size_t i = 0; i < stored_length(rgl_solver_game(solver), array); i++)
            put_real(out, *stored_number(rgl_solver_game(solver), array, i));
    }
    put_text(out, "");
    const rgl_checkpoint state = rgl_solver_state(solver);
    put_count(out, state.grown_count);
    for (size_t i = 0; i < state.grown_count; i++)
        put_real(out, state.grown[i]);
    put_count(out, METRICS);
    put_count(out, one->samples.count);
    for (size_t i = 0; i < one->samples.count; i++) {
        put_count(out, one->samples.items[i].iteration);
        for (size_t m = 0; m < METRICS; m++)
            put_real(out, one->samples.items[i].figure[m]);
    }
}

static void get_locks(wire *in, const rgl_game *game, rgl_locks *locks)
{
    for (size_t left = get_length(in, game->states.count);
         left && !in->damaged && get_list(in, game); left--) {
        const size_t state = get_state_number(in, game), first = locks->probabilities.count;
        locks_add(locks, game, state, NULL);
        for (size_t i = first; i < locks->probabilities.count; i++)
            locks->probabilities.items[i] = get_within(in, 0, 1);
    }
}

/* False if the run keeps no such array. */
static bool get_array(wire *in, const rgl_solver *solver, const char *name)
{
    for (size_t k = 0; k < rgl_solver_arena(solver)->arrays.count; k++) {
        const rgl_array *array = &rgl_solver_arena(solver)->arrays.items[k];
        if (!array->name || !*array->numbers || strcmp(array->name, name) != 0)
            continue;
        const size_t length = stored_length(rgl_solver_game(solver), array);
        in->damaged |= get_length(in, length) != length;
        for (size_t i = 0; i < length && !in->damaged; i++)
            *stored_number(rgl_solver_game(solver), array, i) = get_within(in, -1e300, 1e300);
        return true;
    }
    return false;
}

/* Version 1 has no names, but those of these arrays that the run needs. Any other starts as
 * zeros.
 */
static void get_arrays(wire *in, const rgl_solver *solver)
{
    static const char *const first_version[] = {"regret", "plan_sum", "predicted",  "swaps",
                                                "fitted", "estimate", "link_error", "joint"};
    for (size_t i = 0; in->version == 1 && i < RGL_COUNT(first_version); i++)
        get_array(in, solver, first_version[i]);
    for (const char *name; in->version > 1 && *(name = get_text(in));)
        in->damaged |= !get_array(in, solver, name);
}

static void get_history(wire *in, run *one)
{
    rgl_phases phases = {0};
    snprintf(one->name, sizeof one->name, "%s", get_text(in));
    one->seconds = get_real(in);
    for (size_t left = get_length(in, SIZE_MAX); left && !in->damaged; left--) {
        const uint64_t from = get_count(in, phases.count ? MOST_ITERATIONS : 0);
        MUST_PUSH(phases, ((rgl_phase){from, get_saved_settings(in)}));
        in->damaged |= !rgl_settings_carry_over(&one->settings,
                                                &phases.items[phases.count - 1].settings, NULL);
    }
    if (!in->damaged)
        run_set_phases(one, &phases);
    free(phases.items);
}

static void get_progress(wire *in, run *one)
{
    rgl_solver *solver = one->solver;
    rgl_checkpoint state = rgl_solver_state(solver);
    state.tally.iteration = get_count(in, MOST_ITERATIONS);
    state.tally.weight = get_within(in, state.tally.iteration ? 1 : 0, 1e300);
    for (size_t player = 0; player < rgl_solver_game(solver)->players; player++)
        state.tally.error[player] = get_within(in, 0, 1e300);
    state.tally.cumulative_error = get_within(in, 0, 1e300);
    state.tally.touched = in->version > 1 ? get_within(in, 0, 1e300) : 0;
    in->damaged |=
        (state.tally.iteration || in->version < 3) && !rgl_solver_make_room(solver, in->why);
    if (in->damaged)
        return;
    get_arrays(in, solver);
    state.kept = rgl_solver_state(solver).kept;
    state.grown_count =
        in->version > 2 ? get_length(in, rgl_solver_arena(solver)->growing ? SIZE_MAX : 0) : 0;
    double *grown = must_allocate(state.grown_count, sizeof *grown);
    for (size_t i = 0; i < state.grown_count; i++)
        grown[i] = get_within(in, -1e300, 1e300);
    state.grown = grown;
    in->damaged |= !rgl_solver_restore(solver, state);
    free(grown);
    const size_t metrics = get_count(in, METRICS);
    for (size_t left = get_length(in, SIZE_MAX); left && !in->damaged; left--) {
        sample stored = {.iteration = get_count(in, state.tally.iteration)};
        for (size_t m = 0; m < METRICS; m++)
            stored.figure[m] = m < metrics ? get_real(in) : (double)NAN;
        if (in->version == 1) { /* its runs have these without their being stored */
            stored.figure[PARAMETERS] = rgl_estimator_parameters(rgl_solver_estimator(solver));
            stored.figure[TOUCHED] = rgl_histories_touched(solver) / (double)state.tally.iteration *
                                     (double)stored.iteration;
        }
        MUST_PUSH(one->samples, stored);
    }
}

/* In version 2, liar's dice lacks its last attribute, so a user's own come one place sooner. */
static void make_room_for_previous(const rgl_game *game, rgl_settings *settings)
{
    if (game->builtin && rgl_game_type_of(game->name) == &rgl_liars_dice &&
        settings->attributes >= game->own_attributes) {
        settings->unseen = (uint32_t)game->own_attributes;
        settings->attributes =
            (uint32_t)rgl_min_size(settings->attributes + (size_t)1, game->attributes.count);
    }
}

run *get_run(wire *in, const workspace *lab, loaded_game *shared, rgl_error *error)
{
    const size_t number = get_count(in, lab->last_number);
    rgl_settings settings = get_saved_settings(in);
    settings.attributes =
        in->version > 1 ? (uint32_t)get_count(in, shared->game->attributes.count) : 0;
    settings.traversal =
        in->version > 2 ? (uint32_t)get_count(in, RGL_BY_THE_RULES) : RGL_SEQUENCE_FORM;
    settings.unseen = in->version > 2 ? (uint32_t)get_count(in, settings.attributes) : 0;
    if (in->version == 2)
        make_room_for_previous(shared->game, &settings);
    rgl_locks locks = {0};
    get_locks(in, shared->game, &locks);
    in->damaged |= *settings.typed.start && !rgl_find_start(shared->game, settings.typed.start);
    in->damaged |= number == 0 || workspace_find(lab, number);
    run *one = in->damaged ? NULL : run_new(shared, &settings, &locks, error);
    locks_free(&locks);
    if (!one)
        return NULL;
    one->number = number;
    one->seconds = (double)NAN;
    const bool biased =
        in->version > 2 ? get_count(in, 1) : average_was_biased(&settings, shared->game->players);
    if (in->version > 1)
        get_history(in, one);
    get_progress(in, one);
    one->biased = biased && run_iteration(one) > 0;
    run_mark_saved(one);
    return one;
}
