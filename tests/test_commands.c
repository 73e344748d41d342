// SPDX-License-Identifier: GPL-3.0-or-later
// The command language, and the commands that run and look.
#include "config.h"

#include "chart/glyphs.h"
#include "lab/locks.h"
#include "learn/view.h"
#include "shell/completion.h"
#include "support/support.h"

TEST(the_language_is_forgiving)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double plain = figure_after(
        &lab, "load kuhn; set link exp; set temperature 0.5; step 2000", "exploitability");
    static const char *const spellings[] = {
        "LOAD Kuhn;SET Link EXP;set tau .5;ste 2k # a comment; step",
        "loa kuhn cards=3 ;; set temp=1/2; run 2e3",
        "load “kuhn”; set \\\n temperature = 0,5; goto 2,000",
    };
    for (size_t i = 0; i < RGL_COUNT(spellings); i++)
        assert_near(figure_after(&lab, spellings[i], "exploitability"), plain, 0);
    recorder_close(&lab);
}

TEST(bad_input_gets_one_line_and_changes_nothing)
{
    static const char *const cases[][2] = {
        {"stpe", "did you mean 'step'"},
        {"s", "ambiguous command"},
        {"set p 1", "p must be a number above 1"},
        {"set temperature 0", "above 0"},
        {"set ridge nan", "ridge must be"},
        {"set p inf", "p must be"},
        {"set buckets 0", "from 1 to 100,000"},
        {"set partitions 1e9", "from 0 to 10,000"},
        {"set partitions 1.5", "whole number"},
        {"set seed -1", "seed must be"},
        {"set link cubic", "poly, exp or sparsemax"},
        {"set link exp p 0", "p must be"},
        {"set link", "needs a value"},
        {"set algorithm cfr+ regret internal", "because"},
        {"set algorithm pcfr+ fit gradient", "because"},
        {"load ledux", "did you mean 'leduc'"},
        {"load chess", "choose kuhn"},
        {"load no/such.efg", "No such file"},
        {"load kuhn ranks=3", "choose cards"},
        {"load goofspiel cards=13", "too large"},
        {"step -1", "whole number"},
        {"step 1 2", "usage"},
        {"run until", "target"},
        {"back 6", "from 0 to 5"},
        {"inspect Z:z", "unknown state"},
        {"use 9", "no run"},
        {"drop 1 9", "no run"},
        {"plot colour", "unknown plot"},
        {"plot policy", "name the state"},
        {"lock K: 0.5,0.4", "sum to 0.9"},
        {"lock K: 1,0,0", "2 actions"},
        {"say \"open", "never closed"},
        {"say {nothing}", "unknown number"},
        {"export features f.csv", "no features"},
        {"export curve no/such/folder.csv", "cannot write"},
        {"source missing.rgl", "No such file"},
        {"play 3", "from 1 to 2"},
    };
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(refuse(&lab, "step"), "no game is loaded");
    succeed(&lab, "load kuhn; step 5");
    char *before = must_copy(succeed(&lab, "status; runs; show; plot"));
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        const char *error = refuse(&lab, cases[i][0]);
        assert_contains(error, cases[i][1]);
        assert_string_equal(strchr(error, '\n'), "\n");
        assert_string_equal(succeed(&lab, "status; runs; show; plot"), before);
    }
    free(before);
    recorder_close(&lab);
}

TEST(every_command_works_in_every_format_within_80_columns)
{
    static const char script[] =
        "games; help; help step; help tau; help figures; help keys; show; lesson; load leduc; set "
        "partitions 2; step 3; run 2; run until 9; stop;"
        "back; goto 6; status; bounds; states Ks:r* sort=error limit=3; browse Ks:rr; inspect "
        "Ks:r; watch Ks:; unwatch; explain Ks:r; tree Ks:r;"
        "plot; plot value link policy Ks:r regret; set link exp; reset; runs; use 1; drop 2; sweep "
        "seed=1,2 iterations=3 out=s.csv; report s.csv;"
        "export chart c.svg; export policy p.csv; evaluate p.csv; save w.lab; open w.lab; lock 2 "
        "uniform; unlock; play; call; stop; say {value};"
        "ask why; pause; load shapley; set regret internal; step 9; status; inspect p1:; explain "
        "p2:; load kuhn; tree; step 9; strategy; fork p 3; step; name new; compare; plot simplex "
        "J: Q:; help concepts; help mbb; load leduc; tree; strategy round=2";
    for (output_format format = FORMAT_TABLE; format <= FORMAT_JSON; format++) {
        recorder lab;
        recorder_open(&lab, format);
        char *output = must_copy(succeed(&lab, script)), *rest;
        assert_true(strlen(output) > 5000);
        for (const char *line = strtok_r(output, "\n", &rest); format == FORMAT_TABLE && line;
             line = strtok_r(NULL, "\n", &rest)) {
            if (text_columns(line) > 80)
                fail_msg("too wide: %s", line);
        }
        free(output);
        recorder_close(&lab);
    }
}

TEST(a_change_of_setting_keeps_the_old_run)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double first =
        figure_after(&lab, "set p 3; load kuhn; set p 2; step 10; set p 2", "exploitability");
    assert_near(first, 0.096208500201405, 1e-12);
    assert_near(figure_after(&lab, "set link exp; set tau 1", "iteration"), 0, 0);
    succeed(&lab, "step 4; load leduc; runs");
    assert_int_equal(count_records(&lab, "run"), 3);
    assert_near(figure_after(&lab, "use 1", "exploitability"), first, 0);
    assert_contains(succeed(&lab, "plot"), "2 exp \\u03c4=1");
    assert_near(figure_after(&lab, "drop others; drop 1", "states"), 12, 0);
    assert_near(figure_after(&lab, "run until 20mbb", "exploitability"), 0.02, 0.001);
    assert_contains(succeed(&lab, "load rps; lock 2 1,0,0; run until 0"), "cap of 1,000,000");
    recorder_close(&lab);
}

static char *snapshot(recorder *lab, const char *commands)
{
    succeed(lab, commands);
    char *shown =
        must_copy(succeed(lab, "status; states; plot exploitability error bound policy K: regret"));
    return shown;
}

TEST(time_travel_is_exact)
{
    static const char *const settings[] = {
        "set p 2", "set partitions 2 buckets 2 noise 0.1 link exp", "set algorithm pcfr+",
        "set regret internal", "set fit gradient algorithm dcfr"};
    static const char *const routes[] = {
        "step 30000; back 24999; back",
        "run 1234; explain K:; tree; bounds; step 5000; goto 17; plot policy K:; goto 5000",
        "step 5001; back; save t.lab; open t.lab; back 3; step 3",
        "step 9; reset; step 2500; save t.lab; open t.lab; step 2500"};
    for (size_t i = 0; i < RGL_COUNT(settings); i++) {
        char *expected = NULL;
        for (size_t route = 0; route <= RGL_COUNT(routes); route++) {
            recorder lab;
            recorder_open(&lab, FORMAT_JSON);
            succeed(&lab, "load kuhn");
            succeed(&lab, settings[i]);
            char *actual = snapshot(&lab, route ? routes[route - 1] : "step 5000");
            assert_true(!expected || strcmp(actual, expected) == 0);
            free(expected);
            expected = actual;
            recorder_close(&lab);
        }
        free(expected);
    }
}

TEST(checkpoints_are_few_and_close_to_the_present)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load goofspiel cards=4; step 30000");
    for (int i = 0; i < 2; i++) {
        const run *current = lab.sh.lab.current;
        assert_int_equal(current->past.count, MOST_CHECKPOINTS);
        assert_true(run_iteration(current) -
                        current->past.points[MOST_CHECKPOINTS - 1].tally.iteration <
                    500);
        succeed(&lab, "goto 400; goto 20000");
    }
    recorder_close(&lab);
}

static void add_up_explanation(const recorder *lab, double kept_positive, double kept_negative)
{
    const size_t actions = count_records(lab, "update"), rows = count_records(lab, "history");
    double state_value = 0, outputs = 0, sums = 0;
    assert_true(actions > 1 && rows > actions);
    for (size_t a = 0; a < actions; a++) {
        state_value += number_in(record(lab, "update", a), "policy") *
                       number_in(record(lab, "update", a), "counterfactual_value");
        outputs += number_in(record(lab, "update", a), "link_output");
        sums += number_in(record(lab, "update", a), "average_sum");
    }
    for (size_t a = 0; a < actions; a++) {
        const json_t *row = record(lab, "update", a);
        double value = 0, pulled = 0;
        for (size_t h = a; h < rows; h += actions) {
            const json_t *history = record(lab, "history", h);
            value += number_in(history, "chance") * number_in(history, "opponent_reach") *
                     number_in(history, "payoff");
        }
        for (size_t i = 0; i < count_records(lab, "pull"); i++)
            pulled += json_equal(json_object_get(record(lab, "pull", i), "action"),
                                 json_object_get(row, "action"))
                          ? number_in(record(lab, "pull", i), "pull")
                          : 0;
        const double total = number_in(row, "regret_before") + value - state_value;
        assert_near(number_in(row, "counterfactual_value"), value, 1e-12);
        assert_near(number_in(row, "state_value"), state_value, 1e-12);
        assert_near(number_in(row, "instant_regret"), value - state_value, 1e-12);
        assert_near(number_in(row, "regret"), total * (total > 0 ? kept_positive : kept_negative),
                    1e-12);
        assert_near(number_in(row, "estimate"),
                    count_records(lab, "pull") ? pulled : number_in(row, "regret"), 1e-9);
        assert_near(number_in(row, "new_policy"),
                    outputs > 0 ? number_in(row, "link_output") / outputs : 1 / (double)actions,
                    1e-12);
        assert_near(number_in(row, "average_added"),
                    number_in(row, "weight") * number_in(row, "own_reach") *
                        number_in(row, "policy"),
                    1e-12);
        assert_near(number_in(row, "average"), number_in(row, "average_sum") / sums, 1e-12);
        assert_near(number_in(row, "regret"), number_in(record(lab, "action", a), "regret"), 0);
        assert_near(number_in(row, "new_policy"), number_in(record(lab, "action", a), "current"),
                    0);
    }
}

TEST(an_explanation_adds_up)
{
    static const struct {
        const char *settings;
        double kept[2];
    } cases[] = {{"", {1, 1}},
                 {"link exp partitions 4", {1, 1}},
                 {"p 3 update alternating", {1, 1}},
                 {"algorithm cfr+ partitions 35", {1, 0}},
                 {"algorithm linear", {0.875, 0.875}}};
    static const char *const states[] = {"Ks:r", "Qh:", "Js:cr", "Qs:rc/Kh/c"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases) * RGL_COUNT(states); i++) {
        char *commands = format_text("%s set defaults %s; goto 7; explain %s; inspect %s",
                                     i ? "" : "load leduc;", cases[i / 4].settings, states[i % 4],
                                     states[i % 4]);
        succeed(&lab, commands);
        add_up_explanation(&lab, cases[i / 4].kept[0], cases[i / 4].kept[1]);
        free(commands);
    }
    recorder_close(&lab);
}

TEST(bounds_give_no_number_where_they_do_not_apply)
{
    static const char *const obstacles[] = {"set update alternating",
                                            "set algorithm dcfr update simultaneous",
                                            "lock 2 uniform", "set bounds off", "load shapley"};
    for (size_t i = 0; i < RGL_COUNT(obstacles); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        assert_true(figure_after(&lab, "load kuhn; set partitions 1; step 9", "bound") > 0);
        succeed(&lab, obstacles[i]);
        succeed(&lab, "step 9; bounds");
        assert_true(isnan(number_in(record(&lab, "status", 0), "bound")) &&
                    isnan(number_in(record(&lab, "bounds", 0), "regret_bound")));
        assert_true(json_string_length(json_object_get(record(&lab, "bounds", 0), "obstacle")) > 0);
        recorder_close(&lab);
    }
}

TEST(the_rest_learn_a_best_response_to_a_lock)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_near(figure_after(&lab, "load kuhn; lock 2 uniform; step 5000", "value"), 0.5, 1e-3);
    assert_near(figure_after(&lab, "load leduc; lock 2 uniform; step 3000", "value"), 2.0875, 2e-3);
    succeed(&lab, "load kuhn; lock J: 1/4,3/4; lock 2 uniform; unlock 2; step 50; inspect J:");
    assert_near(number_in(record(&lab, "action", 1), "average"), 0.75, 1e-14);
    assert_near(figure_after(&lab, "unlock; step 10", "exploitability"), 0.096208500201405, 1e-12);
    recorder_close(&lab);
}

/* Against a player who always bets, a bet wins or loses 2, and J does better to pass and fold. */
TEST(play_hides_cards_and_prices_each_choice)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn; lock 2 0,1; play seed=3");
    double score = 0;
    size_t jacks = 0;
    for (int hand = 0; hand < 30; hand++) {
        const char *prompt = strstr(rgl_buffer_text(&lab.output), "] player 1 holds ");
        assert_non_null(prompt);
        const char card = prompt[strlen("] player 1 holds ")];
        assert_null(strstr(prompt, "they get"));
        const char *output = succeed(&lab, hand % 2 ? "bet" : "2");
        score += strtod(strstr(output, "You get") + strlen("You get"), NULL);
        assert_near(strtod(strchr(strstr(output, "Score after"), ':') + 1, NULL), score, 0);
        assert_near(number_in(record(&lab, "choice", 0), "cost"), card == 'J', 1e-12);
        jacks += card == 'J';
    }
    assert_in_range(jacks, 3, 20);
    assert_contains(refuse(&lab, "raise"), "not a legal move");

    /* With nothing to call, a call is a check, and either word will do. */
    assert_contains(succeed(&lab, "load leduc; lock 2 uniform; play"), "check or bet?");
    assert_contains(succeed(&lab, "check"), "you check");
    assert_contains(succeed(&lab, "play; call"), "you check");
    assert_contains(succeed(&lab, "play; raise"), "you bet");
    write_text("leduc.csv", ",x,y\ncheck,1,1\ncall,0,0\n");
    assert_contains(succeed(&lab, "load leduc.csv; play; check"), "you play check");
    recorder_close(&lab);
}

TEST(tab_offers_what_fits)
{
    static const char *const cases[][3] = {
        {"", "insp", "inspect"},
        {"step; set ", "TEMP", "temperature"},
        {"set link exp update ", "alt", "alternating"},
        {"load ", "ran", "random-goofspiel"},
        {"load goofspiel ", "scoring=p", "scoring=points"},
        {"watch ", "K:pb", "K:pb"},
        {"plot policy ", "Q:b", "Q:b"},
        {"sweep ", "link=poly,e", "link=poly,exp"},
        {"export ", "f", "features"},
        {"lesson ", "var", "variants"},
    };
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    succeed(&lab, "load kuhn");
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        string_list matches = {0};
        shell_complete(&lab.sh, cases[i][0], cases[i][1], &matches);
        assert_int_equal(matches.count, 1);
        assert_string_equal(matches.items[0], cases[i][2]);
        string_list_free(&matches);
    }
    recorder_close(&lab);
}

TEST(kuhn_s_tree_fits_one_screen_with_each_state_s_own_policy)
{
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    succeed(&lab, "load kuhn; lock J:pb 3/4,1/4; lock Q:p 1/10,9/10; step 500");
    const char *drawn = succeed(&lab, "tree");
    size_t lines = 0;
    for (const char *at = drawn; (at = strchr(at, '\n')); at++)
        lines++;
    assert_in_range(lines, 13, 21);
    assert_contains(drawn, "P2 [Q:p] pass 10% → -1, bet 90%");
    assert_contains(drawn, "P1 [J:pb] pass 75% → -1, bet 25% → -2");
    recorder_close(&lab);
}

TEST(a_lock_that_keeps_a_run_from_its_target_is_blamed)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(succeed(&lab, "load kuhn; lock K:b 1,0; run until 1mbb 20k"), "A lock keeps");
    assert_contains(succeed(&lab, "load leduc; lock 2 uniform; run until 1mbb current 20"),
                    "A lock keeps");
    /* This lock is part of an equilibrium. */
    assert_null(strstr(succeed(&lab, "load kuhn; lock K:b 0,1; run until 1mbb 10"), "A lock"));
    /* With all of a player locked, that player's whole gain is due to the lock. */
    succeed(&lab, "load leduc; lock 2 uniform; step 7; status");
    rgl_solver *solver = lab.sh.lab.current->solver;
    assert_near(locked_exploitability(&solver->evaluator, &solver->locks, solver->tables.plan),
                rgl_assess_plan(&solver->evaluator, solver->tables.plan).gain[1] / 2, 1e-12);
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_language_is_forgiving),
        cmocka_unit_test(bad_input_gets_one_line_and_changes_nothing),
        cmocka_unit_test(every_command_works_in_every_format_within_80_columns),
        cmocka_unit_test(a_change_of_setting_keeps_the_old_run),
        cmocka_unit_test(time_travel_is_exact),
        cmocka_unit_test(checkpoints_are_few_and_close_to_the_present),
        cmocka_unit_test(an_explanation_adds_up),
        cmocka_unit_test(bounds_give_no_number_where_they_do_not_apply),
        cmocka_unit_test(the_rest_learn_a_best_response_to_a_lock),
        cmocka_unit_test(play_hides_cards_and_prices_each_choice),
        cmocka_unit_test(tab_offers_what_fits),
        cmocka_unit_test(kuhn_s_tree_fits_one_screen_with_each_state_s_own_policy),
        cmocka_unit_test(a_lock_that_keeps_a_run_from_its_target_is_blamed),
    };
    return RUN_TESTS(tests);
}
