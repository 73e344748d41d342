// SPDX-License-Identifier: GPL-3.0-or-later
// One gradient step on half the squared error: w += rate X' residual, so X w += rate X X' residual.
// Its target is the variant's update, applied to the estimate in place of the true regret.
#include "config.h"

#include "estimate/estimator.h"
#include "estimate/picture.h"
#include "estimate/smoother.h"

#include <math.h>
#include <string.h>

const rgl_setting rgl_rate = {RGL_POSITIVE_FIELD(rate, 1e100),
                              RGL_MAY_BE_TYPED(rate),
                              .initial = "auto",
                              .has_auto = true,
                              .is_parameter = true,
                              .carries_over = true,
                              .summary = "size of a gradient or mirror step"};

static void lay_out(rgl_estimator *self, rgl_arena *arena)
{
    rgl_add_by_target(self->targets, arena, "fitted", &self->fitted);
    rgl_add_by_target(self->targets, arena, NULL, &self->state); /* residuals */
    if (self->model)
        rgl_arena_add(arena, "weights", &self->weights, (size_t)self->parameters, RGL_FLAT);
}

static double residual(const rgl_estimator *self, size_t i)
{
    const double sum = self->fitted[i] + self->instant[i];
    return self->instant[i] +
           ((sum > 0 ? self->discount.positive : self->discount.negative) - 1) * sum;
}

static void descend(const rgl_estimator *self, size_t i, double direction)
{
    const double before = self->fitted[i], step = self->settings->rate * direction;
    self->fitted[i] = rgl_drop_rounding(before + step, fabs(before) + fabs(step));
}

/* Without features, X is the identity. */
// NOLINTNEXTLINE(readability-non-const-parameter): the type sets the signature
static void fit_table(rgl_estimator *const group[], size_t count, size_t player, double *scratch)
{
    (void)scratch;
    for (size_t run = 0; run < count; run++) {
        const size_t *start = &group[run]->targets->start[player];
        for (size_t i = start[0]; i < start[1]; i++)
            descend(group[run], i, residual(group[run], i));
    }
}

static bool plan(rgl_estimator *self, rgl_error *error)
{
    return rgl_features_fit(&self->model->regressions, self->settings, 0, error);
}

static bool build(const rgl_estimator *self, const rgl_progress *progress, rgl_error *error)
{
    return rgl_draw_features(&self->model->regressions, self->settings->seed, progress, error);
}

static rgl_smoother smoother_of(const rgl_estimator *self, size_t part)
{
    return (rgl_smoother){self->kernels, &self->model->regressions.items[part], .shrinkage = 1};
}

static size_t scratch_length(const rgl_estimator *self, size_t part, size_t runs)
{
    (void)runs;
    const rgl_smoother smoother = smoother_of(self, part);
    return rgl_smoothing_scratch(&smoother, 1);
}

/* They are kept only to be shown. */
static double *weights_of(const rgl_estimator *self, size_t part)
{
    return self->weights + self->model->regressions.items[part].first_column;
}

static void fit(rgl_estimator *const group[], size_t count, size_t part, double *scratch)
{
    const rgl_smoother smoother = smoother_of(group[0], part);
    const uint32_t *targets = smoother.regression->targets;
    for (size_t run = 0; run < count; run++) {
        double *residuals = group[run]->state;
        for (size_t row = 0; row < smoother.regression->features.rows; row++)
            residuals[targets[row]] = rgl_row_is_held_out(smoother.regression, row)
                                          ? 0
                                          : residual(group[run], targets[row]);
        rgl_smooth(&smoother, &(rgl_lanes){1,
                                           {residuals},
                                           {residuals},
                                           scratch,
                                           weights_of(group[run], part),
                                           group[run]->settings->rate});
        for (size_t row = 0; row < smoother.regression->features.rows; row++)
            descend(group[run], targets[row], residuals[targets[row]]);
    }
}

static void smooth(const rgl_estimator *self, size_t part, double *numbers, double *scratch)
{
    const rgl_smoother smoother = smoother_of(self, part);
    for (size_t row = 0; row < smoother.regression->features.rows; row++)
        numbers[smoother.regression->targets[row]] *= self->settings->rate;
    rgl_smooth(&smoother, &(rgl_lanes){1, {numbers}, {numbers}, .scratch = scratch});
}

// NOLINTNEXTLINE(readability-non-const-parameter): the type fixes the signature
static bool depict(const rgl_estimator *self, size_t part, rgl_picture *picture, double *scratch)
{
    (void)scratch;
    const bool ok = rgl_picture_features(self, part, picture);
    if (ok)
        memcpy(picture->weights, weights_of(self, part), picture->columns * sizeof(double));
    return ok;
}

#define GRADIENT_STEP                                                                              \
    .phrase = "took one gradient step", .divergence = "the gradient fit", .needs_instant = true,   \
    .parameters = {&rgl_rate}, .lay_out = lay_out

static const rgl_estimator_type on_a_table = {GRADIENT_STEP, .fit = fit_table};
const rgl_estimator_type rgl_gradient = {
    GRADIENT_STEP,    .featureless = &on_a_table, .plan = plan,
    .build = build,   .scratch = scratch_length,  .fit = fit,
    .smooth = smooth, .depict = depict,           .sharing = "weight",
};
