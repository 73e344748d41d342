// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "traverse/walker.h"

#include "base/team.h"
#include "game/contests.h"

#include <stdlib.h>
#include <string.h>

/* Work is counted as nodes times hands. */
enum { LEAST_SHARED_WORK = 100000, LEAST_TASK_WORK = 16000, TASKS_WANTED = 50, MOST_THREADS = 16 };
enum { TASK_VECTORS = 5 }; /* two reaches, two values and what is earned */

typedef struct task {
    rgl_stop stop;
    rgl_position at;
    size_t first_edge, end_edge;
    double *vectors;
} task;

struct rgl_walker {
    const rgl_public_tree *tree;
    const rgl_kernels *kernels;
    rgl_team *team;
    size_t threads, grain;
    RGL_ARRAY(task) tasks; /* its vectors stay allocated when the count goes back to 0 */
    size_t made, next;
    double *memory; /* for each thread, the walk's room and then the scratch */
    size_t room, scratch;

    /* Of the walk in hand. */
    rgl_walk below;
    const rgl_progress *progress;
    atomic_size_t done;
    atomic_bool stopped;
    bool out_of_memory, busy;
};

rgl_walker *rgl_walker_new(rgl_public_tree *tree, const rgl_kernels *kernels, size_t threads,
                           rgl_error *error)
{
    rgl_walker *walker = rgl_prepare_contests(tree, error) ? rgl_allocate(1, sizeof *walker) : NULL;
    if (!walker) {
        rgl_error_set(error, "out of memory");
        return NULL;
    }
    const rgl_public_node *root = rgl_public_root(tree);
    const bool is_cut = root->nodes * tree->hands >= LEAST_SHARED_WORK;
    walker->tree = tree;
    walker->kernels = kernels;
    walker->grain =
        is_cut ? rgl_max_size(root->nodes / TASKS_WANTED, LEAST_TASK_WORK / tree->hands + 1)
               : SIZE_MAX;
    walker->threads = is_cut ? rgl_min_size(rgl_max_size(threads, 1), MOST_THREADS) : 1;
    walker->team = walker->threads > 1 ? rgl_team_new(walker->threads) : NULL;
    walker->room = root->room * tree->padded + RGL_LINE;
    return walker;
}

void rgl_walker_free(rgl_walker *walker)
{
    if (!walker)
        return;
    rgl_team_free(walker->team);
    for (size_t i = 0; i < walker->made; i++)
        free(walker->tasks.items[i].vectors);
    free(walker->tasks.items);
    free(walker->memory);
    free(walker);
}

static bool make_scratch(rgl_walker *walker, const rgl_walk *walk)
{
    const size_t asked = rgl_max_size(walk->sources[0].scratch, walk->sources[1].scratch);
    const size_t wanted =
        rgl_round_up(rgl_max_size(asked, rgl_contest_scratch(walker->tree)), RGL_LINE) + RGL_LINE;
    if (!walker->memory || walker->scratch < wanted) {
        free(walker->memory);
        walker->scratch = wanted;
        walker->memory = rgl_allocate_doubles(walker->threads * (walker->room + wanted));
    }
    return walker->memory != NULL;
}

static void walk_as(const rgl_walker *walker, size_t member, rgl_walk walk, const rgl_stop *stop,
                    size_t first_edge, size_t end_edge)
{
    double *room = walker->memory + member * (walker->room + walker->scratch);
    walk.scratch = room + walker->room;
    walker->kernels->walk(&walk, stop, first_edge, end_edge, room);
}

static task *new_task(rgl_walker *walker)
{
    if (walker->tasks.count == walker->made) {
        const task fresh = {.vectors = rgl_allocate_doubles(TASK_VECTORS * walker->tree->padded)};
        if (!fresh.vectors || !RGL_RESERVE(walker->tasks, walker->made + 1)) {
            free(fresh.vectors);
            return NULL;
        }
        walker->tasks.items[walker->made++] = fresh;
    }
    return &walker->tasks.items[walker->tasks.count++];
}

static void note_task(void *context, const rgl_stop *stop, size_t first_edge, size_t end_edge)
{
    rgl_walker *walker = context;
    const size_t padded = walker->tree->padded;
    task *added = new_task(walker);
    walker->out_of_memory |= !added;
    if (!added)
        return;
    *added = (task){*stop, stop->at ? *stop->at : (rgl_position){0}, first_edge, end_edge,
                    added->vectors};
    memset(added->vectors, 0, TASK_VECTORS * padded * sizeof(double));
    for (size_t player = 0; player < 2; player++) {
        if (stop->reach[player])
            added->stop.reach[player] =
                memcpy(added->vectors + player * padded, stop->reach[player],
                       walker->tree->hands * sizeof(double));
        added->stop.value[player] =
            stop->value[player] ? added->vectors + (2 + player) * padded : NULL;
    }
    added->stop.earned = stop->earned ? added->vectors + 4 * padded : NULL;
}

static void do_task(void *context, size_t number, size_t member)
{
    rgl_walker *walker = context;
    task *one = &walker->tasks.items[number];
    if (walker->stopped)
        return;
    if (member) /* each thread has its own treatment of subnormals */
        rgl_flush_subnormals();
    one->stop.at = one->stop.at ? &one->at : NULL;
    walk_as(walker, member, walker->below, &one->stop, one->first_edge, one->end_edge);
    if (!walker->progress)
        return;
    const double fraction = (double)++walker->done / (double)walker->tasks.count;
    if (member == 0 && !rgl_progress_report(walker->progress, "measuring", fraction, NULL))
        walker->stopped = true;
}

static void add_vector(size_t count, const double *added, double *sums)
{
    for (size_t i = 0; sums && i < count; i++)
        sums[i] += added[i];
}

static void take_result(void *context, const rgl_stop *stop, size_t first_edge, size_t end_edge)
{
    (void)first_edge;
    (void)end_edge;
    rgl_walker *walker = context;
    const rgl_stop *done = &walker->tasks.items[walker->next++].stop;
    add_vector(walker->tree->hands, done->value[0], stop->value[0]);
    add_vector(walker->tree->hands, done->value[1], stop->value[1]);
    add_vector(walker->tree->hands, done->earned, stop->earned);
}

static void clear_results(const rgl_walker *walker, const rgl_stop *stop)
{
    double *const results[] = {stop->value[0], stop->value[1], stop->earned};
    for (size_t i = 0; i < RGL_COUNT(results); i++) {
        if (results[i])
            memset(results[i], 0, walker->tree->padded * sizeof(double));
    }
}

static void walk_subtrees(rgl_walker *walker, rgl_walk walk, const rgl_stop *stop)
{
    walker->below = walk;
    walker->tasks.count = walker->next = 0;
    walker->done = 0;
    walk.hand_over = note_task;
    walk.scouts = true;
    walk_as(walker, 0, walk, stop, 0, stop->node->moves);
    if (!walker->out_of_memory)
        rgl_team_run(walker->team, walker->tasks.count, do_task, walker);
}

bool rgl_walk_from(rgl_walker *walker, rgl_walk walk, rgl_stop stop, const rgl_progress *progress,
                   rgl_error *error)
{
    if (walker->busy) /* the screen is being drawn from a report of progress */
        return RGL_FAIL(error, "the run is being measured");
    walker->busy = true;
    walk.tree = walker->tree;
    walk.context = walker;
    walk.grain = walker->grain;
    if (!walk.sources[0].needs_position && !walk.sources[1].needs_position)
        stop.at = NULL;
    walker->progress = progress;
    walker->stopped = false;
    walker->out_of_memory = !make_scratch(walker, &walk);
    const unsigned saved = rgl_flush_subnormals();
    if (!walker->out_of_memory && stop.node->nodes > walker->grain) {
        walk_subtrees(walker, walk, &stop);
        walk.hand_over = take_result;
    }
    clear_results(walker, &stop);
    if (!walker->out_of_memory && !walker->stopped)
        walk_as(walker, 0, walk, &stop, 0, stop.node->moves);
    rgl_restore_subnormals(saved);
    walker->busy = false;
    if (walker->stopped)
        return RGL_FAIL(error, "interrupted");
    return !walker->out_of_memory || RGL_NO_MEMORY(error);
}

rgl_stop rgl_stop_at(const rgl_spot *spot)
{
    return (rgl_stop){spot->node, {spot->row[0], spot->row[1]}, .at = &spot->at};
}

void rgl_ask_policy(const rgl_public_tree *tree, const rgl_policy_source *source,
                    const rgl_stop *stop, double *policy, double *scratch)
{
    const size_t hands = tree->hands, end = stop->node->moves * hands;
    if (source->ask) {
        source->ask(source, stop, policy, scratch);
        return;
    }
    const double *numbers =
        source->numbers ? &source->numbers[stop->row[stop->node->mover] * hands] : NULL;
    for (size_t hand = 0; hand < hands; hand++) {
        double sum = 0;
        for (size_t i = hand; i < end; i += hands)
            sum += policy[i] = numbers && numbers[i] > 0 ? numbers[i] : 0;
        for (size_t i = hand; i < end; i += hands)
            policy[i] = sum > 0 ? policy[i] / sum : 1 / (double)stop->node->moves;
    }
}

void rgl_first_reach(const rgl_public_tree *tree, double *reach)
{
    for (size_t hand = 0; hand < tree->padded; hand++)
        reach[hand] = hand < tree->rules->hands;
}
