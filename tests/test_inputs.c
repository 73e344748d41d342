// SPDX-License-Identifier: GPL-3.0-or-later
// Games as people really have them.
#include "config.h"

#include "base/csv.h"
#include "games/cards.h"
#include "support/support.h"

#include <unistd.h>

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

/* Files that are ambiguous give their figures once the advice is followed. */
static void check_misread_row(recorder *lab, char *const *row)
{
    const char *commands = row[0], *must = row[1];
    if (strcmp(must, "refuse") == 0) {
        assert_contains(refuse(lab, commands), strrchr(commands, ' ') + 1);
        return;
    }
    const char *said = succeed(lab, commands), *advice = strstr(said, "cells=pairs");
    if (strcmp(must, "read or say") == 0 && advice)
        succeed(lab, rgl_phrase_of("%s cells=pairs", commands).text);
    const bool evaluates = strstr(commands, "evaluate");
    if (!evaluates)
        succeed(lab, "status");
    const json_t *figures = record(lab, evaluates ? "evaluation" : "status", 0);
    assert_near(number_in(figures, "value"), strtod(row[2], NULL), 1e-6);
    assert_near(number_in(figures, "nash_conv"), strtod(row[3], NULL), 1e-6);
}

TEST(inputs_that_are_easy_to_misread_give_their_figures)
{
    char *folder = source_path("tests/data/inputs/misread"), *scratch = getcwd(NULL, 0);
    assert_int_equal(chdir(folder), 0);
    char *text = read_text("expected.tsv");
    recorder lab;
    rgl_csv csv;
    recorder_open(&lab, FORMAT_JSON);
    rgl_csv_open(&csv, text);
    for (rgl_csv_next(&csv, NULL); rgl_csv_next(&csv, NULL) && csv.fields.count;)
        check_misread_row(&lab, csv.fields.items);
    recorder_close(&lab);
    rgl_csv_close(&csv);
    assert_int_equal(chdir(scratch), 0);
    free(text);
    free(scratch);
    free(folder);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_input_gives_its_figures),
        cmocka_unit_test(inputs_that_are_easy_to_misread_give_their_figures),
        cmocka_unit_test(hands_rank_in_the_standard_order),
        cmocka_unit_test(games_take_their_options),
        cmocka_unit_test(an_export_is_what_its_name_promises),
    };
    return RUN_TESTS(tests);
}
