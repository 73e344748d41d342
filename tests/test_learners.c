// SPDX-License-Identifier: GPL-3.0-or-later
// Links and algorithms, against values computed elsewhere and against their theory.
#include "config.h"

#include "learn/settings.h"
#include "support/support.h"

/* Checks the rows of learners.tsv whose settings contain the text. */
static void check_rows(const char *part, size_t expected_rows)
{
    char *path = source_path("tests/data/learners.tsv"), *text = read_text(path), *rest;
    char *game = source_path("tests/data/no-ties.efg");
    size_t rows = 0;
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *numbers = strchr(line, '\t');
        *numbers++ = '\0';
        if (!strstr(line, part))
            continue;
        const long iterations = strtol(numbers, &numbers, 10);
        const double average = strtod(numbers, &numbers), current = strtod(numbers, NULL);
        succeed(&lab, rgl_phrase_of("load \"%s\"; set defaults %s; step %ld; status", game, line,
                                    iterations)
                          .text);
        assert_near(number_in(record(&lab, "status", 0), "exploitability") / average, 1, 1e-9);
        if (current > 0)
            assert_near(number_in(record(&lab, "status", 0), "current_exploitability") / current, 1,
                        1e-9);
        rows++;
    }
    assert_int_equal(rows, expected_rows);
    recorder_close(&lab);
    free(game);
    free(text);
    free(path);
}

TEST(typed_links_and_schedules_match_numpy)
{
    check_rows("link poly", 2);
    check_rows("\"", 10);
}

/* At the nearest point, the actions that are played fall equally short, and no others by more. */
TEST(sparsemax_is_the_projection)
{
    check_rows("sparsemax", 2);
    const rgl_settings settings = settings_from("link sparsemax tau 2");
    const rgl_link link = rgl_settings_link(&settings, NULL, 1);
    gsl_rng *random = seeded(1);
    for (size_t count = 1; count <= 100; count++) {
        double x[100], policy[100];
        for (size_t a = 0; a < count; a++)
            x[a] = gsl_rng_uniform(random) * (double)(count % 7);
        rgl_link_policy(&link, count, x, policy);
        const double shortfall = rgl_largest(count, x) / 2 - rgl_largest(count, policy);
        for (size_t a = 0; a < count; a++)
            assert_near(policy[a], fmax(x[a] / 2 - shortfall, 0), 1e-14);
    }
    gsl_rng_free(random);
}

/* Against a locked opponent, the second policy is a best response. */
TEST(fictitious_play_matches_openspiel)
{
    check_rows("algorithm fp", 2);
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double value =
        figure_after(&lab, "load leduc algorithm=fp; lock 2 uniform; step 2", "value");
    assert_near(2 * value - figure_after(&lab, "back", "value"), 2.0875, 1e-12);
    recorder_close(&lab);
}

TEST(cfr_br_matches_openspiel)
{
    check_rows("algorithm cfr-br", 2);
}

TEST(mmd_matches_openspiel)
{
    check_rows("algorithm mmd", 2);
    rgl_game *game = builtin_game("kuhn");
    rgl_solver *solver = solver_after(game, "algorithm mmd mu 0.02 rate 2", 25);
    assert_near(rgl_solver_exploitability(solver), 0.0705097666, 1e-10);
    assert_near(rgl_assess_current(solver).exploitability, 0.1013951983, 1e-10);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

TEST(a_run_starts_from_a_policy_and_keeps_it)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double good =
        figure_after(&lab, "load kuhn; step 500; export policy \"my p.csv\"", "exploitability");
    assert_near(figure_after(&lab, "set start \"my p.csv\" link exp; step", "exploitability"), good,
                1e-12);
    const double later = figure_after(&lab, "step 9", "exploitability");
    assert_near(figure_after(&lab, "load kuhn; step 10", "exploitability"), later, 0);
    succeed(&lab, "sweep tau=0.1 iterations=10");
    assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), later, 0);
    succeed(&lab, "save s.lab; load leduc; show start");
    assert_string_equal(text_in(record(&lab, "setting", 0), "value"), "uniform");
    write_text("my p.csv", "gone");
    assert_near(figure_after(&lab, "open s.lab; reset; step 10", "exploitability"), later, 0);
    assert_contains(refuse(&lab, "set start \"my p.csv\""), "my p.csv");
    assert_contains(refuse(&lab, "set start radnom"), "uniform, random");
    assert_near(figure_after(&lab, "set start exact", "exploitability"), 0, 1e-12);
    succeed(&lab, "set start r; show start");
    assert_string_equal(text_in(record(&lab, "setting", 0), "value"), "random");
    recorder_close(&lab);
}

TEST(a_start_means_one_policy_wherever_it_is_named)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double early =
        figure_after(&lab, "load kuhn; step 10; export policy c.csv", "exploitability");
    succeed(&lab, "set start c.csv; step; use 1");
    const double late =
        figure_after(&lab, "step 990; export policy c.csv; use 2; use 1", "exploitability");
    succeed(&lab, "sweep start=c.csv iterations=1");
    assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), late, 1e-12);
    succeed(&lab, "use 2; sweep game=kuhn tau=1 iterations=1");
    assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), early, 1e-12);

    succeed(&lab, "sweep start=c.csv iterations=1 out=x.csv; export policy c.csv uniform");
    refuse(&lab, "sweep start=c.csv iterations=1 out=x.csv");
    assert_near(figure_after(&lab, "load leduc start=exact; status", "exploitability"), 0, 1e-9);
    assert_near(figure_after(&lab, "load kuhn; status", "exploitability"), 0, 1e-9);
    assert_near(figure_after(&lab, "report x.csv; use best; status", "exploitability"), late,
                1e-12);
    assert_contains(refuse(&lab, "set start c.csv~000000"), "no longer holds");

    write_text("half.csv", "state,pass,bet\nJ:,1,0\nJ:b,1,0\n");
    succeed(&lab, "set start half.csv missing=uniform");
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typed_links_and_schedules_match_numpy),
        cmocka_unit_test(sparsemax_is_the_projection),
        cmocka_unit_test(fictitious_play_matches_openspiel),
        cmocka_unit_test(cfr_br_matches_openspiel),
        cmocka_unit_test(mmd_matches_openspiel),
        cmocka_unit_test(a_run_starts_from_a_policy_and_keeps_it),
        cmocka_unit_test(a_start_means_one_policy_wherever_it_is_named),
    };
    return RUN_TESTS(tests);
}
