// SPDX-License-Identifier: GPL-3.0-or-later
// Gathers a regression's states by their attributes.
#ifndef REGRETLAB_ESTIMATE_GROUPS_H
#define REGRETLAB_ESTIMATE_GROUPS_H

#include "estimate/features.h"

/* Indexes into the game's attributes. */
typedef struct rgl_selection {
    size_t count;
    uint32_t items[RGL_MAX_ATTRIBUTES];
    uint32_t bins[RGL_MAX_ATTRIBUTES]; /* 0 for the attribute as it is */
} rgl_selection;

static inline uint32_t rgl_selected_level(const rgl_attributes *list, const rgl_selection *chosen,
                                          size_t k, size_t state)
{
    return rgl_binned_level(&list->items[chosen->items[k]], chosen->bins[k], state);
}

/* The attributes in a formula, or in its first `length` bytes. An empty one means them all.
 * `known` is how many of the game's attributes count. */
bool rgl_select_attributes(const rgl_game *game, size_t known, const char *formula, size_t length,
                           rgl_selection *chosen, rgl_error *error);
/* Numbers the combinations in order of first appearance, and counts them. False if memory runs out.
 */
bool rgl_group_states(const rgl_game *game, const rgl_selection *chosen, size_t count,
                      const uint32_t states[], uint32_t groups[], size_t *group_count);
/* "card=K board=Q" */
void rgl_describe_group(const rgl_game *game, const rgl_selection *chosen, size_t state,
                        rgl_buffer *text);

/* Gives each regression a column for each combination that occurs, in each term of the formula. */
bool rgl_apply_formula(const rgl_regressions *list, const rgl_game *game,
                       const rgl_settings *settings, rgl_error *error);

/* An input is one level of one attribute. */
typedef struct rgl_input {
    uint32_t attribute, level;
} rgl_input;

/* States with the same attributes are one cell, which is all that a tree or a network can see. */
typedef struct rgl_cells {
    size_t count;
    rgl_selection varying; /* the attributes that are not the same in every cell */
    uint32_t first_input[RGL_MAX_ATTRIBUTES + 1]; /* of each of those, and the end */
    uint32_t *of_row;
    double *sizes;               /* by cell: its states, without those held out */
    uint32_t *inputs_of;         /* by cell, then by varying attribute */
    RGL_ARRAY(rgl_input) inputs; /* those that occur, by attribute and then by level */
} rgl_cells;

/* One for each regression, to be freed even after a failure. */
bool rgl_find_cells(const rgl_regressions *list, const rgl_game *game, const rgl_settings *settings,
                    rgl_cells **cells, rgl_error *error);
void rgl_free_cells(rgl_cells *cells, size_t count);
/* The sum of the targets in each cell. */
void rgl_sum_cells(const rgl_cells *cells, const rgl_regression *regression, const double *target,
                   double *sums);

#endif
