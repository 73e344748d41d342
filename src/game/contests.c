// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/contests.h"

#include <stdlib.h>

/* With no more hands than this, a small matrix is quicker than sums in order of strength. */
enum { MOST_HANDS_IN_A_MATRIX = 24, MOST_MATRICES = 2000 };

static bool fill_range(const rgl_public_tree *tree, rgl_range *range)
{
    const rgl_rules *rules = tree->rules;
    const size_t overlaps = tree->removal.overlaps;
    free(range->ways); /* from a try that failed */
    free(range->overlaps);
    range->ways = rgl_allocate_doubles(tree->hands);
    range->overlaps = rgl_allocate(tree->hands * overlaps, sizeof *range->overlaps);
    for (uint32_t hand = 0; range->ways && range->overlaps && hand < tree->rules->hands; hand++) {
        range->ways[hand] = rules->public_rules->ways(rules, &range->at, hand);
        if (overlaps)
            rules->public_rules->overlaps(rules, &range->at, hand,
                                          &range->overlaps[hand * overlaps]);
    }
    return range->ways && range->overlaps;
}

typedef struct shown_hand {
    rgl_showing showing;
    uint32_t hand;
} shown_hand;

static void show_hands(const rgl_public_tree *tree, const rgl_contest *contest, shown_hand *shown)
{
    for (uint32_t hand = 0; hand < tree->hands; hand++) {
        shown[hand] = (shown_hand){.hand = hand};
        if (contest->is_showdown && contest->ways[hand] > 0)
            shown[hand].showing = tree->rules->public_rules->show(tree->rules, &contest->at, hand);
    }
}

static bool fill_matrix(const rgl_public_tree *tree, rgl_contest *contest, const shown_hand *shown)
{
    const rgl_rules *rules = tree->rules;
    contest->matrix = rgl_allocate_doubles(tree->hands * tree->padded);
    for (uint32_t own = 0; contest->matrix && own < tree->rules->hands; own++) {
        rgl_position at = contest->at;
        rules->public_rules->hold(rules, &at, 0, own);
        for (uint32_t other = 0; other < tree->rules->hands; other++) {
            const int sign = contest->is_showdown
                                 ? RGL_ORDER(shown[own].showing.bar, shown[other].showing.score)
                                 : 1;
            contest->matrix[other * tree->padded + own] =
                sign * contest->ways[own] * rules->public_rules->ways(rules, &at, other);
        }
    }
    return contest->matrix != NULL;
}

static int compare_scores(const void *left, const void *right)
{
    const shown_hand *a = left, *b = right;
    return a->showing.score != b->showing.score ? RGL_ORDER(a->showing.score, b->showing.score)
                                                : RGL_ORDER(a->hand, b->hand);
}

static uint32_t count_below(const shown_hand *sorted, size_t count, uint64_t bar)
{
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (sorted[middle].showing.score < bar)
            low = middle + 1;
        else
            high = middle;
    }
    return (uint32_t)low;
}

static bool fill_order(const rgl_public_tree *tree, rgl_contest *contest, shown_hand *shown)
{
    contest->order = rgl_allocate(3 * tree->padded, sizeof *contest->order);
    if (!contest->order)
        return false;
    contest->below = contest->order + tree->padded;
    contest->up_to = contest->below + tree->padded;
    qsort(shown, tree->hands, sizeof *shown, compare_scores);
    for (size_t i = 0; i < tree->hands; i++) {
        const uint32_t hand = contest->order[i] = shown[i].hand;
        contest->below[hand] = count_below(shown, tree->hands, shown[i].showing.bar);
        contest->up_to[hand] = count_below(shown, tree->hands, shown[i].showing.bar + 1);
    }
    return true;
}

static bool fill_all(rgl_public_tree *tree)
{
    const bool few = tree->hands <= MOST_HANDS_IN_A_MATRIX && tree->contests.count <= MOST_MATRICES;
    const bool sums_folds = tree->hands > RGL_MOST_HANDS_IN_A_FOLD && !tree->removal.overlaps;
    shown_hand *shown = rgl_allocate(tree->hands, sizeof *shown);
    bool ok = shown != NULL;
    for (size_t i = 0; ok && i < tree->ranges.count; i++)
        ok = fill_range(tree, &tree->ranges.items[i]);
    for (size_t i = 0; ok && i < tree->contests.count; i++) {
        rgl_contest *contest = &tree->contests.items[i];
        contest->ways = tree->ranges.items[contest->range].ways;
        if (contest->matrix || contest->order || (!contest->is_showdown && (!few || sums_folds)))
            continue;
        show_hands(tree, contest, shown);
        ok = few ? fill_matrix(tree, contest, shown) : fill_order(tree, contest, shown);
    }
    free(shown);
    tree->has_matrices = few;
    return ok;
}

bool rgl_prepare_contests(rgl_public_tree *tree, rgl_error *error)
{
    if (tree->has_contests)
        return true;
    pthread_mutex_lock(&tree->making);
    if (!tree->has_contests)
        tree->has_contests = fill_all(tree);
    pthread_mutex_unlock(&tree->making);
    return tree->has_contests || RGL_NO_MEMORY(error);
}
