// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "traverse/profile.h"

#include "game/public_states.h"
#include "traverse/walker.h"

#include <stdlib.h>

static void look_up_policy(const rgl_policy_source *source, const rgl_stop *stop, double *policy,
                           double *scratch) // NOLINT(readability-non-const-parameter)
{
    (void)scratch;
    const rgl_public_tree *tree = source->context;
    const size_t mover = stop->node->mover;
    const uint32_t *sequences = &tree->sequences[mover][stop->row[mover] * tree->hands];
    for (size_t i = 0; i < stop->node->moves * tree->hands; i++)
        policy[i] = source->numbers[sequences[i]];
}

rgl_profile rgl_profile_of(const rgl_game *game, const double *by_sequence)
{
    const rgl_policy_source source = {look_up_policy, by_sequence, .context = game->public_tree};
    return (rgl_profile){by_sequence, .sources = {source, source}};
}

/* For the policy of any decision, and then for a source to work in. */
static double *allocate_room(const rgl_public_tree *tree, const rgl_policy_source sources[2])
{
    return rgl_allocate_doubles(tree->widest * tree->padded +
                                rgl_max_size(sources[0].scratch, sources[1].scratch));
}

static void ask_at(const rgl_public_tree *tree, const rgl_policy_source sources[2],
                   const rgl_spot *spot, double *room)
{
    const rgl_stop stop = rgl_stop_at(spot);
    const unsigned saved = rgl_flush_subnormals();
    rgl_ask_policy(tree, &sources[spot->node->mover], &stop, room,
                   room + tree->widest * tree->padded);
    rgl_restore_subnormals(saved);
}

typedef struct writer {
    const rgl_public_tree *tree;
    const rgl_policy_source *sources;
    double *by_sequence, *room;
} writer;

static rgl_next write_decision(void *context, const rgl_spot *spot)
{
    const writer *work = context;
    const size_t mover = spot->node->mover, hands = work->tree->hands;
    if (!rgl_is_decision(spot->node))
        return RGL_GO_DEEPER;
    ask_at(work->tree, work->sources, spot, work->room);
    for (size_t i = 0; i < spot->node->moves * hands; i++)
        work->by_sequence[work->tree->sequences[mover][spot->row[mover] * hands + i]] =
            work->room[i];
    return RGL_GO_DEEPER;
}

bool rgl_write_profile(const rgl_game *game, const rgl_policy_source sources[2],
                       double *by_sequence)
{
    writer work = {game->public_tree, sources, by_sequence,
                   allocate_room(game->public_tree, sources)};
    const bool ok = work.room && rgl_visit_spots(work.tree, write_decision, &work);
    for (size_t player = 0; player < 2; player++) /* where the impossible hands went */
        by_sequence[game->sides[player].end - 1] = 0;
    free(work.room);
    return ok;
}

bool rgl_profile_at(const rgl_game *game, const rgl_profile *profile, size_t state, double *policy)
{
    if (profile->by_sequence) {
        for (size_t a = 0; a < rgl_game_actions(game, state); a++)
            policy[a] = profile->by_sequence[rgl_sequence(&game->states.items[state], a)];
        return true;
    }
    const rgl_public_tree *tree = game->public_tree;
    const rgl_public_state found = rgl_locate_state(tree, state);
    double *room = allocate_room(tree, profile->sources);
    if (!room)
        return false;
    ask_at(tree, profile->sources, &found.spot, room);
    for (size_t a = 0; a < found.spot.node->moves; a++)
        policy[a] = room[a * tree->hands + found.hand];
    free(room);
    return true;
}
