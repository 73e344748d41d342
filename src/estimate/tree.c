// SPDX-License-Identifier: GPL-3.0-or-later
// A regression tree for each player and action, fitted again to the regrets in every iteration, as
// in the original RCFR (Waugh, Morrill, Bagnell and Bowling, 2015). It grows best first: the next
// split is the one, in any leaf, that removes the most squared error.
#include "config.h"

#include "estimate/estimator.h"
#include "estimate/holdout.h"
#include "estimate/picture.h"

#include <string.h>

const rgl_setting rgl_leaves = {RGL_WHOLE_FIELD(leaves, 1, 100000), .initial = "32",
                                .is_parameter = true, .summary = "most leaves in each tree"};

/* Gains this close count as equal, and the first wins, so that rounding does not choose. */
#define CLEARLY_MORE (1 + 1e-9)

typedef double total
    __attribute__((vector_size(2 * sizeof(double)))); /* of regrets, and of states */

/* A split asks "is the attribute at most this level?" or, of a category, "is it this level?". */
typedef struct node {
    uint32_t first, end;       /* its cells, in `order` */
    uint32_t parent, children; /* the one that answers yes, and then the other; 0 in a leaf */
    uint32_t place;            /* of its best split, among the varying attributes */
    uint32_t lowest, input;    /* the inputs that answer yes */
    double mean, states, gain;
    uint64_t settled; /* a bit for each of the first attributes, if all its cells agree on it */
} node;

/* All of it lies in the scratch. */
typedef struct tree {
    const rgl_cells *cells;
    const rgl_attribute *attributes;
    total *by_input;
    double *sums; /* by cell */
    node *nodes;
    uint32_t *order, *spare, *waiting; /* `waiting` is a heap of leaves, by gain */
    uint32_t count, waiting_count;
} tree;

static size_t most_nodes(const rgl_estimator *self, size_t part)
{
    return 2 * rgl_min_size(self->settings->leaves, self->model->cells[part].count) - 1;
}

static size_t scratch_length(const rgl_estimator *self, size_t part, size_t runs)
{
    (void)runs;
    const rgl_cells *cells = &self->model->cells[part];
    return 2 * cells->inputs.count + 3 * cells->count +
           most_nodes(self, part) * sizeof(node) / sizeof(double);
}

static bool is_numeric(const tree *t, uint32_t input)
{
    return t->attributes[t->cells->inputs.items[input].attribute].numeric;
}

static inline bool answers_yes(const tree *t, const node *split, uint32_t cell)
{
    const uint32_t own = t->cells->inputs_of[cell * t->cells->varying.count + split->place];
    return own - split->lowest <= split->input - split->lowest;
}

/* Tries every split, from the totals at each input, and leaves those totals at zero. */
static void choose_split(const tree *t, node *leaf, const uint32_t *places, size_t count, total all,
                         double rounding)
{
    const double mean = leaf->mean;
    total *by_input = t->by_input;
    double best = 0, to_beat = 0;
    for (size_t k = 0; k < count; k++) {
        const uint32_t place = places[k], first = t->cells->first_input[place],
                       end = t->cells->first_input[place + 1];
        const bool numeric = is_numeric(t, first);
        const double carried = numeric;
        total yes = {0, 0};
        double widest = 0;
        for (uint32_t input = first; input < end; input++) {
            yes = yes * carried + by_input[input];
            by_input[input] = (total){0, 0};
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

static bool comes_first(const tree *t, uint32_t a, uint32_t b)
{
    const double left = t->nodes[a].gain, right = t->nodes[b].gain;
    return left > right * CLEARLY_MORE || (a < b && !(right > left * CLEARLY_MORE));
}

static void push_waiting(tree *t, uint32_t leaf)
{
    uint32_t at = t->waiting_count++;
    for (; at && comes_first(t, leaf, t->waiting[(at - 1) / 2]); at = (at - 1) / 2)
        t->waiting[at] = t->waiting[(at - 1) / 2];
    t->waiting[at] = leaf;
}

static uint32_t pop_waiting(tree *t)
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

static void add_leaf(tree *t, uint32_t parent, uint32_t first, uint32_t end, bool may_split)
{
    const uint64_t settled = t->count ? t->nodes[parent].settled : 0;
    const size_t varying = t->cells->varying.count;
    uint32_t places[RGL_MAX_ATTRIBUTES];
    size_t count = 0;
    for (uint32_t place = 0; may_split && end - first > 1 && place < varying; place++) {
        places[count] = place;
        count += place >= 64 || !(settled >> place & 1);
    }
    total all = {0, 0}, *by_input = t->by_input;
    double magnitude = 0;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t cell = t->order[i], *inputs = &t->cells->inputs_of[cell * varying];
        const total own = {t->sums[cell], t->cells->sizes[cell]};
        all += own;
        magnitude += fabs(own[0]);
#pragma GCC unroll 4
        for (size_t k = 0; k < count; k++)
            by_input[inputs[places[k]]] += own;
    }
    node *leaf = &t->nodes[t->count];
    *leaf = (node){first,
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

static void split(tree *t, uint32_t index, bool may_split_again)
{
    node *parent = &t->nodes[index];
    const node chosen = *parent;
    uint32_t middle = chosen.first, others = 0;
    for (uint32_t i = chosen.first; i < chosen.end;
         i++) { /* without a branch, which would be a coin toss */
        const uint32_t cell = t->order[i], yes = answers_yes(t, &chosen, cell);
        t->order[middle] = t->spare[others] = cell;
        middle += yes;
        others += !yes;
    }
    memcpy(&t->order[middle], t->spare, others * sizeof *t->order);
    parent->children = t->count;
    add_leaf(t, index, chosen.first, middle, may_split_again);
    add_leaf(t, index, middle, chosen.end, may_split_again);
}

/* The tree depends on the regrets alone, so it is grown again whenever it is wanted. */
static tree grow(const rgl_estimator *self, size_t part, double *scratch)
{
    const rgl_cells *cells = &self->model->cells[part];
    const size_t most = most_nodes(self, part);
    tree t = {cells, self->targets->game->attributes.items, (void *)scratch,
              .sums = scratch + 2 * cells->inputs.count};
    t.nodes = (void *)(t.sums + cells->count);
    t.order = (void *)(t.nodes + most);
    t.spare = t.order + cells->count;
    t.waiting = t.spare + cells->count;
    memset(scratch, 0, cells->inputs.count * sizeof(total));
    rgl_sum_cells(cells, &self->model->regressions.items[part], rgl_training_targets(self, part),
                  t.sums);
    for (uint32_t cell = 0; cell < cells->count; cell++)
        t.order[cell] = cell;
    add_leaf(&t, 0, 0, (uint32_t)cells->count, true);
    for (size_t splits = 0; t.count < most && t.waiting_count; splits++) {
        if (splits % 16 == 0 && rgl_progress_stopped(self->progress))
            break;
        split(&t, pop_waiting(&t), t.count + 2 < most);
    }
    for (uint32_t i = 0; i < t.count; i++) { /* `spare` ends as each cell's leaf */
        for (uint32_t k = t.nodes[i].first; !t.nodes[i].children && k < t.nodes[i].end; k++)
            t.spare[t.order[k]] = i;
    }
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
        const tree t = grow(group[run], part, scratch);
        for (size_t row = 0; row < regression->features.rows; row++)
            group[run]->estimate[regression->targets[row]] =
                t.nodes[t.spare[t.cells->of_row[row]]].mean;
        group[run]->state[part] = (t.count - 1) / 2.0;
    }
}

/* What the states of a node have in common, beyond those of its parent. */
static void add_condition(const tree *t, uint32_t index, rgl_buffer *text)
{
    const node *parent = &t->nodes[t->nodes[index].parent];
    const rgl_input input = t->cells->inputs.items[parent->input];
    const rgl_attribute *attribute = &t->attributes[input.attribute];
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
static bool is_implied(const tree *t, uint32_t index, uint32_t leaf)
{
    const node *asked = &t->nodes[t->nodes[index].parent];
    for (; leaf != index; leaf = t->nodes[leaf].parent) {
        const node *later = &t->nodes[t->nodes[leaf].parent];
        const bool yes = later->children == leaf;
        if (later->place == asked->place &&
            (is_numeric(t, asked->input) ? yes == (asked->children == index) : yes))
            return true;
    }
    return false;
}

static uint32_t next_on_path(const tree *t, uint32_t index, uint32_t cell)
{
    return t->nodes[index].children + !answers_yes(t, &t->nodes[index], cell);
}

static bool depict(const rgl_estimator *self, size_t part, rgl_picture *picture, double *scratch)
{
    const tree t = grow(self, part, scratch);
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
                add_condition(&t, index, &picture->names);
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
    const tree t = grow(self, part, scratch);
    rgl_buffer name = {0};
    const char *kind = self->targets->held_out ? "fitted states" : "states";
    terms.add(terms.context, rgl_phrase_of("the mean of all %.0f %s", t.nodes->states, kind).text,
              t.nodes->mean);
    for (uint32_t index = 0; t.nodes[index].children;) {
        index = next_on_path(&t, index, t.cells->of_row[row]);
        rgl_buffer_truncate(&name, 0);
        add_condition(&t, index, &name);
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
