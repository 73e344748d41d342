// SPDX-License-Identifier: GPL-3.0-or-later
// The end of a game, for every hand at once: value += stake * (the sum, over the other's hands that
// can occur with it, of their ways and reach, times 1 for a win and -1 for a loss).
//
// Johanson, Waugh, Bowling and Zinkevich, "Accelerating Best Response Calculation in Large
// Extensive Games", 2011.
#ifndef REGRETLAB_KERNELS_CONTEST_PASSES_H
#define REGRETLAB_KERNELS_CONTEST_PASSES_H

#include "kernels/vector_math.h"

/* `span` is the length of a row, rounded up to whole vectors. Where it is a constant, these loops
 * unroll and their sums stay in registers. */
#define FOR_HANDS(i, span) _Pragma("GCC unroll 4") for (size_t i = 0; (i) < (span); (i) += WIDTH)

ALWAYS_INLINE void add_to(double *sums, vec x)
{
    store(sums, load(sums) + x, WIDTH);
}

/* Some vectors of hands that are worked on together. */
enum { MOST_TOGETHER = 16 / WIDTH };
#define FOR_EACH(k, together) _Pragma("GCC unroll 8") for (size_t k = 0; (k) < (together); (k)++)

ALWAYS_INLINE void settle_by_matrix(const rgl_public_tree *tree, const double *matrix, double stake,
                                    const double *reach, double *value, size_t span,
                                    size_t together)
{
    const size_t others = tree->rules->hands;
    for (size_t i = 0; i < span; i += together * WIDTH) {
        vec sums[MOST_TOGETHER];
        FOR_EACH (k, together)
            sums[k] = load(&matrix[i + k * WIDTH]) * reach[0];
        for (size_t other = 1; other < others; other++) {
            const double *column = &matrix[other * rgl_round_up(span, RGL_LINE) + i];
            FOR_EACH (k, together)
                sums[k] = multiply_add(load(&column[k * WIDTH]), splat(reach[other]), sums[k]);
        }
        FOR_EACH (k, together)
            add_to(&value[i + k * WIDTH], sums[k] * stake);
    }
}

/* The partial sums fill a line, however wide a vector is. */
ALWAYS_INLINE double sum_of_products(const double *ways, const double *reach, size_t span)
{
    vec partial[RGL_LINE / WIDTH];
    FOR_EACH (k, RGL_LINE / WIDTH)
        partial[k] = splat(0);
    for (size_t i = 0; i < span; i += RGL_LINE) {
        FOR_EACH (k, RGL_LINE / WIDTH) {
            if (i + k * WIDTH < span)
                partial[k] += load(&ways[i + k * WIDTH]) * load(&reach[i + k * WIDTH]);
        }
    }
    double pairs[4];
    FOR_EACH (k, 4)
        pairs[k] = partial[k / WIDTH][k % WIDTH] + partial[(k + 4) / WIDTH][(k + 4) % WIDTH];
    return (pairs[0] + pairs[2]) + (pairs[1] + pairs[3]);
}

/* Every hand meets the sum of them all, less itself if a card cannot be in both. */
ALWAYS_INLINE vec count_folded(const rgl_public_tree *tree, double total, const double *reach)
{
    return total + tree->removal.whole_sign * load(reach);
}

/* Running sums in order of strength give the weaker hands and the stronger. A hand ties with
 * itself, so that needs no correction. */
static void count_shown(const rgl_public_tree *tree, const rgl_contest *contest, const double *ways,
                        const double *reach, double *counts, double *running)
{
    const size_t hands = tree->hands;
    double total = running[0] = 0;
    for (size_t i = 0; i < hands; i++)
        running[i + 1] = total += ways[contest->order[i]] * reach[contest->order[i]];
    FOR_HANDS (i, rgl_round_up(hands, WIDTH))
        store(&counts[i],
              look_up(running, &contest->below[i]) - (total - look_up(running, &contest->up_to[i])),
              WIDTH);
}

/* Hands of several cards may share some. This corrects each count, times `factor`, for those among
 * the first `cuts` of the hands in order, or among all if that is NULL. */
static void count_overlaps(const rgl_public_tree *tree, const rgl_contest *contest,
                           const uint32_t *cuts, double factor, const double *reach, double *counts,
                           double *by_part)
{
    const rgl_overlap *overlaps = tree->ranges.items[contest->range].overlaps;
    const size_t each = tree->removal.overlaps;
    memset(by_part, 0, tree->removal.parts * sizeof *by_part);
    for (size_t i = 0, added = 0; i < tree->hands; i++) {
        const size_t hand = contest->order ? contest->order[i] : i;
        for (; added < (cuts ? cuts[hand] : tree->hands); added++) {
            const size_t other = contest->order ? contest->order[added] : added;
            for (size_t k = other * each; k < (other + 1) * each; k++)
                by_part[overlaps[k].part] += overlaps[k].ways * reach[other];
        }
        for (size_t k = hand * each; k < (hand + 1) * each; k++)
            counts[hand] += factor * (double)overlaps[k].sign * by_part[overlaps[k].part];
    }
}

static void settle_by_sums(const rgl_public_tree *tree, const rgl_contest *contest, double stake,
                           const double *reach, double *value, double *scratch)
{
    const double *ways = contest->ways;
    double *counts = scratch, *rest = scratch + tree->padded;
    if (contest->is_showdown)
        count_shown(tree, contest, ways, reach, counts, rest);
    const size_t span = rgl_round_up(tree->hands, WIDTH);
    const double total = contest->is_showdown ? 0 : sum_of_products(ways, reach, span);
    for (size_t i = 0; !contest->is_showdown && i < span; i += WIDTH)
        store(&counts[i], count_folded(tree, total, &reach[i]), WIDTH);
    if (tree->removal.overlaps && contest->is_showdown) {
        count_overlaps(tree, contest, contest->below, 1, reach, counts, rest);
        count_overlaps(tree, contest, contest->up_to, 1, reach, counts, rest);
    }
    if (tree->removal.overlaps)
        count_overlaps(tree, contest, NULL, contest->is_showdown ? -1 : 1, reach, counts, rest);
    FOR_HANDS (i, span)
        add_to(&value[i], load(&counts[i]) * load(&ways[i]) * stake);
}

ALWAYS_INLINE void settle(const rgl_public_tree *tree, const rgl_contest *contest, double stake,
                          const double *reach, double *value, double *scratch, size_t span,
                          size_t together)
{
    if (contest->matrix) {
        settle_by_matrix(tree, contest->matrix, stake, reach, value, span, together);
    } else if (contest->is_showdown || tree->removal.overlaps) {
        settle_by_sums(tree, contest, stake, reach, value, scratch);
    } else {
        const double *ways = contest->ways, total = sum_of_products(ways, reach, span);
        FOR_HANDS (i, span)
            add_to(&value[i], count_folded(tree, total, &reach[i]) * load(&ways[i]) * stake);
    }
}

/* The same numbers, left in registers, for a tree that `has_matrices`. `length` is that of its
 * rows, and a constant. Only a row's last three hands can be padding. */
ALWAYS_INLINE void settle_few(const rgl_public_tree *tree, const rgl_contest *contest, double stake,
                              const double *reach, vec *value, size_t length)
{
    const size_t span = rgl_round_up(length, WIDTH), vectors = span / WIDTH;
    if (length > RGL_MOST_HANDS_IN_A_FOLD && !contest->matrix) {
        const double total = sum_of_products(contest->ways, reach, span);
        FOR_EACH (k, vectors)
            value[k] = count_folded(tree, total, &reach[k * WIDTH]) *
                       load(&contest->ways[k * WIDTH]) * stake;
        return;
    }
    FOR_EACH (k, vectors)
        value[k] = load(&contest->matrix[k * WIDTH]) * reach[0];
#pragma GCC unroll 16
    for (size_t other = 1; other < length; other++) {
        if (other + 3 >= length && other >= tree->rules->hands)
            break;
        const double *column = &contest->matrix[other * rgl_round_up(length, RGL_LINE)];
        FOR_EACH (k, vectors)
            value[k] = multiply_add(load(&column[k * WIDTH]), splat(reach[other]), value[k]);
    }
    FOR_EACH (k, vectors)
        value[k] *= stake;
}

static void contest_pass(const rgl_public_tree *tree, const rgl_contest *contest, double stake,
                         const double *reach, double *value, double *scratch)
{
    settle(tree, contest, stake, reach, value, scratch, rgl_round_up(tree->hands, WIDTH), 1);
}

#endif
