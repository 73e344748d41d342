// SPDX-License-Identifier: GPL-3.0-or-later
// A program written against release 2. It calls the functions that release 1's does not.
#include <regretlab/regretlab.h>

#include <stdio.h>
#include <stdlib.h>

static rgl_error error;

static void need(bool done)
{
    if (!done) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

/* Three players each pick a side, and the odd one out wins their own number from the others. */
static void add_picks(rgl_builder *builder, int player, unsigned picks)
{
    static const char *const sides[] = {"left", "right"}, *const states[] = {"a", "b", "c"};
    if (player > 3) {
        const unsigned odd = picks & (picks - 1) ? picks ^ 7U : picks;
        double payoffs[3];
        for (unsigned i = 0; i < 3; i++)
            payoffs[i] = (odd >> i & 1 ? 2.0 : -1.0) * odd + (picks == 1 && i == 0);
        need(rgl_builder_payoffs(builder, 3, payoffs));
        return;
    }
    need(rgl_builder_decision(builder, player, states[player - 1], 2, sides) &&
         rgl_builder_category(builder, "seat", states[player - 1]) &&
         rgl_builder_number(builder, "order", player));
    for (unsigned side = 0; side < 2; side++)
        add_picks(builder, player + 1, picks | side << (player - 1));
}

static void solve(rgl_game *game, const char *const pairs[])
{
    rgl_settings *settings = rgl_settings_new();
    need(game && settings);
    for (; *pairs; pairs += 2)
        need(rgl_settings_set(settings, pairs[0], pairs[1], &error));
    rgl_solver *solver = rgl_solver_new(game, settings, &error);
    need(solver && rgl_solver_step(solver, 9, &error));
    for (int player = 1; player <= (int)rgl_game_players(game); player++)
        printf("{\"type\":\"player\",\"player\":%d,\"value\":%.17g,\"gain\":%.17g}\n", player,
               rgl_solver_player_value(solver, player), rgl_solver_player_gain(solver, player));
    rgl_solver_free(solver);
    rgl_settings_free(settings);
    rgl_game_free(game);
}

int main(void)
{
    rgl_builder *builder = rgl_builder_new("odd one out");
    add_picks(builder, 1, 0);
    solve(rgl_builder_finish(builder, &error), (const char *[]){"features", "seat+order", NULL});
    solve(rgl_game_builtin("kuhn players=3", &error),
          (const char *[]){"fit", "tree", "leaves", "4", "sampling", "chance", NULL});
    solve(rgl_game_read("two-cards.game", &error),
          (const char *[]){"algorithm", "rtcfr+", "mu", "0.1", "period", "4", NULL});
    solve(rgl_game_builtin("leduc ranks=2", &error),
          (const char *[]){"sampling", "external", "batch", "3", "start", "random", NULL});
    return 0;
}
