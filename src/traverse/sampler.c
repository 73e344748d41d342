// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "traverse/sampler.h"

#include "base/random.h"
#include "game/history.h"
#include "game/tree_rules.h"

#include <stdlib.h>

/* Below this probability an importance weight could overflow, so the sample is not used. */
#define LEAST_PROBABILITY 1e-150

enum { VISITS_PER_LOOK = 100000 };

enum { CHANCE = RGL_MAX_PLAYERS, EVEN_CHANCE, TERMINAL };

/* The tree again, breadth first, so that a move leads straight to its node. */
typedef struct node {
    uint32_t first_child;
    uint32_t width : 28, mover : 4;
    uint32_t at, stride; /* its first sequence; or its first outcome, or its payoffs */
} node;

/* By the rules, a node is made when a walk comes to it, in the place after its parent's. */
typedef struct ruled_node {
    node made;
    uint32_t move; /* that led here */
    rgl_position at;
} ruled_node;

/* How a traversal came to a node. */
typedef struct path {
    double own;         /* the player's reach */
    double probability; /* of being sampled */
    double weight;      /* the others' reach and chance's, over that probability */
} path;

/* A decision that waits for the values of its actions. */
typedef struct frame {
    const node *at;
    uint32_t action;
    double chosen; /* under outcome sampling, that action's probability */
    path here;
} frame;

struct rgl_sampler {
    const rgl_game *game;
    frame *frames;
    ruled_node *trail; /* NULL unless it goes by the rules; it then has none of the rest */
    node *nodes;
    uint32_t *origins;  /* each node's number in the game */
    rgl_place *touched; /* the states whose `instant` has not been taken yet */
    size_t count;
    bool *is_touched; /* by a state's first sequence */
};

static node copy_node(const rgl_game *game, size_t index, uint32_t first_child, uint32_t width)
{
    const rgl_node *given = &game->nodes.items[index];
    node copy = {first_child, width & 0xFFFFFFF, TERMINAL,
                 .at = given->index * (uint32_t)game->players};
    if (given->kind == RGL_DECISION) {
        const rgl_state *state = &game->states.items[given->index];
        copy.mover = state->player & 0xF;
        copy.at = state->first_sequence;
        copy.stride = state->stride;
    } else if (given->kind == RGL_CHANCE) {
        const rgl_outcome *outcomes = &game->outcomes.items[copy.at = given->index];
        copy.mover = EVEN_CHANCE;
        for (size_t move = 1; move < width; move++)
            copy.mover = outcomes[move].probability == outcomes->probability ? copy.mover : CHANCE;
    }
    return copy;
}

static size_t longest_history(const rgl_game *game)
{
    if (game->public_tree)
        return rgl_public_root(game->public_tree)->height + 2;
    size_t longest = 0;
    for (size_t index = 0, depth = 0; index + 1 < game->nodes.count; index++, depth++) {
        for (size_t at = index; at != game->nodes.items[index + 1].parent; depth--)
            at = game->nodes.items[at].parent;
        longest = rgl_max_size(longest, depth + 1);
    }
    return longest;
}

static rgl_sampler *sampler_by_rules(const rgl_game *game)
{
    const size_t places = longest_history(game) + 1;
    rgl_sampler *self =
        rgl_allocate(sizeof *self + places * (sizeof(frame) + sizeof(ruled_node)), 1);
    if (self)
        *self = (rgl_sampler){game, (void *)(self + 1),
                              .trail = (void *)((frame *)(self + 1) + places)};
    return self;
}

rgl_sampler *rgl_sampler_new(const rgl_game *game, bool by_rules)
{
    if (by_rules)
        return sampler_by_rules(game);
    const size_t nodes = game->nodes.count, states = game->states.count;
    rgl_sampler *self =
        rgl_allocate(sizeof *self + states * (sizeof(frame) + sizeof(rgl_place)) +
                         nodes * (sizeof(node) + sizeof(uint32_t)) + game->sequences * sizeof(bool),
                     1);
    if (!self)
        return NULL;
    self->game = game;
    self->frames = (void *)(self + 1);
    self->nodes = (void *)(self->frames + states);
    self->touched = (void *)(self->nodes + nodes);
    self->origins = (void *)(self->touched + states);
    self->is_touched = (void *)(self->origins + nodes);
    for (uint32_t i = 0, next = 1; i < nodes; i++) {
        const uint32_t origin = self->origins[i], first_child = next;
        for (uint32_t child = origin + 1; child < game->nodes.items[origin].end;
             child = game->nodes.items[child].end)
            self->origins[next++] = child;
        self->nodes[i] = copy_node(game, origin, first_child, next - first_child);
    }
    return self;
}

/* One player's traversals. `kind`, `by_rules` and `watch` are constants wherever speed matters. */
typedef struct walker {
    const rgl_sampling *task;
    const rgl_game *game;
    rgl_sampler *sampler;
    rgl_sample_watch *watch;
    bool by_rules;
    uint32_t kind, player;
    rgl_averaging averaging;
    double share; /* of a traversal, in its batch */
    uint64_t stream, visits, next_look;
} walker;

RGL_ALWAYS_INLINE rgl_place place_of(const node *at)
{
    return (rgl_place){at->mover, at->at, at->stride, at->width};
}

RGL_ALWAYS_INLINE const rgl_position *position_of(const node *at)
{
    return &((const ruled_node *)at)->at;
}

RGL_ALWAYS_INLINE const node *make_node(const walker *w, ruled_node *next)
{
    const uint32_t mover = next->at.mover;
    next->made.width = next->at.moves & 0xFFFFFFF;
    next->made.mover = (mover == RGL_NOBODY_MOVES ? TERMINAL : mover) & 0xF;
    next->made.stride = 1;
    if (mover < CHANCE)
        next->made.at = (uint32_t)w->task->meet(w->task->context, &next->at);
    return &next->made;
}

RGL_ALWAYS_INLINE const node *first_node(const walker *w)
{
    if (!w->by_rules)
        return w->sampler->nodes;
    w->sampler->trail->at = rgl_first_position(w->game->rules);
    return make_node(w, w->sampler->trail);
}

RGL_ALWAYS_INLINE const node *child_of(const walker *w, const node *at, uint32_t move)
{
    if (!w->by_rules)
        return &w->sampler->nodes[at->first_child + move];
    ruled_node *next = w->sampler->trail + ((const ruled_node *)at - w->sampler->trail) + 1;
    next->move = move;
    next->at = *position_of(at);
    w->game->rules->type->apply(w->game->rules, &next->at, move);
    return make_node(w, next);
}

RGL_ALWAYS_INLINE double payoff_at(const walker *w, const node *at)
{
    if (w->by_rules)
        return w->game->rules->type->payoff(w->game->rules, position_of(at), w->player);
    return w->game->payoffs.items[at->at + w->player];
}

static void describe_ruled_visit(const walker *w, const ruled_node *at, rgl_visit *visit)
{
    const rgl_rules *rules = w->game->rules;
    visit->node = w->game->public_tree ? RGL_NONE : (uint32_t)rgl_node_at(&at->at);
    visit->depth = (size_t)(at - w->sampler->trail);
    visit->state = at->at.mover < CHANCE ? rules->type->key(rules, &at->at) : RGL_NO_STATE;
    if (visit->depth)
        rgl_name_step(rules, &(rgl_move_made){at[-1].at, at->move}, &w->watch->names);
}

static void describe_listed_visit(const walker *w, uint32_t index, rgl_visit *visit)
{
    const rgl_node *nodes = w->game->nodes.items;
    visit->node = index;
    visit->state = nodes[index].kind == RGL_DECISION ? nodes[index].index : RGL_NO_STATE;
    for (size_t above = index; above != 0; above = nodes[above].parent)
        visit->depth++;
    if (visit->depth)
        rgl_name_move_to(w->game, index, &w->watch->names);
}

static void note_visit(const walker *w, const node *at, path here)
{
    rgl_visit visit = {w->player, .probability = here.probability, .weight = here.weight,
                       .move = w->watch->names.length,
                       .payoff = at->mover == TERMINAL ? payoff_at(w, at) : (double)NAN};
    if (w->by_rules)
        describe_ruled_visit(w, (const ruled_node *)at, &visit);
    else
        describe_listed_visit(w, w->sampler->origins[at - w->sampler->nodes], &visit);
    rgl_buffer_append(&w->watch->names, "", 1);
    if (!w->watch->names.failed)
        (void)RGL_PUSH(w->watch->visits, visit);
}

static void note_regret(const walker *w, const node *at, size_t i, double regret)
{
    const rgl_rules *rules = w->game->rules;
    if (!w->by_rules)
        w->watch->instant[i] += regret;
    else if (rules->type->key(rules, position_of(at)) == w->watch->key)
        w->watch->instant[i - at->at] += regret;
}

void rgl_free_sample_watch(rgl_sample_watch *watch)
{
    free(watch->visits.items);
    rgl_buffer_free(&watch->names);
}

RGL_ALWAYS_INLINE double move_probability(const walker *w, const node *at, size_t move,
                                          double explore)
{
    if (at->mover >= CHANCE && w->by_rules)
        return w->game->rules->type->chance(w->game->rules, position_of(at), (uint32_t)move);
    if (at->mover >= CHANCE)
        return w->game->outcomes.items[at->at + move].probability;
    const double probability = w->task->policy[at->at + move * at->stride];
    return explore > 0 ? explore / at->width + (1 - explore) * probability : probability;
}

RGL_ALWAYS_INLINE uint32_t draw(walker *w, const node *at, double explore, double *probability)
{
    const double fraction = rgl_random_fraction(&w->stream);
    uint32_t move = 0;
    if (at->mover == EVEN_CHANCE) {
        move = (uint32_t)(fraction * at->width);
    } else if (at->mover == CHANCE && w->by_rules) {
        move = rgl_draw_move(w->game->rules, position_of(at), fraction);
    } else {
        double sum = 0;
        for (uint32_t a = 0; a + 1 < at->width; a++)
            move += (sum += move_probability(w, at, a, explore)) <= fraction;
        while (move && move_probability(w, at, move, explore) == 0) /* by the sum's rounding */
            move--;
    }
    if (w->watch && w->watch->steer)
        move = (uint32_t)w->watch->steer(w->watch->context, at->width);
    const bool is_needed = w->watch || w->kind == RGL_OUTCOME_SAMPLING;
    *probability = is_needed ? move_probability(w, at, move, explore) : 1;
    if (w->watch)
        w->watch->probability *= *probability;
    return move;
}

RGL_ALWAYS_INLINE void add_to_average(const walker *w, const node *at, double weight)
{
    weight *= w->share * w->task->weight;
    if (w->by_rules)
        w->task->averaged[at->at] += weight;
    for (size_t i = at->at, end = i + (size_t)at->width * at->stride; i < end; i += at->stride)
        w->task->plan_sum[i] += weight * w->task->policy[i];
}

RGL_ALWAYS_INLINE void refresh_policy(const walker *w, const node *at)
{
    if (w->task->renew)
        w->task->renew(w->task->context, place_of(at));
}

/* The path after the frame's action. */
RGL_ALWAYS_INLINE path extend(const walker *w, const frame *top)
{
    const double probability = w->task->policy[top->at->at + top->action * top->at->stride];
    path next = top->here;
    if (top->at->mover == w->player)
        next.own *= probability;
    else
        next.weight *= probability;
    if (w->kind == RGL_OUTCOME_SAMPLING) {
        next.probability *= top->chosen;
        next.weight /= top->chosen;
    }
    return next;
}

/* Goes down to a terminal, and leaves a frame at each decision that it has to come back to. */
RGL_ALWAYS_INLINE double descend(walker *w, const node *at, path here, frame **end)
{
    for (;; w->visits++) {
        if (w->watch)
            note_visit(w, at, here);
        if (at->mover == TERMINAL) {
            w->visits++;
            return payoff_at(w, at);
        }
        if (at->mover < CHANCE)
            refresh_policy(w, at);
        uint32_t move;
        if (at->mover == w->player || (w->kind == RGL_CHANCE_SAMPLING && at->mover < CHANCE)) {
            frame *top = (*end)++;
            *top = (frame){at, 0, 1, here};
            if (w->kind == RGL_OUTCOME_SAMPLING)
                top->action = draw(w, at, w->task->settings->explore, &top->chosen);
            move = top->action;
            here = extend(w, top);
        } else {
            double probability;
            if (w->averaging == RGL_AT_OPPONENTS_MOVES && at->mover < CHANCE &&
                (w->kind != RGL_OUTCOME_SAMPLING || here.probability >= LEAST_PROBABILITY))
                add_to_average(w, at, w->kind == RGL_OUTCOME_SAMPLING ? here.weight : 1);
            move = draw(w, at, 0, &probability);
            here.probability *= probability;
        }
        at = child_of(w, at, move);
    }
}

/* With its actions' values in `value`: adds the regrets, and gives the decision's own value. */
RGL_ALWAYS_INLINE double conclude(const walker *w, const frame *top)
{
    const rgl_sampling *task = w->task;
    const node *at = top->at;
    const size_t end = at->at + (size_t)at->width * at->stride;
    double value = 0, magnitude = 0;
    for (size_t i = at->at; i < end; i += at->stride) {
        value += task->policy[i] * task->value[i];
        magnitude += task->policy[i] * fabs(task->value[i]);
    }
    if (at->mover != w->player ||
        (w->kind == RGL_OUTCOME_SAMPLING && top->here.probability < LEAST_PROBABILITY))
        return at->mover != w->player ? value : 0;
    for (size_t i = at->at; i < end; i += at->stride) {
        const double regret =
            w->share * top->here.weight * rgl_drop_rounding(task->value[i] - value, magnitude);
        task->instant[i] += regret;
        if (w->watch && w->watch->instant)
            note_regret(w, at, i, regret);
    }
    if (w->averaging == RGL_AT_OWN_MOVES)
        add_to_average(w, at,
                       w->kind == RGL_OUTCOME_SAMPLING ? top->here.own / top->here.probability
                                                       : top->here.own);
    if (w->by_rules) {
        task->visits[at->at] += w->share;
        return value;
    }
    if (!w->sampler->is_touched[at->at])
        w->sampler->touched[w->sampler->count++] = place_of(at);
    w->sampler->is_touched[at->at] = true;
    return value;
}

/* With perfect recall a path meets a state once, so `value` can hold its actions' values. */
RGL_ALWAYS_INLINE void traverse(walker *w)
{
    frame *end = w->sampler->frames;
    double value = descend(w, first_node(w), (path){1, 1, 1}, &end);
    while (end > w->sampler->frames) {
        frame *top = end - 1;
        const node *at = top->at;
        double *values = w->task->value;
        for (uint32_t a = 0; w->kind == RGL_OUTCOME_SAMPLING && a < at->width; a++)
            values[at->at + a * at->stride] = 0;
        values[at->at + top->action * at->stride] =
            w->kind == RGL_OUTCOME_SAMPLING ? value / top->chosen : value;
        if (w->kind != RGL_OUTCOME_SAMPLING && ++top->action < at->width)
            value = descend(w, child_of(w, at, top->action), extend(w, top), &end);
        else
            value = conclude(w, --end);
    }
}

/* The others move uniformly here, so that only the player's own reach decides how much a state
 * gets. The player's moves are drawn or all tried, as in the traversal. */
static void walk_for_average(walker *w)
{
    frame *const first = w->sampler->frames, *end = first;
    const node *at = first_node(w);
    double own = 1;
    for (;; w->visits++) {
        if (at->mover == w->player) {
            refresh_policy(w, at);
            add_to_average(w, at, own);
        }
        if (at->mover == w->player && w->kind == RGL_EXTERNAL_SAMPLING) {
            *end++ = (frame){at, .here.own = own};
        } else if (at->mover != TERMINAL) {
            const bool uniform = at->mover < CHANCE && at->mover != w->player;
            at = child_of(w, at, draw(w, at, uniform, &(double){0}));
            continue;
        }
        /* On to the next action that is waiting, and that the player ever takes. */
        for (own = 0; own == 0 && end > first;) {
            frame *top = end - 1;
            own = top->here.own * move_probability(w, top->at, top->action, 0);
            at = child_of(w, top->at, top->action);
            end -= ++top->action == top->at->width;
        }
        if (own == 0)
            break;
    }
    w->visits++;
}

/* Every so many visits, a large batch looks whether it should stop. */
RGL_ALWAYS_INLINE bool goes_on(walker *w)
{
    if (w->visits < w->next_look)
        return true;
    w->next_look = w->visits + VISITS_PER_LOOK;
    return !rgl_progress_stopped(w->task->progress);
}

RGL_ALWAYS_INLINE uint64_t traverse_batch(rgl_sampler *sampler, uint32_t player,
                                          const rgl_sampling *task, uint32_t kind, bool by_rules,
                                          rgl_sample_watch *watch)
{
    const rgl_settings *settings = task->settings;
    const size_t players = sampler->game->players;
    const uint64_t seed = ~(uint64_t)settings->seed; /* so that the noise has another stream */
    walker w = {task,
                sampler->game,
                sampler,
                watch,
                by_rules,
                kind,
                player,
                .averaging = rgl_averaging_of(kind, players),
                .share = 1.0 / settings->batch,
                .stream = rgl_random_stream(seed, task->iteration * players + player),
                .next_look = VISITS_PER_LOOK};
    for (uint32_t left = settings->batch; left && goes_on(&w); left--)
        traverse(&w);
    for (uint32_t left = settings->batch;
         w.averaging == RGL_IN_A_SECOND_WALK && left && goes_on(&w); left--)
        walk_for_average(&w);
    return w.visits;
}

uint64_t rgl_sample(rgl_sampler *sampler, size_t player, const rgl_sampling *task)
{
    const uint32_t kind = task->settings->sampling;
    const bool by_rules = sampler->trail != NULL;
    if (!task->watch && kind == RGL_EXTERNAL_SAMPLING && by_rules)
        return traverse_batch(sampler, (uint32_t)player, task, RGL_EXTERNAL_SAMPLING, true, NULL);
    if (task->watch || kind == RGL_CHANCE_SAMPLING || by_rules)
        return traverse_batch(sampler, (uint32_t)player, task, kind, by_rules, task->watch);
    if (kind == RGL_EXTERNAL_SAMPLING)
        return traverse_batch(sampler, (uint32_t)player, task, RGL_EXTERNAL_SAMPLING, false, NULL);
    return traverse_batch(sampler, (uint32_t)player, task, RGL_OUTCOME_SAMPLING, false, NULL);
}

size_t rgl_take_touched(rgl_sampler *sampler, const rgl_place **states)
{
    const size_t count = sampler->count;
    for (size_t i = 0; i < count; i++)
        sampler->is_touched[sampler->touched[i].first] = false;
    sampler->count = 0;
    *states = sampler->touched;
    return count;
}
