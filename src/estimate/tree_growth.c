// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/tree_growth.h"

#include <math.h>
#include <string.h>

/* Gains this close count as equal, and the first wins, so that rounding does not choose. */
#define CLEARLY_MORE (1 + 1e-9)

static size_t most_nodes(const rgl_cells *cells, size_t leaves)
{
    return 2 * rgl_min_size(leaves, cells->count) - 1;
}

size_t rgl_tree_scratch(const rgl_cells *cells, size_t leaves)
{
    return 2 * cells->inputs.count + 3 * cells->count +
           most_nodes(cells, leaves) * sizeof(rgl_tree_node) / sizeof(double);
}

/* Tries every split, from the totals at each input, and leaves those totals at zero. */
static void choose_split(const rgl_grown_tree *t, rgl_tree_node *leaf, const uint32_t *places,
                         size_t count, rgl_total all, double rounding)
{
    const double mean = leaf->mean;
    rgl_total *by_input = t->by_input;
    double best = 0, to_beat = 0;
    for (size_t k = 0; k < count; k++) {
        const uint32_t place = places[k], first = t->cells->first_input[place],
                       end = t->cells->first_input[place + 1];
        const bool numeric = t->numeric[place];
        const double carried = numeric;
        rgl_total yes = {0, 0};
        double widest = 0;
        for (uint32_t input = first; input < end; input++) {
            yes = yes * carried + by_input[input];
            by_input[input] = (rgl_total){0, 0};
            /* The error falls by surplus^2 n / (yes no), where the surplus is over the mean. */
            const double surplus = yes[0] - mean * yes[1], balance = yes[1] * (all[1] - yes[1]);
            widest = balance > widest ? balance : widest;
            if (surplus * surplus > to_beat * balance + rounding * rounding && balance > 0) {
                best = surplus * surplus / balance;
                to_beat = best * CLEARLY_MORE;
                leaf->place = place;
                leaf->lowest = numeric ? first : input;
                leaf->input = input;
            }
        }
        leaf->settled |= (uint64_t)(widest == 0 && place < 64) << place % 64;
    }
    leaf->gain = best * all[1];
}

static bool comes_first(const rgl_grown_tree *t, uint32_t a, uint32_t b)
{
    const double left = t->nodes[a].gain, right = t->nodes[b].gain;
    return left > right * CLEARLY_MORE || (a < b && !(right > left * CLEARLY_MORE));
}

static void push_waiting(rgl_grown_tree *t, uint32_t leaf)
{
    uint32_t at = t->waiting_count++;
    for (; at && comes_first(t, leaf, t->waiting[(at - 1) / 2]); at = (at - 1) / 2)
        t->waiting[at] = t->waiting[(at - 1) / 2];
    t->waiting[at] = leaf;
}

static uint32_t pop_waiting(rgl_grown_tree *t)
{
    const uint32_t top = t->waiting[0], last = t->waiting[--t->waiting_count];
    uint32_t at = 0;
    for (uint32_t child; (child = 2 * at + 1) < t->waiting_count; at = child) {
        child += child + 1 < t->waiting_count &&
                 comes_first(t, t->waiting[child + 1], t->waiting[child]);
        if (!comes_first(t, t->waiting[child], last))
            break;
        t->waiting[at] = t->waiting[child];
    }
    t->waiting[at] = last;
    return top;
}

static void add_leaf(rgl_grown_tree *t, uint32_t parent, uint32_t first, uint32_t end,
                     bool may_split)
{
    const uint64_t settled = t->count ? t->nodes[parent].settled : 0;
    const size_t varying = t->cells->varying.count;
    uint32_t places[RGL_MAX_ATTRIBUTES];
    size_t count = 0;
    for (uint32_t place = 0; may_split && end - first > 1 && place < varying; place++) {
        places[count] = place;
        count += place >= 64 || !(settled >> place & 1);
    }
    rgl_total all = {0, 0}, *by_input = t->by_input;
    double magnitude = 0;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t cell = t->order[i], *inputs = &t->cells->inputs_of[cell * varying];
        const rgl_total own = {t->sums[cell], t->cells->sizes[cell]};
        all += own;
        magnitude += fabs(own[0]);
#pragma GCC unroll 4
        for (size_t k = 0; k < count; k++)
            by_input[inputs[places[k]]] += own;
    }
    rgl_tree_node *leaf = &t->nodes[t->count];
    *leaf = (rgl_tree_node){first,
                            end,
                            parent,
                            .mean = all[1] > 0 ? rgl_drop_rounding(all[0], magnitude) / all[1] : 0,
                            .states = all[1],
                            .settled = settled};
    choose_split(t, leaf, places, count, all, RGL_TIE * magnitude);
    if (leaf->gain > 0)
        push_waiting(t, t->count);
    t->count++;
}

static void split(rgl_grown_tree *t, uint32_t index, bool may_split_again)
{
    rgl_tree_node *parent = &t->nodes[index];
    const rgl_tree_node chosen = *parent;
    uint32_t middle = chosen.first, others = 0;
    for (uint32_t i = chosen.first; i < chosen.end;
         i++) { /* without a branch, which would be a coin toss */
        const uint32_t cell = t->order[i], yes = rgl_answers_yes(t, &chosen, cell);
        t->order[middle] = t->spare[others] = cell;
        middle += yes;
        others += !yes;
    }
    memcpy(&t->order[middle], t->spare, others * sizeof *t->order);
    parent->children = t->count;
    add_leaf(t, index, chosen.first, middle, may_split_again);
    add_leaf(t, index, middle, chosen.end, may_split_again);
}

rgl_grown_tree rgl_plant_tree(const rgl_cells *cells, size_t leaves, double *scratch)
{
    rgl_grown_tree t = {cells, .by_input = (void *)scratch,
                        .sums = scratch + 2 * cells->inputs.count};
    t.nodes = (void *)(t.sums + cells->count);
    t.order = (void *)(t.nodes + most_nodes(cells, leaves));
    t.spare = t.order + cells->count;
    t.waiting = t.spare + cells->count;
    memset(scratch, 0, cells->inputs.count * sizeof(rgl_total));
    return t;
}

void rgl_grow_tree(rgl_grown_tree *t, size_t leaves, const rgl_progress *progress)
{
    const size_t most = most_nodes(t->cells, leaves);
    for (uint32_t cell = 0; cell < t->cells->count; cell++)
        t->order[cell] = cell;
    add_leaf(t, 0, 0, (uint32_t)t->cells->count, true);
    for (size_t splits = 0; t->count < most && t->waiting_count; splits++) {
        if (splits % 16 == 0 && rgl_progress_stopped(progress))
            break;
        split(t, pop_waiting(t), t->count + 2 < most);
    }
    for (uint32_t i = 0; i < t->count; i++) {
        for (uint32_t k = t->nodes[i].first; !t->nodes[i].children && k < t->nodes[i].end; k++)
            t->spare[t->order[k]] = i;
    }
}
