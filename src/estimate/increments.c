// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/increments.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The first iterations are the ones that people check by hand, or against other solvers. */
enum { EXACT_ITERATIONS = 256, FEWEST_ROWS = 64, MOST_EXPANDED_ROWS = 2048 };

/* As shares of the largest regret: how far all the changes that wait may move an estimate, and how
 * large one may be. */
#define WAITING_ERROR 5e-7
#define LARGEST_WAITING 1e-5

static size_t row_count(const rgl_increments *increments)
{
    return increments->smoother->regression->features.rows;
}

rgl_increments rgl_plan_increments(const rgl_smoother *smoother)
{
    const rgl_codes *features = &smoother->regression->features;
    const size_t rows = features->rows, order = rgl_smoother_order(smoother);
    /* A non-zero of X takes about as long as eight entries of a row. */
    const size_t affordable = order * order / rows + 8 * features->partitions;
    const bool pays =
        rows >= FEWEST_ROWS && smoother->form != RGL_DIAGONAL &&
        (smoother->form == RGL_BY_STATES || (rows <= MOST_EXPANDED_ROWS && affordable >= rows / 4));
    return (rgl_increments){smoother, .most_changes = pays ? affordable : 0};
}

static void set_entry(const rgl_increments *increments, size_t row, size_t column, double entry)
{
    const size_t slab = column / RGL_SLAB * RGL_SLAB * row_count(increments);
    if (row == column)
        increments->diagonal[row] = entry;
    else if (fabs(entry) > 0x1p-90) /* so that no product is subnormal */
        increments->slabs[slab + row * RGL_SLAB + column % RGL_SLAB] = (float)entry;
}

/* Smoothing a unit vector gives a row. */
static bool expand(const rgl_increments *increments, const rgl_progress *progress, rgl_error *error)
{
    const size_t rows = row_count(increments), length = rgl_round_up(rows, RGL_LINE) + RGL_LINE;
    rgl_regression by_row = *increments->smoother->regression;
    rgl_smoother smoother = *increments->smoother;
    smoother.regression = &by_row;
    by_row.targets = rgl_allocate(length, sizeof *by_row.targets);
    double *units = rgl_allocate_doubles(RGL_MAX_LANES * length +
                                         rgl_smoothing_scratch(&smoother, RGL_MAX_LANES));
    bool ok = (by_row.targets && units) || RGL_NO_MEMORY(error);
    for (uint32_t row = 0; ok && row < rows; row++)
        by_row.targets[row] = row;
    for (size_t first = 0; ok && first < rows; first += RGL_MAX_LANES) {
        rgl_lanes lanes = {rgl_min_size(RGL_MAX_LANES, rows - first),
                           .scratch = units + RGL_MAX_LANES * length};
        memset(units, 0, RGL_MAX_LANES * length * sizeof *units);
        for (size_t i = 0; i < lanes.count; i++) {
            lanes.in[i] = lanes.out[i] = units + i * length;
            lanes.out[i][first + i] = 1;
        }
        rgl_smooth(&smoother, &lanes);
        for (size_t i = 0; i < lanes.count; i++) {
            for (size_t column = 0; column < rows; column++)
                set_entry(increments, first + i, column, lanes.out[i][column]);
        }
        ok = rgl_progress_report(progress, "factoring", 1, error);
    }
    free(by_row.targets);
    free(units);
    return ok;
}

/* The most that the other states can add to an estimate, if no regret is above 1. */
static double largest_pull(const rgl_increments *increments)
{
    const size_t rows = row_count(increments);
    double largest = 0;
    for (size_t first = 0; first < rows; first += RGL_SLAB) {
        double sums[RGL_SLAB] = {0};
        for (size_t i = 0; i < rows * RGL_SLAB; i++)
            sums[i % RGL_SLAB] += fabs((double)increments->slabs[first * rows + i]);
        for (size_t i = 0; i < RGL_SLAB; i++)
            largest = fmax(largest, sums[i]);
    }
    return largest;
}

bool rgl_build_increments(rgl_increments *increments, const rgl_progress *progress,
                          rgl_error *error)
{
    const size_t rows = row_count(increments);
    if (!increments->most_changes)
        return true;
    increments->diagonal = rgl_allocate_doubles(rows);
    increments->slabs =
        (float *)(void *)rgl_allocate_doubles(rows * rgl_round_up(rows, RGL_SLAB) / 2);
    if (!increments->diagonal || !increments->slabs)
        return RGL_NO_MEMORY(error);
    const bool by_states = increments->smoother->form == RGL_BY_STATES;
    if (!by_states && !expand(increments, progress, error))
        return false;
    for (size_t row = 0; by_states && row < rows; row++) {
        for (size_t column = 0; column <= row; column++) {
            const double entry = rgl_smoother_entry(increments->smoother, row, column);
            set_entry(increments, row, column, entry);
            // NOLINTNEXTLINE(readability-suspicious-call-argument): it is symmetric
            set_entry(increments, column, row, entry);
        }
    }
    increments->negligible = fmin(WAITING_ERROR / largest_pull(increments), LARGEST_WAITING);
    return true;
}

void rgl_free_increments(rgl_increments *increments)
{
    free(increments->diagonal);
    free(increments->slabs);
}

/* What a run keeps, and works in. Arrays are by row. */
typedef struct progress_of_run {
    double *seen;   /* each regret, as it was last added */
    double *others; /* what the other states add to each estimate */
    double
        *drift; /* the sum of the largest changes since the whole product, which bounds the error */
    double *now, largest, *fitted;
} progress_of_run;

size_t rgl_increments_kept(const rgl_increments *increments)
{
    return increments->most_changes ? 2 * row_count(increments) + 1 : 0;
}

static size_t padded_rows(const rgl_increments *increments)
{
    return rgl_round_up(row_count(increments), RGL_SLAB) + RGL_SLAB;
}

size_t rgl_increments_scratch(const rgl_increments *increments, size_t runs)
{
    return rgl_smoothing_scratch(increments->smoother, runs) +
           (increments->most_changes ? 3 * runs * padded_rows(increments) : 0);
}

/* Lists the changes, as shares of the largest regret. False if the whole product is due. */
static bool list_changes(const rgl_increments *increments, const progress_of_run *run,
                         rgl_row_mix *mix)
{
    *run->drift += increments->smoother->kernels->list_changes(
        row_count(increments), run->now, run->seen, increments->negligible * run->largest,
        run->largest > 0 ? 1 / run->largest : 0, mix);
    return mix->count <= increments->most_changes &&
           (*run->drift < run->largest || *run->drift == 0);
}

static void add_changes(const rgl_increments *increments, progress_of_run run, const float *sums)
{
    const rgl_kernels *kernels = increments->smoother->kernels;
    const size_t rows = row_count(increments);
    kernels->add_mix(rows, sums, run.largest, increments->diagonal, run.others, run.now);
    kernels->put(rows, increments->smoother->regression->targets, run.fitted, kernels->width,
                 run.now, 0);
}

static void start_afresh(const rgl_increments *increments, progress_of_run run)
{
    const uint32_t *targets = increments->smoother->regression->targets;
    for (size_t row = 0, rows = row_count(increments); row < rows; row++) {
        run.seen[row] = run.now[row];
        run.others[row] = run.fitted[targets[row]] - increments->diagonal[row] * run.now[row];
    }
    *run.drift = 0;
}

void rgl_follow(const rgl_increments *increments, const rgl_follower runs[], size_t count,
                uint64_t iteration, double *scratch)
{
    const rgl_smoother *smoother = increments->smoother;
    const size_t rows = row_count(increments), padded = padded_rows(increments);
    const bool follows = increments->most_changes && iteration >= EXACT_ITERATIONS;
    progress_of_run mixed[RGL_MAX_LANES], whole[RGL_MAX_LANES];
    rgl_row_mix mixes[RGL_MAX_LANES];
    size_t mixing = 0;
    rgl_lanes lanes;
    lanes.count = 0;
    lanes.weights = NULL;
    for (size_t i = 0; i < count; i++) {
        if (follows) {
            double *kept = runs[i].kept;
            progress_of_run run = {kept, kept + rows, kept + 2 * rows, scratch,
                                   .fitted = runs[i].fitted};
            run.largest =
                smoother->kernels->pick(rows, smoother->regression->targets, runs[i].target,
                                        smoother->kernels->width, run.now);
            float *floats = (float *)(void *)(scratch + padded);
            mixes[mixing] = (rgl_row_mix){0, (void *)(floats + 3 * padded), floats, floats + padded,
                                          (void *)(floats + 2 * padded)};
            scratch += 3 * padded;
            if (list_changes(increments, &run, &mixes[mixing])) {
                mixed[mixing++] = run;
                continue;
            }
            whole[lanes.count] = run;
        }
        lanes.in[lanes.count] = runs[i].target;
        lanes.out[lanes.count++] = runs[i].fitted;
    }
    if (mixing)
        smoother->kernels->mix_rows(increments->slabs, rows, mixes, mixing);
    for (size_t i = 0; i < mixing; i++)
        add_changes(increments, mixed[i], mixes[i].sums);
    lanes.scratch = scratch;
    if (lanes.count)
        rgl_smooth(smoother, &lanes);
    for (size_t i = 0; follows && i < lanes.count; i++)
        start_afresh(increments, whole[i]);
}
