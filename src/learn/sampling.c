// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/sampling.h"

#include "base/random.h"
#include "links/links.h"

#include <string.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))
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

typedef struct rgl_sampler {
    frame *frames;
    node *nodes;
    uint32_t *origins;            /* each node's number in the game */
    uint32_t *touched, count;     /* a node of each state whose `instant` is not yet added */
    bool *is_touched, *is_locked; /* by a state's first sequence */
} rgl_sampler;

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

bool rgl_set_up_sampler(rgl_solver *solver)
{
    const rgl_game *game = solver->game;
    const size_t nodes = game->nodes.count, states = game->states.count;
    if (solver->work.sampler)
        return true;
    rgl_sampler *self = solver->work.sampler = rgl_allocate(
        sizeof *self + states * (sizeof(frame) + sizeof(uint32_t)) +
            nodes * (sizeof(node) + sizeof(uint32_t)) + 2 * game->sequences * sizeof(bool),
        1);
    if (!self)
        return false;
    self->frames = (void *)(self + 1);
    self->nodes = (void *)(self->frames + states);
    self->origins = (void *)(self->nodes + nodes);
    self->touched = self->origins + nodes;
    self->is_touched = (void *)(self->touched + states);
    self->is_locked = self->is_touched + game->sequences;
    for (uint32_t i = 0, next = 1; i < nodes; i++) {
        const uint32_t origin = self->origins[i], first_child = next;
        for (uint32_t child = origin + 1; child < game->nodes.items[origin].end;
             child = game->nodes.items[child].end)
            self->origins[next++] = child;
        self->nodes[i] = copy_node(game, origin, first_child, next - first_child);
    }
    for (size_t i = 0; solver->locks && i < solver->locks->states.count; i++)
        self->is_locked[game->states.items[solver->locks->states.items[i].state].first_sequence] =
            true;
    return true;
}

static void choose_policy(rgl_solver *solver, size_t player, size_t first, size_t stride,
                          size_t width)
{
    const double *regret = (solver->weighted ? solver->weighted : solver->regret) + first;
    double *policy = solver->policy + first;
    const rgl_link *link = &solver->link;
    if (link->type->one_policy && link->type->one_policy(link, width, stride, regret, policy))
        return;
    const double scale =
        solver->weighted && !link->type->ignores_scale ? solver->shrink[player] : 1;
    double *numbers = solver->evaluator.spare;
    for (size_t a = 0; a < width; a++)
        numbers[a] = scale * regret[a * stride];
    rgl_link_policy(&solver->link, width, numbers, numbers);
    for (size_t a = 0; a < width; a++)
        policy[a * stride] = numbers[a];
}

/* One player's traversals. `kind` and `watch` are constants wherever speed matters. */
typedef struct walker {
    rgl_solver *solver;
    rgl_sampler *sampler;
    rgl_sample_watch *watch;
    uint32_t kind, player;
    rgl_averaging averaging;
    bool drifts;  /* policies change even where no sample goes */
    double share; /* of a traversal, in its batch */
    uint64_t stream, visits, next_look;
} walker;

ALWAYS_INLINE double move_probability(const walker *w, const node *at, size_t move, double explore)
{
    if (at->mover >= CHANCE)
        return w->solver->game->outcomes.items[at->at + move].probability;
    const double probability = w->solver->policy[at->at + move * at->stride];
    return explore > 0 ? explore / at->width + (1 - explore) * probability : probability;
}

ALWAYS_INLINE uint32_t draw(walker *w, const node *at, double explore, double *probability)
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

ALWAYS_INLINE void add_to_average(const walker *w, const node *at, double weight)
{
    weight *= w->share * w->solver->weight;
    for (size_t i = at->at, end = i + (size_t)at->width * at->stride; i < end; i += at->stride)
        w->solver->plan_sum[i] += weight * w->solver->policy[i];
}

ALWAYS_INLINE void refresh_policy(const walker *w, const node *at)
{
    if (w->drifts && !w->sampler->is_locked[at->at])
        choose_policy(w->solver, at->mover, at->at, at->stride, at->width);
}

/* The path after the frame's action. */
ALWAYS_INLINE path extend(const walker *w, const frame *top)
{
    const double probability = w->solver->policy[top->at->at + top->action * top->at->stride];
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
ALWAYS_INLINE double descend(walker *w, const node *at, path here, frame **end)
{
    for (;; w->visits++) {
        if (w->watch)
            (void)RGL_PUSH(w->watch->visits,
                           ((rgl_visit){w->player, w->sampler->origins[at - w->sampler->nodes],
                                        here.probability, here.weight}));
        if (at->mover == TERMINAL) {
            w->visits++;
            return w->solver->game->payoffs.items[at->at + w->player];
        }
        if (at->mover < CHANCE)
            refresh_policy(w, at);
        uint32_t move;
        if (at->mover == w->player || (w->kind == RGL_CHANCE_SAMPLING && at->mover < CHANCE)) {
            frame *top = (*end)++;
            *top = (frame){at, 0, 1, here};
            if (w->kind == RGL_OUTCOME_SAMPLING)
                top->action = draw(w, at, w->solver->settings.explore, &top->chosen);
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
ALWAYS_INLINE double conclude(const walker *w, const frame *top)
{
    rgl_solver *solver = w->solver;
    const node *at = top->at;
    const size_t end = at->at + (size_t)at->width * at->stride;
    double value = 0, magnitude = 0;
    for (size_t i = at->at; i < end; i += at->stride) {
        value += solver->policy[i] * solver->evaluator.value[i];
        magnitude += solver->policy[i] * fabs(solver->evaluator.value[i]);
    }
    if (at->mover != w->player ||
        (w->kind == RGL_OUTCOME_SAMPLING && top->here.probability < LEAST_PROBABILITY))
        return at->mover != w->player ? value : 0;
    for (size_t i = at->at; i < end; i += at->stride) {
        const double regret = w->share * top->here.weight *
                              rgl_drop_rounding(solver->evaluator.value[i] - value, magnitude);
        solver->instant[i] += regret;
        if (w->watch && w->watch->instant)
            w->watch->instant[i] += regret;
    }
    if (w->averaging == RGL_AT_OWN_MOVES)
        add_to_average(w, at,
                       w->kind == RGL_OUTCOME_SAMPLING ? top->here.own / top->here.probability
                                                       : top->here.own);
    if (!w->sampler->is_touched[at->at])
        w->sampler->touched[w->sampler->count++] = (uint32_t)(at - w->sampler->nodes);
    w->sampler->is_touched[at->at] = true;
    return value;
}

/* With perfect recall a path meets a state once, so `value` can hold its actions' values. */
ALWAYS_INLINE void traverse(walker *w)
{
    frame *end = w->sampler->frames;
    double *values = w->solver->evaluator.value,
           value = descend(w, w->sampler->nodes, (path){1, 1, 1}, &end);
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
ALWAYS_INLINE bool goes_on(walker *w)
{
    if (w->visits < w->next_look)
        return true;
    w->next_look = w->visits + VISITS_PER_LOOK;
    return !rgl_progress_stopped(w->solver->estimator.progress);
}

ALWAYS_INLINE void traverse_batch(rgl_solver *solver, uint32_t player, uint32_t kind,
                                  rgl_sample_watch *watch)
{
    const rgl_settings *settings = &solver->settings;
    const uint64_t turn = solver->tally.iteration * solver->game->players + player;
    walker w = {solver,
                solver->work.sampler,
                watch,
                kind,
                player,
                rgl_averaging_of(kind, solver->game->players),
                solver->weighted && !solver->link.type->ignores_scale && solver->tally.iteration,
                1.0 / settings->batch,
                .stream =
                    rgl_random_stream(~(uint64_t)settings->seed, turn), /* not the noise's stream */
                .next_look = VISITS_PER_LOOK};
    for (uint32_t left = settings->batch; left && goes_on(&w); left--)
        traverse(&w);
    for (uint32_t left = settings->batch;
         w.averaging == RGL_IN_A_SECOND_WALK && left && goes_on(&w); left--)
        walk_for_average(&w);
    solver->tally.touched += (double)w.visits;
}

static void forget_touched(rgl_sampler *sampler)
{
    while (sampler->count)
        sampler->is_touched[sampler->nodes[sampler->touched[--sampler->count]].at] = false;
}

void rgl_sample_regrets(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    const uint32_t kind = solver->settings.sampling;
    if (!rgl_samples_a_table(solver))
        memset(&solver->instant[side->root], 0, (side->end - side->root) * sizeof *solver->instant);
    if (solver->watch || kind == RGL_CHANCE_SAMPLING)
        traverse_batch(solver, (uint32_t)player, kind, solver->watch);
    else if (kind == RGL_EXTERNAL_SAMPLING)
        traverse_batch(solver, (uint32_t)player, RGL_EXTERNAL_SAMPLING, NULL);
    else
        traverse_batch(solver, (uint32_t)player, RGL_OUTCOME_SAMPLING, NULL);
    if (rgl_samples_a_table(solver))
        return;
    /* An estimator is fitted to every state, so there is nothing to save. */
    const rgl_discount kept = solver->estimator.discount;
    for (size_t i = side->root; i < side->end; i++) {
        const double sum =
            rgl_drop_rounding(solver->regret[i] + solver->instant[i], fabs(solver->regret[i]));
        solver->regret[i] = sum * (sum > 0 ? kept.positive : kept.negative) + 0;
    }
    forget_touched(solver->work.sampler);
}

/* With simultaneous updates, the first player's call does the work for all. */
void rgl_update_sampled_states(rgl_solver *solver, size_t player)
{
    rgl_sampler *sampler = solver->work.sampler;
    double *sums = solver->weighted ? solver->weighted : solver->regret;
    const double scale = solver->weighted ? solver->weight : 1,
                 least = solver->settings.algorithm == RGL_CFR_PLUS ? 0 : -HUGE_VAL;
    if (solver->weighted)
        solver->shrink[player] = 1 / (solver->weight + 1);
    for (uint32_t k = 0; k < sampler->count; k++) {
        const node *at = &sampler->nodes[sampler->touched[k]];
        for (size_t i = at->at, end = i + (size_t)at->width * at->stride; i < end;
             i += at->stride) {
            const double sum =
                rgl_drop_rounding(sums[i] + scale * solver->instant[i], fabs(sums[i]));
            sums[i] = sum > least ? sum : least;
            solver->instant[i] = 0;
        }
        if (!sampler->is_locked[at->at])
            choose_policy(solver, at->mover, at->at, at->stride, at->width);
    }
    forget_touched(sampler);
}

void rgl_sampled_policies(rgl_solver *solver, size_t player)
{
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        if (state->player == player)
            choose_policy(solver, player, state->first_sequence, state->stride, state->width);
    }
}

void rgl_unweigh_regrets(rgl_solver *solver)
{
    const double shrink = 1 / ((double)solver->tally.iteration + 1);
    for (size_t player = 0; player < solver->game->players; player++)
        solver->shrink[player] = shrink;
    for (size_t i = 0; i < solver->game->sequences; i++)
        solver->regret[i] = shrink * solver->weighted[i];
}
