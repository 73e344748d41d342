// SPDX-License-Identifier: GPL-3.0-or-later
// The built-in games and the tabular solver, against values computed elsewhere.
#include "config.h"

#include "games/builtin.h"
#include "learn/view.h"
#include "support/support.h"

TEST(games_have_their_published_sizes)
{
    static const struct {
        const char *spec;
        size_t states, histories;
    } sizes[] = {
        {"kuhn", 12, 58},
        {"leduc", 936, 9457},
        {"goofspiel", 2124, 26931},
        {"random-goofspiel", 3608, 26773},
        {"liars-dice sides=4", 1024, 8181},
        {"liars-dice", 24576, 294883},
        {"goofspiel cards=6", 34482, 969523},
        {"random-goofspiel cards=5", 236450, 3346656},
        {"rps", 2, 13},
        {"matching-pennies", 2, 7},
    };
    for (size_t i = 0; i < RGL_COUNT(sizes); i++) {
        rgl_game *game = builtin_game(sizes[i].spec);
        assert_int_equal(game->states.count, sizes[i].states);
        assert_int_equal((size_t)game->histories, sizes[i].histories);
        assert_true(game->constant_sum);
        for (size_t state = 0; state < game->states.count; state++) {
            assert_true(*rgl_game_state_description(game, state));
            assert_null(strchr(rgl_game_state_name(game, state), '~'));
        }
        rgl_game_free(game);
    }
}

TEST(sizes_are_known_before_building)
{
    static const char *const specs[] = {"kuhn cards=2",
                                        "kuhn players=4",
                                        "kuhn suits=2 raises=3",
                                        "leduc ranks=4",
                                        "leduc ranks=2 suits=3 raises=1 players=3",
                                        "goofspiel cards=4",
                                        "random-goofspiel cards=3",
                                        "liars-dice sides=3",
                                        "liars-dice sides=2 dice=2"};
    for (size_t i = 0; i < RGL_COUNT(specs); i++) {
        rgl_game_spec spec;
        rgl_game *game = builtin_game(specs[i]);
        assert_true(rgl_parse_game_spec(specs[i], &spec, NULL));
        assert_near(spec.type->histories(&spec), game->histories, 0);
        rgl_game_free(game);
    }
    rgl_error error;
    assert_null(rgl_game_builtin("leduc players=4", &error));
    assert_contains(error.message, "10,000,000 histories for 4 players");
    assert_null(rgl_game_builtin("random-goofspiel cards=6", &error));
    assert_contains(error.message, "too large");
    assert_null(rgl_game_builtin("kuhn cards=1e15", &error));
    assert_contains(error.message, "too large");
}

static void check_row(const rgl_game *game, const char *pairs, uint64_t iterations, double expected)
{
    for (size_t k = 0; rgl_supported_kernels(k); k++) {
        setenv("REGRETLAB_KERNEL", rgl_supported_kernels(k)->name, 1);
        rgl_solver *solver = solver_after(game, pairs, iterations);
        assert_ptr_equal(solver->kernels, rgl_supported_kernels(k));
        if (fabs(rgl_solver_exploitability(solver) / expected - 1) > 1e-9)
            fail_msg("%s, %s, %s: %.15g, not %.15g", game->name, pairs, solver->kernels->name,
                     rgl_solver_exploitability(solver), expected);
        rgl_solver_free(solver);
    }
    unsetenv("REGRETLAB_KERNEL");
}

TEST(every_kernel_matches_every_reference_row)
{
    char *path = source_path("tests/data/exploitability.tsv"), *text = read_text(path), *rest;
    rgl_game *game = NULL;
    size_t rows = 0;
    strtok_r(text, "\n", &rest);
    for (const char *spec; (spec = strtok_r(NULL, "\t", &rest)); rows++) {
        const char *pairs = strtok_r(NULL, "\t", &rest), *iterations = strtok_r(NULL, "\t", &rest),
                   *expected = strtok_r(NULL, "\n", &rest);
        if (!game || strcmp(game->name, spec) != 0) {
            rgl_game_free(game);
            game = builtin_game(spec);
        }
        check_row(game, pairs, strtoull(iterations, NULL, 10), strtod(expected, NULL));
    }
    assert_int_equal(rows, 102);
    rgl_game_free(game);
    free(text);
    free(path);
}

TEST(best_responses_to_uniform_play)
{
    static const struct {
        const char *spec;
        double values[2];
    } cases[] = {{"kuhn", {0.5, 5.0 / 12}}, {"leduc", {2.0875, 2.6597222222}}};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_game *game = builtin_game(cases[i].spec);
        rgl_solver *solver = solver_after(game, "", 0);
        const rgl_assessment uniform = rgl_assess_average(solver);
        for (size_t player = 0; player < 2; player++)
            assert_near(uniform.value[player] + uniform.gain[player], cases[i].values[player],
                        1e-10);
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

TEST(long_runs_reach_the_known_values)
{
    static const struct {
        const char *spec;
        double value;
    } cases[] = {{"kuhn", -1.0 / 18},
                 {"leduc", -0.0856064241},
                 {"liars-dice sides=4", 1.0 / 16},
                 {"goofspiel cards=4", 0}};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_game *game = builtin_game(cases[i].spec);
        rgl_solver *solver = solver_after(game, "algorithm cfr+", 1500);
        assert_true(rgl_solver_exploitability(solver) < 5e-4);
        assert_near(rgl_solver_value(solver), cases[i].value,
                    2 * rgl_solver_exploitability(solver));
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

/* LiteEFG 1.0 averages differently, so this compares the policy after ten iterations. */
TEST(predictive_cfr_plus_matches_liteefg)
{
    static const struct {
        const char *spec;
        double exploitability;
    } cases[] = {{"kuhn", 0.07380175200253726}, {"leduc", 0.608471591102695}};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_game *game = builtin_game(cases[i].spec);
        rgl_solver *solver = solver_after(game, "algorithm pcfr+", 10);
        assert_near(rgl_assess_plan(&solver->evaluator, solver->tables.plan).exploitability,
                    cases[i].exploitability, 1e-10);
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(games_have_their_published_sizes),
        cmocka_unit_test(sizes_are_known_before_building),
        cmocka_unit_test(every_kernel_matches_every_reference_row),
        cmocka_unit_test(best_responses_to_uniform_play),
        cmocka_unit_test(long_runs_reach_the_known_values),
        cmocka_unit_test(predictive_cfr_plus_matches_liteefg),
    };
    return RUN_TESTS(tests);
}
