// SPDX-License-Identifier: GPL-3.0-or-later
// A regression tree for each player and action, grown again now and then from a reservoir of
// visits. A second set of trees is the average policy.
#include "config.h"

#include "estimate/reservoir.h"
#include "estimate/tree_growth.h"

#include <stdlib.h>
#include <string.h>

/* A tree is kept as its nodes. A split asks whether a factor's level is from LOWEST to HIGHEST. */
enum { CHILDREN, FACTOR, LOWEST, HIGHEST, MEAN, NUMBERS };

static size_t most_nodes(const rgl_store *self)
{
    return 2 * rgl_min_size(self->settings->leaves, self->settings->samples) - 1;
}

static double *tree_of(const rgl_store *self, size_t regression, bool average)
{
    return self->numbers + (2 * regression + average) * most_nodes(self) * NUMBERS;
}

static bool open_trees(rgl_store *self, rgl_arena *arena, rgl_error *error)
{
    const size_t length = 2 * rgl_count_regressions(self) * most_nodes(self) * NUMBERS;
    rgl_arena_add(arena, "trees", &self->numbers, length, RGL_FLAT);
    self->cost = 50;
    self->learning_cost = 20000;
    self->fitting_cost = 500.0 * self->settings->samples;
    return rgl_open_reservoirs(self, arena, error);
}

static const double *next_node(const double *tree, const double *node, const double *code)
{
    const double level = code[(size_t)node[FACTOR]];
    return tree +
           ((size_t)node[CHILDREN] + (level < node[LOWEST] || level > node[HIGHEST])) * NUMBERS;
}

static void predict(const rgl_store *self, rgl_sight sight, rgl_prediction wanted, double *numbers,
                    double *scratch) // NOLINT(readability-non-const-parameter)
{
    (void)scratch;
    for (uint32_t move = 0; move < sight.at->moves; move++) {
        const double *tree = tree_of(self, rgl_regression_of(self, sight.at, move),
                                     wanted == RGL_FOR_AVERAGE),
                     *node = tree;
        while (node[CHILDREN] > 0)
            node = next_node(tree, node, sight.code);
        numbers[move] = node[MEAN] * rgl_prediction_scale(self, sight.at, wanted);
    }
}

/* The visits that had one action, as cells of one visit each. */
typedef struct training_set {
    RGL_ARRAY(uint32_t) inputs;
    rgl_numbers weights, sums;
} training_set;

static bool sort_by_action(rgl_reservoir reservoir, const uint32_t *first_input, training_set *sets)
{
    const size_t factors = reservoir.store->factors.count;
    bool ok = true;
    for (size_t index = 0; ok && index < reservoir.count; index++) {
        rgl_kept_visit visit;
        rgl_read_visit(reservoir, index, &visit);
        for (size_t move = 0; ok && move < visit.moves; move++) {
            float target;
            training_set *set = &sets[rgl_read_move(reservoir.store, &visit, move, &target)];
            ok = RGL_PUSH(set->weights, visit.weight) &&
                 RGL_PUSH(set->sums, visit.weight * (double)target) &&
                 RGL_RESERVE(set->inputs, set->inputs.count + factors);
            for (size_t i = 0; ok && i < factors; i++)
                set->inputs.items[set->inputs.count++] = first_input[i] + visit.levels[i];
        }
    }
    return ok;
}

static bool grow_one(const rgl_store *self, rgl_cells *cells, const training_set *set, double *kept)
{
    memset(kept, 0, most_nodes(self) * NUMBERS * sizeof *kept);
    cells->count = set->weights.count;
    cells->sizes = set->weights.items;
    cells->inputs_of = set->inputs.items;
    if (!cells->count)
        return true;
    const size_t leaves = (most_nodes(self) + 1) / 2;
    double *scratch = rgl_allocate_doubles(rgl_tree_scratch(cells, leaves));
    if (!scratch)
        return false;
    rgl_grown_tree tree = rgl_plant_tree(cells, leaves, scratch);
    for (size_t i = 0; i < self->factors.count; i++)
        tree.numeric[i] = !self->factors.items[i].categorical;
    memcpy(tree.sums, set->sums.items, cells->count * sizeof *tree.sums);
    rgl_grow_tree(&tree, leaves, NULL);
    for (const rgl_tree_node *node = tree.nodes; node < tree.nodes + tree.count;
         node++, kept += NUMBERS) {
        kept[MEAN] = node->mean;
        if (!node->children)
            continue;
        kept[CHILDREN] = node->children;
        kept[FACTOR] = node->place;
        kept[LOWEST] = node->lowest - cells->first_input[node->place];
        kept[HIGHEST] = node->input - cells->first_input[node->place];
    }
    free(scratch);
    return true;
}

static bool grow_all(rgl_store *self, size_t player, bool average)
{
    const size_t actions = self->game->rules->actions;
    rgl_cells cells = {.varying.count = self->factors.count};
    for (size_t i = 0; i < self->factors.count; i++)
        cells.first_input[i + 1] =
            cells.first_input[i] + (uint32_t)rgl_count_levels(&self->factors.items[i]);
    cells.inputs.count = cells.first_input[self->factors.count];
    training_set *sets = rgl_allocate(actions, sizeof *sets);
    bool ok = sets && sort_by_action(rgl_reservoir_of(self, player, rgl_visits_for(average)),
                                     cells.first_input, sets);
    for (size_t action = 0; sets && action < actions; action++) {
        ok = ok && grow_one(self, &cells, &sets[action],
                            tree_of(self, player * actions + action, average));
        free(sets[action].inputs.items);
        free(sets[action].weights.items);
        free(sets[action].sums.items);
    }
    free(sets);
    return ok;
}

static bool fit(rgl_store *self, size_t player)
{
    return !rgl_fit_is_due(self, player, 2) || grow_all(self, player, false);
}

static bool fit_average(rgl_store *self, size_t player)
{
    return grow_all(self, player, true);
}

/* Children come after their parent, so every path ends. */
static bool restore(rgl_store *self)
{
    const size_t nodes = most_nodes(self);
    for (size_t i = 0; i < 2 * rgl_count_regressions(self) * nodes; i++) {
        const double *node = self->numbers + i * NUMBERS;
        if (node[CHILDREN] > 0 &&
            !(node[CHILDREN] >= (double)(i % nodes + 1) && node[CHILDREN] + 2 <= (double)nodes &&
              node[FACTOR] >= 0 && node[FACTOR] < (double)self->factors.count &&
              node[HIGHEST] >= 0 &&
              node[HIGHEST] < (double)rgl_count_levels(&self->factors.items[(size_t)node[FACTOR]])))
            return false;
    }
    return rgl_reservoirs_are_whole(self);
}

static double count_parameters(const rgl_store *self)
{
    double count = 0;
    for (size_t regression = 0; regression < rgl_count_regressions(self); regression++) {
        count++;
        for (size_t i = 0; i < most_nodes(self); i++)
            count += tree_of(self, regression, false)[i * NUMBERS + CHILDREN] > 0 ? 2 : 0;
    }
    return count;
}

/* The mean of all visits, and how each answer on the path moves it. */
static void itemize(const rgl_store *self, rgl_sight sight, uint32_t move, rgl_terms terms)
{
    const double *tree = tree_of(self, rgl_regression_of(self, sight.at, move), false);
    const double scale = rgl_prediction_scale(self, sight.at, RGL_FOR_LINK);
    rgl_buffer name = {0};
    terms.add(terms.context, "the mean of all visits", scale * tree[MEAN]);
    for (const double *node = tree, *next; node[CHILDREN] > 0; node = next) {
        const rgl_factor *factor = &self->factors.items[(size_t)node[FACTOR]];
        next = next_node(tree, node, sight.code);
        const bool yes = next == tree + (size_t)node[CHILDREN] * NUMBERS;
        const char *const signs[2][2] = {{">", "≤"}, {"≠", "="}};
        rgl_buffer_truncate(&name, 0);
        rgl_buffer_printf(&name, "%s %s ", self->game->attributes.items[factor->attribute].name,
                          signs[factor->categorical][yes]);
        rgl_name_level(&self->factors, factor, (size_t)node[HIGHEST], &name);
        terms.add(terms.context, rgl_buffer_text(&name), scale * (next[MEAN] - node[MEAN]));
    }
    rgl_buffer_free(&name);
}

const rgl_store_type rgl_sampled_trees = {
    .phrase = "is the mean regret of the visits in the state's leaf, times the iterations",
    .lifts = true,
    .open = open_trees,
    .encode = rgl_encode_levels,
    .predict = predict,
    .observe = rgl_keep_visit,
    .fit = fit,
    .fit_average = fit_average,
    .restore = restore,
    .count_parameters = count_parameters,
    .itemize = itemize,
};
