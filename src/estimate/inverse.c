// SPDX-License-Identifier: GPL-3.0-or-later
// The work goes a panel of columns at a time, so that it can report progress and be interrupted.
#include "config.h"

#include "estimate/inverse.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

enum { PANEL = 96, ROWS_IN_CACHE = 512 };

/* Below this share of the diagonal, a pivot is mostly rounding error. */
#define SMALLEST_PIVOT 1e-12

typedef struct factoring {
    rgl_smoother *smoother;
    double ridge;
    size_t order;
    gsl_matrix *system; /* only its lower triangle is used */
    const rgl_progress *progress;
    rgl_error *error;
} factoring;

static bool report(const factoring *job, size_t stage, size_t done, size_t total)
{
    return rgl_progress_report(job->progress, "factoring",
                               ((double)stage + (double)done / (double)total) / 3, job->error);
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
                const uint32_t *codes = &x->codes[row * x->partitions], code = codes[k];
                double *sums = &job->system->data[code / 2 * job->order];
                for (size_t earlier = 0; earlier <= k; earlier++)
                    sums[codes[earlier] / 2] += sign_product(code, codes[earlier]);
            }
            if (!report(job, 0, first, x->rows))
                return false;
        }
    }
    return true;
}

/* X X'. Two states interact only where they share a bucket, so each bucket keeps a list. */
static bool add_state_products(const factoring *job)
{
    const rgl_codes *x = &job->smoother->regression->features;
    const size_t buckets = job->smoother->regression->buckets;
    uint32_t *latest = rgl_allocate(buckets + 2 * x->rows, sizeof *latest);
    if (!latest)
        return RGL_NO_MEMORY(job->error);
    uint32_t *previous = latest + buckets, *codes = previous + x->rows;
    bool ok = true;
    for (size_t k = 0; ok && k < x->partitions; k++) {
        for (size_t bucket = 0; bucket < buckets; bucket++)
            latest[bucket] = RGL_NONE;
        for (uint32_t row = 0; row < x->rows; row++) {
            const uint32_t code = codes[row] = x->codes[row * x->partitions + k];
            const size_t bucket = code / 2 - k * buckets;
            previous[row] = latest[bucket];
            latest[bucket] = row;
            for (uint32_t mate = row; mate != RGL_NONE; mate = previous[mate])
                job->system->data[row * job->order + mate] += sign_product(code, codes[mate]);
        }
        ok = report(job, 0, k, x->partitions);
    }
    free(latest);
    return ok;
}

/* GSL treats a matrix that is not positive definite as a fatal error unless the program has
 * replaced its handler. A first pass with this margin finds such a matrix without it. */
static bool pivots_are_safe(const gsl_matrix *block, double smallest)
{
    double(*lower)[PANEL] = malloc(PANEL * sizeof *lower);
    bool safe = lower != NULL;
    for (size_t i = 0; safe && i < block->size1; i++) {
        for (size_t j = 0; safe && j <= i; j++) {
            double rest = gsl_matrix_get(block, i, j);
            for (size_t k = 0; k < j; k++)
                rest -= lower[i][k] * lower[j][k];
            safe = j < i || rest > smallest;
            lower[i][j] = j < i ? rest / lower[j][j] : sqrt(fabs(rest));
        }
    }
    free(lower);
    return safe;
}

static bool cholesky(const factoring *job, double smallest_pivot)
{
    for (size_t at = 0; at < job->order; at += PANEL) {
        const size_t width = rgl_min_size(PANEL, job->order - at), next = at + width,
                     left = job->order - next;
        gsl_matrix_view corner = gsl_matrix_submatrix(job->system, at, at, width, width);
        if (!pivots_are_safe(&corner.matrix, smallest_pivot) ||
            gsl_linalg_cholesky_decomp1(&corner.matrix) != GSL_SUCCESS)
            return RGL_FAIL(job->error,
                            "ridge %g is too small for these features, which depend on each other; "
                            "use at least %.0e",
                            job->ridge, 2 * smallest_pivot);
        if (left) {
            gsl_matrix_view below = gsl_matrix_submatrix(job->system, next, at, left, width);
            gsl_matrix_view rest = gsl_matrix_submatrix(job->system, next, next, left, left);
            if (gsl_blas_dtrsm(CblasRight, CblasLower, CblasTrans, CblasNonUnit, 1, &corner.matrix,
                               &below.matrix) != GSL_SUCCESS ||
                gsl_blas_dsyrk(CblasLower, CblasNoTrans, -1, &below.matrix, 1, &rest.matrix) !=
                    GSL_SUCCESS)
                return RGL_FAIL(job->error, "GSL could not factor the regression");
        }
        if (!report(job, 1, next, job->order))
            return false;
    }
    return true;
}

/* From a panel's diagonal down, the inverse needs only the factor from there on. So each panel of
 * the inverse can replace the factor's own, from left to right. */
static bool invert(const factoring *job)
{
    double *columns = rgl_allocate(job->order * PANEL, sizeof *columns);
    bool ok = columns || RGL_NO_MEMORY(job->error);
    for (size_t at = 0; ok && at < job->order; at += PANEL) {
        const size_t height = job->order - at, width = rgl_min_size(PANEL, height);
        gsl_matrix_view factor = gsl_matrix_submatrix(job->system, at, at, height, height);
        gsl_matrix_view target = gsl_matrix_submatrix(job->system, at, at, height, width);
        gsl_matrix_view panel = gsl_matrix_view_array(columns, height, width);
        gsl_matrix_set_identity(&panel.matrix);
        if (gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, &factor.matrix,
                           &panel.matrix) != GSL_SUCCESS ||
            gsl_blas_dtrsm(CblasLeft, CblasLower, CblasTrans, CblasNonUnit, 1, &factor.matrix,
                           &panel.matrix) != GSL_SUCCESS ||
            gsl_matrix_memcpy(&target.matrix, &panel.matrix) != GSL_SUCCESS)
            ok = RGL_FAIL(job->error, "GSL could not invert the regression");
        ok = ok && report(job, 2, at + width, job->order);
    }
    free(columns);
    return ok;
}

/* By states, X (X'X + ridge I)^-1 X' is I - ridge (X X' + ridge I)^-1. */
static double applied_entry(const factoring *job, size_t i, size_t j)
{
    if (i >= job->order || j >= job->order)
        return 0;
    const double inverse = job->system->data[rgl_max_size(i, j) * job->order + rgl_min_size(i, j)];
    return job->smoother->form == RGL_BY_STATES ? (i == j) - job->ridge * inverse : inverse;
}

static bool pack(const factoring *job, size_t width)
{
    const size_t rows = rgl_round_up(job->order, width) / width;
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

bool rgl_factor_regression(rgl_smoother *smoother, double ridge, const rgl_progress *progress,
                           rgl_error *error)
{
    const size_t order = rgl_smoother_order(smoother);
    double *entries = rgl_allocate(order * order, sizeof *entries);
    if (!entries)
        return RGL_NO_MEMORY(error);
    gsl_matrix_view system = gsl_matrix_view_array(entries, order, order);
    const factoring job = {smoother, ridge, order, &system.matrix, progress, error};
    bool ok =
        smoother->form == RGL_BY_STATES ? add_state_products(&job) : add_feature_products(&job);
    const double smallest_pivot = SMALLEST_PIVOT * entries[0];
    for (size_t i = 0; i < order; i++)
        entries[i * order + i] += ridge;
    ok = ok && cholesky(&job, smallest_pivot) && invert(&job) &&
         pack(&job, smoother->kernels->width);
    free(entries);
    return ok;
}
