// SPDX-License-Identifier: GPL-3.0-or-later
// What the library's callers load, read and write, through the public headers alone.
#include "config.h"

#include "support/support.h"

#include <regretlab/regretlab.h>

static void assert_uniform_values(rgl_game *game, double first, double second)
{
    assert_non_null(game);
    rgl_solver *solver = rgl_solver_new(game, NULL, NULL);
    assert_near(rgl_solver_player_value(solver, 1), first, 1e-15);
    assert_near(rgl_solver_player_value(solver, 2), second, 1e-15);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

TEST(a_game_is_loaded_from_any_spec)
{
    write_text("row file.csv", "4,0\n5,1\n");
    write_text("column.csv", "3,5\n0,0\n");
    assert_uniform_values(rgl_game_load("kuhn", NULL), 0.125, -0.125);
    assert_uniform_values(rgl_game_load("[[2,-1],[-1,1]]", NULL), 0.25, -0.25);
    assert_uniform_values(rgl_game_load("row file.csv labels=none", NULL), 2.5, -2.5);
    rgl_game *game = rgl_game_load("row file.csv column.csv", NULL);
    assert_string_equal(rgl_game_name(game), "row file.csv column.csv");
    assert_contains(rgl_game_remarks(game), "the column player column.csv");
    assert_uniform_values(game, 2.5, 2);
    rgl_error error;
    assert_null(rgl_game_load("column.csv absent.csv", &error));
    assert_contains(error.message, "absent.csv: No such file");
}

TEST(a_matrix_is_made_and_written)
{
    const double first[] = {1, 2, 3, 4, 5, 6}, second[] = {0, 0, 0, 0, 0, 6},
                 faulty[] = {1, (double)NAN};
    const char *const rows[] = {"up", "down"}, *const files[] = {"m.efg", "m.nfg", "m.csv"};
    rgl_game *game = rgl_game_from_matrix(2, 3, first, second, rows, NULL, NULL);
    assert_string_equal(rgl_game_action_name(game, 0, 1), "down");
    for (size_t i = 0; i < RGL_COUNT(files); i++) {
        assert_true(rgl_game_write(game, files[i], NULL));
        assert_uniform_values(rgl_game_read(files[i], NULL), 3.5, 1);
    }
    assert_false(rgl_game_write(game, "m.txt", NULL));
    rgl_game_free(game);
    rgl_error error;
    assert_null(rgl_game_from_matrix(1, 2, faulty, NULL, NULL, NULL, &error));
    assert_contains(error.message, "row 1 and column 2");
}

TEST(attributes_survive_their_file)
{
    rgl_game *game = builtin_game("kuhn");
    double numbers[12] = {(double)NAN, -0.1, HUGE_VAL};
    assert_false(rgl_game_add_attribute(game, "own", numbers, NULL));
    numbers[2] = 7;
    assert_true(rgl_game_add_attribute(game, "own", numbers, NULL));
    assert_true(rgl_game_write(game, "kuhn.efg", NULL));
    assert_true(rgl_game_write_attributes(game, "kuhn.csv", NULL));
    rgl_game *copy = rgl_game_read("kuhn.efg", NULL);
    assert_true(rgl_game_read_attributes(copy, "kuhn.csv", NULL));
    assert_int_equal(rgl_game_attributes(copy), 3);
    assert_string_equal(rgl_game_attribute_name(copy, 2), "own");
    assert_true(isnan(rgl_game_attribute_number(copy, 2, 0)));
    assert_near(rgl_game_attribute_number(copy, 2, 1), -0.1, 0);
    size_t state;
    assert_true(rgl_game_find_state(copy, "K:pb", &state));
    assert_near(rgl_game_attribute_number(copy, 0, state), 3, 0);
    assert_false(rgl_game_attribute_is_numeric(copy, 1));
    assert_string_equal(rgl_game_attribute_text(copy, 1, state), "pb");
    rgl_game_free(copy);
    rgl_game_free(game);
}

/* If both always bet, a best response folds a jack, and so loses 1 in place of 2. */
TEST(a_policy_is_read_and_scored)
{
    rgl_game *game = builtin_game("kuhn");
    rgl_buffer text = {0};
    rgl_buffer_add(&text, "state,action,probability\n");
    for (size_t state = 0; state < rgl_game_states(game); state++)
        rgl_buffer_printf(&text, "%s,bet,1\n", rgl_game_state_name(game, state));
    rgl_strategy *strategy = rgl_strategy_parse(game, text.bytes, false, NULL);
    double values[2], gains[2];
    assert_true(rgl_strategy_evaluate(strategy, values, gains, NULL));
    for (size_t player = 0; player < 2; player++) {
        assert_near(values[player], 0, 1e-15);
        assert_near(gains[player], 1.0 / 3, 1e-15);
    }
    rgl_strategy_free(strategy);

    rgl_error error;
    const char *part = "{\"K:\": {\"bet\": 1}}";
    assert_null(rgl_strategy_parse(game, part, false, &error));
    assert_contains(error.message, "missing");
    strategy = rgl_strategy_parse(game, part, true, NULL);
    assert_contains(rgl_strategy_remarks(strategy), "Played uniformly");
    rgl_strategy_free(strategy);
    rgl_buffer_free(&text);
    rgl_game_free(game);
}

TEST(a_runs_policy_has_its_figures_after_a_file)
{
    static const char *const games[] = {"kuhn", "leduc ranks=4"}, *const files[] = {"p.csv",
                                                                                    "p.json"};
    for (size_t i = 0; i < RGL_COUNT(games); i++) {
        rgl_game *game = builtin_game(games[i]);
        rgl_solver *solver = solver_after(game, "algorithm cfr+", 20);
        double *figures = calloc(rgl_figure_count(), sizeof *figures), values[2], gains[2];
        assert_true(rgl_solver_measure(solver, figures, NULL));
        assert_string_equal(rgl_figure_name(1), "nash_conv");
        rgl_strategy *written = rgl_solver_strategy(solver, true, NULL);
        assert_true(rgl_strategy_write(written, files[i], NULL));
        rgl_strategy *read = rgl_strategy_read(game, files[i], false, NULL);
        assert_true(rgl_strategy_evaluate(read, values, gains, NULL));
        assert_near(gains[0] + gains[1], figures[1], 1e-12);

        double regrets[2], estimates[2], current[2], average[2];
        assert_true(rgl_solver_read_state(solver, 0, regrets, estimates, current, average, NULL));
        assert_near(average[1], rgl_strategy_probability(read, 0, 1), 1e-12);
        assert_near(current[1], regrets[1] / (regrets[0] + regrets[1]), 1e-12);
        free(figures);
        rgl_strategy_free(read);
        rgl_strategy_free(written);
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_game_is_loaded_from_any_spec),
        cmocka_unit_test(a_matrix_is_made_and_written),
        cmocka_unit_test(attributes_survive_their_file),
        cmocka_unit_test(a_policy_is_read_and_scored),
        cmocka_unit_test(a_runs_policy_has_its_figures_after_a_file),
    };
    return RUN_TESTS(tests);
}
