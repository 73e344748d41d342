// SPDX-License-Identifier: GPL-3.0-or-later
// Grows a regression tree best first: the next split is the one, in any leaf, that removes the most
// squared error.
#ifndef REGRETLAB_ESTIMATE_TREE_GROWTH_H
#define REGRETLAB_ESTIMATE_TREE_GROWTH_H

#include "estimate/groups.h"

typedef double rgl_total
    __attribute__((vector_size(2 * sizeof(double)))); /* of regrets, and of states */

/* A split asks "is the attribute at most this level?" or, of a category, "is it this level?". */
typedef struct rgl_tree_node {
    uint32_t first, end;       /* its cells, in `order` */
    uint32_t parent, children; /* the one that answers yes, and then the other; 0 in a leaf */
    uint32_t place;            /* of its best split, among the varying attributes */
    uint32_t lowest, input;    /* the inputs that answer yes */
    double mean, states, gain;
    uint64_t settled; /* a bit for each of the first attributes, if all its cells agree on it */
} rgl_tree_node;

/* All of it lies in the scratch. */
typedef struct rgl_grown_tree {
    const rgl_cells *cells;
    bool numeric[RGL_MAX_ATTRIBUTES]; /* by place among the varying attributes */
    rgl_total *by_input;
    double *sums; /* by cell */
    rgl_tree_node *nodes;
    uint32_t *order, *spare, *waiting; /* `waiting` is a heap of leaves, by gain */
    uint32_t count, waiting_count;
} rgl_grown_tree;

static inline bool rgl_answers_yes(const rgl_grown_tree *t, const rgl_tree_node *split,
                                   uint32_t cell)
{
    const uint32_t own = t->cells->inputs_of[cell * t->cells->varying.count + split->place];
    return own - split->lowest <= split->input - split->lowest;
}

/* In doubles. */
size_t rgl_tree_scratch(const rgl_cells *cells, size_t leaves);
/* The caller then fills `numeric` and `sums`. */
rgl_grown_tree rgl_plant_tree(const rgl_cells *cells, size_t leaves, double *scratch);
/* It leaves each cell's leaf in `spare`. `progress` may be NULL. */
void rgl_grow_tree(rgl_grown_tree *t, size_t leaves, const rgl_progress *progress);

#endif
