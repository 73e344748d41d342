// SPDX-License-Identifier: GPL-3.0-or-later
// Carries out what base/expression.h has read, on vectors. Each function takes any number at all:
// where it has no value it gives NaN, and it passes NaN on. An element's bits never depend on its
// neighbours.
#ifndef REGRETLAB_KERNELS_EXPRESSION_PASSES_H
#define REGRETLAB_KERNELS_EXPRESSION_PASSES_H

#include "kernels/tree_passes.h"

/* A step works on this many vectors, so that choosing the step costs little beside them. */
enum { CHUNK_VECTORS = 8, CHUNK = CHUNK_VECTORS * WIDTH };

ALWAYS_INLINE vec if_equal(vec a, vec b, vec yes, vec no)
{
    const vec_bits equal = (vec_bits)(a == b);
    return (vec)((equal & (vec_bits)yes) | (~equal & (vec_bits)no));
}

ALWAYS_INLINE vec unless_nan(vec x, vec result)
{
    return if_equal(x, x, result, x);
}

ALWAYS_INLINE vec larger(vec a, vec b)
{
    return unless_nan(a, if_greater(a, b, a, b));
}

ALWAYS_INLINE vec smaller(vec a, vec b)
{
    return unless_nan(a, if_greater(b, a, a, b));
}

ALWAYS_INLINE vec any_exp(vec x)
{
    const vec limit = splat(700);
    if (!greater_bits(x, splat(LEAST_EXPONENT)))
        return unless_nan(x, splat(0));
    vec result = exponential(smaller(x, limit));
    if (greater_bits(x, limit))
        result *= if_greater(x, limit, exponential(smaller(x - limit, limit)), splat(1));
    return unless_nan(x, result);
}

ALWAYS_INLINE vec any_log(vec x)
{
    const vec of_tiny = if_greater(splat(0), x, splat((double)NAN), splat(-HUGE_VAL));
    const vec finite = if_greater(splat(DBL_MIN), x, of_tiny, logarithm(x));
    return if_greater(splat(HUGE_VAL), x, finite, x);
}

/* The quotient makes up for the rounding in 1 + x (Goldberg, 1991). */
ALWAYS_INLINE vec any_log1p(vec x)
{
    const vec sum = 1 + x, one = splat(1);
    const vec correction = if_greater(x, one, one, x / (sum - 1));
    return if_equal(sum, one, x, any_log(sum) * correction);
}

/* Near 0 the quotient would lose digits, so the series stands in. */
ALWAYS_INLINE vec any_tanh(vec x)
{
    static const double series[] = {-17.0 / 315, 2.0 / 15, -1.0 / 3, 1};
    const vec decay = any_exp(-2 * absolute(x)), size = (1 - decay) / (1 + decay);
    return if_greater(splat(0.01), absolute(x), x * polynomial(x * x, series, RGL_COUNT(series)),
                      if_greater(x, splat(0), size, -size));
}

/* cos x is the sine of x + pi/2. sin(n pi + y) = (-1)^n sin y, with Taylor's series for sin y. */
ALWAYS_INLINE vec any_sine(vec x, double quarter_turns)
{
    enum { TERMS = 12 };
    const vec rounder = splat(0x1.8p52), shifted = x * M_1_PI + quarter_turns / 2 + rounder;
    const vec n = shifted - rounder - quarter_turns / 2;
    const vec y = x - n * 0x1.921fb544p1 - n * 0x1.0b4611a626331p-33; /* pi, in two parts */
    vec sum = splat(1);
    for (int k = 2 * TERMS; k > 0; k -= 2)
        sum = 1 - sum * y * y / (double)(k * (k + 1));
    return (vec)((vec_bits)(y * sum) ^ (vec_bits)shifted << 63);
}

/* Small whole and half powers are products, which are exact where they can be. */
ALWAYS_INLINE vec fixed_power(vec x, double y)
{
    const double size = fabs(y), whole = floor(size);
    if (size <= 16 && (size == whole || size == whole + 0.5)) {
        vec product = size == whole ? splat(1) : square_root(x);
        for (int i = 0; i < (int)whole; i++)
            product *= x;
        if (y < 0)
            product = 1 / product;
        return product;
    }
    const vec result = any_exp(any_log(size == whole ? absolute(x) : x) * y);
    return fmod(size, 2) == 1 ? if_greater(splat(0), x, -result, result) : result;
}

ALWAYS_INLINE vec any_power(vec x, vec y)
{
    if (!any_positive(if_equal(y, splat(y[0]), splat(0), splat(1))))
        return fixed_power(x, y[0]);
    for (size_t i = 0; i < WIDTH; i++)
        x[i] = fixed_power(splat(x[i]), y[i])[0];
    return x;
}

ALWAYS_INLINE vec round_down(vec x)
{
    for (size_t i = 0; i < WIDTH; i++)
        x[i] = floor(x[i]);
    return x;
}

ALWAYS_INLINE vec compared(vec a, vec b, double less, double equal, double greater)
{
    const vec order = if_equal(a, b, splat(equal), if_greater(a, b, splat(greater), splat(less)));
    return unless_nan(a, unless_nan(b, order));
}

/* Replaces the first operand, `x`, by the result. The others lie above it on the stack. */
static void operate(rgl_operation operation, vec *x, size_t vectors)
{
    const vec zero = splat(0), *y = x + CHUNK_VECTORS, *z = y + CHUNK_VECTORS;
#define EACH(name, result)                                                                         \
    case name:                                                                                     \
        for (size_t i = 0; i < vectors; i++)                                                       \
            x[i] = (result);                                                                       \
        break
    switch (operation) {
        EACH(RGL_OP_NEGATE, -x[i]);
        EACH(RGL_OP_NOT, compared(x[i], zero, 0, 1, 0));
        EACH(RGL_OP_ABS, absolute(x[i]));
        EACH(RGL_OP_SIGN, compared(x[i], zero, -1, 0, 1));
        EACH(RGL_OP_FLOOR, round_down(x[i]));
        EACH(RGL_OP_CEIL, -round_down(-x[i]));
        EACH(RGL_OP_SQRT, square_root(x[i]));
        EACH(RGL_OP_EXP, any_exp(x[i]));
        EACH(RGL_OP_LOG, any_log(x[i]));
        EACH(RGL_OP_LOG1P, any_log1p(x[i]));
        EACH(RGL_OP_LOG2, any_log(x[i]) / M_LN2);
        EACH(RGL_OP_LOG10, any_log(x[i]) / M_LN10);
        EACH(RGL_OP_RELU, larger(x[i], zero));
        EACH(RGL_OP_SOFTPLUS, larger(x[i], zero) + any_log1p(any_exp(-absolute(x[i]))));
        EACH(RGL_OP_SIGMOID, 1 / (1 + any_exp(-x[i])));
        EACH(RGL_OP_TANH, any_tanh(x[i]));
        EACH(RGL_OP_SIN, any_sine(x[i], 0));
        EACH(RGL_OP_COS, any_sine(x[i], 1));
        EACH(RGL_OP_ADD, x[i] + y[i]);
        EACH(RGL_OP_SUBTRACT, x[i] - y[i]);
        EACH(RGL_OP_MULTIPLY, x[i] * y[i]);
        EACH(RGL_OP_DIVIDE, x[i] / y[i]);
        EACH(RGL_OP_REMAINDER, x[i] - y[i] * round_down(x[i] / y[i]));
        EACH(RGL_OP_POWER, any_power(x[i], y[i]));
        EACH(RGL_OP_MAX, larger(x[i], y[i]));
        EACH(RGL_OP_MIN, smaller(x[i], y[i]));
        EACH(RGL_OP_LESS, compared(x[i], y[i], 1, 0, 0));
        EACH(RGL_OP_AT_MOST, compared(x[i], y[i], 1, 1, 0));
        EACH(RGL_OP_GREATER, compared(x[i], y[i], 0, 0, 1));
        EACH(RGL_OP_AT_LEAST, compared(x[i], y[i], 0, 1, 1));
        EACH(RGL_OP_EQUAL, compared(x[i], y[i], 0, 1, 0));
        EACH(RGL_OP_UNEQUAL, compared(x[i], y[i], 1, 0, 1));
        EACH(RGL_OP_AND,
             unless_nan(x[i], if_equal(x[i], zero, zero, compared(y[i], zero, 1, 0, 1))));
        EACH(RGL_OP_OR,
             unless_nan(x[i], if_equal(x[i], zero, compared(y[i], zero, 1, 0, 1), splat(1))));
        EACH(RGL_OP_IF, unless_nan(x[i], if_equal(x[i], zero, z[i], y[i])));
        EACH(RGL_OP_CLAMP, smaller(larger(x[i], y[i]), z[i]));
    case RGL_OP_NUMBER:
    case RGL_OP_VARIABLE:
        break;
    }
#undef EACH
}

typedef struct chunk {
    size_t vectors;
    vec r[CHUNK_VECTORS], top[CHUNK_VECTORS];
    vec stack[(RGL_DEEPEST_STACK + 2) * CHUNK_VECTORS]; /* the results are left at its start */
} chunk;

static void evaluate_chunk(const rgl_expression *formula, const double values[], chunk *work)
{
    vec *end = work->stack;
    for (const rgl_step *step = formula->steps; step < formula->steps + formula->count; step++) {
        const size_t operands = rgl_operands(step->operation);
        const bool is_variable = step->operation == RGL_OP_VARIABLE;
        end -= operands * CHUNK_VECTORS;
        if (operands) {
            operate(step->operation, end, work->vectors);
        } else if (is_variable && step->variable >= RGL_TOP) {
            for (size_t i = 0; i < work->vectors; i++)
                end[i] = step->variable == RGL_R ? work->r[i] : work->top[i];
        } else {
            for (size_t i = 0; i < work->vectors; i++)
                end[i] = splat(is_variable ? values[step->variable] : step->number);
        }
        end += CHUNK_VECTORS;
    }
}

/* An estimate within rounding error of the largest counts as the largest. */
ALWAYS_INLINE vec snap_to_top(vec r, vec top)
{
    return if_greater(top - r, absolute(top) * RGL_TIE, r, top);
}

static void evaluate_pass(const rgl_expression *formula, const double values[], size_t count,
                          const double *r, double *results)
{
    chunk work;
    for (size_t first = 0; first < count; first += CHUNK) {
        const size_t length = rgl_min_size(count - first, CHUNK);
        work.vectors = (length + WIDTH - 1) / WIDTH;
        for (size_t i = 0; i < work.vectors; i++)
            work.r[i] = work.top[i] = splat(values[RGL_TOP]);
        memcpy(work.r, r + first, length * sizeof *r);
        for (size_t i = 0; i < work.vectors; i++)
            work.r[i] = snap_to_top(work.r[i], work.top[i]);
        evaluate_chunk(formula, values, &work);
        memcpy(results + first, work.stack, length * sizeof *results);
    }
}

/* For up to a chunk of states. A weight that is negative or NaN makes its state's sum infinite. */
static void store_typed_weights(slice s, const rgl_expression *formula, const double values[],
                                const double *estimates, double *weights, vec *sums)
{
    chunk work;
    work.vectors = 0;
    for (slice part = s; part.count && work.vectors < CHUNK_VECTORS; part = next_slice(part)) {
        sums[work.vectors] = splat(0);
        work.top[work.vectors++] = largest_action(part, estimates);
    }
    FOR_ACTIONS (at, s) {
        for (size_t i = 0; i < work.vectors; i++)
            work.r[i] = snap_to_top(load(&estimates[at + i * WIDTH]), work.top[i]);
        evaluate_chunk(formula, values, &work);
        for (size_t i = 0; i < work.vectors; i++) {
            const vec weight = work.stack[i] + 0; /* that turns -0 into 0 */
            store(&weights[at + i * WIDTH], weight, s.count - i * WIDTH);
            sums[i] += if_equal(weight, absolute(weight), weight, splat(HUGE_VAL));
        }
    }
}

static bool typed_policy_pass(const rgl_side *side, const rgl_expression *formula,
                              const double values[], const double *estimates, double *policy)
{
    const vec zero = splat(0), infinity = splat(HUGE_VAL);
    bool valid = true;
    for (size_t block = 0; block < side->blocks.count; block++) {
        const vec uniform = splat(1 / (double)side->blocks.items[block].width);
        vec sums[CHUNK_VECTORS];
        size_t done = 0;
        FOR_SLICES (s, &side->blocks.items[block]) {
            if (done % CHUNK_VECTORS == 0)
                store_typed_weights(s, formula, values, estimates, policy, sums);
            const vec sum = sums[done++ % CHUNK_VECTORS],
                      usable = if_greater(infinity, sum, sum, zero);
            const unsigned states = (1U << rgl_min_size(s.count, WIDTH)) - 1;
            valid &= (greater_bits(infinity, sum) & states) == states;
            FOR_ACTIONS (i, s)
                store(&policy[i], if_greater(usable, zero, load(&policy[i]) / sum, uniform),
                      s.count);
        }
    }
    return valid;
}

#endif
