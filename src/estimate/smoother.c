// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/smoother.h"

#include <string.h>

typedef struct smoothing {
    const rgl_kernels *kernels;
    const rgl_regression *regression;
    const rgl_smoother *smoother;
    const rgl_lanes *lanes;
    size_t side_by_side; /* lanes in one sparse pass */
    double *x, *y;       /* around the symmetric product */
    double *by_row, *by_code;
    double largest[RGL_MAX_LANES]; /* input, by lane */
} smoothing;

/* The choice depends on the shape alone, so a run has the same bits alone and in a sweep. */
rgl_form rgl_cheapest_form(const rgl_regression *regression)
{
    if (!regression->buckets && regression->features.partitions == 1)
        return RGL_DIAGONAL;
    /* A non-zero of X, visited twice, takes about as long as this many dense entries. */
    const double sparse_cost = 11;
    const double rows = (double)regression->features.rows, columns = (double)regression->columns;
    const double by_features =
        columns * columns + sparse_cost * rows * (double)regression->features.partitions;
    return rows * rows <= by_features && (rows <= RGL_MAX_SYSTEM || rows <= columns)
               ? RGL_BY_STATES
               : RGL_BY_FEATURES;
}

size_t rgl_smoother_order(const rgl_smoother *smoother)
{
    return smoother->form == RGL_BY_STATES ? smoother->regression->features.rows
                                           : smoother->regression->columns;
}

/* See rgl_symmetric for the order of the tiles. */
double rgl_smoother_entry(const rgl_smoother *smoother, size_t row, size_t column)
{
    const size_t width = smoother->kernels->width, i = rgl_max_size(row, column),
                 j = rgl_min_size(row, column);
    const size_t down = i / width, across = j / width, band = down / RGL_BAND * RGL_BAND;
    const size_t height = rgl_min_size(RGL_BAND, smoother->matrix.tile_rows - band),
                 inside = across - rgl_min_size(across, band);
    const size_t tile =
        band * (band + 1) / 2 + across * height - inside * (inside + 1) / 2 + down - band;
    return smoother->matrix.tiles[(tile * width + j % width) * width + i % width];
}

size_t rgl_smoothing_scratch(const rgl_smoother *smoother, size_t lanes)
{
    const size_t sparse = rgl_round_up(smoother->regression->features.rows, RGL_LINE) +
                          2 * smoother->regression->columns;
    return 2 * lanes * rgl_round_up(rgl_smoother_order(smoother), RGL_LINE) +
           (smoother->form == RGL_BY_STATES ? 0 : RGL_LINE * sparse);
}

/* Where an element of a lane is in x or y. The width is a power of two. */
static size_t dense_index(const smoothing *job, size_t element, size_t lane)
{
    const size_t width = job->kernels->width, within = element & (width - 1);
    return (element - within) * job->lanes->count + lane * width + within;
}

/* Regrets that cancel exactly must give an estimate of exactly 0. */
static double rounding_level(const smoothing *job, size_t lane)
{
    return RGL_TIE * job->smoother->shrinkage * job->largest[lane];
}

static void smooth_by_states(smoothing *job)
{
    const rgl_regression *regression = job->regression;
    const size_t rows = regression->features.rows, lanes = job->lanes->count,
                 width = job->kernels->width;
    for (size_t lane = 0; lane < lanes; lane++)
        job->largest[lane] = job->kernels->pick(rows, regression->targets, job->lanes->in[lane],
                                                lanes * width, &job->x[lane * width]);
    job->kernels->symmetric(&job->smoother->matrix, lanes, job->x, job->y);
    for (size_t lane = 0; lane < lanes; lane++)
        job->kernels->put(rows, regression->targets, job->lanes->out[lane], lanes * width,
                          &job->y[lane * width], rounding_level(job, lane));
}

static void scatter_one_lane(const rgl_codes *features, const double *by_row, double *by_code)
{
    const uint32_t *codes = features->codes;
    for (size_t row = 0; row < features->rows; row++, codes += features->partitions) {
        const double x = by_row[row];
        if (x == 0)
            continue;
#pragma GCC unroll 4
        for (size_t k = 0; k < features->partitions; k++)
            by_code[codes[k]] += x;
    }
}

/* Adds in the same order as the kernels' gather, for the same bits. */
static void gather_one_lane(const rgl_codes *features, const double *by_code, double *by_row)
{
    const size_t partitions = features->partitions;
    for (size_t row = 0; row < features->rows; row++) {
        const uint32_t *codes = &features->codes[row * partitions];
        double even = 0;
        for (size_t k = 0; k < partitions;) {
            const size_t end = rgl_min_size(k + RGL_PARTITION_GROUP, partitions);
            double odd = 0;
#pragma GCC unroll 4
            for (; k + 2 <= end; k += 2) {
                even += by_code[codes[k]];
                odd += by_code[codes[k + 1]];
            }
            if (k < end)
                even += by_code[codes[k++]];
            even += odd;
        }
        by_row[row] = even;
    }
}

/* Between a vector of rows for each lane and a vector of lanes for each row. */
static void turn_rows(const smoothing *job)
{
    const size_t width = job->kernels->width;
    if (job->side_by_side > 1)
        job->kernels->transpose(rgl_round_up(job->regression->features.rows, width) / width,
                                job->by_row);
}

/* x = X' regrets, for the lanes from `first`. */
static void to_features(smoothing *job, size_t first, size_t count)
{
    const rgl_codes *features = &job->regression->features;
    const size_t step = job->side_by_side, columns = job->regression->columns,
                 width = job->kernels->width;
    for (size_t i = 0; i < count; i++)
        job->largest[first + i] =
            job->kernels->pick(features->rows, job->regression->targets, job->lanes->in[first + i],
                               step * width, &job->by_row[i * width]);
    turn_rows(job);
    memset(job->by_code, 0, 2 * columns * step * sizeof *job->by_code);
    (step == 1 ? scatter_one_lane : job->kernels->scatter)(features, job->by_row, job->by_code);
    for (size_t column = 0; column < columns; column++) {
        const double *plus = &job->by_code[2 * column * step], *minus = plus + step;
        double *x = &job->x[dense_index(job, column, first)];
        for (size_t i = 0; i < count; i++)
            x[i * width] = plus[i] - minus[i];
    }
}

/* estimates = X weights, for the lanes from `first`. */
static void from_features(const smoothing *job, const double *weights, size_t first, size_t count)
{
    const rgl_codes *features = &job->regression->features;
    const size_t step = job->side_by_side, columns = job->regression->columns,
                 width = job->kernels->width;
    for (size_t column = 0; column < columns; column++) {
        double *plus = &job->by_code[2 * column * step], *minus = plus + step;
        const double *weight = &weights[dense_index(job, column, first)];
        for (size_t i = 0; i < count; i++)
            minus[i] = -(plus[i] = weight[i * width]);
    }
    (step == 1 ? gather_one_lane : job->kernels->gather)(features, job->by_code, job->by_row);
    turn_rows(job);
    for (size_t i = 0; i < count; i++)
        job->kernels->put(features->rows, job->regression->targets, job->lanes->out[first + i],
                          step * width, &job->by_row[i * width], rounding_level(job, first + i));
}

static void smooth_by_features(smoothing *job)
{
    const size_t lanes = job->lanes->count, step = job->side_by_side;
    const rgl_form form = job->smoother->form;
    const double *weights = form == RGL_BY_FEATURES ? job->y : job->x;
    for (size_t first = 0; first < lanes; first += step)
        to_features(job, first, rgl_min_size(step, lanes - first));
    if (form == RGL_BY_FEATURES)
        job->kernels->symmetric(&job->smoother->matrix, lanes, job->x, job->y);
    for (size_t lane = 0; form == RGL_DIAGONAL && lane < lanes; lane++) {
        for (size_t column = 0; column < job->regression->columns; column++)
            job->x[dense_index(job, column, lane)] *= job->smoother->matrix.tiles[column];
    }
    for (size_t column = 0; job->lanes->weights && column < job->regression->columns; column++)
        job->lanes->weights[column] += job->lanes->share * weights[dense_index(job, column, 0)];
    for (size_t first = 0; first < lanes; first += step)
        from_features(job, weights, first, rgl_min_size(step, lanes - first));
}

void rgl_smooth(const rgl_smoother *smoother, const rgl_lanes *lanes)
{
    const rgl_regression *regression = smoother->regression;
    const size_t length = lanes->count * rgl_round_up(rgl_smoother_order(smoother), RGL_LINE);
    smoothing job = {
        .kernels = smoother->kernels,
        .regression = regression,
        .smoother = smoother,
        .lanes = lanes,
        .side_by_side = lanes->count == 1 ? 1 : smoother->kernels->width,
        .x = lanes->scratch,
        .y = lanes->scratch + length,
    };
    memset(lanes->scratch, 0, 2 * length * sizeof *lanes->scratch);
    if (smoother->form == RGL_BY_STATES) {
        smooth_by_states(&job);
    } else {
        job.by_row = job.y + length;
        job.by_code =
            job.by_row + rgl_round_up(regression->features.rows, RGL_LINE) * job.side_by_side;
        smooth_by_features(&job);
    }
}
