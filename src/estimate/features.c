// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/features.h"

#include "base/file_read.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

/* The rows are visited twice: to count them, and then to fill them in. */
typedef struct listing {
    rgl_regressions *regressions;
    const rgl_targets *targets;
    rgl_intern numbers; /* of the regressions, by player and identities */
} listing;

static bool add_row(listing *list, uint32_t state, uint32_t from, uint32_t to, size_t k)
{
    const uint32_t key[] = {list->targets->game->states.items[state].player, from, to};
    const uint32_t number = rgl_intern_add(&list->numbers, key, sizeof key);
    const rgl_regression empty = {.player = key[0], .identity = {from, to}};
    if (number == RGL_NONE ||
        (number >= list->regressions->count && !RGL_PUSH(*list->regressions, empty)))
        return false;
    rgl_regression *regression = &list->regressions->items[number];
    if (regression->states) {
        regression->states[regression->features.rows] = state;
        regression->targets[regression->features.rows] =
            (uint32_t)rgl_target(list->targets, state, k);
    }
    if (regression->held_out)
        regression->held_out[regression->features.rows] = list->targets->held_out[state];
    regression->features.rows++;
    return true;
}

static bool add_state_rows(listing *list, uint32_t index)
{
    const rgl_state *state = &list->targets->game->states.items[index];
    const rgl_action *actions = &list->targets->game->actions.items[state->first_action];
    bool ok = true;
    for (size_t a = 0, k = 0; ok && a < state->width; a++) {
        if (!list->targets->first_swap)
            ok = add_row(list, index, actions[a].identity, RGL_NONE, k++);
        for (size_t b = 0; ok && list->targets->first_swap && b < state->width; b++)
            ok = b == a || add_row(list, index, actions[a].identity, actions[b].identity, k++);
    }
    return ok;
}

static bool visit_rows(listing *list)
{
    const rgl_game *game = list->targets->game;
    bool ok = true;
    for (size_t player = 0; player < game->players; player++) {
        for (uint32_t i = 0; ok && i < game->states.count; i++)
            ok = game->states.items[i].player != player || add_state_rows(list, i);
    }
    return ok;
}

bool rgl_list_regressions(rgl_regressions *list, const rgl_targets *targets,
                          const rgl_settings *settings)
{
    listing visit = {.regressions = list, .targets = targets};
    bool ok = visit_rows(&visit);
    for (size_t i = 0; ok && i < list->count; i++) {
        rgl_regression *regression = &list->items[i];
        const size_t rows = regression->features.rows;
        regression->buckets =
            rgl_has_partitions(settings) ? rgl_min_size(settings->buckets, rows) : 0;
        regression->states = rgl_allocate(rows, sizeof *regression->states);
        regression->targets = rgl_allocate(rows + RGL_LINE, sizeof *regression->targets);
        regression->features =
            (rgl_codes){.partitions = rgl_has_partitions(settings) ? settings->partitions : 0};
        regression->columns = regression->features.partitions * regression->buckets;
        if (targets->held_out)
            regression->held_out = rgl_allocate(rows, sizeof *regression->held_out);
        ok = regression->states && regression->targets &&
             (regression->held_out || !targets->held_out);
    }
    ok = ok && visit_rows(&visit);
    rgl_intern_free(&visit.numbers);
    return ok;
}

size_t rgl_training_rows(const rgl_regression *regression)
{
    size_t rows = regression->features.rows;
    for (size_t row = 0; regression->held_out && row < regression->features.rows; row++)
        rows -= regression->held_out[row];
    return rows;
}

rgl_phrase rgl_name_features(const rgl_settings *settings)
{
    return *settings->features ? rgl_phrase_of("the features %s", settings->features)
                               : rgl_phrase_of("%u partitions of %u buckets", settings->partitions,
                                               settings->buckets);
}

bool rgl_features_fit(rgl_regressions *list, const rgl_settings *settings, double bytes,
                      rgl_error *error)
{
    enum { MOST_MEGABYTES = 4096 };
    for (size_t i = 0; i < list->count; i++)
        bytes += (double)list->items[i].features.rows * (double)list->items[i].features.partitions *
                 sizeof(uint32_t);
    list->bytes = bytes;
    return bytes / RGL_MEGABYTE <= MOST_MEGABYTES ||
           RGL_FAIL(error, "%s need %.0f MB in this game; the limit is %d MB, so use fewer",
                    rgl_name_features(settings).text, bytes / RGL_MEGABYTE, MOST_MEGABYTES);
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

bool rgl_draw_features(const rgl_regressions *list, uint32_t seed, const rgl_progress *progress,
                       rgl_error *error)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    bool ok = random || RGL_NO_MEMORY(error);
    if (ok) /* mt19937 would read seed 0 as 4357 */
        gsl_rng_set(random, seed + 1UL);
    for (size_t i = 0; ok && i < list->count && !list->items[i].features.codes; i++) {
        rgl_codes *features = &list->items[i].features;
        uint32_t *order = rgl_allocate(features->rows, sizeof *order);
        features->codes = rgl_allocate(features->rows * features->partitions, sizeof *order);
        ok = (order && features->codes) || RGL_NO_MEMORY(error);
        for (size_t partition = 0; ok && partition < features->partitions; partition++) {
            draw_partition(&list->items[i], partition, random, order);
            ok = rgl_progress_report(progress, "drawing features", (double)i / (double)list->count,
                                     error);
        }
        free(order);
    }
    gsl_rng_free(random);
    return ok;
}

void rgl_free_regressions(rgl_regressions *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].states);
        free(list->items[i].targets);
        free(list->items[i].held_out);
        free(list->items[i].features.codes);
    }
    free(list->items);
}

void rgl_name_regression(const rgl_game *game, const rgl_regression *regression, rgl_buffer *name)
{
    rgl_buffer_truncate(name, 0);
    rgl_buffer_add(name, rgl_game_label(game, regression->identity[0]));
    if (regression->identity[1] != RGL_NONE)
        rgl_buffer_printf(name, ">%s", rgl_game_label(game, regression->identity[1]));
}
