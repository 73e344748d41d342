// SPDX-License-Identifier: GPL-3.0-or-later
// CFR and best responses on the public tree: see walk.h. One walk does what the sequence form does
// in several passes, so that it needs no array but the regrets and the average.
#ifndef REGRETLAB_KERNELS_WALK_PASSES_H
#define REGRETLAB_KERNELS_WALK_PASSES_H

#include "kernels/contest_passes.h"

/* The code is compiled for a few small numbers of hands, and for any. Each copy calls itself. */
typedef void walk_function(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge,
                           size_t end_edge, double *room);

typedef struct walk_copy {
    walk_function *itself;
    size_t span, together; /* as in contest_passes.h */
} walk_copy;

ALWAYS_INLINE void end_game(const rgl_walk *walk, const rgl_stop *stop, walk_copy copy)
{
    const size_t span = copy.span;
    const rgl_public_tree *tree = walk->tree;
    const rgl_public_node *node = stop->node;
    const rgl_contest *contest = &tree->contests.items[node->contest];
    if (stop->earned && stop->reach[0] && stop->value[0]) {
        double *own = walk->scratch;
        FOR_HANDS (i, span)
            store(&own[i], splat(0), WIDTH);
        settle(tree, contest, node->stake[0], stop->reach[1], own, own + tree->padded, span,
               copy.together);
        FOR_HANDS (i, span) {
            add_to(&stop->value[0][i], load(&own[i]));
            add_to(&stop->earned[i], load(&own[i]) * load(&stop->reach[0][i]));
        }
    } else if (stop->value[0]) {
        settle(tree, contest, node->stake[0], stop->reach[1], stop->value[0], walk->scratch, span,
               copy.together);
    }
    if (stop->value[1])
        settle(tree, contest, node->stake[1], stop->reach[0], stop->value[1], walk->scratch, span,
               copy.together);
}

/* `child` has its reaches and values already. */
ALWAYS_INLINE void follow_edge(const rgl_walk *walk, const rgl_stop *stop, size_t number,
                               rgl_stop *child, double *room, walk_copy copy)
{
    enum { FEWEST_HANDED_OVER = 16 };
    const rgl_public_tree *tree = walk->tree;
    const rgl_edge *edge = &tree->edges.items[stop->node->first_edge + number];
    const rgl_public_node *node = child->node = &tree->nodes.items[edge->node];
    if (node->nodes == 2 && rgl_is_decision(node)) /* a forced move that ends the game */
        node = child->node = &tree->nodes.items[tree->edges.items[node->first_edge].node];
    if (!node->moves) {
        end_game(walk, child, copy);
        return;
    }
    rgl_position at;
    if (stop->at)
        at = rgl_position_after(tree->rules, *stop->at, edge->move);
    child->at = stop->at ? &at : NULL;
    child->row[0] = stop->row[0] + edge->row[0];
    child->row[1] = stop->row[1] + edge->row[1];
    if (walk->hand_over && node->nodes <= walk->grain && node->nodes >= FEWEST_HANDED_OVER)
        walk->hand_over(walk->context, child, 0, node->moves);
    else
        copy.itself(walk, child, 0, node->moves, room);
    child->at = NULL;
}

/* The new cards rule out some hands. */
ALWAYS_INLINE void deal(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge,
                        size_t end_edge, double *room, walk_copy copy)
{
    const rgl_public_tree *tree = walk->tree;
    const rgl_edge *edges = &tree->edges.items[stop->node->first_edge];
    const size_t together =
        walk->hand_over ? walk->grain / tree->nodes.items[edges->node].nodes : 0;
    for (size_t edge = first_edge; together && edge < end_edge; edge += together)
        walk->hand_over(walk->context, stop, edge, rgl_min_size(edge + together, end_edge));
    for (size_t edge = first_edge; !together && edge < end_edge; edge++) {
        const double *ways = tree->ranges.items[tree->nodes.items[edges[edge].node].range].ways;
        rgl_stop child = *stop;
        for (size_t player = 0; player < 2; player++) {
            double *reach = room + player * copy.span;
            for (size_t i = 0; stop->reach[player] && i < copy.span; i += WIDTH)
                store(&reach[i],
                      if_greater(load(&ways[i]), splat(0), load(&stop->reach[player][i]), splat(0)),
                      WIDTH);
            child.reach[player] = stop->reach[player] ? reach : NULL;
        }
        follow_edge(walk, stop, edge, &child, room + 2 * copy.span, copy);
    }
}

/* A row's length. Only the widest vectors can reach past its end. */
ALWAYS_INLINE size_t row_length(const rgl_walk *walk, walk_copy copy)
{
    return WIDTH <= 4 ? rgl_round_up(copy.span, 4) : walk->tree->hands;
}

ALWAYS_INLINE void store_in_row(double *row, size_t i, size_t length, vec x)
{
    store(&row[i], x, WIDTH <= 4 ? WIDTH : length - i);
}

/* Regret matching, for some vectors of hands. An action's probability is its regret, raised to the
 * floor, times the share. The floor is 0, or 1 where no regret is positive. */
typedef struct matching {
    vec floor[MOST_TOGETHER], share[MOST_TOGETHER];
} matching;

ALWAYS_INLINE void start_matching(const double *numbers, size_t width, size_t length,
                                  size_t vectors, matching *found)
{
    const vec zero = splat(0);
    vec sums[MOST_TOGETHER];
    FOR_EACH (k, vectors)
        sums[k] = maximum(zero, load(&numbers[k * WIDTH]));
    for (size_t a = 1; a < width; a++) {
        FOR_EACH (k, vectors)
            sums[k] += maximum(zero, load(&numbers[a * length + k * WIDTH]));
    }
    FOR_EACH (k, vectors) {
        found->floor[k] = if_greater(sums[k], zero, zero, splat(1));
        found->share[k] = 1 / if_greater(sums[k], zero, sums[k], splat((double)(uint32_t)width));
    }
}

ALWAYS_INLINE vec matched(const matching *found, const double *row, size_t k)
{
    return maximum(found->floor[k], load(&row[k * WIDTH])) * found->share[k];
}

/* `numbers` are regrets, or the sums of the average. */
ALWAYS_INLINE void match(const double *numbers, size_t width, size_t length, double *policy,
                         walk_copy copy)
{
    for (size_t i = 0; i < copy.span; i += copy.together * WIDTH) {
        matching found;
        start_matching(&numbers[i], width, length, copy.together, &found);
        for (size_t a = 0; a < width; a++) {
            FOR_EACH (k, copy.together)
                store(&policy[a * copy.span + i + k * WIDTH],
                      matched(&found, &numbers[a * length + i], k), WIDTH);
        }
    }
}

/* Gives how far apart the actions are in `policy`. */
ALWAYS_INLINE size_t find_policy(const rgl_walk *walk, const rgl_stop *stop, size_t mover,
                                 double *policy, walk_copy copy)
{
    const rgl_policy_source *source = &walk->sources[mover];
    const size_t width = stop->node->moves, length = row_length(walk, copy);
    if (source->ask) {
        source->ask(source, stop, policy, walk->scratch);
        return length;
    }
    if (source->numbers) {
        match(&source->numbers[stop->row[mover] * length], width, length, policy, copy);
        return copy.span;
    }
    FOR_HANDS (i, copy.span)
        store(&policy[i], splat(1 / (double)width), WIDTH);
    return 0;
}

ALWAYS_INLINE void add_to_average(const rgl_walk *walk, size_t mover, size_t row,
                                  const double *reach, walk_copy copy)
{
    const size_t length = row_length(walk, copy);
    const vec weight = splat(walk->weight);
    double *sums = &walk->plan_sum[mover][row * length];
    FOR_HANDS (i, copy.span)
        store_in_row(sums, i, length, multiply_add(weight, load(&reach[i]), load(&sums[i])));
}

ALWAYS_INLINE double largest_of(const double *reach, size_t span)
{
    vec largest = splat(0);
    FOR_HANDS (i, span)
        largest = maximum(largest, load(&reach[i]));
    return largest_element(largest);
}

/* What a regret's rounding is measured by. An old regret can only cancel a new one of its own size,
 * which is at most the distance between two values. */
ALWAYS_INLINE vec regret_magnitude(const rgl_stop *stop, size_t mover, size_t span)
{
    return splat(largest_of(stop->reach[1 - mover], span) * stop->node->limit * 2);
}

/* A state's value is that of its policy, and each action's regret grows by the difference. */
ALWAYS_INLINE void back_up(const rgl_walk *walk, const rgl_stop *stop, size_t mover,
                           const double *policy, size_t stride, const double *values,
                           walk_copy copy)
{
    const size_t width = stop->node->moves, length = row_length(walk, copy);
    double *regret = walk->regret[mover] && !walk->scouts
                         ? &walk->regret[mover][stop->row[mover] * length]
                         : NULL;
    double *result = stop->value[mover];
    const vec magnitude = regret_magnitude(stop, mover, copy.span),
              least = splat(walk->least_regret);
    for (size_t i = 0; i < copy.span; i += copy.together * WIDTH) {
        vec value[MOST_TOGETHER];
        FOR_EACH (k, copy.together)
            value[k] = load(&policy[i + k * WIDTH]) * load(&values[i + k * WIDTH]);
        for (size_t a = 1; a < width; a++) {
            FOR_EACH (k, copy.together)
                value[k] = multiply_add(load(&policy[a * stride + i + k * WIDTH]),
                                        load(&values[a * copy.span + i + k * WIDTH]), value[k]);
        }
        FOR_EACH (k, copy.together)
            add_to(&result[i + k * WIDTH], value[k]);
        for (size_t a = 0; regret && a < width; a++) {
            FOR_EACH (k, copy.together) {
                const size_t hand = i + k * WIDTH;
                const vec before = load(&regret[a * length + hand]),
                          instant = load(&values[a * copy.span + hand]) - value[k];
                store_in_row(&regret[a * length], hand, length,
                             maximum(drop_rounding(before + instant, magnitude), least));
            }
        }
    }
}

ALWAYS_INLINE void back_up_best(const rgl_stop *stop, size_t mover, const double *values,
                                size_t span)
{
    FOR_HANDS (i, span) {
        vec best = load(&values[i]);
        for (size_t a = 1; a < stop->node->moves; a++)
            best = maximum(best, load(&values[a * span + i]));
        add_to(&stop->value[mover][i], best);
    }
}

/* The mover's reach after an action. False if it is 0 for every hand. */
ALWAYS_INLINE bool extend_reach(const double *reach, const double *policy, double *next,
                                size_t span)
{
    vec largest = splat(0);
    FOR_HANDS (i, span) {
        const vec product = load(&reach[i]) * load(&policy[i]);
        store(&next[i], product, WIDTH);
        largest = maximum(largest, product);
    }
    return any_positive(largest);
}

/* An action is passed over if nobody's regrets or average would change below it. */
ALWAYS_INLINE void decide(const rgl_walk *walk, const rgl_stop *stop, size_t mover, double *room,
                          walk_copy copy)
{
    const size_t width = stop->node->moves, other = 1 - mover, span = copy.span;
    const double *own_reach = stop->reach[mover];
    double *own_value = stop->value[mover], *other_value = stop->value[other];
    /* Without a choice there is no regret, and the average is that of the move before. */
    const bool chooses = width > 1, averages = chooses && walk->plan_sum[mover] && !walk->scouts;
    const bool goes_anyway = own_value || (walk->plan_sum[other] && stop->reach[other]);
    double *policy = room, *values = policy + width * span, *next = values + width * span;
    const bool needs_policy = chooses && (own_reach || (own_value && !walk->responds));
    const size_t stride = needs_policy ? find_policy(walk, stop, mover, policy, copy) : 0;

    rgl_stop child;
    child.reach[other] = stop->reach[other];
    child.earned = stop->earned;
    for (size_t a = 0; a < width; a++) {
        const bool comes =
            own_reach && (!chooses || extend_reach(own_reach, &policy[a * stride], next, span));
        if (!comes && !goes_anyway)
            continue;
        child.reach[mover] = !comes ? NULL : chooses ? next : own_reach;
        child.value[other] = comes ? other_value : NULL;
        child.value[mover] = own_value && chooses ? &values[a * span] : own_value;
        if (comes && averages)
            add_to_average(walk, mover, stop->row[mover] + a, child.reach[mover], copy);
        if (own_value && chooses) {
            FOR_HANDS (i, span)
                store(&values[a * span + i], splat(0), WIDTH);
        }
        follow_edge(walk, stop, a, &child, next + span, copy);
    }
    if (own_value && chooses && walk->responds)
        back_up_best(stop, mover, values, span);
    else if (own_value && chooses)
        back_up(walk, stop, mover, policy, stride, values, copy);
}

ALWAYS_INLINE void walk_on(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge,
                           size_t end_edge, double *room, walk_copy copy)
{
    if (stop->node->mover == RGL_CHANCE_MOVES)
        deal(walk, stop, first_edge, end_edge, room, copy);
    else if (stop->node->mover == 0)
        decide(walk, stop, 0, room, copy);
    else
        decide(walk, stop, 1, room, copy);
}

#define COPY_OF_WALK(name, span, together)                                                         \
    static void name(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge,                \
                     size_t end_edge, double *room)                                                \
    {                                                                                              \
        walk_on(walk, stop, first_edge, end_edge, room, (walk_copy){name, span, together});        \
    }

COPY_OF_WALK(walk_any, rgl_round_up(walk->tree->hands, WIDTH), 1)
COPY_OF_WALK(walk_8, 8, 8 / WIDTH)
COPY_OF_WALK(walk_12, 12, 12 / WIDTH)
COPY_OF_WALK(walk_16, 16, 16 / WIDTH)

// The commonest walk: regret matching learns, with few hands. This is decide() again, and gives the
// same bits. But it holds a whole row in registers, and is compiled for who moves and who comes.

typedef struct learner_copy {
    walk_function *itself;
    size_t length, span, vectors; /* of a row */
    size_t mover;
    bool mover_comes, other_comes;
} learner_copy;

/* Rows lie in the order of the walk, but it skips too many for the processor to guess the next. */
ALWAYS_INLINE void fetch_ahead(const double *row, size_t length)
{
    enum { ROWS_EARLY = 4 };
    for (size_t i = 0; i < length; i += RGL_LINE)
        __builtin_prefetch(&row[ROWS_EARLY * length + i]);
}

/* Leaves the mover's reach after an action in `next`, unless it is 0 for every hand. */
ALWAYS_INLINE bool take_action(const rgl_walk *walk, const matching *found, const double *regret,
                               const double *reach, double *sums, double *next, learner_copy copy)
{
    vec after[MOST_TOGETHER], largest = splat(0);
    FOR_EACH (k, copy.vectors) {
        after[k] = load(&reach[k * WIDTH]) * matched(found, regret, k);
        largest = k ? maximum(largest, after[k]) : after[k];
    }
    if (!any_positive(largest))
        return false;
    const vec weight = splat(walk->weight);
    FOR_EACH (k, copy.vectors)
        store(&next[k * WIDTH], after[k], WIDTH);
    if (sums) {
        FOR_EACH (k, copy.vectors)
            store(&sums[k * WIDTH], multiply_add(weight, after[k], load(&sums[k * WIDTH])),
                  copy.length - k * WIDTH);
    }
    return true;
}

ALWAYS_INLINE void update_regrets(const rgl_walk *walk, const rgl_stop *stop, const matching *found,
                                  double *regret, const double *values, learner_copy copy)
{
    const size_t mover = copy.mover, width = stop->node->moves;
    const vec magnitude = regret_magnitude(stop, mover, copy.span),
              least = splat(walk->least_regret);
    double *result = stop->value[mover];
    vec value[MOST_TOGETHER];
    FOR_EACH (k, copy.vectors)
        value[k] = matched(found, regret, k) * load(&values[k * WIDTH]);
    for (size_t a = 1; a < width; a++) {
        FOR_EACH (k, copy.vectors)
            value[k] = multiply_add(matched(found, &regret[a * copy.length], k),
                                    load(&values[a * copy.span + k * WIDTH]), value[k]);
    }
    FOR_EACH (k, copy.vectors)
        add_to(&result[k * WIDTH], value[k]);
    for (size_t a = 0; a < width; a++) {
        FOR_EACH (k, copy.vectors) {
            double *own = &regret[a * copy.length + k * WIDTH];
            const vec instant = load(&values[a * copy.span + k * WIDTH]) - value[k];
            store(own, maximum(drop_rounding(load(own) + instant, magnitude), least),
                  copy.length - k * WIDTH);
        }
    }
}

/* The mover's value is written, and the other's is added to. */
ALWAYS_INLINE void end_at_edge(const rgl_public_tree *tree, const rgl_edge *edge,
                               const double *other_reach, const double *own_reach,
                               double *own_value, double *other_value, learner_copy copy)
{
    const rgl_contest *contest = &tree->contests.items[edge->contest];
    vec won[MOST_TOGETHER];
    if (own_value) {
        settle_few(tree, contest, edge->stake[copy.mover], other_reach, won, copy.length);
        FOR_EACH (k, copy.vectors)
            store(&own_value[k * WIDTH], won[k], WIDTH);
    }
    if (other_value) {
        settle_few(tree, contest, edge->stake[1 - copy.mover], own_reach, won, copy.length);
        FOR_EACH (k, copy.vectors)
            add_to(&other_value[k * WIDTH], won[k]);
    }
}

ALWAYS_INLINE void learn(const rgl_walk *walk, const rgl_stop *stop, double *room,
                         learner_copy copy)
{
    const rgl_public_tree *tree = walk->tree;
    const size_t mover = copy.mover, other = 1 - mover, width = stop->node->moves;
    const size_t first = stop->row[mover] * copy.length;
    const double *regret = &walk->sources[mover].numbers[first];
    const bool learns = walk->regret[mover], wants_values = learns && copy.other_comes;
    double *values = room, *next = values + width * copy.span;
    matching found;
    if (copy.mover_comes)
        start_matching(regret, width, copy.length, copy.vectors, &found);

    const rgl_edge *edge = &tree->edges.items[stop->node->first_edge];
    for (size_t a = 0; a < width; a++, edge++) {
        double *sums = learns ? &walk->plan_sum[mover][first + a * copy.length] : NULL;
        fetch_ahead(&regret[a * copy.length], copy.length);
        if (copy.mover_comes && learns)
            fetch_ahead(sums, copy.length);
        const bool comes = copy.mover_comes && take_action(walk, &found, &regret[a * copy.length],
                                                           stop->reach[mover], sums, next, copy);
        if (!comes && !copy.other_comes)
            continue;
        double *own_value = wants_values ? &values[a * copy.span] : NULL,
               *other_value = comes ? stop->value[other] : NULL;
        if (edge->contest != RGL_NONE) {
            end_at_edge(tree, edge, stop->reach[other], next, own_value, other_value, copy);
            continue;
        }
        if (wants_values) {
            FOR_EACH (k, copy.vectors)
                store(&own_value[k * WIDTH], splat(0), WIDTH);
        }
        rgl_stop child = {&tree->nodes.items[edge->node],
                          .row = {stop->row[0] + edge->row[0], stop->row[1] + edge->row[1]}};
        child.reach[mover] = comes ? next : NULL;
        child.reach[other] = stop->reach[other];
        child.value[mover] = own_value;
        child.value[other] = other_value;
        copy.itself(walk, &child, 0, child.node->moves, next + copy.span);
    }
    if (wants_values && !copy.mover_comes)
        start_matching(regret, width, copy.length, copy.vectors, &found);
    if (wants_values)
        update_regrets(walk, stop, &found, &walk->regret[mover][first], values, copy);
}

ALWAYS_INLINE void learn_as(const rgl_walk *walk, const rgl_stop *stop, size_t mover, double *room,
                            walk_function *itself, size_t length)
{
    const size_t span = rgl_round_up(length, WIDTH), vectors = span / WIDTH;
    if (!stop->reach[mover])
        learn(walk, stop, room, (learner_copy){itself, length, span, vectors, mover, false, true});
    else if (!stop->reach[1 - mover])
        learn(walk, stop, room, (learner_copy){itself, length, span, vectors, mover, true, false});
    else
        learn(walk, stop, room, (learner_copy){itself, length, span, vectors, mover, true, true});
}

ALWAYS_INLINE void learn_on(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge,
                            size_t end_edge, double *room, walk_function *itself, size_t length)
{
    const size_t span = rgl_round_up(length, WIDTH);
    if (stop->node->mover == RGL_CHANCE_MOVES)
        deal(walk, stop, first_edge, end_edge, room, (walk_copy){itself, span, span / WIDTH});
    else if (stop->node->moves == 1)
        walk_any(walk, stop, first_edge, end_edge, room);
    else if (stop->node->mover == 0)
        learn_as(walk, stop, 0, room, itself, length);
    else
        learn_as(walk, stop, 1, room, itself, length);
}

#define COPY_OF_LEARNER(name, length)                                                              \
    static void name(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge,                \
                     size_t end_edge, double *room)                                                \
    {                                                                                              \
        learn_on(walk, stop, first_edge, end_edge, room, name, length);                            \
    }

COPY_OF_LEARNER(learn_8, 8)
COPY_OF_LEARNER(learn_12, 12)
COPY_OF_LEARNER(learn_16, 16)

static walk_function *choose_copy(const rgl_walk *walk)
{
    const size_t hands = walk->tree->hands, span = rgl_round_up(hands, WIDTH);
    const bool is_common = walk->matches_regrets && !walk->hand_over && walk->tree->has_matrices;
    if (is_common && hands >= 8 && hands <= 16)
        return hands == 8 ? learn_8 : hands == 12 ? learn_12 : learn_16;
    return span == 8                  ? walk_8
           : span == 12 && WIDTH <= 4 ? walk_12
           : span == 16               ? walk_16
                                      : walk_any;
}

static void walk_pass(const rgl_walk *walk, const rgl_stop *stop, size_t first_edge,
                      size_t end_edge, double *room)
{
    if (stop->node->moves)
        choose_copy(walk)(walk, stop, first_edge, end_edge, room);
    else
        end_game(walk, stop, (walk_copy){walk_any, rgl_round_up(walk->tree->hands, WIDTH), 1});
}

#endif
