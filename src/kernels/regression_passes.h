// SPDX-License-Identifier: GPL-3.0-or-later
// The products that apply a regression to one run, or to several side by side.
#ifndef REGRETLAB_KERNELS_REGRESSION_PASSES_H
#define REGRETLAB_KERNELS_REGRESSION_PASSES_H

/* Doubles to fetch ahead: the processor's own prefetcher stops at the end of each page. */
enum { LOOK_AHEAD = 384 };

/* Lanes whose sums are interleaved, so that no multiplication waits for the one before it. */
enum { INTERLEAVED = 5 };

ALWAYS_INLINE void add_interleaved(const vec columns[WIDTH], size_t lanes, const double *x,
                                   double *y)
{
    vec sums[INTERLEAVED];
#pragma GCC unroll 5
    for (size_t lane = 0; lane < lanes; lane++)
        sums[lane] = load(&y[lane * WIDTH]);
#pragma GCC unroll 8
    for (size_t j = 0; j < WIDTH; j++) {
#pragma GCC unroll 5
        for (size_t lane = 0; lane < lanes; lane++)
            sums[lane] = multiply_add(columns[j], splat(x[lane * WIDTH + j]), sums[lane]);
    }
#pragma GCC unroll 5
    for (size_t lane = 0; lane < lanes; lane++)
        store(&y[lane * WIDTH], sums[lane], WIDTH);
}

ALWAYS_INLINE void add_tile_product(const vec columns[WIDTH], size_t lanes, const double *x,
                                    double *y)
{
    size_t lane = 0;
#pragma GCC unroll 2
    for (; lane + INTERLEAVED <= lanes; lane += INTERLEAVED)
        add_interleaved(columns, INTERLEAVED, &x[lane * WIDTH], &y[lane * WIDTH]);
    for (; lane < lanes; lane++)
        add_interleaved(columns, 1, &x[lane * WIDTH], &y[lane * WIDTH]);
}

/* A tile below the diagonal also serves, transposed, as its mirror image. That halves the memory
 * traffic, which is what limits a single run. */
ALWAYS_INLINE void symmetric_product(const rgl_symmetric *matrix, size_t lanes, const double *x,
                                     double *y)
{
    const size_t step = lanes * WIDTH, rows = matrix->tile_rows;
    const double *tile = matrix->tiles;
    for (size_t band = 0; band < rows; band += RGL_BAND) {
        const size_t end = rgl_min_size(band + RGL_BAND, rows);
        for (size_t column = 0; column < end; column++) {
            for (size_t row = rgl_max_size(band, column); row < end; row++, tile += WIDTH * WIDTH) {
                vec columns[WIDTH], mirrored[WIDTH];
#pragma GCC unroll 8
                for (size_t j = 0; j < WIDTH; j++) {
                    columns[j] = load(&tile[j * WIDTH]);
                    if (j * WIDTH % RGL_LINE == 0)
                        __builtin_prefetch(&tile[j * WIDTH + LOOK_AHEAD]);
                }
                add_tile_product(columns, lanes, &x[column * step], &y[row * step]);
                if (row != column) {
                    transpose(columns, mirrored);
                    add_tile_product(mirrored, lanes, &x[row * step], &y[column * step]);
                }
            }
        }
    }
}

static void symmetric_pass(const rgl_symmetric *matrix, size_t lanes, const double *x, double *y)
{
    /* A constant lets the compiler drop the loops over lanes. The paper compares ten links. */
    if (lanes == 1)
        symmetric_product(matrix, 1, x, y);
    else if (lanes == 10)
        symmetric_product(matrix, 10, x, y);
    else
        symmetric_product(matrix, lanes, x, y);
}

static double pick_pass(size_t count, const uint32_t *index, const double *from, size_t step,
                        double *vectors)
{
    vec largest = splat(0);
    for (size_t i = 0; i < count; i += WIDTH, vectors += step) {
        vec x = look_up(from, &index[i]);
        if (count - i < WIDTH) {
            store(vectors, splat(0), WIDTH);
            store(vectors, x, count - i);
            x = load(vectors);
        }
        store(vectors, x, WIDTH);
        largest = maximum(largest, absolute(x));
    }
    return largest_element(largest);
}

static void put_pass(size_t count, const uint32_t *index, double *to, size_t step,
                     const double *vectors, double rounding)
{
    for (size_t i = 0; i < count; i += WIDTH, vectors += step) {
        const vec x = load(vectors);
        const vec kept = if_greater(absolute(x), splat(rounding), x, splat(0));
        if (count - i < WIDTH) {
            for (size_t k = 0; k < count - i; k++)
                to[index[i + k]] = fabs(vectors[k]) > rounding ? vectors[k] : 0;
            break;
        }
#pragma GCC unroll 8
        for (size_t k = 0; k < WIDTH; k++)
            to[index[i + k]] = kept[k];
    }
}

static void transpose_pass(size_t count, double *tiles)
{
    for (size_t i = 0; i < count; i++, tiles += WIDTH * WIDTH) {
        vec rows[WIDTH], columns[WIDTH];
#pragma GCC unroll 8
        for (size_t k = 0; k < WIDTH; k++)
            rows[k] = load(&tiles[k * WIDTH]);
        transpose(rows, columns);
#pragma GCC unroll 8
        for (size_t k = 0; k < WIDTH; k++)
            store(&tiles[k * WIDTH], columns[k], WIDTH);
    }
}

/* A few partitions at a time keep their buckets in the nearest cache. */
static void scatter_pass(const rgl_codes *features, const double *by_row, double *by_code)
{
    const size_t rows = features->rows, partitions = features->partitions;
    for (size_t first = 0; first < partitions; first += RGL_PARTITION_GROUP) {
        const size_t count = rgl_min_size(RGL_PARTITION_GROUP, partitions - first);
        const uint32_t *codes = &features->codes[first];
        for (size_t row = 0; row < rows; row++) {
            const vec x = load(&by_row[row * WIDTH]);
#pragma GCC unroll 4
            for (size_t k = 0; k < count; k++) {
                double *sum = &by_code[codes[row * partitions + k] * WIDTH];
                store(sum, load(sum) + x, WIDTH);
            }
        }
    }
}

/* Adds in the same order as gather_one_lane() in estimate/smoother.c, for the same bits. */
static void gather_pass(const rgl_codes *features, const double *by_code, double *by_row)
{
    const size_t rows = features->rows, partitions = features->partitions;
    for (size_t first = 0; first < partitions; first += RGL_PARTITION_GROUP) {
        const size_t count = rgl_min_size(RGL_PARTITION_GROUP, partitions - first);
        for (size_t row = 0; row < rows; row++) {
            const uint32_t *codes = &features->codes[row * partitions + first];
            vec even = first ? load(&by_row[row * WIDTH]) : splat(0), odd = splat(0);
            size_t k = 0;
#pragma GCC unroll 4
            for (; k + 2 <= count; k += 2) {
                even += load(&by_code[codes[k] * WIDTH]);
                odd += load(&by_code[codes[k + 1] * WIDTH]);
            }
            if (k < count)
                even += load(&by_code[codes[k] * WIDTH]);
            store(&by_row[row * WIDTH], even + odd, WIDTH);
        }
    }
}

typedef float float_vec __attribute__((vector_size(sizeof(vec))));
typedef float narrow_vec __attribute__((vector_size(WIDTH * sizeof(float))));
enum {
    FLOAT_WIDTH = 2 * WIDTH,
    MIXED = WIDTH == 8 ? 4 : 8,
    SHARING = WIDTH == 8 ? 5 : 1,
    ROWS_AHEAD = 12
};

static double list_changes_pass(size_t count, const double *now, double *seen, double negligible,
                                double scale, rgl_row_mix *mix)
{
    static const double places[] = {0, 1, 2, 3, 4, 5, 6, 7};
    float *weights = mix->weights;
    vec largest = splat(0);
    mix->count = 0;
    for (size_t first = 0; first < count; first += MASK_BITS) {
        uint64_t chosen = 0;
        for (size_t i = first, end = rgl_min_size(first + MASK_BITS, count); i < end; i += WIDTH) {
            const vec before = load(&seen[i]), after = load(&now[i]);
            /* Past the end nothing counts. A branch for the last vector would crash gcc 12.2. */
            const vec size = if_greater(splat((double)(count - i)), load(places),
                                        absolute(after - before), splat(0));
            const narrow_vec weight = __builtin_convertvector(
                if_greater(size, splat(negligible), (after - before) * scale, splat(0)),
                narrow_vec);
            memcpy(&weights[i], &weight, sizeof weight);
            store(&seen[i], if_greater(size, splat(negligible), after, before), count - i);
            chosen |= (uint64_t)greater_bits(size, splat(negligible)) << (i - first);
            largest = maximum(largest, if_greater(size, splat(negligible), size, splat(0)));
        }
        mix->chosen[first / MASK_BITS] = chosen;
        mix->count += (size_t)__builtin_popcountll(chosen);
    }
    return largest_element(largest);
}

static void add_mix_pass(size_t count, const float *sums, double scale, const double *diagonal,
                         double *others, double *x)
{
    for (size_t i = 0; i < count; i += WIDTH) {
        narrow_vec narrow;
        memcpy(&narrow, &sums[i], sizeof narrow);
        const vec sum =
            multiply_add(__builtin_convertvector(narrow, vec), splat(scale), load(&others[i]));
        store(&others[i], sum, count - i);
        store(&x[i], multiply_add(load(&diagonal[i]), load(&x[i]), sum), WIDTH);
    }
}

/* The rows that any of the runs has chosen, and then some to fetch ahead. Gives their number. */
static size_t list_rows(size_t order, const rgl_row_mix mixes[], size_t runs)
{
    uint32_t *row = mixes->rows;
    for (size_t first = 0; first < order; first += MASK_BITS) {
        uint64_t bits = 0;
        for (size_t run = 0; run < runs; run++)
            bits |= mixes[run].chosen[first / MASK_BITS];
        for (; bits; bits &= bits - 1)
            *row++ = (uint32_t)(first + (size_t)__builtin_ctzll(bits));
    }
    memset(row, 0, ROWS_AHEAD * sizeof *row);
    return (size_t)(row - mixes->rows);
}

/* A row that a run has not chosen has weight 0 there, so sharing it changes no bit. */
ALWAYS_INLINE void mix_columns(const float *columns, const rgl_row_mix mixes[], size_t runs,
                               size_t rows, size_t vectors, size_t column)
{
    float_vec sum[SHARING][MIXED] = {0};
    for (const uint32_t *at = mixes->rows, *end = at + rows; at < end; at++) {
        const float *row = &columns[(size_t)*at * RGL_SLAB],
                    *later = &columns[(size_t)at[ROWS_AHEAD] * RGL_SLAB];
#pragma GCC unroll 8
        for (size_t k = 0; k < vectors; k++) {
            const float_vec entries = (float_vec)load((const void *)&row[k * FLOAT_WIDTH]);
#pragma GCC unroll 5
            for (size_t run = 0; run < runs; run++)
                sum[run][k] += entries * mixes[run].weights[*at];
            if (k * WIDTH % RGL_LINE == 0)
                __builtin_prefetch(&later[k * FLOAT_WIDTH]);
        }
    }
#pragma GCC unroll 5
    for (size_t run = 0; run < runs; run++) {
#pragma GCC unroll 8
        for (size_t k = 0; k < vectors; k++)
            store((void *)&mixes[run].sums[column + k * FLOAT_WIDTH], (vec)sum[run][k], WIDTH);
    }
}

/* Whether the next few runs have so many rows in common that they should read them together. That
 * takes the registers of the widest vectors. */
static bool share_rows(size_t order, const rgl_row_mix mixes[], size_t left, size_t *rows)
{
    if (SHARING == 1 || left < SHARING)
        return false;
    size_t apart = 0;
    for (size_t run = 0; run < SHARING; run++)
        apart += mixes[run].count;
    *rows = list_rows(order, mixes, SHARING);
    return apart > 2 * *rows;
}

/* A slab stays in the second cache while every run takes its rows from it. */
static void mix_rows_pass(const float *slabs, size_t order, const rgl_row_mix mixes[], size_t count)
{
    size_t rows[RGL_MAX_LANES];
    bool shared[RGL_MAX_LANES];
    for (size_t run = 0; run < count; run += shared[run] ? SHARING : 1) {
        shared[run] = share_rows(order, &mixes[run], count - run, &rows[run]);
        if (!shared[run])
            rows[run] = list_rows(order, &mixes[run], 1);
    }
    for (size_t column = 0; column < order; column += (size_t)MIXED * FLOAT_WIDTH) {
        const float *columns = &slabs[column / RGL_SLAB * RGL_SLAB * order + column % RGL_SLAB];
        for (size_t run = 0; run < count; run += shared[run] ? SHARING : 1) {
            if (shared[run])
                mix_columns(columns, &mixes[run], SHARING, rows[run], MIXED, column);
            else if (order - column > (size_t)MIXED / 2 * FLOAT_WIDTH)
                mix_columns(columns, &mixes[run], 1, rows[run], MIXED, column);
            else
                mix_columns(columns, &mixes[run], 1, rows[run], MIXED / 2, column);
        }
    }
}

/* A band of rows by two vectors of columns stays in registers. */
static void panel_product_pass(const rgl_square *matrix, size_t first, const double *x, double *y)
{
    const size_t order = matrix->order, stride = matrix->stride;
    for (size_t row = 0; row < order; row += RGL_BAND) {
        const size_t start = rgl_max_size(first, matrix->shape == RGL_UPPER ? row : 0),
                     end = matrix->shape == RGL_LOWER ? row + RGL_BAND : order;
        for (size_t column = 0; column < RGL_PANEL; column += 2 * WIDTH) {
            vec left[RGL_BAND] = {0}, right[RGL_BAND] = {0};
            for (size_t k = start; k < end; k++) {
                const double *factors = &matrix->entries[row * stride + k];
                const vec a = load(&x[k * RGL_PANEL + column]),
                          b = load(&x[k * RGL_PANEL + column + WIDTH]);
#pragma GCC unroll 4
                for (size_t i = 0; i < RGL_BAND; i++) {
                    left[i] = multiply_add(splat(factors[i * stride]), a, left[i]);
                    right[i] = multiply_add(splat(factors[i * stride]), b, right[i]);
                }
            }
#pragma GCC unroll 4
            for (size_t i = 0; i < RGL_BAND; i++) {
                store(&y[(row + i) * RGL_PANEL + column], left[i], WIDTH);
                store(&y[(row + i) * RGL_PANEL + column + WIDTH], right[i], WIDTH);
            }
        }
    }
}

#endif
