// SPDX-License-Identifier: GPL-3.0-or-later
// The game tree for people: a line for each decision, with its own probabilities.
#ifndef REGRETLAB_COMMANDS_INSPECTING_TREE_OUTLINE_H
#define REGRETLAB_COMMANDS_INSPECTING_TREE_OUTLINE_H

#include "shell/shell.h"
#include "traverse/sampler.h"

typedef struct tree_view {
    const rgl_solver *solver;
    size_t marked; /* a state, or SIZE_MAX */
    bool current;  /* and not the average policy */
    rgl_sample_watch samples;
    size_t depth, lines;
} tree_view;

enum { MOST_TREE_LINES = 5000 };

/* The players for whom the last iteration sampled the node, each after the prefix. */
rgl_phrase samplers_of(const tree_view *view, size_t node, const char *separator,
                       const char *prefix);
void print_outline_key(shell *sh, const tree_view *view);
void print_outline(shell *sh, tree_view *view, size_t root);

#endif
