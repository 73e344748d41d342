// SPDX-License-Identifier: GPL-3.0-or-later
// GSL's Cholesky factor depends on the BLAS in its last bits. So the solution is refined, with
// residuals in twice the precision, until it has far more correct digits than it is rounded to.
#include "config.h"

#include "estimate/normal_equations.h"

#include "base/memory.h"
#include "estimate/cholesky.h"

#include <gsl/gsl_blas.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_REFINEMENTS = 12, KEPT_BITS = 30 };

/* A number as the sum of two doubles (Dekker, 1971). */
typedef struct wide {
    double high, low;
} wide;

static inline wide add(wide sum, double x)
{
    const double high = sum.high + x, taken = high - sum.high;
    return (wide){high, sum.low + ((sum.high - (high - taken)) + (x - taken))};
}

static inline double upper_half(double x)
{
    const double spread = x * (0x1p27 + 1);
    return spread - (spread - x);
}

static inline wide subtract_product(wide sum, double a, wide x)
{
    const double product = a * x.high, a_high = upper_half(a), x_high = upper_half(x.high);
    const double a_low = a - a_high, x_low = x.high - x_high;
    sum = add(sum, -product);
    sum.low -=
        ((a_high * x_high - product) + a_high * x_low + a_low * x_high) + a_low * x_low + a * x.low;
    return sum;
}

typedef struct equations {
    size_t order;
    const double *const *rows;
    double ridge;
    const double *b;
    wide *solution, *residual;
} equations;

static void find_residual(const equations *system, double *rounded)
{
    wide *residual = system->residual;
    for (size_t i = 0; i < system->order; i++) {
        const double *row = system->rows[i];
        residual[i] = subtract_product((wide){system->b[i], 0}, system->ridge, system->solution[i]);
        for (size_t j = 0; j <= i; j++) {
            if (row[j] == 0)
                continue;
            residual[i] = subtract_product(residual[i], row[j], system->solution[j]);
            if (j < i)
                residual[j] = subtract_product(residual[j], row[j], system->solution[i]);
        }
    }
    for (size_t i = 0; i < system->order; i++)
        rounded[i] = residual[i].high + residual[i].low;
}

/* Gives the largest weight in size. */
static double refine(const equations *system, const gsl_matrix *factor, double *step)
{
    gsl_vector_view view = gsl_vector_view_array(step, system->order);
    double largest = 0, moved = HUGE_VAL;
    for (size_t round = 0; round < MOST_REFINEMENTS && moved > 0x1p-60 * largest; round++) {
        find_residual(system, step);
        gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, factor, &view.vector);
        gsl_blas_dtrsv(CblasLower, CblasTrans, CblasNonUnit, factor, &view.vector);
        largest = moved = 0;
        for (size_t i = 0; i < system->order; i++) {
            const wide sum = add(system->solution[i], step[i]);
            system->solution[i] = add((wide){sum.high, 0}, sum.low);
            largest = fmax(largest, fabs(sum.high));
            moved = fmax(moved, fabs(step[i]));
        }
    }
    return largest;
}

bool rgl_solve_normal_equations(size_t order, const double *const rows[], double ridge, double *b,
                                rgl_error *error)
{
    if (!order)
        return true;
    for (size_t i = 0; i < order; i++)
        ridge = fmax(ridge, 1e-9 * rows[i][i]);
    double *matrix = rgl_allocate(order * (order + 1), sizeof *matrix);
    const equations system = {order,
                              rows,
                              ridge,
                              b,
                              rgl_allocate(order, sizeof(wide)),
                              rgl_allocate(order, sizeof(wide))};
    bool ok = (matrix && system.solution && system.residual) || RGL_NO_MEMORY(error);
    for (size_t i = 0; ok && i < order; i++) {
        for (size_t j = 0; j <= i; j++)
            matrix[i * order + j] = rows[i][j] + (i == j ? ridge : 0);
    }
    if (ok) {
        gsl_matrix_view factor = gsl_matrix_view_array(matrix, order, order);
        int exponent = 0;
        ok = rgl_factor_matrix(&factor.matrix, ridge, NULL, error);
        if (ok) /* the odd factor keeps a round number away from the edge of two exponents */
            frexp(1.2345 * refine(&system, &factor.matrix, matrix + order * order), &exponent);
        for (size_t i = 0; ok && i < order; i++) {
            const wide scaled = {ldexp(system.solution[i].high, KEPT_BITS - exponent),
                                 ldexp(system.solution[i].low, KEPT_BITS - exponent)};
            const double whole = floor(scaled.high);
            b[i] =
                ldexp(whole + ((scaled.high - whole) + scaled.low > 0.4321), exponent - KEPT_BITS) +
                0.0;
        }
    }
    free(matrix);
    free(system.solution);
    free(system.residual);
    return ok;
}
