// SPDX-License-Identifier: GPL-3.0-or-later
// Ridge regression, as in f-RCFR. The features X never change, so fitting each iteration's regrets
// and summing the weights gives the estimate X (X'X + ridge I)^-1 X' R from the cumulative regrets.
// A state that is held out has a row in the first X alone.
#include "config.h"

#include "base/number.h"
#include "estimate/estimator.h"
#include "estimate/gram.h"
#include "estimate/holdout.h"
#include "estimate/increments.h"
#include "estimate/picture.h"

#include <math.h>
#include <stdlib.h>

const rgl_setting rgl_ridge_penalty = {
    RGL_POSITIVE_FIELD(ridge, 1e9), .initial = "0.001", .is_parameter = true,
    .condition = "fit ridge, and partitions above 0 or a formula",
    .summary = "penalty on the regression's weights"};

/* One for each regression, in the model. */
typedef struct solved {
    rgl_smoother smoother;
    rgl_increments increments;
    size_t first_kept; /* in a run's state */
} solved;

static bool plan(rgl_estimator *self, rgl_error *error)
{
    const rgl_settings *settings = self->settings;
    rgl_regressions *regressions = &self->model->regressions;
    solved *parts = self->model->own = rgl_allocate(regressions->count + 1, sizeof *parts);
    double bytes = 0;
    for (size_t i = 0; parts && i < regressions->count; i++) {
        parts[i].smoother = (rgl_smoother){
            self->kernels, &regressions->items[i], rgl_cheapest_form(&regressions->items[i]),
            .shrinkage =
                fmin(1, (double)regressions->items[i].features.partitions / settings->ridge)};
        parts[i].increments = rgl_plan_increments(&parts[i].smoother);
        parts[i + 1].first_kept = parts[i].first_kept + rgl_increments_kept(&parts[i].increments);
        const size_t order =
            parts[i].smoother.form == RGL_DIAGONAL ? 0 : rgl_smoother_order(&parts[i].smoother);
        if (order > RGL_MAX_SYSTEM)
            return RGL_FAIL(error,
                            "%.300s need a system of %s equations in this game; keep %s within %s",
                            rgl_name_features(settings).text, rgl_grouped(order).text,
                            *settings->features ? "to one term, or an action's weights"
                                                : "partitions times buckets",
                            rgl_grouped(RGL_MAX_SYSTEM).text);
        const double padded = (double)rgl_round_up(order, RGL_LINE);
        bytes += padded * (padded + RGL_LINE) / 2 * sizeof(double);
    }
    return parts ? rgl_features_fit(regressions, settings, bytes, error) : RGL_NO_MEMORY(error);
}

/* Reports one regression's progress as part of the whole. */
typedef struct share_of_work {
    const rgl_progress *whole;
    double done, size;
} share_of_work;

static bool report_share(void *context, const char *task, double fraction)
{
    const share_of_work *share = context;
    return rgl_progress_report(share->whole, task, share->done + fraction * share->size, NULL);
}

static bool build(const rgl_estimator *self, const rgl_progress *progress, rgl_error *error)
{
    const size_t count = self->model->regressions.count;
    solved *parts = self->model->own;
    bool ok = rgl_draw_features(&self->model->regressions, self->settings->seed, progress, error);
    for (size_t i = 0; ok && i < count; i++) {
        share_of_work share = {progress, (double)i / (double)count, 1 / (double)count};
        const rgl_progress part = {report_share, &share};
        ok = rgl_factor_regression(&parts[i].smoother, self->settings->ridge, &part, error) &&
             rgl_build_increments(&parts[i].increments, &part, error);
    }
    return ok;
}

static void release(rgl_model *model)
{
    solved *parts = model->own;
    for (size_t i = 0; parts && i < model->regressions.count; i++) {
        free(parts[i].smoother.matrix.tiles);
        rgl_free_increments(&parts[i].increments);
    }
    free(parts);
}

static const solved *part_of(const rgl_estimator *self, size_t part)
{
    return (const solved *)self->model->own + part;
}

static void lay_out(rgl_estimator *self, rgl_arena *arena)
{
    rgl_arena_add(arena, "increments", &self->state,
                  part_of(self, self->model->regressions.count)->first_kept, RGL_FLAT);
}

static size_t scratch_length(const rgl_estimator *self, size_t part, size_t runs)
{
    return rgl_increments_scratch(&part_of(self, part)->increments, runs);
}

static void fit(rgl_estimator *const group[], size_t count, size_t part, double *scratch)
{
    const solved *shared = part_of(group[0], part);
    rgl_follower runs[RGL_MAX_LANES];
    for (size_t i = 0; i < count; i++)
        runs[i] = (rgl_follower){rgl_training_targets(group[i], part), group[i]->estimate,
                                 group[i]->state + shared->first_kept};
    rgl_follow(&shared->increments, runs, count, group[0]->iteration, scratch);
}

static void smooth(const rgl_estimator *self, size_t part, double *numbers, double *scratch)
{
    rgl_smooth(&part_of(self, part)->smoother,
               &(rgl_lanes){1, {numbers}, {numbers}, .scratch = scratch});
}

/* By states the weights are never formed, but they are X' (R - estimate) / ridge. */
static bool depict(const rgl_estimator *self, size_t part, rgl_picture *picture, double *scratch)
{
    const rgl_smoother *smoother = &part_of(self, part)->smoother;
    const rgl_codes *features = &smoother->regression->features;
    double *exact = rgl_allocate_doubles(self->targets->count);
    const bool ok = rgl_picture_features(self, part, picture) && exact;
    if (ok)
        rgl_smooth(
            smoother,
            &(rgl_lanes){
                1, {rgl_training_targets(self, part)}, {exact}, scratch, picture->weights, 1});
    for (size_t i = 0;
         ok && smoother->form == RGL_BY_STATES && i < features->rows * features->partitions; i++) {
        const size_t row = i / features->partitions, at = smoother->regression->targets[row];
        if (rgl_row_is_held_out(smoother->regression, row))
            continue;
        picture->weights[features->codes[i] / 2] += rgl_code_sign(features->codes[i]) *
                                                    (self->target[at] - exact[at]) /
                                                    self->settings->ridge;
    }
    free(exact);
    return ok;
}

const rgl_estimator_type rgl_ridge = {
    .parameters = {&rgl_ridge_penalty},
    .phrase = "comes from the regression",
    .sharing = "weight",
    .featureless = &rgl_table,
    .lay_out = lay_out,
    .plan = plan,
    .build = build,
    .release = release,
    .scratch = scratch_length,
    .fit = fit,
    .smooth = smooth,
    .depict = depict,
};
