// SPDX-License-Identifier: GPL-3.0-or-later
// Tug-of-war features (Bellemare et al., 2012), as f-RCFR uses them.
#include "config.h"

#include "estimate/estimator.h"

#include "learn/swap_regret.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <stdlib.h>

/* The rows are visited twice: to count them, and then to fill them in. */
typedef struct listing {
    rgl_estimator *estimator;
    rgl_intern numbers; /* of the regressions, by player and identities */
    bool filling;
} listing;

static bool add_row(listing *list, uint32_t state, uint32_t from, uint32_t to, size_t target)
{
    rgl_estimator *estimator = list->estimator;
    const uint32_t key[] = {estimator->game->states.items[state].player, from, to};
    const uint32_t number = rgl_intern_add(&list->numbers, key, sizeof key);
    const rgl_regression empty = {.player = key[0], .identity = {from, to}};
    if (number == RGL_NONE ||
        (number >= estimator->regressions.count && !RGL_PUSH(estimator->regressions, empty)))
        return false;
    rgl_regression *regression = &estimator->regressions.items[number];
    if (list->filling) {
        regression->states[regression->features.rows] = state;
        regression->targets[regression->features.rows] = (uint32_t)target;
    }
    regression->features.rows++;
    return true;
}

static bool add_state_rows(listing *list, uint32_t index, size_t first_swap)
{
    const rgl_game *game = list->estimator->game;
    const rgl_state *state = &game->states.items[index];
    const rgl_action *actions = &game->actions.items[state->first_action];
    const bool internal = list->estimator->settings.regret == RGL_INTERNAL;
    for (size_t a = 0; a < state->width; a++) {
        if (!internal &&
            !add_row(list, index, actions[a].identity, RGL_NONE, rgl_sequence(state, a)))
            return false;
        for (size_t b = 0; internal && b < state->width; b++) {
            if (b != a && !add_row(list, index, actions[a].identity, actions[b].identity,
                                   first_swap + rgl_swap_index(state->width, a, b)))
                return false;
        }
    }
    return true;
}

static bool visit_rows(listing *list)
{
    const rgl_game *game = list->estimator->game;
    size_t first_swap = 0; /* as rgl_solver lays out its internal regrets */
    for (size_t player = 0; player < RGL_PLAYERS; player++) {
        if (!list->filling)
            list->estimator->second_player = list->estimator->regressions.count;
        for (uint32_t i = 0; i < game->states.count; i++) {
            if (game->states.items[i].player != player)
                continue;
            if (!add_state_rows(list, i, first_swap))
                return false;
            first_swap += rgl_internal_count(game->states.items[i].width);
        }
    }
    return true;
}

bool rgl_list_regressions(rgl_estimator *estimator)
{
    listing list = {.estimator = estimator};
    bool ok = visit_rows(&list);
    for (size_t i = 0; ok && i < estimator->regressions.count; i++) {
        rgl_regression *regression = &estimator->regressions.items[i];
        const size_t rows = regression->features.rows;
        regression->buckets = rgl_min_size(estimator->settings.buckets, rows);
        regression->states = rgl_allocate(rows, sizeof *regression->states);
        regression->targets = rgl_allocate(rows + RGL_LINE, sizeof *regression->targets);
        regression->features = (rgl_codes){.partitions = estimator->settings.partitions};
        ok = regression->states && regression->targets;
    }
    list.filling = true;
    ok = ok && visit_rows(&list);
    rgl_intern_free(&list.numbers);
    return ok;
}

/* Shuffles the states and deals them out, so that bucket sizes differ by at most one. Each state
 * draws its own sign: one sign for a whole bucket would only flip that bucket's weight. */
static void draw_partition(rgl_regression *regression, size_t partition, gsl_rng *random,
                           uint32_t *order)
{
    const rgl_codes *features = &regression->features;
    for (uint32_t row = 0; row < features->rows; row++)
        order[row] = row;
    gsl_ran_shuffle(random, order, features->rows, sizeof *order);
    for (size_t dealt = 0; dealt < features->rows; dealt++) {
        const size_t column = partition * regression->buckets + dealt % regression->buckets;
        features->codes[order[dealt] * features->partitions + partition] =
            (uint32_t)(2 * column + gsl_rng_uniform_int(random, 2));
    }
}

bool rgl_draw_features(rgl_estimator *estimator, const rgl_progress *progress, rgl_error *error)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    uint32_t *order = rgl_allocate(estimator->game->states.count, sizeof *order);
    bool ok = (random && order) || RGL_NO_MEMORY(error);
    if (ok) /* mt19937 would read seed 0 as 4357 */
        gsl_rng_set(random, estimator->settings.seed + 1UL);
    for (size_t i = 0; ok && i < estimator->regressions.count; i++) {
        rgl_regression *regression = &estimator->regressions.items[i];
        rgl_codes *features = &regression->features;
        features->codes =
            rgl_allocate(features->rows * features->partitions, sizeof *features->codes);
        ok = features->codes || RGL_NO_MEMORY(error);
        for (size_t partition = 0; ok && partition < features->partitions; partition++) {
            draw_partition(regression, partition, random, order);
            ok = rgl_progress_report(progress, "drawing features",
                                     (double)i / (double)estimator->regressions.count, error);
        }
    }
    free(order);
    gsl_rng_free(random);
    return ok;
}
