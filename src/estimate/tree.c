// SPDX-License-Identifier: GPL-3.0-or-later
// A regression tree for each player and action, fitted again to the regrets in every iteration, as
// in the original RCFR (Waugh, Morrill, Bagnell and Bowling, 2015).
#include "config.h"

#include "estimate/estimator.h"
#include "estimate/holdout.h"
#include "estimate/picture.h"
#include "estimate/tree_growth.h"

#include <string.h>

const rgl_setting rgl_leaves = {RGL_WHOLE_FIELD(leaves, 1, 100000), .initial = "32",
                                .is_parameter = true, .summary = "most leaves in each tree"};

static size_t scratch_length(const rgl_estimator *self, size_t part, size_t runs)
{
    (void)runs;
    return rgl_tree_scratch(&self->model->cells[part], self->settings->leaves);
}

/* The tree depends on the regrets alone, so it is grown again whenever it is wanted. */
static rgl_grown_tree grow(const rgl_estimator *self, size_t part, double *scratch)
{
    const rgl_cells *cells = &self->model->cells[part];
    rgl_grown_tree t = rgl_plant_tree(cells, self->settings->leaves, scratch);
    for (size_t place = 0; place < cells->varying.count; place++)
        t.numeric[place] =
            self->targets->game->attributes.items[cells->varying.items[place]].numeric;
    rgl_sum_cells(cells, &self->model->regressions.items[part], rgl_training_targets(self, part),
                  t.sums);
    rgl_grow_tree(&t, self->settings->leaves, self->progress);
    return t;
}

static bool plan(rgl_estimator *self, rgl_error *error)
{
    (void)error;
    self->parameters = (double)self->model->regressions.count;
    return true;
}

static void lay_out(rgl_estimator *self, rgl_arena *arena)
{
    rgl_arena_add(arena, "splits", &self->state, self->model->regressions.count, RGL_FLAT);
}

/* Each tree starts as one leaf, and each split adds itself and another leaf. */
static double count_parameters(const rgl_estimator *self)
{
    double count = self->parameters;
    for (size_t part = 0; part < (size_t)self->parameters; part++)
        count += 2 * self->state[part];
    return count;
}

static void fit(rgl_estimator *const group[], size_t count, size_t part, double *scratch)
{
    for (size_t run = 0; run < count; run++) {
        const rgl_regression *regression = &group[run]->model->regressions.items[part];
        const rgl_grown_tree t = grow(group[run], part, scratch);
        for (size_t row = 0; row < regression->features.rows; row++)
            group[run]->estimate[regression->targets[row]] =
                t.nodes[t.spare[t.cells->of_row[row]]].mean;
        group[run]->state[part] = (t.count - 1) / 2.0;
    }
}

/* What the states of a node have in common, beyond those of its parent. */
static void add_condition(const rgl_estimator *self, const rgl_grown_tree *t, uint32_t index,
                          rgl_buffer *text)
{
    const rgl_tree_node *parent = &t->nodes[t->nodes[index].parent];
    const rgl_input input = t->cells->inputs.items[parent->input];
    const rgl_attribute *attribute = &self->targets->game->attributes.items[input.attribute];
    const bool yes = parent->children == index, last = input.level + 2 == attribute->numbers.count;
    const char *sign = yes ? "=" : "≠";
    if (attribute->numeric && (yes || !last) && input.level > 0)
        sign = yes ? "≤" : ">";
    else if (attribute->numeric && !yes && last)
        sign = "=";
    rgl_buffer_printf(
        text, "%s %s %s", attribute->name, sign,
        rgl_intern_key(&attribute->levels, input.level + (attribute->numeric && !yes && last)));
}

/* Whether a later answer on the way to the leaf says all that this one does. */
static bool is_implied(const rgl_grown_tree *t, uint32_t index, uint32_t leaf)
{
    const rgl_tree_node *asked = &t->nodes[t->nodes[index].parent];
    for (; leaf != index; leaf = t->nodes[leaf].parent) {
        const rgl_tree_node *later = &t->nodes[t->nodes[leaf].parent];
        const bool yes = later->children == leaf;
        if (later->place == asked->place &&
            (t->numeric[asked->place] ? yes == (asked->children == index) : yes))
            return true;
    }
    return false;
}

static uint32_t next_on_path(const rgl_grown_tree *t, uint32_t index, uint32_t cell)
{
    return t->nodes[index].children + !rgl_answers_yes(t, &t->nodes[index], cell);
}

static bool depict(const rgl_estimator *self, size_t part, rgl_picture *picture, double *scratch)
{
    const rgl_grown_tree t = grow(self, part, scratch);
    const size_t rows = self->model->regressions.items[part].features.rows;
    if (!rgl_start_picture(picture, rows, 1, (t.count + 1) / 2))
        return false;
    for (uint32_t at = 0, column = 0; at < t.cells->count;
         column++) { /* leaves from left to right */
        const uint32_t cell = t.order[at], leaf = t.spare[cell];
        rgl_start_name(picture, column);
        for (uint32_t index = 0; index != leaf;) {
            index = next_on_path(&t, index, cell);
            if (!is_implied(&t, index, leaf)) {
                add_condition(self, &t, index, &picture->names);
                rgl_buffer_add(&picture->names, index == leaf ? "" : ", ");
            }
        }
        rgl_buffer_add(&picture->names, leaf ? "" : "every state");
        picture->weights[column] = t.nodes[leaf].mean;
        for (; at < t.nodes[leaf].end; at++)
            t.waiting[t.order[at]] = column;
    }
    for (size_t row = 0; row < rows; row++)
        picture->features.codes[row] = 2 * t.waiting[t.cells->of_row[row]];
    return !picture->names.failed;
}

/* The mean of all states, and how each answer on the path moves it. */
static void itemize(const rgl_estimator *self, size_t part, size_t row, rgl_terms terms,
                    double *scratch)
{
    const rgl_grown_tree t = grow(self, part, scratch);
    rgl_buffer name = {0};
    const char *kind = self->targets->held_out ? "fitted states" : "states";
    terms.add(terms.context, rgl_phrase_of("the mean of all %.0f %s", t.nodes->states, kind).text,
              t.nodes->mean);
    for (uint32_t index = 0; t.nodes[index].children;) {
        index = next_on_path(&t, index, t.cells->of_row[row]);
        rgl_buffer_truncate(&name, 0);
        add_condition(self, &t, index, &name);
        rgl_buffer_printf(&name, ", which leaves %.0f", t.nodes[index].states);
        terms.add(terms.context, rgl_buffer_text(&name),
                  t.nodes[index].mean - t.nodes[t.nodes[index].parent].mean);
    }
    rgl_buffer_free(&name);
}

const rgl_estimator_type rgl_tree = {
    .parameters = {&rgl_leaves},
    .phrase = "is the mean regret in the state's leaf",
    .sharing = "leaf",
    .may_be_slow = true,
    .lay_out = lay_out,
    .plan = plan,
    .scratch = scratch_length,
    .fit = fit,
    .count_parameters = count_parameters,
    .depict = depict,
    .itemize = itemize,
};
