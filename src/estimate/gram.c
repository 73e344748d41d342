// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/gram.h"

#include "estimate/inverse.h"

#include <stdlib.h>

enum { ROWS_IN_CACHE = 512 };

typedef struct factoring {
    rgl_smoother *smoother;
    rgl_system system;
    double *gram, *inverse;
    const rgl_progress *progress;
    rgl_error *error;
} factoring;

static double sign_product(uint32_t code, uint32_t other)
{
    static const double signs[] = {1, -1};
    return signs[(code ^ other) & 1];
}

/* X'X. Codes rise along a row of X, so earlier partitions give the lower triangle. */
static bool add_feature_products(const factoring *job)
{
    const rgl_codes *x = &job->smoother->regression->features;
    for (size_t first = 0; first < x->rows; first += ROWS_IN_CACHE) {
        for (size_t k = 0; k < x->partitions; k++) {
            for (size_t row = first; row < rgl_min_size(first + ROWS_IN_CACHE, x->rows); row++) {
                const uint32_t *codes = &x->codes[row * x->partitions], code = codes[k];
                double *sums = &job->gram[code / 2 * job->system.stride];
                for (size_t earlier = 0; earlier <= k; earlier++)
                    sums[codes[earlier] / 2] += sign_product(code, codes[earlier]);
            }
            if (!rgl_progress_report(job->progress, "factoring", 0, job->error))
                return false;
        }
    }
    return true;
}

/* X X'. Two states interact only where they share a bucket, so each bucket keeps a list. */
static bool add_state_products(const factoring *job)
{
    const rgl_codes *x = &job->smoother->regression->features;
    const size_t buckets = job->smoother->regression->columns;
    uint32_t *latest = rgl_allocate(buckets + 2 * x->rows, sizeof *latest);
    if (!latest)
        return RGL_NO_MEMORY(job->error);
    uint32_t *previous = latest + buckets, *codes = previous + x->rows;
    for (size_t bucket = 0; bucket < buckets; bucket++)
        latest[bucket] = RGL_NONE;
    bool ok = true;
    for (size_t k = 0; ok && k < x->partitions; k++) {
        for (uint32_t row = 0; row < x->rows; row++) {
            const uint32_t code = codes[row] = x->codes[row * x->partitions + k];
            const size_t bucket = code / 2;
            previous[row] = latest[bucket];
            latest[bucket] = row;
            for (uint32_t mate = row; mate != RGL_NONE; mate = previous[mate])
                job->gram[row * job->system.stride + mate] += sign_product(code, codes[mate]);
        }
        ok = rgl_progress_report(job->progress, "factoring", 0, job->error);
    }
    free(latest);
    return ok;
}

/* By states, X (X'X + ridge I)^-1 X' is I - ridge (X X' + ridge I)^-1. */
static double applied_entry(const factoring *job, size_t i, size_t j)
{
    const size_t row = rgl_max_size(i, j);
    if (row >= job->system.order)
        return 0;
    const double inverse = job->inverse[row * (row + 1) / 2 + rgl_min_size(i, j)];
    return job->smoother->form == RGL_BY_STATES ? (i == j) - job->system.ridge * inverse : inverse;
}

static bool pack(const factoring *job, size_t width)
{
    const size_t rows = rgl_round_up(job->system.order, width) / width;
    double *entry = rgl_allocate_doubles(rows * (rows + 1) / 2 * width * width);
    if (!entry)
        return RGL_NO_MEMORY(job->error);
    job->smoother->matrix = (rgl_symmetric){rows, entry};
    for (size_t band = 0; band < rows; band += RGL_BAND) {
        const size_t end = rgl_min_size(band + RGL_BAND, rows);
        for (size_t column = 0; column < end; column++) {
            for (size_t row = rgl_max_size(band, column); row < end; row++) {
                for (size_t k = 0; k < width * width; k++)
                    *entry++ =
                        applied_entry(job, row * width + k % width, column * width + k / width);
            }
        }
    }
    return true;
}

/* With one feature in each row, X'X only counts each column's states. */
static bool invert_counts(rgl_smoother *smoother, double ridge)
{
    const rgl_regression *regression = smoother->regression;
    double *counts = smoother->matrix.tiles = rgl_allocate_doubles(regression->columns);
    for (size_t row = 0; counts && row < regression->features.rows; row++)
        counts[regression->features.codes[row] / 2]++;
    for (size_t column = 0; counts && column < regression->columns; column++)
        counts[column] = 1 / (counts[column] + ridge);
    return counts != NULL;
}

bool rgl_factor_regression(rgl_smoother *smoother, double ridge, const rgl_progress *progress,
                           rgl_error *error)
{
    if (smoother->form == RGL_DIAGONAL)
        return invert_counts(smoother, ridge) || RGL_NO_MEMORY(error);
    const size_t order = rgl_smoother_order(smoother), stride = rgl_round_up(order, RGL_BAND);
    double *gram = rgl_allocate(stride * stride, sizeof *gram);
    const factoring job = {smoother, {order, stride, gram, ridge},
                           gram,     rgl_allocate(order * (order + 1) / 2, sizeof *gram),
                           progress, error};
    bool ok =
        ((gram && job.inverse) || RGL_NO_MEMORY(error)) &&
        (smoother->form == RGL_BY_STATES ? add_state_products(&job) : add_feature_products(&job));
    for (size_t i = 0; ok && i < order; i++) {
        for (size_t j = 0; j < i; j++)
            gram[j * stride + i] = gram[i * stride + j];
    }
    ok = ok && rgl_invert(&job.system, smoother->kernels, job.inverse, progress, error);
    free(gram);
    ok = ok && pack(&job, smoother->kernels->width);
    free(job.inverse);
    return ok;
}
