// SPDX-License-Identifier: GPL-3.0-or-later
// The names exact and uniform, the abbreviations of commands, and values under the average policy.
#include "config.h"

#include "shell/completion.h"
#include "support/support.h"

#include <stdio.h>

static double first(recorder *lab, const char *commands, const char *type, const char *key)
{
    succeed(lab, commands);
    return number_in(record(lab, type, 0), key);
}

/* In Kuhn poker, uniform play is worth 1/8 and has exploitability 11/24. Every equilibrium has
 * player 2 call a bet with the queen a third of the time. */
TEST(exact_and_uniform_are_policies_everywhere)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_near(first(&lab, "load kuhn; match exact EXACT", "match", "a_payoff"), -1.0 / 18, 1e-14);
    assert_near(first(&lab, "match 1 uniform", "match", "a_payoff"), 1.0 / 8, 1e-14);
    assert_near(first(&lab, "evaluate uniform", "evaluation", "exploitability"), 11.0 / 24, 1e-14);
    assert_near(first(&lab, "evaluate exact 1", "evaluation", "exploitability"), 0, 1e-14);
    assert_contains(succeed(&lab, "compare exact"), "\"figure\":\"exploitability\",\"a\":0,");
    assert_contains(succeed(&lab, "strategy exact Q:b"), "0.33333333333333");
    assert_contains(succeed(&lab, "strategy policy=1 Q:b"), "0.5");
    assert_contains(refuse(&lab, "strategy exact harm"), "for the current run");
    assert_contains(refuse(&lab, "plot strategy exact"), "'strategy exact' draws");
    assert_contains(succeed(&lab, "play 2 exact; play off"), "against exact");
    succeed(&lab,
            "export policy a.csv exact; export policy exact a.json; export policy u.csv uniform");
    assert_near(first(&lab, "match a.csv a.json", "match", "a_payoff"), -1.0 / 18, 1e-14);
    assert_near(first(&lab, "evaluate u.csv", "evaluation", "value"), 1.0 / 8, 1e-14);
    succeed(&lab, "export policy a.csv exact; export policy a.json exact");
    assert_contains(refuse(&lab, "export policy b.csv exact current"), "only a run");
    succeed(&lab, "export policy b.csv best uniform");
    assert_near(first(&lab, "match b.csv uniform", "match", "a_payoff"), 0.5, 1e-14);
    assert_near(figure_after(&lab, "lock 2 exact; step 3000", "value"), -1.0 / 18, 1e-3);
    recorder_close(&lab);
}

TEST(a_users_own_exact_and_uniform_come_first)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(succeed(&lab, "load kuhn; name exact; solve"), "means your run");
    assert_near(first(&lab, "match exact exact", "match", "a_payoff"), 1.0 / 8, 1e-14);
    succeed(&lab, "name mine; export policy own.csv exact");
    assert_int_equal(rename("own.csv", "uniform"), 0);
    assert_near(first(&lab, "match uniform uniform", "match", "a_payoff"), -1.0 / 18, 1e-14);
    assert_near(first(&lab, "name uniform; evaluate uniform", "evaluation", "value"), -1.0 / 18,
                1e-14);
    assert_int_equal(remove("uniform"), 0);
    recorder_close(&lab);
}

TEST(the_solution_ignores_locks_and_is_saved)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(succeed(&lab, "load kuhn; lock 2 uniform; solve"), "without the run's locks");
    assert_near(number_in(record(&lab, "solution", 0), "value"), -1.0 / 18, 1e-14);
    char *before = must_copy(succeed(&lab, "strategy exact"));
    succeed(&lab, "save solved.lab; load rps; open solved.lab");
    assert_non_null(lab.sh.lab.current->loaded->exact);
    assert_string_equal(succeed(&lab, "strategy exact"), before);
    assert_near(first(&lab, "load rps; solve", "solution", "value"), 0, 1e-14);
    free(before);
    recorder_close(&lab);
}

TEST(tab_offers_the_new_words)
{
    static const char *const cases[][3] = {
        {"", "sol", "solve"},          {"compare ", "ex", "exact"},
        {"match 1 ", "un", "uniform"}, {"evaluate ", "ex", "exact"},
        {"strategy ", "ex", "exact"},  {"lock 2 ", "ex", "exact"},
        {"play ", "ex", "exact"},      {"export policy a.csv ", "ex", "exact"},
        {"inspect K: ", "", "values"}};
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

TEST(each_abbreviation_of_release_2_keeps_its_command)
{
    static const char *const released[] = {
        "lesson",  "demo",  "play",    "help",     "quit",   "games",      "load",       "lock",
        "unlock",  "set",   "fork",    "show",     "step",   "run",        "stop",       "back",
        "goto",    "reset", "plot",    "strategy", "status", "bounds",     "states",     "browse",
        "inspect", "watch", "unwatch", "explain",  "tree",   "collisions", "attributes", "compare",
        "runs",    "use",   "name",    "drop",     "sweep",  "report",     "evaluate",   "match",
        "save",    "open",  "recover", "export",   "say",    "ask",        "pause",      "source"};
    static const char *const aliases[][2] = {{"?", "help"}, {"exit", "quit"}};
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    for (size_t i = 0; i < RGL_COUNT(released); i++) {
        for (int length = 1; length <= (int)strlen(released[i]); length++) {
            const rgl_phrase prefix = rgl_phrase_of("%.*s", length, released[i]);
            const char *meant = NULL;
            size_t sharers = 0;
            for (size_t k = 0; k < RGL_COUNT(released); k++)
                sharers += rgl_starts_with(released[k], prefix.text);
            if (sharers == 1 || !released[i][length])
                meant = released[i];
            for (size_t k = 0; k < RGL_COUNT(aliases); k++)
                meant = strcmp(aliases[k][0], prefix.text) == 0 ? aliases[k][1] : meant;
            const command *found = find_command(&lab.sh, prefix.text, NULL);
            if (meant)
                assert_string_equal(found ? found->name : prefix.text, meant);
        }
    }
    for (size_t k = 0; k < RGL_COUNT(aliases); k++)
        assert_string_equal(find_command(&lab.sh, aliases[k][0], NULL)->name, aliases[k][1]);
    assert_string_equal(find_command(&lab.sh, "sol", NULL)->name, "solve");
    recorder_close(&lab);
}

/* Worked by hand. Against uniform play, a king that bets wins 1 or 2, and one that passes meets a
 * pass (+1), or a bet that it folds to (-1) or calls (+2). */
TEST(inspect_gives_values_given_the_state)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_near(first(&lab, "load kuhn; inspect K: values", "action", "average_value"), 0.75,
                1e-14);
    assert_near(number_in(record(&lab, "action", 1), "average_value"), 1.5, 1e-14);
    /* A bet comes from the king three times as often as from the jack: (2 - 3 * 2) / 4. */
    succeed(&lab, "lock J: 3/4,1/4; lock K: 1/4,3/4; step 10; inspect Q:b values");
    assert_near(number_in(record(&lab, "action", 0), "average_value"), -1, 1e-14);
    assert_near(number_in(record(&lab, "action", 1), "average_value"), -1, 1e-14);
    succeed(&lab, "lock K: 3/4,1/4; step 10; inspect Q:b values");
    assert_near(number_in(record(&lab, "action", 1), "average_value"), 0, 1e-14);
    succeed(&lab, "lock 1 1,0; step; inspect Q:b values");
    assert_true(json_is_null(json_object_get(record(&lab, "action", 0), "average_value")));
    assert_null(strstr(succeed(&lab, "inspect Q:b"), "average_value"));
    assert_contains(refuse(&lab, "inspect Q:b more"), "values");
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_and_uniform_are_policies_everywhere),
        cmocka_unit_test(a_users_own_exact_and_uniform_come_first),
        cmocka_unit_test(the_solution_ignores_locks_and_is_saved),
        cmocka_unit_test(tab_offers_the_new_words),
        cmocka_unit_test(each_abbreviation_of_release_2_keeps_its_command),
        cmocka_unit_test(inspect_gives_values_given_the_state),
    };
    return RUN_TESTS(tests);
}
