// SPDX-License-Identifier: GPL-3.0-or-later
// Policy files, as people and programs write them, and their marks.
#include "config.h"

#include "formats/state_names.h"
#include "support/support.h"

TEST(half_of_kuhns_equilibrium_is_read_in_any_spelling)
{
    static const char *const texts[] = {
        "{'J': [1, 0], 'Q': [1, 0], 'K': (1, 0), 'Jcb': {'fold': 1, 'call': 0}, 'Qcb': {'fold': "
        "2/3, 'call': 1/3}, 'Kcb': array([0., 1.]),}",
        "Player 1 strategies:\n0  [1. 0.]\n1  [1. 0.]\n2  [1. 0.]\n0pb ['1.00', '0.00']\n1pb [2/3 "
        "1/3]\n2pb [0. 1.]\nAverage game value: -0.055\n",
        "J: p=1 b=0\nQ: p=1 b=0\nK: p=1 b=0\nJpb: p=1 b=0\nQpb: p=2/3 b=1/3\nKpb: p=0 b=1\n",
        "1,1,0\n2,1,0\n3,1,0\n1pb,1,0\n2pb,2/3,1/3\n3pb,0,1\n",
        "defaultdict(<class 'list'>, {'0': [(0, 1.0), (1, 0.0)], '1': [(0, 1)], '2': {0: "
        "np.float64(1.0)}, '0pb': [(0, 1)], '1pb': {0: 2/3, 1: 1/3}, '2pb': [(1, 1)]})",
        "infoset,check,bet,fold,call\nJ,1,0,,\nQ,1,0,0,0\nK,1,0,,\nJ check bet,,,1,0\nQ check "
        "bet,0,0,2/3,1/3\nK check bet,,,0,1\n",
    };
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(texts); i++) {
        write_text("p.txt", texts[i]);
        assert_contains(succeed(&lab, "load kuhn; evaluate p.txt"), "The states were read");
        assert_near(number_in(record(&lab, "evaluation", 0), "value"), -1.0 / 18, 1e-12);
        assert_int_equal(count_records(&lab, "mistake"), 0);
    }
    assert_near(figure_after(&lab, "lock 1 p.txt; step 3000", "value"), -1.0 / 18, 1e-3);
    assert_contains(succeed(&lab, "play p.txt"), "You are player 2");
    assert_contains(refuse(&lab, "lock 2 p.txt"), "no policy for player 2");
    recorder_close(&lab);
}

TEST(other_programs_names_are_understood)
{
    static const char *const cases[][3] = {
        {"leduc",
         "[Observer: 1][Private: 3][Round 2][Player: 1][Pot: 10][Money: 93 97][Public: 4][Round1: "
         "1 2 1][Round2: 2]",
         "Qh:crc/Ks/r"},
        {"random-goofspiel",
         "Current player: 1\nP1 hand: 1 2 3 \nP1 action sequence: 3 \nPoint card sequence: 3 2 "
         "\nWin sequence: 1 \nPoints: 0 3 \nTerminal?: 0\n",
         "p2.4:3w2"},
        {"liars-dice sides=4", "2 1-1 1-2 1-4", "2:1x1-1x2-1x4"}};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_game *game = builtin_game(cases[i][0]);
        rgl_buffer key = {0};
        rgl_namings[3].name_key(game, cases[i][1], &key);
        assert_string_equal(key.bytes, cases[i][2]);
        assert_true(rgl_game_find_state(game, key.bytes, &(size_t){0}));
        rgl_buffer_free(&key);
        rgl_game_free(game);
    }
}

/* The first number is a bet only where the file says so. */
TEST(only_a_list_of_actions_gives_the_order_of_lists)
{
    static const struct {
        const char *before, *after;
        bool bets_first;
    } cases[] = {
        {"# b = bet, p = pass\n", "", false},
        {"We bet with K and pass with J.\n", "", false},
        {"# Kuhn poker (bet/pass)\n", "", false},
        {"# Actions: bet, check, call, fold\n", "", false},
        {"# always call with K, fold with J\n", "", false},
        {"# order: call/bet, fold/check\n", "", true},
        {"My strategy (bet, pass)\n", "", true},
        {"", "  # bet, pass", true},
        {"", "\n# columns are bet, pass\n", true},
        {"{\"order\": [\"bet\", \"pass\"], \"cfr\": ", "}", true},
        {"{\"cfr\": ", ", \"meta\": {\"actions\": [\"bet\", \"pass\"]}}", true},
        {"{\"format\": \"[bet, pass]\", \"policy\": ", "}", true},
    };
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        write_text("p.txt", rgl_phrase_of("%s{'J': [1, 0], 'Q': [1, 0], 'K': [1, 0]}%s",
                                          cases[i].before, cases[i].after)
                                .text);
        succeed(&lab, "load kuhn; lock 1 p.txt missing=uniform; inspect K:");
        if (number_in(record(&lab, "action", 1), "current") != cases[i].bets_first)
            fail_msg("misread: %s...%s", cases[i].before, cases[i].after);
    }
    recorder_close(&lab);
}

TEST(missing_states_are_all_named)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("p.txt", "Js: 1 0\nJs:c 1 0\nQs: 0 0\n");
    assert_contains(refuse(&lab, "load leduc; evaluate p.txt"), "934 of 936 states are missing");
    const char *said = succeed(&lab, "evaluate p.txt missing=uniform");
    const rgl_game *game = current_game(&lab.sh);
    for (size_t state = 0; state < game->states.count; state++) {
        const char *name = rgl_game_state_name(game, state);
        const bool listed = strstr(said, rgl_phrase_of(" %s,", name).text) ||
                            strstr(said, rgl_phrase_of(" %s.", name).text);
        assert_true(listed == (strcmp(name, "Js:") != 0 && strcmp(name, "Js:c") != 0));
    }
    assert_near(number_in(record(&lab, "evaluation", 0), "missing_states"), 934, 0);
    succeed(&lab, "match p.txt 1 missing=uniform; compare p.txt missing=uniform; lock 1 p.txt "
                  "missing=uniform");
    assert_contains(refuse(&lab, "evaluate p.txt missing=zero"), "uniform");
    recorder_close(&lab);
}

TEST(what_a_policy_file_does_not_explain_is_refused)
{
    static const char *const cases[][2] = {
        {",rock,papr,scissors\np1:,1,0,0\n", "p.txt:2: state p1: has no action 'papr'"},
        {"state a b c\np1: 1 0 0\n", "has no action 'a'"},
        {"p1: 1 0 0\np2: 0.5 x 0.5\n", "p.txt:2"},
        {"p1: 1 0 0\n0.5 0.5 0\n", "p.txt:2"},
        {"The chance of paper, then of rock, then of scissors\np1: 1 0 0\n",
         "p.txt:1: this may mean that lists start with paper"},
        {"state,action,probability\np1:,rock,NaN\np1:,paper,1\n", "p.txt:2: 'NaN'"},
        {"\033[32mstate a b c\033[0m\np1: 1 0 0\n", "has no action 'a'"},
        {"{\"policy\": {\"p1:\": [1, 0, 0]}, \"average_policy\": {\"p1:\": [0, 1, 0]}}",
         "and another under"},
        {"p1: 1 0 0\n...\n", "p.txt:2: expected a state"},
        {"{\"p1:\": [1, 0, 0],\n\"p2:\": 0.5}", "state p2: needs"},
        {"{\"a\": {\"p1:\": [1, 0, 0]}, \"b\": {\"p1:\": [0, 1, 0]}}", "given twice"},
        {"policy = {'p1:': [1, 0, 0]}\npolicy['p1:'] = [0, 1, 0]\n", "p.txt:2"},
        {"player,state,rock,paper\n1,p1:,1,0\n1,p2:,1,0\n", "p.txt:3: state p2: is player 2's"},
    };
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        write_text("p.txt", cases[i][0]);
        assert_contains(refuse(&lab, "load rps; evaluate p.txt missing=uniform"), cases[i][1]);
    }
    recorder_close(&lab);
}

TEST(attributes_name_states_as_policies_do)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("a.csv", "infoset,level\n0,0\n1,1\n0p,0\n1p,1\n0b,0\n1b,1\n0pb,0\n1pb,1\n");
    assert_contains(succeed(&lab, "load kuhn cards=2; attributes a.csv"), "with cards from 0");
    assert_near(figure_after(&lab, "set features level; step 20", "nash_conv"),
                figure_after(&lab, "set features card; step 20", "nash_conv"), 0);
    write_text("a.csv", "state,level\np1:,#VALUE!\np2:,2\n");
    assert_contains(refuse(&lab, "load rps; attributes a.csv"), "a.csv:2: column level: '#VALUE!'");
    write_text("a.csv", "state,level\np1:,high\np2:,2\n");
    assert_contains(succeed(&lab, "load rps; attributes a.csv"), "was read as categories");
    write_text("a.csv", "state,,level\np1:,x,1\np2:,y,2\n");
    assert_contains(refuse(&lab, "attributes a.csv"), "column 2 needs a name");
    recorder_close(&lab);
}

TEST(a_class_is_marked_and_matched)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    char *folder = source_path("tests/data/inputs/policies"),
         *line = format_text("load kuhn; evaluate \"%s/one-mistake.csv\"", folder);
    succeed(&lab, line);
    assert_int_equal(count_records(&lab, "mistake"), 1);
    assert_string_equal(text_in(record(&lab, "mistake", 0), "state"), "Q:b");
    assert_near(number_in(record(&lab, "mistake", 0), "cost"),
                number_in(record(&lab, "evaluation", 0), "nash_conv"), 1e-12);
    free(line);
    succeed(&lab, line = format_text("evaluate \"%s/*\"", folder));
    assert_int_equal(count_records(&lab, "evaluation"), 5);
    assert_contains(text_in(record(&lab, "evaluation", 3), "error"), "no state 'p1:'");
    assert_near(number_in(record(&lab, "evaluation", 4), "exploitability"), 0, 1e-6);

    succeed(&lab, "export policy best.csv best; match best.csv 1");
    assert_near(number_in(record(&lab, "match", 0), "a_payoff"), 1.0 / 2, 1e-12);
    assert_near(number_in(record(&lab, "match", 1), "a_payoff"), 5.0 / 12, 1e-12);
    free(line);
    free(folder);
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_of_kuhns_equilibrium_is_read_in_any_spelling),
        cmocka_unit_test(other_programs_names_are_understood),
        cmocka_unit_test(only_a_list_of_actions_gives_the_order_of_lists),
        cmocka_unit_test(missing_states_are_all_named),
        cmocka_unit_test(what_a_policy_file_does_not_explain_is_refused),
        cmocka_unit_test(attributes_name_states_as_policies_do),
        cmocka_unit_test(a_class_is_marked_and_matched),
    };
    return RUN_TESTS(tests);
}
