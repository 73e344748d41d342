// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/holdout.h"

#include "base/random.h"

#include <stdlib.h>

/* Iterations number their streams from 0. The first policy and the networks have others. */
#define HOLDOUT_STREAM (UINT64_MAX / 4)

static bool has_features(const rgl_settings *settings)
{
    return rgl_estimator_type_of(settings)->plan != NULL;
}

const rgl_setting rgl_holdout = {
    RGL_REAL_FIELD(holdout, 0, 0.99), .initial = "0", .matters = has_features,
    .condition = "partitions above 0, a formula, or fit tree or network",
    .summary = "share of states that the fit never sees"};

bool rgl_holds_out(const rgl_settings *settings)
{
    return settings->holdout > 0 && has_features(settings);
}

/* Takes the start of a shuffle of the player's states, so a larger share holds out the same ones
 * and more. At least one is left to fit. */
static void hold_out_share(rgl_targets *targets, const rgl_settings *settings, size_t player,
                           uint32_t *order)
{
    size_t count = 0;
    for (uint32_t state = 0; state < targets->game->states.count; state++) {
        if (targets->game->states.items[state].player == player)
            order[count++] = state;
    }
    const size_t wanted = (size_t)round(settings->holdout * (double)count);
    uint64_t stream = rgl_random_stream(settings->seed, HOLDOUT_STREAM + player);
    for (size_t i = 0; i < wanted && i + 1 < count; i++) {
        const size_t drawn = i + (size_t)(rgl_random_bits(&stream) % (count - i));
        targets->held_out[order[drawn]] = true;
        order[drawn] = order[i];
    }
}

bool rgl_draw_holdout(rgl_targets *targets, const rgl_settings *settings)
{
    if (!rgl_holds_out(settings))
        return true;
    const rgl_game *game = targets->game;
    uint32_t *order = rgl_allocate(game->states.count, sizeof *order);
    targets->held_out = rgl_allocate(game->states.count, sizeof *targets->held_out);
    const bool ok = order && targets->held_out;
    for (size_t player = 0; ok && player < game->players; player++)
        hold_out_share(targets, settings, player, order);
    free(order);
    return ok;
}

const double *rgl_training_targets(const rgl_estimator *self, size_t part)
{
    const rgl_regression *regression = &self->model->regressions.items[part];
    if (!regression->held_out)
        return self->target;
    for (size_t row = 0; row < regression->features.rows; row++) {
        const size_t at = regression->targets[row];
        self->training[at] = regression->held_out[row] ? 0 : self->target[at];
    }
    return self->training;
}

rgl_fit_errors rgl_sum_fit_errors(const rgl_estimator *self, bool held_out)
{
    const rgl_targets *targets = self->targets;
    rgl_fit_errors sums = {0};
    for (size_t state = 0; state < targets->game->states.count; state++) {
        if (rgl_state_is_held_out(targets, state) != held_out)
            continue;
        sums.states++;
        for (size_t k = 0; k < rgl_target_count(targets, state); k++) {
            const size_t at = rgl_target(targets, state, k);
            sums.error += fabs(self->target[at] - self->estimate[at]);
            sums.size += fabs(self->target[at]);
        }
    }
    return sums;
}
