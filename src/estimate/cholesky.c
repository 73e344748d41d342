// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/cholesky.h"

#include "base/memory.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

enum { BLOCK = 96 };

/* Below this share of the diagonal, a pivot is mostly rounding error. */
#define SMALLEST_PIVOT 1e-12

/* GSL treats a matrix that is not positive definite as a fatal error unless the program has
 * replaced its handler. A first pass with this margin finds such a matrix without it. */
static bool pivots_are_safe(const gsl_matrix *block, double smallest)
{
    double(*lower)[BLOCK] = malloc(BLOCK * sizeof *lower);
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

/* Factors the block's columns, and takes them out of the columns to their right. */
static bool factor_block(gsl_matrix *matrix, size_t at, gsl_matrix *corner)
{
    const size_t next = at + corner->size1, left = matrix->size1 - next;
    if (gsl_linalg_cholesky_decomp1(corner) != GSL_SUCCESS)
        return false;
    if (!left)
        return true;
    gsl_matrix_view below = gsl_matrix_submatrix(matrix, next, at, left, corner->size1);
    gsl_matrix_view rest = gsl_matrix_submatrix(matrix, next, next, left, left);
    return gsl_blas_dtrsm(CblasRight, CblasLower, CblasTrans, CblasNonUnit, 1, corner,
                          &below.matrix) == GSL_SUCCESS &&
           gsl_blas_dsyrk(CblasLower, CblasNoTrans, -1, &below.matrix, 1, &rest.matrix) ==
               GSL_SUCCESS;
}

/* A row of L^-1 needs only the rows of L up to its own, so it can replace that, from the last up.
 */
static bool invert_block(gsl_matrix *matrix, size_t at, size_t end, double *scratch)
{
    gsl_matrix_view factor = gsl_matrix_submatrix(matrix, 0, 0, end, end);
    gsl_matrix_view rows = gsl_matrix_view_array(scratch, end - at, end);
    for (size_t i = 0; i < (end - at) * end; i++)
        scratch[i] = i % end == at + i / end;
    const int status = gsl_blas_dtrsm(CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, 1,
                                      &factor.matrix, &rows.matrix);
    for (size_t i = at; i < end; i++) {
        for (size_t j = 0; j < matrix->size2; j++)
            matrix->data[i * matrix->tda + j] = j <= i ? scratch[(i - at) * end + j] : 0;
    }
    return status == GSL_SUCCESS;
}

bool rgl_factor_matrix(gsl_matrix *matrix, double ridge, const rgl_progress *progress,
                       rgl_error *error)
{
    const size_t order = matrix->size1;
    const double smallest = SMALLEST_PIVOT * (matrix->data[0] - ridge);
    bool ok = true;
    for (size_t at = 0; ok && at < order; at += BLOCK) {
        const size_t width = rgl_min_size(BLOCK, order - at);
        gsl_matrix_view corner = gsl_matrix_submatrix(matrix, at, at, width, width);
        if (!pivots_are_safe(&corner.matrix, smallest) || !factor_block(matrix, at, &corner.matrix))
            ok = RGL_FAIL(error,
                          "ridge %g is too small for these features, which depend on each other; "
                          "use at least %.0e",
                          ridge, 2 * smallest);
        ok = ok && rgl_progress_report(progress, "factoring", 0, error);
    }
    return ok;
}

bool rgl_invert_factor(gsl_matrix *matrix, double ridge, const rgl_progress *progress,
                       rgl_error *error)
{
    const size_t order = matrix->size1;
    double *scratch = rgl_allocate(BLOCK * order, sizeof *scratch);
    bool ok =
        (scratch || RGL_NO_MEMORY(error)) && rgl_factor_matrix(matrix, ridge, progress, error);
    for (size_t end = order, at; ok && end > 0; end = at) {
        at = end - rgl_min_size(BLOCK, end);
        ok = (invert_block(matrix, at, end, scratch) ||
              RGL_FAIL(error, "GSL could not invert the regression")) &&
             rgl_progress_report(progress, "factoring", 0, error);
    }
    free(scratch);
    return ok;
}
