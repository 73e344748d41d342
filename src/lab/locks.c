// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/locks.h"

#include "base/number.h"
#include "lab/must.h"
#include "learn/view.h"

#include <stdlib.h>
#include <zlib.h>

enum { LONGEST_DESCRIPTION = 2000 };

void locks_add(rgl_locks *locks, const rgl_game *game, size_t state, const double *probabilities)
{
    const size_t width = rgl_game_actions(game, state);
    MUST_PUSH(locks->states, ((rgl_lock){state, locks->probabilities.count}));
    for (size_t a = 0; a < width; a++)
        MUST_PUSH(locks->probabilities, probabilities ? probabilities[a] : 1 / (double)width);
}

void locks_copy(rgl_locks *copy, const rgl_locks *locks, const rgl_game *game, const bool *left_out)
{
    for (size_t i = 0; i < locks->states.count; i++) {
        const rgl_lock *lock = &locks->states.items[i];
        if (!left_out || !left_out[lock->state])
            locks_add(copy, game, lock->state, &locks->probabilities.items[lock->first]);
    }
}

bool is_locked(const rgl_locks *locks, size_t state)
{
    for (size_t i = 0; locks && i < locks->states.count; i++) {
        if (locks->states.items[i].state == state)
            return true;
    }
    return false;
}

bool locks_equal(const rgl_locks *a, const rgl_locks *b)
{
    bool same =
        a->states.count == b->states.count && a->probabilities.count == b->probabilities.count;
    for (size_t i = 0; same && i < a->states.count; i++)
        same = a->states.items[i].state == b->states.items[i].state;
    for (size_t i = 0; same && i < a->probabilities.count; i++)
        same = a->probabilities.items[i] == b->probabilities.items[i];
    return same;
}

static bool is_uniform(const rgl_locks *locks, const rgl_lock *lock, size_t width)
{
    for (size_t a = 0; a < width; a++) {
        if (locks->probabilities.items[lock->first + a] != 1 / (double)width)
            return false;
    }
    return true;
}

char *locks_describe(const rgl_locks *locks, const rgl_game *game)
{
    rgl_buffer commands = {0};
    size_t free_states[RGL_MAX_PLAYERS] = {0}, uniform[RGL_MAX_PLAYERS] = {0};
    for (size_t i = 0; locks->states.count && i < game->states.count; i++)
        free_states[game->states.items[i].player]++;
    for (size_t i = 0; i < locks->states.count; i++) {
        const rgl_state *state = &game->states.items[locks->states.items[i].state];
        const bool plain = is_uniform(locks, &locks->states.items[i], state->width);
        uniform[state->player] += plain;
        free_states[state->player]--;
    }
    for (size_t player = 0; player < game->players; player++) {
        if (uniform[player] && !free_states[player])
            rgl_buffer_join(&commands, "; ", rgl_phrase_of("lock %zu uniform", player + 1).text);
    }
    for (size_t i = 0; i < locks->states.count; i++) {
        const rgl_lock *lock = &locks->states.items[i];
        const rgl_state *state = &game->states.items[lock->state];
        if (!free_states[state->player] && is_uniform(locks, lock, state->width))
            continue;
        rgl_buffer_join(&commands, "; ", "lock ");
        rgl_buffer_add(&commands, rgl_game_state_name(game, lock->state));
        for (size_t a = 0; a < state->width; a++)
            rgl_buffer_printf(&commands, "%c%s", a ? ',' : ' ',
                              rgl_exact(locks->probabilities.items[lock->first + a]).text);
    }
    /* This goes into every row of an export, so a whole policy from a file is only summed up. */
    if (commands.length > LONGEST_DESCRIPTION) {
        const unsigned long sum =
            crc32_z(0, (const unsigned char *)commands.bytes, commands.length);
        rgl_buffer_truncate(&commands, 0);
        rgl_buffer_printf(&commands, "%zu locked states, with checksum %08lx", locks->states.count,
                          sum);
    }
    return take_text(&commands);
}

void locks_free(rgl_locks *locks)
{
    free(locks->states.items);
    free(locks->probabilities.items);
    *locks = (rgl_locks){0};
}

double locked_exploitability(rgl_evaluator *evaluator, const rgl_locks *locks, const double *plan)
{
    const rgl_game *game = evaluator->game;

    const double **fixed = must_allocate(game->states.count, sizeof *fixed);
    double *lost = must_allocate(game->sequences, sizeof *lost), sum = 0; /* below each sequence */
    for (size_t i = 0; i < locks->states.count; i++)
        fixed[locks->states.items[i].state] =
            &locks->probabilities.items[locks->states.items[i].first];
    rgl_assess_plan(evaluator, plan);
    size_t deepest = 0;
    for (size_t i = 0; i < game->states.count; i++)
        deepest = rgl_max_size(deepest, game->states.items[i].depth);
    for (size_t depth = deepest + 1; depth-- > 0;) {
        for (size_t i = 0; i < game->states.count; i++) {
            const rgl_state *state = &game->states.items[i];
            if (state->depth != depth)
                continue;
            double best = -HUGE_VAL, allowed = fixed[i] ? 0 : -HUGE_VAL;
            for (size_t a = 0; a < state->width; a++) {
                const size_t sequence = rgl_sequence(state, a);
                const double kept = evaluator->value[sequence] - lost[sequence];
                best = fmax(best, evaluator->value[sequence]);
                allowed = fixed[i] ? allowed + fixed[i][a] * kept : fmax(allowed, kept);
            }
            lost[rgl_action_sequence(game, state->player, state->parent)] += best - allowed;
        }
    }
    for (size_t player = 0; player < game->players; player++)
        sum += lost[game->sides[player].root];
    free(fixed);
    free(lost);
    return sum / (double)game->players;
}
