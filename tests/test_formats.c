// SPDX-License-Identifier: GPL-3.0-or-later
// Game files: each format, files as people save them, and refusals.
#include "config.h"

#include "base/file_write.h"
#include "base/number.h"
#include "formats/games/formats.h"
#include "formats/games/game_write.h"
#include "support/support.h"

#include <iconv.h>
#include <locale.h>

#define EFG "EFG 2 R \"\" { \"A\" \"B\" }\n"

/* The matrix 3 -1.5 / -2 1 in every format. Its value is 0. */
static const char *const same_matrix[] = {
    "3,-1.5\n-2,1\n",
    "3\t-1.5\n\n-2\t1",
    "My game, 2024\n\n,left,right\nup,3,-1.5\ndown,-2,1\n,,\n",
    "Payoffs;;\n;é;b\nx;3;\xE2\x88\x92"
    "1,5\ny;-2;1\n",
    "sep=;\nleft;right\n3;-1,5\n-2;1\n",
    "\"a,1\",3,\"-1,5\"\n\"b\"\"\",-2,1\n",
    ",1,2\n1,3,-3/2\n2,-2,1\n",
    "us \\ them,1,2\n1, 3 , -1.5\n2,-2,100%\n",
    ",,a,b\n,x,3,-1.5\n,y,-2,1\n",
    "\"(3, -3)\",\"(-1.5, 1.5)\"\n\"(-2, 2)\",\"(1, -1)\"\n",
    "NFG 1 R \"t\" { \"A\" \"B\" } { 2 2 }\n3 -3 -2 2 -3/2 1.5 1 -1",
    "NFG 1 D \"t\" { \"A\" \"B\" } { { \"\" \"\" } { \"x\" \"x\" } } \"note\"\n{ { \"\" 1, -1 } { "
    "\"\" 3 -3 } { \"o\" -2,2 } { \"\" -1.5, 1.5 } }\n2 3 4 1\n",
    EFG "\"a \\\"quoted\\\"\ncomment\"\np \"\" 1 1 \"\" { \"u\" \"d\" } 9 \"inner\" { 1, -1 }\np "
        "\"\" 2 1 \"é\" { \"l\" \"r\" } 0\nt \"\" 1 \"\" { 2 -2 }\n"
        "t \"\" 2 \"\" { -5/2, 2.5 }\np \"\" 2 1 0\nc \"\" 1 \"\" { \"\" 0 \"\" 1 } 0\nt \"\" 1\nt "
        "\"\" 3 \"\" { -3 3 }\nt \"\" 0\n",
    "# comment\nnode /P1:u/ player 2 actions l r\nnode / player 1 actions u d\nnode /P1:d/ player "
    "2 actions r l\n"
    "node /P1:u/P2:l/ terminal payoffs 1=3 2=-3\nnode /P1:u/P2:r leaf payoffs 1=-1.5 2=1.5\nnode "
    "/P1:d/P2:l/ terminal payoffs 2=2 1=-2\n"
    "node /P1:d/P2:r/ terminal payoffs 1=1 2=-1\ninfoset b nodes /P1:u/ /P1:d/\n",
    "{\"decision_problem_pl1\": [{\"id\": \"a\", \"type\": \"decision\", \"actions\": [\"u\", "
    "\"d\"], \"parent_sequence\": null}],\n"
    "\"decision_problem_pl2\": [{\"id\": \"o\", \"type\": \"observation\"}, {\"id\": \"a\", "
    "\"type\": \"decision\", \"actions\": [\"l\", \"r\"]}],\n"
    "\"utility_pl1\": [{\"sequence_pl1\": [\"a\", \"u\"], \"sequence_pl2\": [\"a\", \"l\"], "
    "\"value\": 3},\n"
    "{\"sequence_pl1\": [\"a\", \"u\"], \"sequence_pl2\": [\"a\", \"r\"], \"value\": \xE2\x88\x92"
    "1.5},\n"
    "{\"sequence_pl1\": [\"a\", \"d\"], \"sequence_pl2\": [\"a\", \"l\"], \"value\": -2},\n"
    "{\"sequence_pl1\": [\"a\", \"d\"], \"sequence_pl2\": [\"a\", \"r\"], \"value\": 1}]}",
};

static rgl_game *parse(const char *text, rgl_error *error)
{
    return rgl_game_parse("file", text, (rgl_reading){0}, error);
}

/* Under uniform play the rows are worth 3/4 and -1/2, and the columns 1/2 and -1/4. */
static void assert_is_the_matrix(rgl_game *game, const char *text, const rgl_error *error)
{
    if (!game) {
        fail_msg("%s\n%s", text, error->message);
        return;
    }
    rgl_solver *solver = solver_after(game, "algorithm cfr+", 1);
    assert_true(rgl_game_is_matrix(game) && game->constant_sum);
    assert_near(rgl_solver_value(solver), 0.125, 1e-15);
    assert_near(rgl_solver_exploitability(solver), 0.5, 1e-15);
    assert_true(rgl_solver_step(solver, 2000, NULL));
    assert_near(rgl_solver_value(solver), 0, 1e-3);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

static bool save_as(const char *text, const char *encoding, const char *mark, const char *line_end)
{
    rgl_buffer plain = {0};
    rgl_buffer_add(&plain, mark);
    for (; *text; text++)
        rgl_buffer_append(&plain, *text == '\n' ? line_end : text,
                          *text == '\n' ? strlen(line_end) : 1);
    char encoded[8192], *in = plain.bytes, *out = encoded;
    size_t left = plain.length, room = sizeof encoded;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    const bool expressible = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    iconv_close(converter);
    rgl_buffer_free(&plain);
    return expressible &&
           rgl_write_file("my game.txt",
                          &(rgl_buffer){.bytes = encoded, .length = sizeof encoded - room}, NULL);
}

TEST(every_format_in_every_encoding_gives_the_same_game)
{
    static const char *const ways[][3] = {
        {"UTF-8", "", "\n"},
        {"UTF-8", "\xEF\xBB\xBF", "\r\n"},
        {"UTF-16LE", "\xEF\xBB\xBF", "\r\n"},
        {"UTF-16BE", "\xEF\xBB\xBF", "\n"},
        {"UTF-16LE", "", "\n"},
        {"WINDOWS-1252", "", "\r"},
    };
    rgl_error error;
    for (size_t i = 0; i < RGL_COUNT(same_matrix); i++) {
        for (size_t w = 0; w < RGL_COUNT(ways); w++) {
            if (save_as(same_matrix[i], ways[w][0], ways[w][1], ways[w][2]))
                assert_is_the_matrix(rgl_game_read("my game.txt", &error), same_matrix[i], &error);
            else
                assert_string_equal(ways[w][0], "WINDOWS-1252"); /* it has no Unicode minus */
        }
    }
}

TEST(comments_titles_and_fences_change_no_format)
{
    static const char *const around[][2] = {
        {"# mine, 2 players\n", "\n# the end\n"},
        {"\n// exported 2023-06-24\n\n", ""},
        {"% from the notes\n", ""},
        {"Homework 3: my game\n\n", ""},
        {"Here it is, as of 3 May 2024:\n```text\n", "\n```\nIts value is 0.\n"},
    };
    for (size_t i = 0; i < RGL_COUNT(same_matrix); i++) {
        const bool is_table = !strstr(same_matrix[i], "FG ") && !strstr(same_matrix[i], "actions");
        for (size_t a = 0; a < RGL_COUNT(around) && !is_table; a++) {
            char *text = format_text("%s%s%s", around[a][0], same_matrix[i], around[a][1]);
            rgl_error error;
            assert_is_the_matrix(parse(text, &error), text, &error);
            free(text);
        }
    }
}

TEST(a_workbooks_entities_are_decoded_once)
{
    rgl_game *game = parse("<?xml version=\"1.0\"?>\n<!-- <efgfile> -->\n<gambit:document><game>"
                           "<nfgfile>NFG 1 R &quot;&quot; { \"A\" \"B\" }\n"
                           "{ { \"&amp;lt;\" \"&#xe9;&#8364;\" \"R&D\" <![CDATA[\"&amp;\"]]> } "
                           "{ \"x\" } }\n1 1 2 2 3 3 4 4</nfgfile></game></gambit:document>",
                           NULL);
    static const char *const labels[] = {"&lt;", "é€", "R&D", "&amp;"};
    assert_non_null(game);
    for (size_t a = 0; a < RGL_COUNT(labels); a++)
        assert_string_equal(rgl_game_action_name(game, 0, a), labels[a]);
    rgl_game_free(game);
}

TEST(numbers_do_not_depend_on_the_locale)
{
    rgl_error error;
    if (!setlocale(LC_NUMERIC, "de_DE.UTF-8"))
        skip();
    assert_is_the_matrix(parse(same_matrix[0], &error), same_matrix[0], &error);
    assert_string_equal(rgl_exact(0.5).text, "0.5");
    setlocale(LC_NUMERIC, "C");
}

TEST(refusals_name_the_line_and_the_cause)
{
    static const char *const cases[][2] = {
        {"", "file:1: the file is empty"},
        {"Dear diary\n", "not a game file"},
        {"EFG 2 R \"\" { }\n", "file:1: the game has 0 players"},
        {EFG "c \"\" 1 \"\" { \"a\" 0.5 \"b\" 0.4 } 0\n",
         "file:2: chance probabilities sum to 0.9"},
        {EFG "c \"\" 1 \"\" { \"a\" 1.5 \"b\" -0.5 } 0\n", "file:2: a chance probability is -0.5"},
        {EFG "p \"\" 1 1 \"\" { \"a\" \"b\" } 0\nt \"\" 0\n", "file:3: the file is cut off"},
        {EFG "t \"\" 1 \"name { 1 2 }\n", "file:2: a quote opens on this line and is never closed"},
        {EFG "p \"\" 1 1 \"\" { \"a\" \"b } 0\nt \"x\" 0\nt \"\" 0\n", "file:2: a quote opens"},
        {EFG "p \"\" 1 1 \"lost\" { \"a\" \"b\" } 0\np \"\" 1 1 0\n",
         "file:3: the game lacks perfect recall: player 1 reaches information set 'lost'"},
        {EFG "p \"\" 3 1 \"\" { \"a\" } 0\n", "file:2: there is no player 3"},
        {EFG "t \"\" 1 \"\" { 1 1/0 }\n", "file:2: expected player 2's payoff"},
        {EFG "t \"\" 1 \"\" { 1e200 0 }\n", "file:2: a payoff is beyond"},
        {EFG "t \"\" 0\nt \"\" 0\n", "file:3: expected the end of the file"},
        {"NFG 1 R \"\" { \"A\" \"B\" } { 99999 99999 }\n", "limit"},
        {"NFG 1 R \"\" { \"A\" \"B\" } { 1 2 }\n1 2 3", "file:2: the file is cut off"},
        {"node / player 1 actions a b\nnode /P1:a leaf payoffs 1=0 2=0\n",
         "file:1: node /P1:b is missing"},
        {"node / leaf payoffs 1=0 2=0 11=0\n", "file:1: the game has 11 players"},
        {"{\"decision_problem_pl1\": [\n", "file:2: the file is cut off"},
        {"{\"decision_problem_pl1\": [], \"scale\": 2}", "the key 'scale' is not one of"},
        {"1 2\n" EFG "t \"\" 0\n", "file:1: expected a comment or a title"},
        {"# mine\nnod / player 1 actions a\n", "file:2: expected node or infoset"},
        {"node / leaf payoffs 1=0 2=0 1=3\n", "file:1: player 1's payoff is given twice"},
        {"GAMEDEF\nlimit 3\n", "file:2: expected the end of the line after limit"},
        {"GAMEDEF\nEND GAMEDEF\nblind = 1 2\n", "file:3: expected only notes"},
        {"nolimt\nnumPlayers = 2\n", "file:1: unknown line 'nolimt'"},
        {"<gambit>\n<efgfile>&nbsp;</efgfile></gambit>", "file:2: not valid XML: undefined entity"},
        {"<gambit><efgfile>\n" EFG "t", "the file is cut off"},
        {"a,1,2\nb,3,4\nTotal,4,7\n", "file:3: the row 'Total' looks like a sum"},
        {"1,2\n3\n", "file:2: this row ends at column 1"},
        {"1,2\n3,x\n4,5\n", "file:2: column 2: 'x' is not a number"},
        {"a,1,oops\nb,3,4\nc,5,6\n", "file:1: column 3: 'oops' is not a number"},
        {"1;1,500\n2;3\n", "'1,500' is ambiguous"},
        {"1,\"2\n3,4\n", "file:1: a quote is never closed"},
    };
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_error error;
        if (parse(cases[i][0], &error))
            fail_msg("accepted: %s", cases[i][0]);
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(odd_but_valid_games_solve)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {EFG "t \"\" 1 \"\" { 2, 5 }", 2},
        {EFG "p \"\" 2 7 \"\" { \"\" \"\" } 0 t \"\" 1 \"\" { 10000000000000000000 -1e19 } t \"\" "
             "2 \"\" { -1e19 1e19 }",
         -1e19},
        {EFG "c \"\" 1 \"\" { \"\" 0.333333 \"\" 0.333333 \"\" 0.333333 } 0 t \"\" 1 \"\" { 3 0 } "
             "t \"\" 1 c \"\" 1 0 t \"\" 1 t \"\" 1 t \"\" 2 \"\" { -6 9 }",
         2},
    };
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_game *game = parse(cases[i].text, NULL);
        assert_true(game && game->constant_sum);
        rgl_solver *solver = solver_after(game, "algorithm dcfr partitions 2", 300);
        assert_near(rgl_solver_value(solver), cases[i].value, 1e-6);
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

TEST(depth_has_a_limit_and_needs_no_stack)
{
    for (size_t depth = RGL_MAX_DEPTH; depth <= RGL_MAX_DEPTH + 1; depth++) {
        rgl_buffer text = {0};
        rgl_buffer_add(&text, EFG);
        for (size_t i = 1; i <= depth; i++)
            rgl_buffer_printf(&text, "p \"\" 1 %zu \"\" { \"on\" } 0\n", i);
        rgl_buffer_add(&text, "t \"\" 1 \"\" { 1 -1 }\n");
        rgl_error error;
        rgl_game *game = rgl_game_parse("deep", text.bytes, (rgl_reading){0}, &error);
        if (depth == RGL_MAX_DEPTH) {
            rgl_solver *solver = solver_after(game, "", 1);
            assert_near(rgl_solver_value(solver), 1, 0);
            rgl_solver_free(solver);
        } else {
            assert_contains(error.message, "deeper than the limit");
        }
        rgl_game_free(game);
        rgl_buffer_free(&text);
    }
}

TEST(an_exported_game_gives_the_same_run)
{
    for (unsigned long seed = 0; seed < 20; seed++) {
        rgl_game *game = seed ? random_game(seed, seed % 2) : builtin_game("leduc");
        FILE *stream = fopen("game.efg", "w");
        assert_true(stream && rgl_write_efg(game, stream) && fclose(stream) == 0);
        rgl_game *again = rgl_game_read("game.efg", NULL);
        rgl_solver *first = solver_after(game, "partitions 2 link exp tau 1", 10),
                   *second = solver_after(again, "partitions 2 link exp tau 1", 10);
        assert_near(rgl_solver_exploitability(second), rgl_solver_exploitability(first),
                    seed ? 1e-11 : 0);
        for (size_t state = 0; state < game->states.count; state++)
            assert_string_equal(rgl_game_state_name(again, state),
                                rgl_game_state_name(game, state));
        rgl_solver_free(first);
        rgl_solver_free(second);
        rgl_game_free(again);
        rgl_game_free(game);
    }
}

TEST(the_builder_reports_its_first_mistake)
{
    static const char *const moves[] = {"a", "b"};
    rgl_error error;
    rgl_builder *builder = rgl_builder_new("broken");
    assert_true(rgl_builder_decision(builder, 1, "s", 2, moves));
    assert_true(rgl_builder_terminal(builder, 0, 0));
    assert_false(rgl_builder_decision(builder, 2, "s", 2, moves));
    assert_false(rgl_builder_terminal(builder, 0, 0));
    assert_null(rgl_builder_finish(builder, &error));
    assert_contains(error.message, "belongs to both players");
    assert_null(rgl_builder_finish(rgl_builder_new("empty"), &error));
    assert_contains(error.message, "empty");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_in_every_encoding_gives_the_same_game),
        cmocka_unit_test(comments_titles_and_fences_change_no_format),
        cmocka_unit_test(a_workbooks_entities_are_decoded_once),
        cmocka_unit_test(numbers_do_not_depend_on_the_locale),
        cmocka_unit_test(refusals_name_the_line_and_the_cause),
        cmocka_unit_test(odd_but_valid_games_solve),
        cmocka_unit_test(depth_has_a_limit_and_needs_no_stack),
        cmocka_unit_test(an_exported_game_gives_the_same_run),
        cmocka_unit_test(the_builder_reports_its_first_mistake),
    };
    return RUN_TESTS(tests);
}
