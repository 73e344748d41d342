// SPDX-License-Identifier: GPL-3.0-or-later
// The solver and its estimators, against the plain implementation and their own invariants.
#include "config.h"

#include "estimate/smoother.h"
#include "learn/stepping.h"
#include "support/plain_cfr.h"

static void compare_with_plain(const rgl_game *game, const char *pairs, size_t iterations,
                               double tolerance)
{
    for (size_t k = 0; rgl_supported_kernels(k); k++) {
        setenv("REGRETLAB_KERNEL", rgl_supported_kernels(k)->name, 1);
        rgl_solver *solver = solver_after(game, pairs, 0);
        plain_cfr plain = plain_cfr_new(solver);
        for (size_t t = 0; t < iterations; t++) {
            assert_true(rgl_solver_step(solver, 1, NULL));
            plain_cfr_step(&plain);
            assert_same_run(solver, &plain, tolerance);
        }
        plain_cfr_free(&plain);
        rgl_solver_free(solver);
    }
    unsetenv("REGRETLAB_KERNEL");
}

TEST(variants_match_a_tree_walk_on_random_games)
{
    static const char *const algorithms[] = {"cfr",
                                             "cfr+",
                                             "linear",
                                             "dcfr",
                                             "dcfr alpha 0.7 beta -1 gamma 3",
                                             "pcfr+",
                                             "cfr fit gradient",
                                             "dcfr fit gradient rate 0.05"};
    static const char *const links[] = {"p 2", "p 1.7", "p 1.5",           "p 2.5",
                                        "p 3", "p 4.2", "link exp tau 0.7"};
    for (unsigned long seed = 0; seed < 112; seed++) {
        rgl_game *game = random_game(seed, seed % 3);
        char *pairs = format_text("algorithm %s %s update %s partitions %d buckets 2 ridge 0.1",
                                  algorithms[seed % 8], links[seed % 7],
                                  seed % 5 < 2 ? "alternating" : "simultaneous", seed < 56 ? 0 : 3);
        compare_with_plain(game, pairs, 6, 1e-8);
        free(pairs);
        rgl_game_free(game);
    }
}

static size_t count_forms(const rgl_game *game, const char *pairs, rgl_form form, bool more_states)
{
    rgl_solver *solver = solver_after(game, pairs, 0);
    size_t count = 0;
    for (size_t i = 0; i < solver->estimator.model->regressions.count; i++) {
        const rgl_regression *regression = &solver->estimator.model->regressions.items[i];
        count += rgl_cheapest_form(regression) == form &&
                 (regression->features.rows > regression->columns) == more_states;
    }
    rgl_solver_free(solver);
    return count;
}

TEST(the_estimator_is_the_sum_of_plain_ridge_fits)
{
    static const struct {
        const char *spec, *pairs;
        rgl_form form;
        bool more_states;
    } cases[] = {
        {"kuhn", "partitions 5 buckets 4 link exp tau 1", RGL_BY_STATES, false},
        {"kuhn", "partitions 2 buckets 2 ridge 1", RGL_BY_STATES, true},
        {"leduc ranks=2", "partitions 16 link exp tau 1", RGL_BY_STATES, false},
        {"leduc", "partitions 3 buckets 7 seed 0", RGL_BY_FEATURES, true},
        {"leduc", "partitions 19 buckets 6 link exp tau 1 ridge 0.5", RGL_BY_FEATURES, true},
    };
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_game *game = builtin_game(cases[i].spec);
        assert_true(count_forms(game, cases[i].pairs, cases[i].form, cases[i].more_states) > 0);
        compare_with_plain(game, cases[i].pairs, 3, 1e-7);
        rgl_game_free(game);
    }
}

TEST(partitions_are_even_and_each_state_has_its_own_sign)
{
    static const size_t leduc_rows[] = {468, 312, 312}; /* call, raise, fold */
    rgl_game *game = builtin_game("leduc");
    rgl_solver *solver = solver_after(game, "partitions 4", 0);
    assert_int_equal(solver->estimator.model->regressions.count, 6);
    for (size_t i = 0; i < 6; i++) {
        const rgl_codes *features = &solver->estimator.model->regressions.items[i].features;
        assert_int_equal(features->rows, leduc_rows[i % 3]);
        size_t by_code[80] = {0};
        for (size_t k = 0; k < features->rows * 4; k++) {
            assert_int_equal(features->codes[k] / 20, k % 4);
            by_code[features->codes[k]]++;
        }
        for (size_t code = 0; code < 80; code += 2) {
            assert_in_range(by_code[code] + by_code[code + 1], features->rows / 10,
                            features->rows / 10 + 1);
            assert_true(by_code[code] && by_code[code + 1]);
        }
    }
    rgl_solver_free(solver);
    rgl_game_free(game);
}

TEST(every_feature_setting_takes_effect)
{
    static const char *const variations[] = {"",       "partitions 4", "buckets 9", "ridge 1",
                                             "seed 0", "seed 4357",    "seed 4356", "noise 0.1"};
    rgl_game *game = builtin_game("leduc ranks=2");
    double errors[RGL_COUNT(variations)];
    for (size_t i = 0; i < RGL_COUNT(variations); i++) {
        char *pairs = format_text("partitions 3 %s", variations[i]);
        rgl_solver *solver = solver_after(game, pairs, 3);
        errors[i] = solver->tables.tally.cumulative_error;
        for (size_t k = 0; k < i; k++)
            assert_true(errors[k] != errors[i]);
        rgl_solver_free(solver);
        free(pairs);
    }
    rgl_game_free(game);
}

static void compare_lanes(const rgl_game *game, const char *features, size_t lanes)
{
    rgl_solver *together[RGL_MAX_LANES] = {0}, *alone[RGL_MAX_LANES];
    for (size_t i = 0; i < lanes; i++) {
        char *pairs = format_text("%s link %s p 1.%zu tau 0.%zu noise %g", features,
                                  i % 2 ? "exp" : "poly", i + 1, i + 1, i == 2 ? 0.1 : 0);
        const rgl_settings settings = settings_from(pairs);
        together[i] = rgl_solver_create(game, &settings, NULL, NULL);
        alone[i] = rgl_solver_create(game, &settings, NULL, NULL);
        rgl_estimator_share(&together[i]->estimator, &together[0]->estimator);
        assert_true(rgl_solver_prepare(together[i], NULL, NULL));
        rgl_estimator_share(&alone[i]->estimator, &together[0]->estimator);
        free(pairs);
    }
    assert_true(rgl_step_together(together, lanes, 4, NULL, NULL));
    for (size_t i = 0; i < lanes; i++) {
        for (int t = 0; t < 4; t++) {
            assert_true(rgl_solver_step(alone[i], 1, NULL));
            assert_true(rgl_solver_exploitability(alone[i]) > 0);
        }
        assert_memory_equal(together[i]->arena.memory, alone[i]->arena.memory,
                            alone[i]->arena.kept_length * sizeof(double));
        rgl_solver_free(alone[i]);
    }
    for (size_t i = 0; i < lanes; i++)
        rgl_solver_free(together[i]);
}

TEST(a_run_has_the_same_bits_alone_and_beside_others)
{
    rgl_game *game = builtin_game("leduc");
    for (size_t k = 0; rgl_supported_kernels(k); k++) {
        setenv("REGRETLAB_KERNEL", rgl_supported_kernels(k)->name, 1);
        compare_lanes(game, "partitions 19 buckets 3", 10);
        compare_lanes(game, "partitions 27 update alternating", 7);
        compare_lanes(game, "partitions 1 regret internal", RGL_MAX_LANES);
    }
    unsetenv("REGRETLAB_KERNEL");
    rgl_game_free(game);
}

TEST(extreme_settings_give_policies_and_never_nan)
{
    static const char *const extremes[] = {
        "p 1.0000000001",
        "p 1e300",
        "p 700 partitions 2",
        "link exp tau 1e-320",
        "link exp tau 1e308",
        "link exp tau 1e-9 partitions 2",
        "partitions 3 ridge 1e9",
        "noise 1e100",
        "algorithm dcfr alpha 1000 beta -1000 gamma 16",
        "regret internal link exp tau 1e-300",
        "regret internal p 900 noise 1",
        "partitions 40 buckets 100000",
    };
    rgl_game *game = builtin_game("goofspiel cards=3");
    for (size_t i = 0; i < RGL_COUNT(extremes); i++) {
        rgl_solver *solver = solver_after(game, extremes[i], 60);
        assert_true(isfinite(rgl_solver_exploitability(solver)) &&
                    isfinite(solver->tables.tally.cumulative_error));
        for (size_t state = 0; state < game->states.count; state++) {
            double current = 0, average = 0;
            for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
                current += rgl_solver_current_policy(solver, state, a);
                average += rgl_solver_average_policy(solver, state, a);
            }
            assert_near(current, 1, 1e-12);
            assert_near(average, 1, 1e-12);
            assert_true(!solver->link_error || isfinite(solver->link_error[state]));
        }
        rgl_solver_free(solver);
    }
    rgl_game_free(game);
}

/* 0.1 + 0.2 - 0.3 is not 0 in binary. */
TEST(ties_stay_ties)
{
    static const char *const moves[] = {"a", "b", "c"};
    static const double payoffs[2][3] = {{0.1, 0.2, -0.3}, {0, 0, 0}};
    rgl_builder *builder = rgl_builder_new("tie");
    rgl_builder_decision(builder, 1, "row", 2, moves);
    for (size_t row = 0; row < 2; row++) {
        rgl_builder_chance(builder, 3, moves, (const double[]){1.0 / 3, 1.0 / 3, 1.0 / 3});
        for (size_t outcome = 0; outcome < 3; outcome++) {
            rgl_builder_decision(builder, 2, moves[outcome], 1, moves);
            rgl_builder_terminal(builder, payoffs[row][outcome], -payoffs[row][outcome]);
        }
    }
    rgl_game *game = rgl_builder_finish(builder, NULL);
    static const char *const cases[] = {
        "", "p 1.1", "algorithm pcfr+", "regret internal", "partitions 2", "link exp tau 1e-300"};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_solver *solver = solver_after(game, cases[i], 5);
        assert_near(rgl_solver_regret(solver, 0, 0), 0, 0);
        assert_near(rgl_solver_current_policy(solver, 0, 0), 0.5, 0);
        rgl_solver_free(solver);
    }
    rgl_game_free(game);
}

TEST(noise_has_the_deviation_that_was_set)
{
    rgl_game *game = builtin_game("leduc");
    rgl_solver *solver = solver_after(game, "noise 3", 20);
    /* The mean size of a normal deviate is its deviation times sqrt(2 / pi). */
    assert_near(solver->tables.tally.cumulative_error / 20 / (double)game->actions.count,
                3 * sqrt(2 / M_PI), 0.02);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

static bool stop_after(void *context, const char *task, double fraction)
{
    size_t *left = context;
    assert_true(*task && fraction >= 0 && fraction <= 1 + 1e-9);
    return (*left)-- > 0;
}

TEST(setting_up_fails_cleanly)
{
    rgl_game *game = builtin_game("leduc");
    rgl_error error;
    rgl_settings settings = settings_from("partitions 12");
    for (size_t reports = 0; reports < 130; reports += 13) {
        size_t left = reports;
        rgl_solver *solver = rgl_solver_create(game, &settings, NULL, NULL);
        assert_false(rgl_solver_prepare(solver, &(rgl_progress){stop_after, &left}, &error));
        rgl_solver_free(solver);
        assert_string_equal(error.message, "interrupted");
    }
    rgl_game_free(game);

    game = builtin_game("kuhn");
    settings = settings_from("partitions 2 buckets 2 ridge 1e-300");
    assert_null(rgl_solver_new(game, &settings, &error));
    assert_contains(error.message, "too small");
    rgl_solver *solver =
        solver_after(game, "fit gradient rate 50 partitions 9 algorithm dcfr link exp", 0);
    assert_false(rgl_solver_step(solver, 10000, &error));
    assert_contains(error.message, "diverged");
    assert_true(isfinite(rgl_solver_exploitability(solver)));
    rgl_solver_free(solver);
    rgl_game_free(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(variants_match_a_tree_walk_on_random_games),
        cmocka_unit_test(the_estimator_is_the_sum_of_plain_ridge_fits),
        cmocka_unit_test(partitions_are_even_and_each_state_has_its_own_sign),
        cmocka_unit_test(every_feature_setting_takes_effect),
        cmocka_unit_test(a_run_has_the_same_bits_alone_and_beside_others),
        cmocka_unit_test(extreme_settings_give_policies_and_never_nan),
        cmocka_unit_test(ties_stay_ties),
        cmocka_unit_test(noise_has_the_deviation_that_was_set),
        cmocka_unit_test(setting_up_fails_cleanly),
    };
    return RUN_TESTS(tests);
}
