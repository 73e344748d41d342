// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/estimator.h"

#include "base/file.h"

#include <stdlib.h>

size_t rgl_regression_order(const rgl_regression *regression)
{
    if (regression->form == RGL_UNFITTED)
        return 0;
    return regression->form == RGL_BY_STATES ? regression->features.rows
                                             : rgl_regression_columns(regression);
}

/* The choice depends on the shape alone, so a run has the same bits alone and in a sweep. */
static rgl_form cheapest_form(const rgl_regression *regression, const rgl_settings *settings)
{
    if (settings->fit == RGL_GRADIENT)
        return RGL_UNFITTED;
    /* A non-zero of X, visited twice, takes about as long as this many dense entries. */
    const double sparse_cost = 11;
    const double rows = (double)regression->features.rows,
                 columns = (double)rgl_regression_columns(regression);
    const double by_features = columns * columns + sparse_cost * rows * settings->partitions;
    return rows * rows <= by_features && (rows <= RGL_MAX_SYSTEM || rows <= columns)
               ? RGL_BY_STATES
               : RGL_BY_FEATURES;
}

static bool choose_forms(rgl_estimator *estimator, rgl_error *error)
{
    const rgl_settings *settings = &estimator->settings;
    double bytes = 0;
    for (size_t i = 0; i < estimator->regressions.count; i++) {
        rgl_regression *regression = &estimator->regressions.items[i];
        regression->form = cheapest_form(regression, settings);
        const size_t order = rgl_regression_order(regression);
        if (order > RGL_MAX_SYSTEM)
            return RGL_FAIL(error,
                            "%u partitions of %u buckets need a system of %s equations in this "
                            "game; keep partitions times buckets within %s",
                            settings->partitions, settings->buckets, rgl_grouped(order).text,
                            rgl_grouped(RGL_MAX_SYSTEM).text);
        const double padded = (double)rgl_round_up(order, RGL_LINE);
        bytes += padded * (padded + RGL_LINE) / 2 * sizeof(double);
        bytes += (double)regression->features.rows * settings->partitions * sizeof(uint32_t);
    }
    if (bytes / RGL_MEGABYTE > RGL_MAX_ESTIMATOR_MEGABYTES)
        return RGL_FAIL(error,
                        "%u partitions of %u buckets need %.0f MB in this game; the limit is %d "
                        "MB, so use fewer",
                        settings->partitions, settings->buckets, bytes / RGL_MEGABYTE,
                        RGL_MAX_ESTIMATOR_MEGABYTES);
    return true;
}

static rgl_estimator *plan(const rgl_game *game, const rgl_settings *settings, rgl_error *error)
{
    rgl_estimator *estimator = rgl_allocate(1, sizeof *estimator);
    if (estimator)
        *estimator = (rgl_estimator){.game = game, .settings = *settings, .users = 1};
    if (!estimator || !rgl_list_regressions(estimator))
        rgl_error_set(error, "out of memory");
    else if (choose_forms(estimator, error))
        return estimator;
    rgl_estimator_release(estimator);
    return NULL;
}

bool rgl_estimator_check(const rgl_game *game, const rgl_settings *settings, rgl_error *error)
{
    rgl_estimator *planned = plan(game, settings, error);
    const bool ok = planned != NULL;
    rgl_estimator_release(planned);
    return ok;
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

static bool factor_all(rgl_estimator *estimator, const rgl_progress *progress, rgl_error *error)
{
    share_of_work share = {.whole = progress,
                           .size = 1 / (double)rgl_max_size(estimator->regressions.count, 1)};
    const rgl_progress part = {report_share, &share};
    for (size_t i = 0; i < estimator->regressions.count; i++) {
        share.done = (double)i * share.size;
        if (!rgl_factor_regression(&estimator->regressions.items[i], estimator->settings.ridge,
                                   estimator->kernels->width, &part, error))
            return false;
    }
    return true;
}

rgl_estimator *rgl_estimator_new(const rgl_game *game, const rgl_settings *settings,
                                 const rgl_kernels *kernels, const rgl_progress *progress,
                                 rgl_error *error)
{
    rgl_estimator *estimator = plan(game, settings, error);
    if (!estimator)
        return NULL;
    estimator->kernels = kernels;
    if (rgl_draw_features(estimator, progress, error) &&
        (settings->fit == RGL_GRADIENT || factor_all(estimator, progress, error)))
        return estimator;
    rgl_estimator_release(estimator);
    return NULL;
}

rgl_estimator *rgl_estimator_share(rgl_estimator *estimator)
{
    if (estimator)
        estimator->users++;
    return estimator;
}

void rgl_estimator_release(rgl_estimator *estimator)
{
    if (!estimator || --estimator->users > 0)
        return;
    for (size_t i = 0; i < estimator->regressions.count; i++) {
        rgl_regression *regression = &estimator->regressions.items[i];
        free(regression->states);
        free(regression->targets);
        free(regression->features.codes);
        free(regression->matrix.tiles);
    }
    free(estimator->regressions.items);
    free(estimator);
}

bool rgl_same_features(const rgl_settings *a, const rgl_settings *b)
{
    return a->partitions == b->partitions && a->buckets == b->buckets && a->seed == b->seed &&
           a->ridge == b->ridge && a->regret == b->regret && a->fit == b->fit;
}
