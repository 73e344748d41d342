// SPDX-License-Identifier: GPL-3.0-or-later
// The exact solution, against known values and a best response that walks the tree.
#include "config.h"

#include "lab/exact.h"
#include "measure/equilibrium.h"
#include "support/support.h"

#include <glpk.h>

/* What a best response gets, from the tree alone. */
static double walked_response(const rgl_game *game, const double *policy, size_t player)
{
    const size_t count = game->nodes.count;
    const rgl_node *nodes = game->nodes.items;
    double *reach = must_allocate(count, sizeof *reach), *worth = must_allocate_sequences(game);
    size_t *last_move = must_allocate(count, sizeof *last_move), deepest = 0;
    reach[0] = 1;
    last_move[0] = game->sides[player].root;
    for (size_t node = 0; node < count; node++) {
        if (nodes[node].kind == RGL_TERMINAL)
            worth[last_move[node]] += reach[node] * rgl_leaf_payoffs(game, node)[player];
        const rgl_state *state =
            nodes[node].kind == RGL_DECISION ? &game->states.items[nodes[node].index] : NULL;
        const bool own = state && state->player == player;
        deepest = own ? rgl_max_size(deepest, state->depth) : deepest;
        size_t move = 0;
        for (size_t child = node + 1; child < nodes[node].end; child = nodes[child].end, move++) {
            reach[child] = reach[node] * (own ? 1 : rgl_move_probability(game, node, move, policy));
            last_move[child] = own ? rgl_sequence(state, move) : last_move[node];
        }
    }
    for (size_t depth = deepest + 1; depth-- > 0;) {
        for (size_t i = 0; i < game->states.count; i++) {
            const rgl_state *state = &game->states.items[i];
            if (state->player != player || state->depth != depth)
                continue;
            double best = -HUGE_VAL;
            for (size_t a = 0; a < state->width; a++)
                best = fmax(best, worth[rgl_sequence(state, a)]);
            worth[rgl_action_sequence(game, player, state->parent)] += best;
        }
    }
    const double value = worth[game->sides[player].root];
    free(reach);
    free(worth);
    free(last_move);
    return value;
}

static void assert_equilibrium(const rgl_game *game, const double *policy)
{
    assert_non_null(policy);
    for (size_t i = 0; i < game->states.count; i++) {
        double total = 0;
        for (size_t a = 0; a < game->states.items[i].width; a++) {
            assert_true(policy[rgl_sequence(&game->states.items[i], a)] >= 0);
            total += policy[rgl_sequence(&game->states.items[i], a)];
        }
        assert_near(total, 1, 1e-12);
    }
    assert_near(walked_response(game, policy, 0) + walked_response(game, policy, 1),
                game->payoff_sum, 1e-9);
}

TEST(the_usual_games_have_their_known_values)
{
    static const struct {
        const char *commands, *fraction;
        double value, tolerance;
    } cases[] = {{"load kuhn; solve", "-1/18", -1.0 / 18, 1e-14},
                 {"load leduc; solve", "", -0.085606424078, 1e-12},
                 {"load goofspiel; solve", "0", 0, 1e-14},
                 {"load liars-dice; solve", NULL, -0.0271317829, 1e-10}};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases) - (getenv("REGRETLAB_SKIP_LONG_RUNS") != NULL); i++) {
        succeed(&lab, cases[i].commands);
        const json_t *solution = record(&lab, "solution", 0);
        assert_near(number_in(solution, "value"), cases[i].value, cases[i].tolerance);
        assert_true(number_in(solution, "exploitability") < 1e-9);
        if (cases[i].fraction)
            assert_string_equal(text_in(solution, "fraction"), cases[i].fraction);
        assert_equilibrium(current_game(&lab.sh), lab.sh.lab.current->loaded->exact);
    }
    recorder_close(&lab);
}

TEST(random_trees_are_solved_from_any_guess)
{
    for (unsigned long seed = 1; seed <= 60; seed++) {
        loaded_game *shared = loaded_game_new(random_game(seed, true));
        rgl_error error;
        assert_equilibrium(shared->game, exact_policy(shared, NULL, &error));
        rgl_solver *solver = solver_after(shared->game, "start random", 0);
        double *policy = must_copy_policy(solver, false);
        assert_true(rgl_find_equilibrium(rgl_solver_evaluator(solver), policy, NULL, &error));
        assert_equilibrium(shared->game, policy);
        free(policy);
        rgl_solver_free(solver);
        loaded_game_release(shared);
    }
}

/* Without a saddle point, the value is (ad - bc) / (a + d - b - c). */
TEST(a_fraction_is_given_only_where_it_is_the_value)
{
    static const struct {
        double a, b, c, d, sum;
        const char *fraction;
    } cases[] = {{3, -1, -2, 1, 0, "1/7"},          {3, -1, -2, 1, 10, "1/7"},
                 {0.3, -0.1, -0.2, 0.1, 1, "1/70"}, {1003, 999, 998, 1001, 0, "7001/7"},
                 {3.0000000001, -1, -2, 1, 0, ""},  {3.141592653589793, -1, -2, 1, 0, ""},
                 {100003, -1, -2, 1, 0, ""},        {3e-30, -1e-30, -2e-30, 1e-30, 0, ""},
                 {3e30, -1e30, -2e30, 1e30, 0, ""}, {1e9, -1, -2, 1, 0, ""},
                 {1, -1e-7, -2e-7, 1e-7, 0, ""}};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        const double a = cases[i].a, b = cases[i].b, c = cases[i].c, d = cases[i].d,
                     sum = cases[i].sum;
        write_text("m.nfg",
                   rgl_phrase_of("NFG 1 R \"m\" { \"1\" \"2\" } { 2 2 }\n%.17g %.17g %.17g "
                                 "%.17g %.17g %.17g %.17g %.17g\n",
                                 a, sum - a, c, sum - c, b, sum - b, d, sum - d)
                       .text);
        succeed(&lab, "load m.nfg; solve");
        const json_t *solution = record(&lab, "solution", 0);
        assert_near(number_in(solution, "value") / ((a * d - b * c) / (a + d - b - c)), 1, 1e-9);
        assert_string_equal(text_in(solution, "fraction"), cases[i].fraction);
    }
    recorder_close(&lab);
}

/* One payoff in twenty is ruinous, so the payoffs that matter are below GLPK's tolerance. */
TEST(payoffs_of_very_different_sizes_are_solved)
{
    gsl_rng *random = seeded(1);
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t trial = 0; trial < 10; trial++) {
        rgl_buffer text = {0};
        for (size_t i = 1; i <= 144; i++)
            rgl_buffer_printf(&text, "%.17g%c",
                              gsl_rng_uniform(random) < 0.05 ? -1e9 : gsl_rng_uniform(random),
                              i % 12 ? ',' : '\n');
        write_text("wide.csv", text.bytes);
        succeed(&lab, "load wide.csv; solve");
        assert_equilibrium(current_game(&lab.sh), lab.sh.lab.current->loaded->exact);
        rgl_buffer_free(&text);
    }
    recorder_close(&lab);
    gsl_rng_free(random);
}

TEST(other_games_are_refused)
{
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    assert_contains(refuse(&lab, "solve"), "no game is loaded");
    assert_contains(refuse(&lab, "load shapley; solve"), "general-sum");
    assert_contains(refuse(&lab, "match 1 exact"), "general-sum");
    assert_contains(refuse(&lab, "load kuhn players=3; solve"), "this game has 3");
    if (!getenv("REGRETLAB_SKIP_LONG_RUNS"))
        assert_contains(refuse(&lab, "load liars-dice sides=7; solve"), "229,362 actions");
    recorder_close(&lab);
}

static bool count_down(void *context, const char *task, double fraction)
{
    (void)task;
    (void)fraction;
    return --*(int *)context > 0;
}

TEST(glpk_can_be_stopped_or_fail_and_then_solve_again)
{
    rgl_game *game = builtin_game("leduc");
    rgl_solver *solver = solver_after(game, "algorithm cfr", 0);
    rgl_evaluator *evaluator = rgl_solver_evaluator(solver);
    double *policy = must_copy_policy(solver, true);
    rgl_error error;
    for (int reports = 1; reports <= 4; reports++) {
        const rgl_progress progress = {count_down, &(int){reports}};
        assert_false(rgl_find_equilibrium(evaluator, policy, &progress, &error));
        assert_contains(error.message, "interrupted");
    }
    glp_mem_limit(1);
    assert_false(rgl_find_equilibrium(evaluator, policy, NULL, &error));
    assert_contains(error.message, "memory");
    assert_true(rgl_find_equilibrium(evaluator, policy, NULL, &error));
    assert_equilibrium(game, policy);
    free(policy);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_usual_games_have_their_known_values),
        cmocka_unit_test(random_trees_are_solved_from_any_guess),
        cmocka_unit_test(a_fraction_is_given_only_where_it_is_the_value),
        cmocka_unit_test(payoffs_of_very_different_sizes_are_solved),
        cmocka_unit_test(other_games_are_refused),
        cmocka_unit_test(glpk_can_be_stopped_or_fail_and_then_solve_again),
    };
    return RUN_TESTS(tests);
}
