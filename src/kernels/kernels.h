// SPDX-License-Identifier: GPL-3.0-or-later
// The solver's inner loops. They are written once, in the *_passes.h files, and compiled for each
// instruction set by portable.c, avx2.c, avx512.c and neon.c. All give the same bits.
#ifndef REGRETLAB_KERNELS_KERNELS_H
#define REGRETLAB_KERNELS_KERNELS_H

#include "base/expression.h"
#include "game/game.h"
#include "kernels/walk.h"

#include <float.h>
#include <math.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 2
#error                                                                                             \
    "runs need IEEE 754 arithmetic: build without -ffast-math, and on 32-bit x86 with -mfpmath=sse"
#endif

/* A number this small, beside the numbers that it came from, is rounding error and counts as 0.
 * Otherwise regret matching would turn a tie that is off by 1e-17 into a pure strategy. */
#define RGL_TIE 0x1p-46

/* 0 if `number` is rounding error beside `magnitude`. */
static inline double rgl_drop_rounding(double number, double magnitude)
{
    return fabs(number) > RGL_TIE * magnitude ? number : 0;
}

/* After an iteration's regret is added, the total is multiplied by one of these. */
typedef struct rgl_discount {
    double positive, negative;
} rgl_discount;

/* A sum of regrets after one more iteration. It has no branch on the sign, which would often be
 * mispredicted. */
static inline double rgl_add_regret(double sum, double instant, rgl_discount kept)
{
    const double total = rgl_drop_rounding(sum + instant, fabs(sum));
    const double gain = (total + fabs(total)) / 2, loss = total - gain;
    return gain * kept.positive + loss * kept.negative;
}

/* Arrays by sequence. */
typedef struct rgl_regret_pass {
    const double *policy;
    double *value, *magnitude; /* in: immediate payoffs; out: counterfactual values */
    double *regret;
    double *instant;   /* may be NULL */
    double *predicted; /* NULL, or receives regret + instant */
    bool *changed;     /* NULL, or by slot: whether a vector of states needs a new policy */
    rgl_discount discount;
    bool sparse; /* it is worth looking for states that the opponent does not reach */
} rgl_regret_pass;

/* The most runs that one pass serves. */
enum { RGL_MAX_LANES = 16 };

/* Tile rows that a symmetric product works on at once, so that their sums overlap in time. */
enum { RGL_BAND = 4 };

/* A symmetric matrix as its lower triangle of square tiles, each as wide as a vector and stored by
 * columns. Tiles are in the order of use: by band of rows, then by column, then by row. */
typedef struct rgl_symmetric {
    size_t tile_rows;
    double *tiles;
} rgl_symmetric;

/* Sparse features: each row has `partitions` codes, 2 * column + 1 if its sign is negative. */
typedef struct rgl_codes {
    size_t rows, partitions;
    uint32_t *codes;
} rgl_codes;

/* Partitions that a sparse product takes at a time. */
enum { RGL_PARTITION_GROUP = 16 };

/* A square matrix in single precision, as slabs of RGL_SLAB columns, each stored by rows. */
enum { RGL_SLAB = 64 };

/* Some rows of such a matrix, each with a weight. Arrays have room for a slab more than the rows.
 */
typedef struct rgl_row_mix {
    size_t count;
    uint64_t *chosen; /* a bit for each row */
    float *weights;   /* by row */
    float *sums;      /* by column */
    uint32_t *rows;   /* to work in */
} rgl_row_mix;

/* A square matrix that multiplies panels, which have RGL_PANEL columns and are stored by rows.
 * The order is a multiple of RGL_BAND. A triangle includes its bands' whole squares on the
 * diagonal. */
enum { RGL_PANEL = 16 };
typedef struct rgl_square {
    const double *entries;
    size_t order, stride;
    enum { RGL_FULL, RGL_LOWER, RGL_UPPER } shape;
} rgl_square;

/* A network with one hidden layer of ReLUs, in single precision. Its weights are rows of `units`, a
 * multiple of RGL_UNITS: one for each input, the biases, the output's weights, and the output's
 * bias. */
enum { RGL_UNITS = 32, RGL_EXTRA_ROWS = 3 };
typedef struct rgl_net {
    size_t cells, active, inputs, units;
    const uint32_t *inputs_of; /* by cell: the `active` inputs that are 1 */
    float *weights, *gradient;
    float *targets, *shares, *outputs; /* by cell; the loss is half of share (output - target)^2 */
    float *hidden;                     /* a row, to work in */
} rgl_net;

/* One step of Adam (Kingma and Ba, 2015). */
#define RGL_MEAN_DECAY 0.9
#define RGL_SQUARE_DECAY 0.999
typedef struct rgl_adam {
    double *weights, *means, *squares;
    double step, floor; /* the rate and epsilon, with the corrections for the first steps */
} rgl_adam;

typedef struct rgl_kernels {
    const char *name;
    size_t width; /* doubles in a vector */

    /* value = A plan, in one of several parts of the rows. `magnitude` = |A| plan, the scale of
     * value's rounding error. True if the plan reaches little. */
    bool (*payoffs)(const rgl_side *side, const double *plan, double *value, double *magnitude,
                    size_t part, size_t parts);
    void (*regrets)(const rgl_side *side, const rgl_regret_pass *pass);
    /* Turns immediate payoffs into the values of a best response. */
    void (*best_response)(const rgl_side *side, double *value);
    void (*plan)(const rgl_side *side, const double *policy, double *plan);
    void (*accumulate)(const rgl_side *side, double weight, const double *plan, double *sum);
    /* Of whole lines. */
    void (*discount)(size_t count, rgl_discount kept, double *regret);
    /* value += strength (anchor - plan) */
    void (*pull)(const rgl_side *side, double strength, const double *anchor, const double *plan,
                 double *value, double *magnitude);
    /* On the public tree: see walk.h. At a chance node it takes only those edges. */
    void (*walk)(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge, size_t end_edge,
                 double *room);
    /* Adds to `value` what each hand gets against the other's reach. */
    void (*contest)(const rgl_public_tree *tree, const rgl_contest *contest, double stake,
                    const double *reach, double *value, double *scratch);
    /* The L1 distance. */
    double (*distance)(size_t count, const double *a, const double *b);

    /* The fast paths of links: for the states that `changed` marks, or all if it is NULL. */
    void (*poly_policy)(const rgl_side *side, double p, const double *regret, const bool *changed,
                        double *policy);
    void (*poly_gradient)(const rgl_side *side, double p, const double *regret, double *gradient);
    void (*softmax)(const rgl_side *side, double sharpness, const double *regret,
                    const bool *changed, double *policy);
    /* False if a weight is negative or not finite. Such a state gets the uniform policy. */
    bool (*typed_policy)(const rgl_side *side, const rgl_expression *formula, const double values[],
                         const double *estimates, double *policy);
    /* A formula's value for each `r`. `values` has the other variables. The arrays may be the same.
     */
    void (*evaluate)(const rgl_expression *formula, const double values[], size_t count,
                     const double *r, double *results);
    /* Adds each state's L1 distance to `by_slot`. */
    void (*state_distances)(const rgl_side *side, const double *a, const double *b,
                            double *by_slot);

    /* Copies the indexed elements to vectors `step` doubles apart, padded with zeros, and returns
     * the largest in size. `index` has a spare line. */
    double (*pick)(size_t count, const uint32_t *index, const double *from, size_t step,
                   double *vectors);
    /* The reverse, with 0 for an element no larger than `rounding`. */
    void (*put)(size_t count, const uint32_t *index, double *to, size_t step, const double *vectors,
                double rounding);
    /* Transposes square tiles in place. */
    void (*transpose)(size_t count, double *tiles);
    /* y += M x for several vectors, laid out as [tile row][lane][width]. Every element is summed
     * in the order of its columns, so a lane's bits do not depend on the other lanes. */
    void (*symmetric)(const rgl_symmetric *matrix, size_t lanes, const double *x, double *y);
    /* by_code += X' by_row, and by_row = X by_code, with a vector of lanes as each element. */
    void (*scatter)(const rgl_codes *features, const double *by_row, double *by_code);
    void (*gather)(const rgl_codes *features, const double *by_code, double *by_row);
    /* Chooses the rows that differ from `seen` by more than `negligible`, each weighted by its
     * change times `scale`, and brings `seen` up to date there. Gives the largest change. */
    double (*list_changes)(size_t count, const double *now, double *seen, double negligible,
                           double scale, rgl_row_mix *mix);
    /* others += scale sums, and then x = others + diagonal x. */
    void (*add_mix)(size_t count, const float *sums, double scale, const double *diagonal,
                    double *others, double *x);
    /* For each of several runs: sums = the weighted sum of the rows. */
    void (*mix_rows)(const float *slabs, size_t order, const rgl_row_mix mixes[], size_t count);
    /* y = M x, where the rows of x before `first` are zeros. */
    void (*panel_product)(const rgl_square *matrix, size_t first, const double *x, double *y);

    /* Works out the outputs, and the gradient of the loss unless that is NULL. */
    void (*network)(const rgl_net *net);
    /* Moves the weights, copies them to the network, and leaves its gradient at zero. */
    void (*adam)(const rgl_net *net, const rgl_adam *adam);
} rgl_kernels;

extern const rgl_kernels rgl_portable_kernels, rgl_avx2_kernels, rgl_avx512_kernels,
    rgl_neon_kernels;

/* The sets that this processor can run, fastest first, and then NULL. */
const rgl_kernels *rgl_supported_kernels(size_t index);
/* The one that REGRETLAB_KERNEL names, or else the fastest. NULL if it names none of them. */
const rgl_kernels *rgl_choose_kernels(rgl_error *error);

/* Softmax makes probabilities so small that their products are subnormal, which some processors
 * handle a hundred times slower. Between these two calls such numbers count as 0. */
unsigned rgl_flush_subnormals(void);
void rgl_restore_subnormals(unsigned saved);
/* The opposite of the first, for a callback, which has a right to ordinary arithmetic. */
unsigned rgl_allow_subnormals(void);

#endif
