// SPDX-License-Identifier: GPL-3.0-or-later
// Payoff matrices, as people write them.
#include "config.h"

#include "support/support.h"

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
        "A = -np.array([[-2, 1], [3, -4]])",
        "A = np.array([[20, -30], [-10, 40]]).T / 10",
        "A = 2 * [1 -1.5; -0.5 2]';",
        "A = np.array([[1, -2], [-4, 3]])\nA += 1\nvalue = solve(A)\n",
        "np.array([2, -1, -3, 4]).reshape(-1, 2)",
        "reshape([2 -3 -1 4], 2, 2)",
        "t(matrix(c(2, -3, -1, 4), 2, 2, TRUE))",
        "a, b = 2, 3\nA = [[a, -1], [-b, a * a]]\n",
        "pd.DataFrame({'L': [2, -3], 'R': [-1, 4]}, index=['T', 'B'])",
        "double payoffs[2][2] = {{2, -1}, {-3, 4}};",
        "{\"name\": \"mine\", \"payoffs\": [[2, -1], [\"-6/2\", 4]], \"zero_sum\": true}",
        "\\begin{bmatrix} \\frac42 & -\\tfrac{3}{3} \\\\ -3 & \\dfrac82 \\end{bmatrix}",
        ",L,R,Total\nT,2,-1,1\nB,-3,4,1\nAverage,-0.5,1.5\n",
        "      Col 1  Col 2\nRow 1   2   -1\nRow 2  -3    4\n",
        ",L,R\nT,2,-1\n%win,-3,4\n",
        "2\n2 -1\n-3 4\n",
        "2\n2\n2 -1\n-3 4\n",
        "payoffs:\n- [2, -1]\n- [-3, 4]\n",
        "int[][] a = new int[][]{{2, -1}, {-3, 4}};",
        "A = np.array([[2, -1], [-3, 4]])\nC = np.array(A)\nm = A.min(axis=1)\nnp.savetxt('a', A)",
        "A = [2 -1; -3 4];\n%{\nB = [1 2; 3 4];\n%}\n",
        ">>> A = np.array([[2, -1], [-3, 4]])\n>>> A\narray([[2, -1], [-3, 4]])\n",
        "#,L,R\n#1,2,-1\n#2,-3,4\n",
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
        "A = np.array([[4, 0], [6, 2]])\ngame = nash.Game(A, A.T)\nprint(game)\n",
        "B = [[4, 6], [0, 2]]\nA = [[4, 0], [6, 2]]\n",
        "Player 2\n4 6\n0 2\nPlayer 1\n4 0\n6 2\n",
        "2 2\n4,4 0,6\n6,0 2,2\n",
        "2 2\n4 4 0 6\n6 0 2 2\n",
        "2,2\n4,0\n6,2\n4,6\n0,2\n",
        ",q,q,t,t\nq,4,4,0,6\nt,6,0,2,2\n",
        "X = [[4, 6], [0, 2]]  # player 2\nY = [[4, 0], [6, 2]]  # player 1\n",
        ",q,,t,\nq,4,4,0,6\nt,6,0,2,2\n",
        ("{\"players\": [\"Al\", \"Bo\"], \"payoffs\": {\"Bo\": [[4, 6], [0, 2]], \"Al\": [[4, 0], "
         "[6, 2]]}}"),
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
        "2 -1\n-3\n",       "100 200\n300\n",   "[[1, 2], [3]]",
        "[[1, 2], [3, 4]",  "[[1, x], [3, 4]]", "np.array([1,2,3,4]).reshape(2,3)",
        "[[1,2],[3,4]].I",  "1 2\n3 x\n5 6\n",  "a 1 2\nb 3\nc 5 6\n",
        "4,4 0,6\n6,0 x\n", "1 2*3\n3 4",       "some words\nand more\n",
    };
    for (size_t i = 0; i < RGL_COUNT(texts); i++) {
        write_text("m.txt", texts[i]);
        if (rgl_game_read("m.txt", NULL))
            fail_msg("accepted: %s", texts[i]);
    }
}

TEST(what_is_not_applied_is_refused_by_name)
{
    static const char *const cases[][2] = {
        {"np.exp(np.array([[1, 2], [3, 4]]))", "m.txt:1: the function exp()"},
        {"A = [[1, 2], [3, 4]]\nB = np.flip(A)\n", "m.txt:2: the function flip()"},
        {"A = [[1, 2], [3, 4]]\nA[0][1] = 7\n", "m.txt:2: this change to A"},
        {"A = np.array([[1, 2], [3, 4]])\nfor i in range(3):\n  A = -A\n", "m.txt:3: this change"},
        {"M = np.array([[1, 2], [3, 4]])\nU = M / 10\n", "m.txt:2: U is made from M"},
        {"np.array([[1, 2], [3, 4]])[::-1]", "an index"},
        {"np.array([[1, 2], [3, 4]]) // 2", "'//'"},
        {"np.array([[1.5, 2], [3, 4]], dtype=int)", "the type 'int'"},
        {"[[1, 2, ..., 9], [3, 4, ..., 8]]", "'...'"},
        {"{\"payoffs\": [[1, 2], [3, 4]],\n\"scale\": 2}", "m.txt:2: the key 'scale'"},
        {"$A = -\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}$", "sign or factor '-'"},
        {"\\frac12 \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}", "sign or factor '1/2'"},
        {"\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}^T", "transpose"},
        {"\\begin{pmatrix} 1 & 2 \\\\\n 3 & 4\\pi \\end{pmatrix}", "m.txt:2: column 2: '4\\pi'"},
        {"A =\n\n  1.0e+03 *\n\n  1.0 2.0\n  3.0 4.0\n", "m.txt:3: the sign, factor"},
        {"A =\n1 2\n3 4\nB = A^T\n", "m.txt:4: the sign, factor or transpose"},
        {"$-A = \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}$", "in '-A ='"},
        {"A <- matrix(c(1, 2, 3, 7), 2) %>% t()", "'%>%'"},
        {"A = [[1, 2], [3, 4]]\nB = np.eye(2)\n", "m.txt:2: the function eye()"},
        {"A = [[1, 2], [3, 7]] * 2", "'*' between"},
        {"[[1; 2], [3; 7]]", "blocks are not joined"},
        {"\\begin{pmatrix} \\sqrt{2} & 2^3 \\\\ 5 & 1 \\end{pmatrix}", "is not a number"},
        {"\\begin{pmatrix} 1-c & 3 \\\\ 2-c & 1 \\end{pmatrix}", "'1-c' is not a number"},
        {"row,col,payoff\n0,0,3\n0,1,0\n1,0,5\n1,1,1\n", "a row for each cell"},
        {"{\"type\": \"symmetric\", \"payoffs\": [[1, 2], [3, 4]]}", "the key 'type'"},
        {",L,R,M\nT,1,2\nB,3,4\n", "m.txt:1: this header"},
        {",L,R\nT,x,y\nB,3,4\n", "m.txt:2: column 3: 'y'"},
        {"2 3\n1 2 3\n4 5 6\n7 8 9\n", "If it gives the size"},
        {"#N/A,2\n#N/A,4\n", "'#N/A' is not a number"},
        {"0 0.5 0.5\n0pb 0.2 0.8\n1 1 0\n", "m.txt:2"},
        {"state,pass,bet\nJ,0.5,0.5\nQ,0.2,0.8\n", "looks like a policy"},
        {"{\"J\": [0.5, 0.5], \"Q\": [1, 0]}", "If this is a policy"},
        {"set_pot 40\nset_stack 80\n", "a program's settings"},
    };
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_error error;
        write_text("m.txt", cases[i][0]);
        if (rgl_game_read("m.txt", &error))
            fail_msg("accepted: %s", cases[i][0]);
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(a_load_says_what_it_read_and_what_it_doubts)
{
    static const char *const cases[][2] = {
        {"Mine\n,L,R\nT,1,2\nB,3,5\n", "the row player wins each number from the column "
                                       "player; rows T, B; columns L, R."},
        {"Mine\n1,2\n3,5\nthe end\n", "Lines 1 and 4 were taken for titles"},
        {"A = [[1, 2], [3, 5]]\nGame(A, A.T)", "gets A, and the column player A transposed"},
        {",L,R,Mean\nT,1,2,1.5\nB,3,5,4\n", "'Mean' is an average of the others, and was left out"},
        {",L,R,Mean\nT,1,2,7\nB,3,5,4\n",
         "'Mean' sounds like an average, but was read as an action"},
        {"1 7 8\n3 6 9\n", "The last column is a sum of the others"},
        {"Losses of player 1\n1 7\n3 6\n", "negate them"},
    };
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        write_text("m.txt", cases[i][0]);
        assert_contains(succeed(&lab, "load m.txt"), cases[i][1]);
    }
    recorder_close(&lab);
}

TEST(each_player_may_have_a_file)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("a b.csv", ",L,R\nT,3,0\nB,5,1\n");
    write_text("c.txt", "[[2, 6], [0, 1]]");
    assert_contains(succeed(&lab, "load \"a b.csv\" c.txt"),
                    "gets a b.csv, and the column player c.txt");
    assert_near(figure_after(&lab, "save w.lab; open w.lab", "nash_conv"), 2, 1e-15);
    assert_contains(refuse(&lab, "export curve c.txt"), "left as it is");
    write_text("wide.txt", "1 2 3\n4 5 7\n");
    write_text("turned.csv", ",T,B\nL,3,0\nR,5,1\n");
    assert_contains(refuse(&lab, "load c.txt wide.txt"), "2×2 and the other's 2×3");
    assert_contains(refuse(&lab, "load a b.csv turned.csv"), "row 1 is 'T' in one");
    assert_contains(refuse(&lab, "load c.txt lost.txt"), "lost.txt: No such file");
    write_text("c.txt wide.txt", "8");
    assert_near(figure_after(&lab, "load c.txt wide.txt", "value"), 8, 0);
    recorder_close(&lab);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matrix_is_found_in_any_spelling),
        cmocka_unit_test(a_broken_matrix_is_refused),
        cmocka_unit_test(what_is_not_applied_is_refused_by_name),
        cmocka_unit_test(a_load_says_what_it_read_and_what_it_doubts),
        cmocka_unit_test(each_player_may_have_a_file),
        cmocka_unit_test(advice_works_when_it_is_followed),
    };
    return RUN_TESTS(tests);
}
