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

static bool is_held_out(const factoring *job, size_t row)
{
    return rgl_row_is_held_out(job->smoother->regression, row);
}

/* In the lower triangle, packed by rows. */
static double *inverse_entry(const factoring *job, size_t i, size_t j)
{
    const size_t row = rgl_max_size(i, j);
    return &job->inverse[row * (row + 1) / 2 + rgl_min_size(i, j)];
}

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
                if (is_held_out(job, row))
                    continue;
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

/* By states, with X the fitted rows and H those held out, the latter get H X' (X X' + ridge I)^-1
 * R. So H X' is taken out of the system, into panels that have a column for each row of H. */
static void set_aside_held_out(const factoring *job, const size_t *held, size_t count,
                               double *panels)
{
    const size_t stride = job->system.stride;
    for (size_t k = 0; k < count; k++) {
        double *column = &panels[k / RGL_PANEL * RGL_PANEL * stride + k % RGL_PANEL];
        for (size_t row = 0; row < job->system.order; row++) {
            if (!is_held_out(job, row))
                column[row * RGL_PANEL] = job->gram[held[k] * stride + row];
            if (row != held[k])
                job->gram[held[k] * stride + row] = job->gram[row * stride + held[k]] = 0;
        }
    }
}

/* Puts H X' times the inverse where the inverse has zeros: in the rows and columns of H. */
static bool extend_to_held_out(const factoring *job, const size_t *held, size_t count,
                               const double *panels, double *product)
{
    const size_t order = job->system.order, stride = job->system.stride;
    double *square = job->gram; /* which is no longer needed */
    for (size_t i = 0; i < order; i++) {
        for (size_t j = 0; j < order; j++)
            square[i * stride + j] = *inverse_entry(job, i, j);
    }
    for (size_t first = 0; first < count; first += RGL_PANEL) {
        job->smoother->kernels->panel_product(&(rgl_square){square, stride, stride, RGL_FULL}, 0,
                                              &panels[first * stride], product);
        for (size_t k = first; k < rgl_min_size(first + RGL_PANEL, count); k++) {
            for (size_t row = 0; row < order; row++)
                *inverse_entry(job, held[k], row) = product[row * RGL_PANEL + k - first];
        }
        if (!rgl_progress_report(job->progress, "factoring", 1, job->error))
            return false;
    }
    return true;
}

static bool invert(const factoring *job)
{
    return rgl_invert(&job->system, job->smoother->kernels, job->inverse, job->progress,
                      job->error);
}

static bool invert_without_held_out(const factoring *job)
{
    const size_t order = job->system.order, stride = job->system.stride;
    size_t *held = rgl_allocate(order, sizeof *held), count = 0;
    for (size_t row = 0; held && row < order; row++) {
        if (is_held_out(job, row))
            held[count++] = row;
    }
    const size_t length = rgl_round_up(count, RGL_PANEL) * stride;
    double *panels = rgl_allocate_doubles(length + RGL_PANEL * stride); /* and their product */
    bool ok = (held && panels) || RGL_NO_MEMORY(job->error);
    if (ok) {
        set_aside_held_out(job, held, count, panels);
        ok = invert(job) && extend_to_held_out(job, held, count, panels, panels + length);
    }
    free(held);
    free(panels);
    return ok;
}

/* By states, X (X'X + ridge I)^-1 X' is I - ridge (X X' + ridge I)^-1. */
static double applied_entry(const factoring *job, size_t i, size_t j)
{
    if (rgl_max_size(i, j) >= job->system.order)
        return 0;
    const double entry = *inverse_entry(job, i, j);
    if (job->smoother->form != RGL_BY_STATES || is_held_out(job, i) || is_held_out(job, j))
        return entry;
    return (i == j) - job->system.ridge * entry;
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
        counts[regression->features.codes[row] / 2] += !rgl_row_is_held_out(regression, row);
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
    const bool extends = smoother->form == RGL_BY_STATES && smoother->regression->held_out;
    ok = ok && (extends ? invert_without_held_out(&job) : invert(&job));
    free(gram);
    ok = ok && pack(&job, smoother->kernels->width);
    free(job.inverse);
    return ok;
}
