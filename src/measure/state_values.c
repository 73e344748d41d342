// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "measure/state_values.h"

#include "game/history.h"
#include "game/public_states.h"
#include "game/tree_rules.h"
#include "measure/public_values.h"

#include <math.h>
#include <stdlib.h>

typedef struct weigher {
    const rgl_profile *profile;
    size_t player;
    bool lists;
    rgl_state_values *found;
    const rgl_public_values *walked; /* NULL in a game without a public tree */
    bool failed;
} weigher;

/* The player's expected payoff from each node of a subtree on. Children come after their parent,
 * so one pass backwards will do. */
static bool add_payoffs_in_tree(const weigher *work, const rgl_game *game, size_t root)
{
    const rgl_node *nodes = game->nodes.items;
    double *payoffs = rgl_allocate(nodes[root].end - root, sizeof *payoffs);
    bool ok = payoffs != NULL;
    for (size_t node = nodes[root].end; ok && node-- > root;) {
        double sum = 0, magnitude = 0;
        for (size_t child = node + 1, move = 0; child < nodes[node].end; child = nodes[child].end) {
            const double term =
                rgl_move_probability(game, node, move++, work->profile->by_sequence) *
                payoffs[child - root];
            sum += term;
            magnitude += fabs(term);
        }
        payoffs[node - root] = nodes[node].kind == RGL_TERMINAL
                                   ? rgl_leaf_payoffs(game, node)[work->player]
                                   : rgl_drop_rounding(sum, magnitude);
    }
    for (size_t child = root + 1; ok && child < nodes[root].end; child = nodes[child].end)
        ok = RGL_PUSH(work->found->payoffs, payoffs[child - root]);
    free(payoffs);
    return ok;
}

static bool add_walked_payoffs(const weigher *work, const rgl_game *game, size_t other_hand,
                               double chance)
{
    bool ok = true;
    for (size_t a = 0; ok && a < work->found->width; a++) {
        const double lost = work->walked->others_values[a * game->public_tree->padded + other_hand];
        ok = RGL_PUSH(work->found->payoffs, rgl_drop_rounding(-lost / chance, game->payoff_limit));
    }
    return ok;
}

static void weigh_history(void *context, const rgl_history *history)
{
    weigher *work = context;
    rgl_state_values *found = work->found;
    const rgl_game *game = history->game;
    rgl_weighed_history weighed = {found->names.length, 1, 1};
    for (size_t i = history->steps.count; i-- > 0;) {
        const rgl_move_made *step = &history->steps.items[i];
        if (step->from.mover == RGL_CHANCE_MOVES)
            weighed.chance *= game->rules->type->chance(game->rules, &step->from, step->move);
        else if (!work->walked && step->from.mover != work->player)
            weighed.others *= rgl_move_probability(game, rgl_node_at(&step->from), step->move,
                                                   work->profile->by_sequence);
    }
    const size_t other_hand = work->walked ? history->steps.items[1 - work->player].move : 0;
    if (work->walked)
        weighed.others = work->walked->others_reach[other_hand];
    found->reach += weighed.chance * weighed.others;
    if (!work->lists)
        return;
    rgl_name_history(history, &found->names);
    rgl_buffer_append(&found->names, "", 1);
    work->failed |= found->names.failed || !RGL_PUSH(found->histories, weighed) ||
                    !(work->walked ? add_walked_payoffs(work, game, other_hand, weighed.chance)
                                   : add_payoffs_in_tree(work, game, rgl_node_at(&history->now)));
}

static bool value_in_sequence_form(rgl_evaluator *evaluator, const double *policy, size_t index,
                                   bool then_best, rgl_state_values *found)
{
    const rgl_game *game = evaluator->game;
    const rgl_state *state = &game->states.items[index];
    double *plan = rgl_allocate_doubles(game->sequences);
    if (!plan)
        return false;
    rgl_policies_to_plan(evaluator, policy, plan);
    if (then_best)
        rgl_assess_plan(evaluator, plan);
    else
        rgl_counterfactual_values(evaluator, policy, plan);
    for (size_t a = 0; a < state->width; a++) {
        found->values[a] = evaluator->value[rgl_sequence(state, a)];
        found->magnitudes[a] = evaluator->magnitude[rgl_sequence(state, a)];
    }
    found->own_reach = plan[rgl_action_sequence(game, state->player, state->parent)];
    free(plan);
    return true;
}

bool rgl_value_state(rgl_evaluator *evaluator, const rgl_profile *profile, size_t state,
                     unsigned wanted, const rgl_progress *progress, rgl_state_values *found,
                     rgl_error *error)
{
    const rgl_game *game = evaluator->game;
    const size_t width = rgl_game_actions(game, state);
    *found = (rgl_state_values){width, .values = rgl_allocate(2 * width, sizeof(double))};
    if (!found->values)
        return RGL_NO_MEMORY(error);
    found->magnitudes = found->values + width;

    rgl_public_values walked = {.values = found->values,
                                .then_best = wanted & RGL_THEN_BEST,
                                .with_others = (wanted & RGL_WITH_HISTORIES) == RGL_WITH_HISTORIES};
    weigher work = {profile, (size_t)rgl_game_state_player(game, state) - 1, walked.with_others,
                    found, .walked = game->public_tree ? &walked : NULL};
    bool ok;
    if (game->public_tree) {
        ok = rgl_walk_below_state(evaluator, profile->sources, state, progress, &walked, error);
        found->own_reach = walked.own_reach;
        for (size_t a = 0; a < width; a++)
            found->magnitudes[a] = walked.magnitude;
    } else {
        ok = value_in_sequence_form(evaluator, profile->by_sequence, state, walked.then_best,
                                    found) ||
             RGL_NO_MEMORY(error);
    }
    if (ok && wanted & RGL_WITH_REACH && game->rules)
        ok = (rgl_visit_histories(game, state, weigh_history, &work) && !work.failed) ||
             RGL_NO_MEMORY(error);
    free(walked.memory);
    return ok;
}

void rgl_free_state_values(rgl_state_values *found)
{
    free(found->values);
    free(found->histories.items);
    rgl_buffer_free(&found->names);
    free(found->payoffs.items);
    *found = (rgl_state_values){0};
}

size_t rgl_states_below(const rgl_game *game, size_t state)
{
    return game->public_tree ? rgl_locate_state(game->public_tree, state).spot.node->states
                             : game->states.count;
}
