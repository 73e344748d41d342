// SPDX-License-Identifier: GPL-3.0-or-later
// Defines a game through libregretlab, and solves it. Build it against an installed library:
//
//     cc own_game.c $(pkg-config --cflags --libs regretlab) -o own_game
//
// Player 1 is dealt a high or a low card, and folds or bets. Player 2, who sees only the bet, folds
// or calls. In equilibrium player 1 bluffs a third of the time, and the game is worth 1/3.
#include <regretlab/regretlab.h>

#include <stdio.h>

static rgl_game *build_game(rgl_error *error)
{
    static const char *const cards[] = {"high", "low"};
    static const char *const first[] = {"fold", "bet"}, *const second[] = {"fold", "call"};
    static const double chances[] = {0.5, 0.5}, showdown[] = {2, -2};

    /* Depth first. There is no need to check each call: the finish reports the first mistake. */
    rgl_builder *builder = rgl_builder_new("bluff");
    rgl_builder_chance(builder, 2, cards, chances);
    for (size_t card = 0; card < 2; card++) {
        rgl_builder_decision(builder, 1, cards[card], 2, first);
        rgl_builder_terminal(builder, -1, 1);
        rgl_builder_decision(builder, 2, "facing-a-bet", 2, second);
        rgl_builder_terminal(builder, 1, -1);
        rgl_builder_terminal(builder, showdown[card], -showdown[card]);
    }
    return rgl_builder_finish(builder, error);
}

static void print_solution(const rgl_game *game, rgl_solver *solver)
{
    printf("value %.3f, exploitability %.1e\n", rgl_solver_value(solver),
           rgl_solver_exploitability(solver));
    for (size_t state = 0; state < rgl_game_states(game); state++) {
        printf("%s:", rgl_game_state_name(game, state));
        for (size_t action = 0; action < rgl_game_actions(game, state); action++)
            printf(" %s %.3f", rgl_game_action_name(game, state, action),
                   rgl_solver_average_policy(solver, state, action));
        printf("\n");
    }
}

int main(void)
{
    rgl_error error = {"out of memory"};
    rgl_game *game = build_game(&error);
    rgl_settings *settings = rgl_settings_new();
    rgl_solver *solver = NULL;
    if (game && settings && rgl_settings_set(settings, "algorithm", "cfr+", &error))
        solver = rgl_solver_new(game, settings, &error);

    const bool solved = solver && rgl_solver_step(solver, 10000, &error);
    if (solved)
        print_solution(game, solver);
    else
        fprintf(stderr, "%s\n", error.message);

    rgl_solver_free(solver);
    rgl_settings_free(settings);
    rgl_game_free(game);
    return solved ? 0 : 1;
}
