// SPDX-License-Identifier: GPL-3.0-or-later
// Defines a game by its rules, solves it, and plays it through. Build it against an installed
// library:
//
//     cc own_rules.c $(pkg-config --cflags --libs regretlab) -o own_rules
//
// The game is Nim with one heap: players take one or two of seven stones, and whoever takes the
// last wins. Player 1 wins by always leaving a multiple of three.
#include <regretlab/regretlab.h>

#include <stdio.h>
#include <string.h>

typedef struct heap {
    int stones, mover;
    char taken[8]; /* the moves so far, since a player must remember them */
} heap;

static void describe(const void *position, rgl_builder *builder)
{
    static const char *const takes[] = {"one", "two"};
    const heap *now = position;
    if (now->stones == 0) {
        const double payoff = now->mover == 2 ? 1 : -1;
        rgl_builder_terminal(builder, payoff, -payoff);
        return;
    }
    char state[16];
    snprintf(state, sizeof state, "after:%s", now->taken);
    rgl_builder_decision(builder, now->mover, state, now->stones > 1 ? 2 : 1, takes);
    rgl_builder_number(builder, "stones", now->stones);
}

static void apply(void *position, size_t move)
{
    heap *now = position;
    now->taken[strlen(now->taken)] = move == 0 ? '1' : '2';
    now->stones -= (int)move + 1;
    now->mover = 3 - now->mover;
}

static size_t likeliest_move(const rgl_solver *solver, const rgl_history *history)
{
    const size_t state = rgl_history_state(history);
    return rgl_history_moves(history) > 1 && rgl_solver_average_policy(solver, state, 1) > 0.5;
}

static bool play(const rgl_solver *solver, rgl_history *history)
{
    while (rgl_history_mover(history) != RGL_GAME_OVER) {
        const size_t move = likeliest_move(solver, history);
        printf("player %d takes %s\n", rgl_history_mover(history),
               rgl_history_move_name(history, move));
        if (!rgl_history_apply(history, move))
            return false;
    }
    printf("player 1 gets %+g\n", rgl_history_payoff(history, 1));
    return true;
}

int main(void)
{
    rgl_error error = {"out of memory"};
    const heap first = {.stones = 7, .mover = 1};
    rgl_game *game = rgl_game_from_rules("nim", &first, sizeof first, describe, apply, &error);
    rgl_solver *solver = game ? rgl_solver_new(game, NULL, &error) : NULL;
    rgl_history *history = solver ? rgl_history_new(game, &error) : NULL;

    const bool played = history && rgl_solver_step(solver, 1000, &error) && play(solver, history);
    if (!played)
        fprintf(stderr, "%s\n", error.message);

    rgl_history_free(history);
    rgl_solver_free(solver);
    rgl_game_free(game);
    return played ? 0 : 1;
}
