// SPDX-License-Identifier: GPL-3.0-or-later
// Games and policies as people really have them, and what can be done with a policy.
#include "config.h"

#include "base/csv.h"
#include "formats/state_names.h"
#include "games/cards.h"
#include "support/support.h"

TEST(each_input_gives_its_figures)
{
    char *path = source_path("tests/data/inputs/expected.tsv"), *text = read_text(path);
    recorder lab;
    rgl_csv csv;
    recorder_open(&lab, FORMAT_JSON);
    rgl_csv_open(&csv, text);
    for (rgl_csv_next(&csv, NULL); rgl_csv_next(&csv, NULL) && csv.fields.count;) {
        char *const *row = csv.fields.items,
                    *line = format_text("load \"%.*s%s\" %s", (int)(rgl_base_name(path) - path),
                                        path, row[0], row[1]);
        assert_near(figure_after(&lab, line, "value"), strtod(row[2], NULL), 1e-10);
        assert_near(figure_after(&lab, "save a.lab; open a.lab", "nash_conv"), strtod(row[3], NULL),
                    1e-10);
        free(line);
    }
    recorder_close(&lab);
    rgl_csv_close(&csv);
    free(text);
    free(path);
}

static void check_spellings(rgl_words spellings, const double payoffs[8])
{
    for (size_t i = 0; i < spellings.count; i++) {
        rgl_error error;
        write_text("m.txt", rgl_word(spellings, i));
        rgl_game *game = rgl_game_read("m.txt", &error);
        bool same = game && game->payoffs.count == 8 && game->widest == 2;
        for (size_t k = 0; same && k < 8; k++)
            same = game->payoffs.items[k] == payoffs[k];
        if (!same)
            fail_msg("%s\n%s", rgl_word(spellings, i), game ? "was misread" : error.message);
        rgl_game_free(game);
    }
}

TEST(a_matrix_is_found_in_any_spelling)
{
    static const char *const zero_sum[] = {
        "# payoffs, 2 players\n2 -1  # top\n-3 4\n",
        "Game 1\n  2   -1\n -3    4\n\nSource: my notes\n",
        "  L R\nT 2 -1\nB -3 4\n",
        "         go left  go right\ngo up      2   -1\ngo down   -3    4\n",
        "T: 2, -1\nB: -3, 4\n",
        ("import numpy as np\nA = np.array([[2, -1],  # top\n              [-3, 4]], "
         "dtype=float)\nprint(A[0])\n"),
        "array([[ 2., -1.],\n       [-3.,  4.]])",
        "((2, -1), (-3, 4))",
        "{{2, -1}, {-3, 4}}",
        "[2, -1]\n[-3, 4]\n",
        "% a game\nA = [2, -1\n     -3, 4];\n",
        "A =\n\n     2    -1\n    -3     4\n",
        "2 -1; -3 4",
        "2 -1;\n-3 4;\n",
        "A <- matrix(c(2, -3, -1, 4), nrow = 2)",
        "matrix(c(2, -1,\n -3, 4), 2, 2, byrow=TRUE, dimnames=list(c(\"a\",\"b\"),c(\"c\",\"d\")))",
        "rbind(c(2,-1), c(-3,4))",
        "cbind(c(2,-3), c(-1,4))",
        "     [,1] [,2]\n[1,]    2   -1\n[2,]   -3    4\n",
        "   0  1\n0  2 -1\n1 -3  4\n",
        ("# Title\n\n| P1 \\ P2 | **L** | **R** |\n|:--|:-:|--:|\n| **T** | $2$ | −1 |\n| **B** | "
         "-3 | 4 |\n"),
        "+---+----+\n| 2 | -1 |\n+---+----+\n|-3 |  4 |\n+---+----+\n",
        "$$A = \\begin{pmatrix} \\frac{4}{2} & -1 \\\\ -3 & 4 \\end{pmatrix}$$",
        ("\\begin{tabular}{c|c|c}\n & $L$ & $R$ \\\\ \\hline\n\\textbf{T} & 2 & $-1$ \\\\ "
         "\\hline\nB & -3 & 4 \\\\\n\\end{tabular}\n"),
        "2 2\n2 -1\n-3 4\n-2 1\n3 -4\n",
        "2 2\n\n2 -1\n-3 4\n",
        "2\t-1\n-3  4\n",
        "x,1,2\n1,2,-1\n2,-3,4\n",
        "A = [[2, -1], [-3, 4]]\nB = [[-2, 1], [3, -4]]\n",
        "2.0e+00 -1.0e+00\n-3.0e+00 4.0e+00\n",
    };
    static const char *const dilemma[] = {
        "(4, 4) (0, 6)\n(6, 0) (2, 2)\n",
        "4, 4   0, 6\n6, 0   2, 2\n",
        "[4, 4], [0, 6]\n[6, 0], [2, 2]\n",
        "4 4,0 6\n6 0,2 2\n",
        "\tq\tt\nq\t4,4\t0,6\nt\t6,0\t2,2\n",
        "4,4;0,6\n6,0;2,2\n",
        "[[(4, 4), (0, 6)], [(6, 0), (2, 2)]]",
        "[(4,4),(0,6)]\n[(6,0),(2,2)]\n",
        "[[[4,4],[0,6]],[[6,0],[2,2]]]",
        "A = np.array([[4, 0], [6, 2]])\nB = np.array([[4, 6], [0, 2]])\ngame = nash.Game(A, B)\n",
        "A = [4 0; 6 2];\nB = [4 6; 0 2];",
        "Player 1\n4 0\n6 2\nPlayer 2\n4 6\n0 2\n",
        "A\n,q,t\nq,4,0\nt,6,2\n\nB\n,q,t\nq,4,6\nt,0,2\n",
        "| | q | t |\n|-|-|-|\n| q | 4, 4 | 0, 6 |\n| t | 6, 0 | 2, 2 |\n",
        ("\\begin{array}{r|c|c|}\n & q & t \\\\ \\cline{2-3}\nq & 4,4 & 0,6 \\\\\nt & 6,0 & "
         "2,2\n\\end{array}"),
        ("\\begin{tabular}{cc|c|c|}\n & \\multicolumn{1}{c}{} & \\multicolumn{2}{c}{Player "
         "$2$}\\\\\n & \\multicolumn{1}{c}{} & \\multicolumn{1}{c}{$q$} & \\multicolumn{1}{c}{$t$} "
         "\\\\\\cline{3-4}\n\\multirow{2}*{Player $1$} & $q$ & $(4,4)$ & $(0,6)$ "
         "\\\\\\cline{3-4}\n "
         "& $t$ & $(6,0)$ & $(2,2)$ \\\\\\cline{3-4}\n\\end{tabular}\n"),
        "      Player 2\n      q      t\nq   4,4    0,6\nt   6,0    2,2\n",
    };
    check_spellings(RGL_WORDS(zero_sum), (const double[]){2, -2, -1, 1, -3, 3, 4, -4});
    check_spellings(RGL_WORDS(dilemma), (const double[]){4, 4, 0, 6, 6, 0, 2, 2});
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    assert_contains(succeed(&lab, "load [[0,-1],[1,0]]"), "0  -1");
    assert_contains(succeed(&lab, "load [2 -1; -3 4]; set partitions 2"), "Features cannot matter");
    recorder_close(&lab);
}

TEST(a_broken_matrix_is_refused)
{
    static const char *const texts[] = {
        "2 -1\n-3\n",       "100 200\n300\n",     "[[1, 2], [3]]",
        "[[1, 2], [3, 4]",  "[[1, x], [3, 4]]",   "np.array([1,2,3,4]).reshape(2,2)",
        "[[1,2],[3,4]].T",  "1 2\n3 x\n5 6\n",    "a 1 2\nb 3\nc 5 6\n",
        "4,4 0,6\n6,0 x\n", "[[1, 2*3], [3, 4]]", "some words\nand more\n",
    };
    for (size_t i = 0; i < RGL_COUNT(texts); i++) {
        write_text("m.txt", texts[i]);
        if (rgl_game_read("m.txt", NULL))
            fail_msg("accepted: %s", texts[i]);
    }
}

TEST(advice_works_when_it_is_followed)
{
    static const char *const texts[] = {
        "4,4\t1,6\n3,1\t2,2\n",          "4,4 0,6\n6,0 2,2\n",
        "4,0\n6,2\n\n4,6\n0,2\n",        "0,1,2\n0,-1,2\n1,0,-1\n-2,1,0\n",
        "Row,B1,B2\n1,5,3\n2,4,6\n",     "Strategy,1,2\nA1,2,-3\nA2,-3,4\n",
        "A,1,2\nB,2,-3\nC,-3,4\n",       "1,5,3\n2,4,7\n",
        "0,1,2\n1,5,3\n2,4,7\n",         "2 2\n2 -1\n-3 4\n-2 1\n3 -4\n",
        "[[[4,4],[0,6]],[[6,0],[2,2]]]", "x,5,7\n3,1,2\n9,4,4\n",
    };
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(texts); i++) {
        write_text("m.txt", texts[i]);
        const bool refused = *texts[i] == 'x';
        const char *message = (refused ? refuse : succeed)(&lab, "load m.txt");
        const char *advice =
            strstr(message, "cells=") ? strstr(message, "cells=") : strstr(message, "labels=");
        assert_non_null(advice);
        const rgl_phrase line =
            rgl_phrase_of("load m.txt %.*s", (int)strcspn(advice, " \n"), advice);
        const double before =
            figure_after(&lab, "status", "value") + 3 * figure_after(&lab, "status", "nash_conv");
        assert_true(figure_after(&lab, line.text, "value") +
                        3 * figure_after(&lab, "status", "nash_conv") !=
                    before);
    }
    recorder_close(&lab);
}

static uint64_t strength_of(const char *text)
{
    unsigned cards[RGL_MAX_HAND];
    size_t count = 0;
    for (; *text; text += 2)
        cards[count++] = (unsigned)(4 * strcspn("23456789TJQKA", (char[]){text[0], 0}) +
                                    strcspn("shdc", (char[]){text[1], 0}));
    return rgl_hand_strength(count, cards, 13, 4);
}

TEST(hands_rank_in_the_standard_order)
{
    static const char *const rising[] = {
        "KsQh9d4c2s",     "AsKhQdJc9s", "2s2h5d4c3s",   "2s2hAd4c3s",
        "3s3h2d2c4s4hTs", "4s4h3d3cAs", "2s2h2dKcAs",   "As2h3d4c5s",
        "2s3h4d5c6s6h6d", "TsJhQdKcAs", "2s3s4s5s7s6h", "2s2h2d3c3s",
        "3s3h3d2c2s2h",   "2s2h2d2c3s", "As2s3s4s5sKs", "TsJsQsKsAs"};
    for (size_t i = 1; i < RGL_COUNT(rising); i++)
        assert_true(strength_of(rising[i - 1]) < strength_of(rising[i]));
    assert_true(strength_of("AsAhKdQcJs3h2d") == strength_of("AdAcKsQhJd5h4s"));
}

TEST(games_take_their_options)
{
    static const double values[] = {-1.0 / 9, -1.0 / 8}; /* published, for 3 and 4 sides */
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (int sides = 3; sides <= 4; sides++)
        assert_near(
            figure_after(
                &lab,
                rgl_phrase_of("load liars-dice sides=%d wild=off; set algorithm pcfr+; step 2000",
                              sides)
                    .text,
                "value"),
            values[sides - 3], 1e-6);
    assert_contains(succeed(&lab, "help liars-dice"), "No face is wild");
    const double usual = figure_after(&lab, "load leduc; step 5", "nash_conv");
    assert_near(figure_after(&lab, "load leduc ante=2 bets=4/8; step 5", "nash_conv"), 2 * usual,
                0);
    write_text("leduc.game", "# Leduc\nGAMEDEF\nlimit\nnumPlayers = 2\nnumRounds = 2\nblind = 1 "
                             "1\nraiseSize = 2 4\nmaxRaises = 2 2\nnumSuits = 2\nnumRanks = "
                             "3\nnumHoleCards = 1\nnumBoardCards = 0 1\nEND GAMEDEF\n");
    assert_near(figure_after(&lab, "load leduc.game; step 5", "nash_conv"), usual, 0);
    write_text("texas.game",
               "GAMEDEF\nlimit\nnumPlayers 2\nnumRounds 4\nblind 10 5\nraiseSize 10 10 20 "
               "20\nfirstPlayer 2 1 1 1\nmaxRaises 3 4 4 4\nnumSuits 4\nnumRanks 13\nnumHoleCards "
               "2\nnumBoardCards 0 3 1 1\nEND GAMEDEF\n");
    assert_contains(refuse(&lab, "load texas.game"), "e+17 histories");
    recorder_close(&lab);
}

TEST(an_export_is_what_its_name_promises)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double own = figure_after(
        &lab, "load shapley; export game g.nfg; export game g.csv; step 9", "nash_conv");
    assert_near(figure_after(&lab, "load g.nfg; step 9", "nash_conv"), own, 0);
    assert_near(figure_after(&lab, "load g.csv; step 9", "nash_conv"), own, 0);
    assert_contains(refuse(&lab, "load kuhn; export game k.nfg"), ".efg");
    assert_contains(refuse(&lab, "export curve c.json"), ".csv");
    assert_contains(refuse(&lab, "export policy p.csv curent"), "'curent'");
    assert_contains(refuse(&lab, "export policy curent p.csv"), "'curent'");
    recorder_close(&lab);
}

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
        cmocka_unit_test(each_input_gives_its_figures),
        cmocka_unit_test(a_matrix_is_found_in_any_spelling),
        cmocka_unit_test(a_broken_matrix_is_refused),
        cmocka_unit_test(advice_works_when_it_is_followed),
        cmocka_unit_test(hands_rank_in_the_standard_order),
        cmocka_unit_test(games_take_their_options),
        cmocka_unit_test(an_export_is_what_its_name_promises),
        cmocka_unit_test(half_of_kuhns_equilibrium_is_read_in_any_spelling),
        cmocka_unit_test(other_programs_names_are_understood),
        cmocka_unit_test(a_class_is_marked_and_matched),
    };
    return RUN_TESTS(tests);
}
