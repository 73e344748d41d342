// SPDX-License-Identifier: GPL-3.0-or-later
// GSL's answer depends on the BLAS in its last bits. So it only starts an iterative refinement,
// whose residuals are exact: G holds small whole numbers, and each correction is first cut to so
// few bits that G times it does not round. That goes on until every entry is known well enough to
// say which point of a fixed grid it rounds to (Ziv, 1991). The result depends on the true inverse
// alone.
#include "config.h"

#include "estimate/inverse.h"

#include "estimate/cholesky.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A small system gets the finer grid, on which regrets that cancel still give exactly 0. */
enum { SMALL_ORDER = 128, FINE_BITS = 50, COARSE_BITS = 44, MOST_STEPS = 40 };

/* Rounding turns here and not at a half, where the entries of a simple matrix could lie. */
#define TURNING_POINT 0.5857864376269049

/* A number to twice the precision. */
typedef struct pair {
    double high, low;
} pair;

/* Knuth's sum and Dekker's product, which lose nothing. */
static pair exact_sum(double a, double b)
{
    const double sum = a + b, part = sum - a;
    return (pair){sum, (a - (sum - part)) + (b - part)};
}

static pair halves(double x)
{
    const double spread = x * 0x1.0000002p27, high = spread - (spread - x);
    return (pair){high, x - high};
}

static pair exact_product(double a, double b)
{
    const pair x = halves(a), y = halves(b);
    const double product = a * b;
    return (pair){product,
                  x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low};
}

static pair add(pair a, pair b)
{
    const pair sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + a.low + b.low);
}

/* It works on a panel of the inverse's columns at a time. */
typedef struct refining {
    const rgl_system *system;
    const rgl_kernels *kernels;
    double
        *factor; /* for G + ridge I = L L': L^-1, and RGL_BAND columns to the right its transpose */
    double norm; /* of G */
    pair *sum, *residual;
    double *correction, *product;
} refining;

static double power_of_two_above(double x)
{
    int exponent;
    frexp(x, &exponent);
    return ldexp(1, exponent);
}

static void find_largest_corrections(const refining *job, double largest[RGL_PANEL])
{
    memset(largest, 0, RGL_PANEL * sizeof *largest);
    for (size_t i = 0; i < job->system->order * RGL_PANEL; i++) {
        const double size = fabs(job->correction[i]);
        largest[i % RGL_PANEL] = size > largest[i % RGL_PANEL] ? size : largest[i % RGL_PANEL];
    }
}

/* The residual's rows before `first` are zeros. */
static void find_correction(const refining *job, size_t first)
{
    const size_t stride = job->system->stride;
    for (size_t i = 0; i < stride * RGL_PANEL; i++)
        job->correction[i] = job->residual[i].high;
    job->kernels->panel_product(&(rgl_square){job->factor, stride, stride + RGL_BAND, RGL_LOWER},
                                first, job->correction, job->product);
    job->kernels->panel_product(
        &(rgl_square){job->factor + RGL_BAND, stride, stride + RGL_BAND, RGL_UPPER}, first,
        job->product, job->correction);
}

static void apply_correction(const refining *job)
{
    const rgl_system *system = job->system;
    double rounder[RGL_PANEL];
    find_largest_corrections(job, rounder);
    for (size_t column = 0; column < RGL_PANEL; column++)
        rounder[column] = 1.5 * power_of_two_above(2 * rounder[column] * job->norm);
    for (size_t i = 0; i < system->order * RGL_PANEL; i++)
        job->correction[i] = (job->correction[i] + rounder[i % RGL_PANEL]) - rounder[i % RGL_PANEL];
    job->kernels->panel_product(
        &(rgl_square){system->gram, system->stride, system->stride, RGL_FULL}, 0, job->correction,
        job->product);
    for (size_t i = 0; i < system->order * RGL_PANEL; i++) {
        job->sum[i] = add(job->sum[i], (pair){job->correction[i], 0});
        job->residual[i] = add(add(job->residual[i], (pair){-job->product[i], 0}),
                               exact_product(-system->ridge, job->correction[i]));
    }
}

/* Rounds the sum plus the correction, from the diagonal down. False if an error of `doubt` could
 * change the outcome. The grid follows the column's diagonal entry. */
static bool round_column(const refining *job, size_t column, double doubt, double *inverse)
{
    const size_t own = column * RGL_PANEL + column % RGL_PANEL;
    const double scale = (job->sum[own].high + job->correction[own]) / TURNING_POINT;
    const double slack = 2 * doubt + 0x1p-50 * scale, top = power_of_two_above(scale - slack);
    const double grid = ldexp(top, job->system->order <= SMALL_ORDER ? -FINE_BITS : -COARSE_BITS),
                 per_grid = 1 / grid, margin = doubt * per_grid + 0x1p-40;
    bool certain = top == power_of_two_above(scale + slack);
    for (size_t row = column, i = own; certain && row < job->system->order; row++, i += RGL_PANEL) {
        const pair entry = add(job->sum[i], (pair){job->correction[i], 0});
        const double sign = copysign(1, entry.high), steps = sign * entry.high * per_grid,
                     whole = floor(steps);
        const double rest = (steps - whole) + sign * entry.low * per_grid - TURNING_POINT,
                     extra = ceil(rest);
        certain = extra - rest > margin && extra - rest < 1 - margin;
        inverse[row * (row + 1) / 2 + column] = sign * (whole + extra) * grid + 0;
    }
    return certain;
}

static bool refine_panel(const refining *job, size_t first, double *inverse)
{
    const rgl_system *system = job->system;
    const size_t width = rgl_min_size(RGL_PANEL, system->order - first);
    /* A correction's own error is about the condition number times the rounding unit of it. */
    const double contraction = fmin(1, 0x1p-50 * (job->norm + system->ridge) / system->ridge);
    memset(job->sum, 0, 2 * system->stride * RGL_PANEL * sizeof *job->sum);
    for (size_t k = 0; k < width; k++)
        job->residual[(first + k) * RGL_PANEL + k].high = 1;
    find_correction(job, first);
    size_t done = 0;
    for (int step = 0; done < width && step < MOST_STEPS; step++) {
        double largest[RGL_PANEL];
        apply_correction(job);
        find_correction(job, 0);
        find_largest_corrections(job, largest);
        while (done < width &&
               round_column(job, first + done, contraction * largest[done], inverse))
            done++;
    }
    return done == width;
}

bool rgl_invert(const rgl_system *system, const rgl_kernels *kernels, double *inverse,
                const rgl_progress *progress, rgl_error *error)
{
    const size_t order = system->order, stride = system->stride, panel = stride * RGL_PANEL,
                 wide = stride + RGL_BAND;
    refining job = {system,
                    kernels,
                    rgl_allocate_doubles(stride * wide),
                    1,
                    rgl_allocate(2 * panel, sizeof(pair)),
                    .correction = rgl_allocate_doubles(2 * panel)};
    bool ok = (job.factor && job.sum && job.correction) || RGL_NO_MEMORY(error);
    if (ok) {
        job.residual = job.sum + panel;
        job.product = job.correction + panel;
        for (size_t i = 0; i < order; i++) {
            double row_sum = 0;
            for (size_t j = 0; j < order; j++)
                row_sum += fabs(job.factor[i * wide + j] = system->gram[i * stride + j]);
            job.factor[i * wide + i] += system->ridge;
            job.norm = fmax(job.norm, row_sum);
        }
        gsl_matrix_view matrix = gsl_matrix_view_array_with_tda(job.factor, order, order, wide);
        ok = rgl_invert_factor(&matrix.matrix, system->ridge, progress, error);
    }
    for (size_t i = 0; ok && i < order; i++) {
        for (size_t j = 0; j <= i; j++)
            job.factor[j * wide + RGL_BAND + i] = job.factor[i * wide + j];
    }
    for (size_t first = 0; ok && first < order; first += RGL_PANEL)
        ok = (refine_panel(&job, first, inverse) ||
              RGL_FAIL(error, "ridge %g is too small for these features; use a larger one",
                       system->ridge)) &&
             rgl_progress_report(progress, "factoring", (double)first / (double)order, error);
    free(job.factor);
    free(job.sum);
    free(job.correction);
    return ok;
}
