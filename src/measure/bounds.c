// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "measure/bounds.h"

#include <math.h>
#include <stdlib.h>

#include "links/links.h"

static bool is_internal(const rgl_subject *run)
{
    return run->tables->settings->regret == RGL_INTERNAL;
}

const char *rgl_find_bounds_obstacle(const rgl_subject *run)
{
    const rgl_settings *settings = run->tables->settings;
    if (run->game->players != 2)
        return run->game->players > 2
                   ? "with more than two players, low regret does not bound exploitability"
                   : "the theorems are about two players";
    if (settings->table == RGL_TABLE_OFF)
        return "the theorems need every state's true regrets, and with table off none are kept";
    if (settings->sampling)
        return "the theorems need exact regrets, and these are sampled";
    if (!run->game->constant_sum)
        return "the game is general-sum, where low regret does not bound exploitability";
    if (!run->algorithm->bounded)
        return "the theorems cover algorithm cfr, and no other";
    if (!run->link->type->bound)
        return "the theorems cover the links poly and exp, and no other";
    if (rgl_link_has_schedule(settings))
        return "the theorems keep the link's parameter fixed, and here it changes with t";
    if (settings->update != RGL_SIMULTANEOUS)
        return "the theorems cover simultaneous updates, not alternating ones";
    if (run->forked)
        return "the theorems keep the same settings throughout, and this run was forked";
    if (settings->start == RGL_RANDOM_START)
        return "the theorems start from the link's policy, not a random one";
    if (*settings->typed.start)
        return "the theorems start from the link's policy, not a given one";
    if (run->tables->is_locked)
        return "a locked policy does not minimize regret";
    if (settings->bounds == RGL_OFF)
        return "bounds is off";
    if (run->tables->tally.iteration == 0)
        return "the run has no iterations yet";
    return NULL;
}

static rgl_bound_terms state_terms(const rgl_subject *run, size_t width)
{
    return (rgl_bound_terms){
        .rounds = (double)run->tables->tally.iteration,
        .reward_limit = run->game->payoff_limit,
        .transformations = (double)(is_internal(run) ? rgl_internal_count(width) : width),
        .activation = (double)width - 1,
    };
}

/* Exploitability is half the sum over both players, so each state counts half. An action's
 * external regret is the sum of the internal regrets of the width - 1 swaps to it. */
static double share(const rgl_subject *run, const rgl_bound_terms *terms)
{
    if (is_internal(run) && terms->activation == 0)
        return 0;
    return run->link->type->bound(run->link, terms) * (is_internal(run) ? terms->activation : 1) /
           2;
}

/* `learning` is the same for every state of a width, so the caller works it out. */
static rgl_bounds bound_state(const rgl_subject *run, const rgl_block *block, size_t offset,
                              double learning)
{
    rgl_bound_terms terms = state_terms(run, block->width);
    terms.link_error = run->link_error ? run->link_error[block->first_slot + offset] : 0;
    double regret = 0;
    for (size_t a = 0; a < block->width; a++) {
        const double action_regret =
            run->tables->regret[block->first_sequence + a * block->states + offset];
        regret = action_regret > regret ? action_regret : regret;
    }
    return (rgl_bounds){
        .link_error = terms.link_error,
        .regret_bound = regret / terms.rounds / 2,
        .bound = terms.link_error > 0 ? share(run, &terms) : learning,
        .learning = learning,
    };
}

rgl_bounds rgl_find_state_bounds(const rgl_subject *run, size_t state)
{
    const rgl_state *at = &run->game->states.items[state];
    const rgl_block from_here = {at->stride, at->width, at->slot, at->first_sequence};
    const rgl_bound_terms exact = state_terms(run, at->width);
    return bound_state(run, &from_here, 0, share(run, &exact));
}

typedef struct row_sums {
    const rgl_subject *run;
    const double *regret[2];
    rgl_bounds sum;
} row_sums;

/* Such a table is exact, and a hand that is not possible has no regret. */
static void add_rows(row_sums *sums, const rgl_public_node *node, size_t row_0, size_t row_1,
                     double learning[])
{
    const rgl_public_tree *tree = sums->run->game->public_tree;
    const size_t hands = tree->hands;
    if (rgl_is_decision(node)) {
        const double *regret = sums->regret[node->mover] + (node->mover ? row_1 : row_0) * hands;
        for (size_t hand = 0; node->moves > 1 && hand < hands; hand++) {
            double largest = 0;
            for (size_t i = hand; i < node->moves * hands; i += hands)
                largest = regret[i] > largest ? regret[i] : largest;
            sums->sum.regret_bound += largest;
        }
        sums->sum.learning +=
            learning[node->moves] * (double)tree->ranges.items[node->range].possible;
    }
    for (size_t i = 0; i < node->moves; i++) {
        const rgl_edge *edge = &tree->edges.items[node->first_edge + i];
        if (tree->nodes.items[edge->node].moves)
            add_rows(sums, &tree->nodes.items[edge->node], row_0 + edge->row[0],
                     row_1 + edge->row[1], learning);
    }
}

static rgl_bounds bound_rows(const rgl_subject *run)
{
    const rgl_public_tree *tree = run->game->public_tree;
    row_sums sums = {
        run, .regret = {run->tables->regret, run->tables->regret + rgl_first_in_table(tree, 1)}};
    double *learning = rgl_allocate(tree->widest + 1, sizeof *learning); /* by width */
    if (!learning)
        return (rgl_bounds){(double)NAN, (double)NAN, (double)NAN, (double)NAN};
    for (size_t width = 1; width <= tree->widest; width++) {
        const rgl_bound_terms terms = state_terms(run, width);
        learning[width] = share(run, &terms);
    }
    add_rows(&sums, rgl_public_root(tree), 0, 0, learning);
    free(learning);
    sums.sum.regret_bound /= 2 * (double)run->tables->tally.iteration;
    sums.sum.bound = sums.sum.learning;
    return sums.sum;
}

rgl_bounds rgl_find_bounds(const rgl_subject *run)
{
    if (rgl_find_bounds_obstacle(run))
        return (rgl_bounds){(double)NAN, (double)NAN, (double)NAN, (double)NAN};
    if (run->is_by_rows)
        return bound_rows(run);
    rgl_bounds sum = {0};
    for (size_t player = 0; player < run->game->players; player++) {
        const rgl_side *side = &run->game->sides[player];
        for (size_t b = 0; b < side->blocks.count; b++) {
            const rgl_block *block = &side->blocks.items[b];
            const rgl_bound_terms exact = state_terms(run, block->width);
            const double learning = share(run, &exact);
            for (size_t offset = 0; offset < block->states; offset++) {
                const rgl_bounds state = bound_state(run, block, offset, learning);
                sum.link_error += state.link_error;
                sum.regret_bound += state.regret_bound;
                sum.bound += state.bound;
                sum.learning += state.learning;
            }
        }
    }
    return sum;
}

static double measure_link_error(const rgl_subject *run)
{
    return run->bounds.link_error;
}

const rgl_figure rgl_link_error_figure = {
    .name = "link_error",
    .title = "link error",
    .meaning = "the paper's ε: the same sum, taken after the link",
    .measure = measure_link_error,
};

static double measure_bound(const rgl_subject *run)
{
    return run->bounds.bound;
}

const rgl_figure rgl_bound_figure = {
    .name = "bound",
    .title = "bound",
    .meaning = "the paper's bound on exploitability",
    .measure = measure_bound,
    .milli = true,
};

static double measure_regret_bound(const rgl_subject *run)
{
    return run->bounds.regret_bound;
}

const rgl_figure rgl_regret_bound_figure = {
    .name = "regret_bound",
    .title = "regret bound",
    .meaning = "the CFR theorem's bound, from the true regrets",
    .measure = measure_regret_bound,
    .milli = true,
};
