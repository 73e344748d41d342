// SPDX-License-Identifier: GPL-3.0-or-later
// Times the library, and prints microseconds as JSON. Usage: timings GAME PARTITIONS RUNS UPDATE
// One run has the default settings; ten are the paper's links, as a sweep would run them.
#include "config.h"

#include "estimate/smoother.h"
#include "lab/numerics.h"
#include "learn/settings.h"
#include "learn/stepping.h"
#include "stopwatch.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

enum { ITERATIONS_PER_CALL = 10, PEAK_ROUNDS = 10000, PEAK_CHAINS = 12 };

typedef struct batch {
    size_t count;
    rgl_solver *solvers[RGL_MAX_LANES];
    double *x, *y; /* for the dense kernel alone */
} batch;

static void iterate(void *context)
{
    batch *runs = context;
    rgl_step_together(runs->solvers, runs->count, ITERATIONS_PER_CALL, NULL);
}

static void measure(void *context)
{
    const batch *runs = context;
    rgl_solver_exploitability(runs->solvers[0]);
}

static const rgl_smoother *smoother_of(const rgl_estimator *estimator, size_t index)
{
    return (const rgl_smoother *)estimator->model->own + index;
}

static size_t stored_doubles(const rgl_estimator *estimator, size_t index)
{
    const size_t rows = smoother_of(estimator, index)->matrix.tile_rows;
    return rows * (rows + 1) / 2 * estimator->kernels->width * estimator->kernels->width;
}

static void multiply(void *context)
{
    const batch *runs = context;
    const rgl_estimator *estimator = &runs->solvers[0]->estimator;
    for (size_t i = 0; i < estimator->model->regressions.count; i++)
        estimator->kernels->symmetric(&smoother_of(estimator, i)->matrix, runs->count, runs->x,
                                      runs->y);
}

/* The memory limit: reading the same matrices, with next to no arithmetic. */
static void stream(void *context)
{
    const batch *runs = context;
    const rgl_estimator *estimator = &runs->solvers[0]->estimator;
    for (size_t i = 0; i < estimator->model->regressions.count; i++) {
        const size_t half = stored_doubles(estimator, i) / 2;
        const double *tiles = smoother_of(estimator, i)->matrix.tiles;
        estimator->kernels->distance(half, tiles, tiles + half);
    }
}

/* The arithmetic limit: independent multiply-adds that never leave the registers. */
#define PEAK_FUNCTION(name, features, type, fill, fuse)                                            \
    __attribute__((target(features))) static void name(void *context)                              \
    {                                                                                              \
        double *seed = context;                                                                    \
        const type factor = fill(*seed);                                                           \
        type sums[PEAK_CHAINS];                                                                    \
        for (int i = 0; i < PEAK_CHAINS; i++)                                                      \
            sums[i] = fill(i);                                                                     \
        for (int round = 0; round < PEAK_ROUNDS; round++) {                                        \
            _Pragma("GCC unroll 12") for (int i = 0; i < PEAK_CHAINS; i++) sums[i] =               \
                fuse(factor, factor, sums[i]);                                                     \
        }                                                                                          \
        for (int i = 0; i < PEAK_CHAINS; i++)                                                      \
            seed[1] += sums[i][0];                                                                 \
    }

#ifdef __x86_64__
PEAK_FUNCTION(peak_avx2, "avx2,fma", __m256d, _mm256_set1_pd, _mm256_fmadd_pd)
PEAK_FUNCTION(peak_avx512, "avx512f", __m512d, _mm512_set1_pd, _mm512_fmadd_pd)
#endif

/* Multiply-adds in a microsecond, or 0 where it is not known. */
static double peak_rate(size_t width)
{
#ifdef __x86_64__
    double seed[] = {0.5, 0};
    if (width > 2)
        return (double)width * PEAK_ROUNDS * PEAK_CHAINS /
               microseconds_per_call(width == 4 ? peak_avx2 : peak_avx512, seed);
#endif
    (void)width;
    return 0;
}

static void print_kernel_limits(batch *runs)
{
    const rgl_estimator *estimator = &runs->solvers[0]->estimator;
    double multiply_adds = 0;
    for (size_t i = 0; i < estimator->model->regressions.count; i++)
        multiply_adds +=
            pow((double)rgl_smoother_order(smoother_of(estimator, i)), 2) * (double)runs->count;
    runs->x = rgl_allocate_doubles((size_t)RGL_MAX_LANES * 8000);
    runs->y = rgl_allocate_doubles((size_t)RGL_MAX_LANES * 8000);
    const double rate = peak_rate(estimator->kernels->width);
    printf(", \"kernel\": %g, \"memory_limit\": %g, \"arithmetic_limit\": %g",
           microseconds_per_call(multiply, runs), microseconds_per_call(stream, runs),
           rate > 0 ? multiply_adds / rate : 0);
    free(runs->x);
    free(runs->y);
}

int main(int count, char **words)
{
    prepare_numerics();
    static const double parameters[] = {2, 1.1, 1.5, 2.5, 3, 0.01, 0.05, 0.1, 0.5, 1};
    rgl_settings settings = rgl_default_settings();
    rgl_game *game = count == 5 ? rgl_game_builtin(words[1], NULL) : NULL;
    if (!game || !rgl_settings_set(&settings, "partitions", words[2], NULL) ||
        !rgl_settings_set(&settings, "update", words[4], NULL))
        return EXIT_FAILURE;
    batch runs = {.count = strtol(words[3], NULL, 10) > 1 ? RGL_COUNT(parameters) : 1};
    for (size_t i = 0; i < runs.count; i++) {
        settings.link = i < 5 ? RGL_POLY : RGL_EXP;
        settings.p = settings.temperature = parameters[i];
        settings.bounds = runs.count == 1 ? RGL_ON : RGL_OFF;
        runs.solvers[i] = rgl_solver_create(game, &settings, NULL, NULL);
        rgl_estimator_share(&runs.solvers[i]->estimator, &runs.solvers[0]->estimator);
        if (!rgl_solver_prepare(runs.solvers[i], NULL, NULL))
            return EXIT_FAILURE;
    }
    printf("{\"kernels\": \"%s\"", runs.solvers[0]->kernels->name);
    printf(", \"iteration\": %g",
           microseconds_per_call(iterate, &runs) / ITERATIONS_PER_CALL / (double)runs.count);
    printf(", \"exploitability\": %g", microseconds_per_call(measure, &runs));
    if (settings.partitions)
        print_kernel_limits(&runs);
    printf("}\n");
    return EXIT_SUCCESS;
}
