// SPDX-License-Identifier: GPL-3.0-or-later
// The baseline, "plain GSL": the regression step alone, with dense features, a cached Cholesky
// factor and two dgemv, on GSL's own CBLAS. Usage: plain_gsl GAME PARTITIONS
#include "config.h"

#include "estimate/estimator.h"
#include "lab/must.h"
#include "learn/settings.h"
#include "learn/solver.h"
#include "stopwatch.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct dense_regression {
    gsl_matrix *features, *factor;
    gsl_vector *regrets, *weights, *estimates;
} dense_regression;

typedef RGL_ARRAY(dense_regression) dense_list;

static dense_regression densify(const rgl_regression *sparse, double ridge)
{
    const size_t rows = sparse->features.rows, columns = rgl_regression_columns(sparse);
    const dense_regression dense = {gsl_matrix_calloc(rows, columns),
                                    gsl_matrix_alloc(columns, columns), gsl_vector_alloc(rows),
                                    gsl_vector_alloc(columns), gsl_vector_alloc(rows)};
    for (size_t row = 0; row < rows; row++) {
        gsl_vector_set(dense.regrets, row, sin((double)row + 1));
        for (size_t k = 0; k < sparse->features.partitions; k++) {
            const uint32_t code = sparse->features.codes[row * sparse->features.partitions + k];
            gsl_matrix_set(dense.features, row, code / 2, code % 2 ? -1 : 1);
        }
    }
    gsl_matrix_set_identity(dense.factor);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, dense.features, dense.features, ridge,
                   dense.factor);
    gsl_linalg_cholesky_decomp1(dense.factor);
    return dense;
}

static void regress(void *context)
{
    const dense_list *list = context;
    for (size_t i = 0; i < list->count; i++) {
        const dense_regression *dense = &list->items[i];
        gsl_blas_dgemv(CblasTrans, 1, dense->features, dense->regrets, 0, dense->weights);
        gsl_linalg_cholesky_svx(dense->factor, dense->weights);
        gsl_blas_dgemv(CblasNoTrans, 1, dense->features, dense->weights, 0, dense->estimates);
    }
}

int main(int count, char **words)
{
    rgl_settings settings = rgl_default_settings();
    settings.fit = RGL_GRADIENT; /* only the features are wanted */
    rgl_game *game = count == 3 ? rgl_game_builtin(words[1], NULL) : NULL;
    if (!game || !rgl_settings_set(&settings, "partitions", words[2], NULL))
        return EXIT_FAILURE;
    const rgl_model *model = rgl_solver_new(game, &settings, NULL)->estimator.model;
    dense_list list = {0};
    for (size_t i = 0; i < model->regressions.count; i++)
        MUST_PUSH(list, densify(&model->regressions.items[i], settings.ridge));
    printf("{\"step\": %g}\n", microseconds_per_call(regress, &list));
    free(list.items);
    return EXIT_SUCCESS;
}
