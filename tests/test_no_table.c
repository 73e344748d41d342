// SPDX-License-Identifier: GPL-3.0-or-later
// Learning with `table off`: against the table's run, exact regrets, and the workbench's promises.
#include "config.h"

#include "support/support.h"

#include <sys/stat.h>

/* A setting for each kind of store, in Kuhn poker. */
static const char *const stores[] = {
    "features card*betting",         "features card*betting+card",        "partitions 12 buckets 3",
    "fit tree leaves 8 samples 300", "fit network hidden 32 samples 300",
};

TEST(one_term_that_tells_states_apart_is_the_tables_run)
{
    static const char *const games[][2] = {{"kuhn", "card*betting"},
                                           {"kuhn players=3", "card*betting"},
                                           {"leduc merge=on", "card*board*betting"}};
    static const char *const methods[] = {"sampling external",
                                          "sampling outcome; batch 3",
                                          "sampling chance; update simultaneous",
                                          "sampling external; algorithm linear; link exp; tau 2",
                                          "sampling external; algorithm cfr+",
                                          "sampling external; link softplus(r)+1/t"};
    for (size_t i = 0; i < RGL_COUNT(games) * RGL_COUNT(methods); i++) {
        const char *const *names = games[i / RGL_COUNT(methods)],
                          *method = methods[i % RGL_COUNT(methods)];
        rgl_game *game = builtin_game(names[0]);
        rgl_solver *tabular = solver_after(game, method, 200);
        rgl_solver *own = solver_after(
            game, rgl_phrase_of("%s; table off; features %s", method, names[1]).text, 200);
        for (size_t state = 0; state < rgl_game_states(game); state++) {
            for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
                assert_near(rgl_solver_current_policy(own, state, a),
                            rgl_solver_current_policy(tabular, state, a), 1e-9);
                assert_near(rgl_solver_average_policy(own, state, a),
                            rgl_solver_average_policy(tabular, state, a), 1e-9);
            }
        }
        assert_near(rgl_solver_exploitability(own), rgl_solver_exploitability(tabular), 1e-9);
        rgl_solver_free(tabular);
        rgl_solver_free(own);
        rgl_game_free(game);
    }
}

/* Under uniform play a visit's mean regret is the exact regret over the chance of a visit, which in
 * Kuhn is 1/3 at the first move and 1/6 later. A visit's own regret is within 2 of that. */
TEST(a_regression_estimates_the_mean_regret_of_a_visit)
{
    static const char *const regressions[] = {"features card*betting+card",
                                              "partitions 12 buckets 3", "fit tree"};
    static const char *const states[] = {"J:", "K:", "Q:p", "J:b", "K:b", "Q:pb"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(regressions); i++) {
        for (size_t k = 0; k < RGL_COUNT(states); k++) {
            succeed(&lab,
                    rgl_phrase_of("set defaults; load kuhn; step; inspect %s", states[k]).text);
            const double exact = number_in(record(&lab, "action", 1), "regret") * (k < 2 ? 3 : 6);
            succeed(&lab, rgl_phrase_of(
                              "set table off update simultaneous batch 50000 %s; step; inspect %s",
                              regressions[i], states[k])
                              .text);
            assert_near(number_in(record(&lab, "action", 1), "estimate"), exact, 0.05);
        }
    }
    recorder_close(&lab);
}

/* Uniform play is exploitable by 0.458. */
TEST(every_store_learns_kuhn_under_every_link)
{
    static const char *const links[] = {"poly", "exp tau 10", "sparsemax tau 30", "softplus(r/3)"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(stores) * RGL_COUNT(links); i++) {
        const rgl_phrase commands = rgl_phrase_of(
            "set defaults; load kuhn; set table off %s samples 5000 link %s; step 3000",
            stores[i / RGL_COUNT(links)], links[i % RGL_COUNT(links)]);
        const double reached = figure_after(&lab, commands.text, "exploitability");
        if (!(reached < 0.1))
            fail_msg("%s ends at %g", commands.text, reached);
    }
    recorder_close(&lab);
}

TEST(exploitability_is_that_of_the_policy_taken_away)
{
    static const char *const games[] = {"kuhn", "leduc ranks=5 merge=on", "liars-dice sides=3"};
    static const char *const fits[] = {"", "partitions 3", "fit tree", "fit network hidden 8"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(games) * RGL_COUNT(fits); i++) {
        const double shown =
            figure_after(&lab,
                         rgl_phrase_of("set defaults; load %s; set table off %s; step 100",
                                       games[i / RGL_COUNT(fits)], fits[i % RGL_COUNT(fits)])
                             .text,
                         "exploitability");
        succeed(&lab, "export policy taken.csv; evaluate taken.csv");
        assert_near(number_in(record(&lab, "evaluation", 0), "exploitability"), shown, 1e-12);
    }
    recorder_close(&lab);
}

TEST(every_store_rewinds_saves_forks_and_sweeps_to_the_bit)
{
    for (size_t i = 0; i < RGL_COUNT(stores); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        const double whole = figure_after(
            &lab, rgl_phrase_of("load kuhn; set table off %s; step 500", stores[i]).text,
            "exploitability");
        const double error = figure_after(&lab, "status", "error");
        static const char *const ways[] = {
            "back 230; status; explain Q:b; step 230",
            "reset; step 7; status; step 293; status; step 200",
            "back 100; save kept.lab; step 5; open kept.lab; step 100",
            "back 100; fork p 2; step 100", "sweep seed=1 iterations=500; use best"};
        for (size_t k = 0; k < RGL_COUNT(ways); k++) {
            assert_near(figure_after(&lab, ways[k], "exploitability"), whole, 0);
            assert_near(figure_after(&lab, "status", "error"), error, 0);
        }
        recorder_close(&lab);
    }
}

TEST(explain_follows_a_state_never_visited_to_its_weights)
{
    static const char *const fits[] = {"features bin(card,2)*round", "features bin(card,4)+betting",
                                       "partitions 3", "fit tree", "fit network hidden 8"};
    static const char *const states[] = {"53:", "7:rc/12", "190:rc/190/r"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(fits); i++) {
        succeed(&lab, rgl_phrase_of("set defaults; load leduc ranks=190; set table off %s; step 40",
                                    fits[i])
                          .text);
        for (size_t k = 0; k < RGL_COUNT(states); k++) {
            succeed(&lab, rgl_phrase_of("explain %s", states[k]).text);
            assert_true(count_records(&lab, "term") > 0);
            for (size_t a = 0; a < count_records(&lab, "update"); a++) {
                const json_t *update = record(&lab, "update", a);
                double sum = 0;
                for (size_t n = 0; n < count_records(&lab, "term"); n++) {
                    const json_t *term = record(&lab, "term", n);
                    sum += strcmp(text_in(term, "action"), text_in(update, "action"))
                               ? 0
                               : number_in(term, "value");
                }
                assert_near(sum, number_in(update, "estimate"), 1e-4); /* a network is in floats */
            }
        }
    }
    recorder_close(&lab);
}

TEST(memory_and_saved_files_do_not_grow_with_the_game)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double small = figure_after(
        &lab,
        "load leduc ranks=40 merge=on; set table off features bin(card,5)*betting; step 20000",
        "memory");
    const double large = figure_after(&lab, "load leduc ranks=200; step 20000", "memory");
    assert_true(small > 0 && small < 50000);
    assert_near(large / small, 1, 0.1);
    /* A weight for each of the 84 actions in the betting, and each bin. */
    assert_near(figure_after(&lab, "status", "parameters"), 84 * 5, 0.1);
    succeed(&lab, "drop others; save small.lab");
    struct stat file;
    assert_int_equal(stat("small.lab", &file), 0);
    assert_true(file.st_size < 200000);
    assert_true(figure_after(&lab, "set defaults sampling external; step 20000", "memory") >
                100 * large);
    recorder_close(&lab);
}

TEST(a_reservoir_is_counted_and_stops_growing)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double few =
        figure_after(&lab, "load kuhn; set table off fit tree samples 128; step 1000", "memory");
    assert_near(figure_after(&lab, "step 3000", "memory"), few, 0);
    assert_true(figure_after(&lab, "set samples 1280; step 4000", "memory") > few + 4 * 1000 * 8);
    recorder_close(&lab);
}

TEST(bins_have_equal_widths_with_a_table_too)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn cards=12; set features bin(card,3)*betting; step 20");
    double estimates[12];
    for (size_t card = 0; card < RGL_COUNT(estimates); card++) {
        succeed(&lab, rgl_phrase_of("inspect %c:b", "23456789TJQK"[card]).text);
        estimates[card] = number_in(record(&lab, "action", 0), "estimate");
        if (card > 0)
            assert_int_equal(estimates[card] == estimates[card - 1], card % 4 != 0);
    }
    assert_contains(refuse(&lab, "set features bin(betting,3)"), "numeric");
    assert_contains(refuse(&lab, "set features bin(card,0)"), "bin");
    succeed(&lab, "set defaults; load liars-dice; inspect 3:1x2-2x1");
    assert_string_equal(
        text_in(json_object_get(record(&lab, "action", 0), "attributes"), "previous"), "1x2");
    recorder_close(&lab);
}

TEST(a_bare_table_off_works_in_every_built_in_game_and_says_what_it_took)
{
    static const char *const games[] = {
        "kuhn",       "leduc", "kuhn players=3", "goofspiel", "random-goofspiel cards=3",
        "liars-dice", "rps"};
    for (size_t i = 0; i < RGL_COUNT(games); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        const double first =
            figure_after(&lab, rgl_phrase_of("load %s", games[i]).text, "exploitability");
        const char *said = succeed(&lab, "set table off");
        assert_contains(said, "sampling external");
        assert_contains(said, "usual features");
        assert_true(figure_after(&lab, "step 3000", "exploitability") < fmax(first / 2, 0.1));
        assert_true(json_is_null(json_object_get(record(&lab, "status", 0), "bound")));
        recorder_close(&lab);
    }
}

TEST(a_game_without_attributes_takes_random_features)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(succeed(&lab, "load games/smuggler.efg; set table off"),
                    "30 random partitions");
    const double reached = figure_after(&lab, "step 5000", "exploitability");
    assert_true(reached < 0.1);
    assert_near(figure_after(&lab, "back 10; fork p 2; save own.lab; open own.lab; step 10",
                             "exploitability"),
                reached, 0);
    recorder_close(&lab);
}

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

TEST(a_large_games_chart_keeps_what_was_measured_but_its_curve_does_not)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(
        &lab,
        "load leduc ranks=100; set table off; step 10; step 90; step 400; export curve stops.csv");
    succeed(&lab, "plot exploitability");
    assert_int_equal(count_records(&lab, "point"), 3);
    succeed(&lab, "plot error");
    assert_true(count_records(&lab, "point") > 30);
    succeed(&lab, "reset; step 500; export curve whole.csv");
    char *stops = read_text("stops.csv"), *whole = read_text("whole.csv");
    assert_int_equal(count_lines(stops), count_lines(whole));
    free(stops);
    free(whole);
    recorder_close(&lab);
}

TEST(a_store_that_fails_leaves_the_last_whole_iteration)
{
    if (getenv("REGRETLAB_SKIP_LONG_RUNS"))
        skip();
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(refuse(&lab, "load leduc ranks=30 merge=on; set table off features "
                                 "card*board*betting+round; step 30000"),
                    "2000 weights");
    const double iteration = figure_after(&lab, "status", "iteration"),
                 reached = figure_after(&lab, "status", "exploitability");
    assert_contains(refuse(&lab, "step"), "2000 weights");
    assert_near(figure_after(&lab, "status", "iteration"), iteration, 0);
    assert_near(figure_after(&lab, "back; step", "exploitability"), reached, 0);
    recorder_close(&lab);
}

TEST(what_needs_a_table_is_refused_by_name)
{
    static const char *const settings[][2] = {{"noise 0.1", "noise"},
                                              {"fit gradient", "gradient"},
                                              {"holdout 0.2 partitions 3", "holdout"},
                                              {"algorithm dcfr", "dcfr"},
                                              {"algorithm cfr+ fit tree", "cfr+"}};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn; set table off; step 10");
    for (size_t i = 0; i < RGL_COUNT(settings); i++)
        assert_contains(refuse(&lab, rgl_phrase_of("set %s", settings[i][0]).text), settings[i][1]);
    assert_contains(refuse(&lab, "lock 1 uniform"), "table");
    assert_contains(refuse(&lab, "collisions"), "needs table on");
    assert_contains(refuse(&lab, "set table on; load leduc ranks=4000; set fit network"),
                    "set table off");
    succeed(&lab, "use 1");
    assert_near(figure_after(&lab, "status", "iteration"), 10, 0);
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_term_that_tells_states_apart_is_the_tables_run),
        cmocka_unit_test(a_regression_estimates_the_mean_regret_of_a_visit),
        cmocka_unit_test(every_store_learns_kuhn_under_every_link),
        cmocka_unit_test(exploitability_is_that_of_the_policy_taken_away),
        cmocka_unit_test(every_store_rewinds_saves_forks_and_sweeps_to_the_bit),
        cmocka_unit_test(explain_follows_a_state_never_visited_to_its_weights),
        cmocka_unit_test(memory_and_saved_files_do_not_grow_with_the_game),
        cmocka_unit_test(a_reservoir_is_counted_and_stops_growing),
        cmocka_unit_test(bins_have_equal_widths_with_a_table_too),
        cmocka_unit_test(a_bare_table_off_works_in_every_built_in_game_and_says_what_it_took),
        cmocka_unit_test(a_game_without_attributes_takes_random_features),
        cmocka_unit_test(a_large_games_chart_keeps_what_was_measured_but_its_curve_does_not),
        cmocka_unit_test(a_store_that_fails_leaves_the_last_whole_iteration),
        cmocka_unit_test(what_needs_a_table_is_refused_by_name),
    };
    return RUN_TESTS(tests);
}
