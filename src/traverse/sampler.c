// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "traverse/sampler.h"

#include "base/random.h"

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

rgl_sampler *rgl_sampler_new(const rgl_game *game)
{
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

/* One player's traversals. `kind` and `watch` are constants wherever speed matters. */
typedef struct walker {
    const rgl_sampling *task;
    const rgl_game *game;
    rgl_sampler *sampler;
    rgl_sample_watch *watch;
    uint32_t kind, player;
    rgl_averaging averaging;
    double share; /* of a traversal, in its batch */
    uint64_t stream, visits, next_look;
} walker;

RGL_ALWAYS_INLINE rgl_place place_of(const node *at)
{
    return (rgl_place){at->mover, at->at, at->stride, at->width};
}

RGL_ALWAYS_INLINE double move_probability(const walker *w, const node *at, size_t move,
                                          double explore)
{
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
    } else {
        double sum = 0;
        for (uint32_t a = 0; a + 1 < at->width; a++)
            move += (sum += move_probability(w, at, a, explore)) <= fraction;
        while (move && move_probability(w, at, move, explore) == 0) /* by the sum's rounding */
            move--;
    }
    if (w->watch && w->watch->steer)
        move = (uint32_t)w->watch->steer(w->watch->context, at->width);
    *probability = move_probability(w, at, move, explore);
    if (w->watch)
        w->watch->probability *= *probability;
    return move;
}

RGL_ALWAYS_INLINE void add_to_average(const walker *w, const node *at, double weight)
{
    weight *= w->share * w->task->weight;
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
            (void)RGL_PUSH(w->watch->visits,
                           ((rgl_visit){w->player, w->sampler->origins[at - w->sampler->nodes],
                                        here.probability, here.weight}));
        if (at->mover == TERMINAL) {
            w->visits++;
            return w->game->payoffs.items[at->at + w->player];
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
        at = &w->sampler->nodes[at->first_child + move];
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
            w->watch->instant[i] += regret;
    }
    if (w->averaging == RGL_AT_OWN_MOVES)
        add_to_average(w, at,
                       w->kind == RGL_OUTCOME_SAMPLING ? top->here.own / top->here.probability
                                                       : top->here.own);
    if (!w->sampler->is_touched[at->at])
        w->sampler->touched[w->sampler->count++] = place_of(at);
    w->sampler->is_touched[at->at] = true;
    return value;
}

/* With perfect recall a path meets a state once, so `value` can hold its actions' values. */
RGL_ALWAYS_INLINE void traverse(walker *w)
{
    frame *end = w->sampler->frames;
    double *values = w->task->value, value = descend(w, w->sampler->nodes, (path){1, 1, 1}, &end);
    while (end > w->sampler->frames) {
        frame *top = end - 1;
        const node *at = top->at;
        for (uint32_t a = 0; w->kind == RGL_OUTCOME_SAMPLING && a < at->width; a++)
            values[at->at + a * at->stride] = 0;
        values[at->at + top->action * at->stride] =
            w->kind == RGL_OUTCOME_SAMPLING ? value / top->chosen : value;
        if (w->kind != RGL_OUTCOME_SAMPLING && ++top->action < at->width)
            value =
                descend(w, &w->sampler->nodes[at->first_child + top->action], extend(w, top), &end);
        else
            value = conclude(w, --end);
    }
}

/* The others move uniformly here, so that only the player's own reach decides how much a state
 * gets. The player's moves are drawn or all tried, as in the traversal. */
static void walk_for_average(walker *w)
{
    frame *const first = w->sampler->frames, *end = first;
    const node *at = w->sampler->nodes;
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
            at = &w->sampler->nodes[at->first_child + draw(w, at, uniform, &(double){0})];
            continue;
        }
        /* On to the next action that is waiting, and that the player ever takes. */
        for (own = 0; own == 0 && end > first;) {
            frame *top = end - 1;
            own = top->here.own * move_probability(w, top->at, top->action, 0);
            at = &w->sampler->nodes[top->at->first_child + top->action];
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
                                          const rgl_sampling *task, uint32_t kind,
                                          rgl_sample_watch *watch)
{
    const rgl_settings *settings = task->settings;
    const size_t players = sampler->game->players;
    const uint64_t seed = ~(uint64_t)settings->seed; /* so that the noise has another stream */
    walker w = {task,
                sampler->game,
                sampler,
                watch,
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
    if (task->watch || kind == RGL_CHANCE_SAMPLING)
        return traverse_batch(sampler, (uint32_t)player, task, kind, task->watch);
    if (kind == RGL_EXTERNAL_SAMPLING)
        return traverse_batch(sampler, (uint32_t)player, task, RGL_EXTERNAL_SAMPLING, NULL);
    return traverse_batch(sampler, (uint32_t)player, task, RGL_OUTCOME_SAMPLING, NULL);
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
