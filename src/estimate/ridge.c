// SPDX-License-Identifier: GPL-3.0-or-later
// Ridge regression, as in f-RCFR. The features X never change, so fitting each iteration's regrets
// and summing the weights gives the estimate X (X'X + ridge I)^-1 X' R from the cumulative regrets.
#include "config.h"

#include "base/number.h"
#include "estimate/estimator.h"
#include "estimate/inverse.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_EQUATIONS = 8000 };

static void lay_out(rgl_estimator *self, rgl_arena *arena)
{
    rgl_add_by_target(self->targets, arena, NULL, &self->fitted);
}

/* The choice depends on the shape alone, so a run has the same bits alone and in a sweep. */
static rgl_form cheapest_form(const rgl_regression *regression)
{
    /* A non-zero of X, visited twice, takes about as long as this many dense entries. */
    const double sparse_cost = 11;
    const double rows = (double)regression->features.rows,
                 columns = (double)rgl_regression_columns(regression);
    const double by_features =
        columns * columns + sparse_cost * rows * (double)regression->features.partitions;
    return rows * rows <= by_features && (rows <= MOST_EQUATIONS || rows <= columns)
               ? RGL_BY_STATES
               : RGL_BY_FEATURES;
}

static bool plan(const rgl_estimator *self, rgl_error *error)
{
    const rgl_settings *settings = self->settings;
    const rgl_regressions *regressions = &self->model->regressions;
    rgl_smoother *smoothers = self->model->own =
        rgl_allocate(regressions->count, sizeof *smoothers);
    double bytes = 0;
    for (size_t i = 0; smoothers && i < regressions->count; i++) {
        smoothers[i] = (rgl_smoother){self->kernels, &regressions->items[i],
                                      cheapest_form(&regressions->items[i]),
                                      .shrinkage = fmin(1, settings->partitions / settings->ridge)};
        const size_t order = rgl_smoother_order(&smoothers[i]);
        if (order > MOST_EQUATIONS)
            return RGL_FAIL(error,
                            "%u partitions of %u buckets need a system of %s equations in this "
                            "game; keep partitions times buckets within %s",
                            settings->partitions, settings->buckets, rgl_grouped(order).text,
                            rgl_grouped(MOST_EQUATIONS).text);
        const double padded = (double)rgl_round_up(order, RGL_LINE);
        bytes += padded * (padded + RGL_LINE) / 2 * sizeof(double);
    }
    return smoothers ? rgl_features_fit(regressions, settings, bytes, error) : RGL_NO_MEMORY(error);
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
    rgl_smoother *smoothers = self->model->own;
    bool ok = rgl_draw_features(&self->model->regressions, self->settings->seed, progress, error);
    for (size_t i = 0; ok && i < count; i++) {
        share_of_work share = {progress, (double)i / (double)count, 1 / (double)count};
        ok = rgl_factor_regression(&smoothers[i], self->settings->ridge,
                                   &(rgl_progress){report_share, &share}, error);
    }
    return ok;
}

static void release(rgl_model *model)
{
    rgl_smoother *smoothers = model->own;
    for (size_t i = 0; smoothers && i < model->regressions.count; i++)
        free(smoothers[i].matrix.tiles);
    free(smoothers);
}

static const rgl_smoother *smoother_of(const rgl_estimator *self, size_t part)
{
    return (const rgl_smoother *)self->model->own + part;
}

static size_t scratch_length(const rgl_estimator *self, size_t part, size_t runs)
{
    return rgl_smoothing_scratch(smoother_of(self, part), runs);
}

static void fit(rgl_estimator *const group[], size_t count, size_t part, double *scratch)
{
    rgl_lanes lanes = {.count = count};
    lanes.scratch = scratch;
    for (size_t i = 0; i < count; i++) {
        lanes.in[i] = group[i]->target;
        lanes.out[i] = group[i]->fitted;
    }
    rgl_smooth(smoother_of(group[0], part), &lanes);
}

static void smooth(const rgl_estimator *self, size_t part, double *numbers, double *scratch)
{
    rgl_smooth(smoother_of(self, part), &(rgl_lanes){1, {numbers}, {numbers}, scratch});
}

const rgl_estimator_type rgl_ridge = {"comes from the regression",
                                      NULL,
                                      &rgl_table,
                                      lay_out,
                                      plan,
                                      build,
                                      release,
                                      scratch_length,
                                      fit,
                                      smooth};
