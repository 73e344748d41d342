// SPDX-License-Identifier: GPL-3.0-or-later
// Settings that are left from earlier work give way to a new game, and to partitions.
#include "config.h"

#include "support/support.h"

TEST(asking_for_partitions_selects_random_features)
{
    static const char *const earlier[] = {"features card", "fit tree", "fit network features card",
                                          "partitions 2 features card"};
    static const char *const askings[] = {
        "set partitions 2; step 5", "load kuhn partitions=2; step 5",
        "sweep partitions=2 iterations=5; use best",
        "sweep game=kuhn partitions=0,2 iterations=5; use rank 2"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double expected =
        figure_after(&lab, "set link exp; load kuhn partitions=2; step 5", "exploitability");
    for (size_t i = 0; i < RGL_COUNT(earlier); i++) {
        for (size_t k = 0; k < RGL_COUNT(askings); k++) {
            succeed(&lab, rgl_phrase_of("set defaults link exp %s", earlier[i]).text);
            assert_contains(succeed(&lab, askings[k]), "partitions are random features");
            assert_near(figure_after(&lab, "status", "exploitability"), expected, 0);
        }
    }
    assert_null(strstr(succeed(&lab, "set defaults fit gradient; set partitions 2"), "aside"));
    assert_contains(succeed(&lab, "set partitions 3 fit tree"), "partitions takes effect only");
    assert_contains(succeed(&lab, "sweep partitions=3 features=card iterations=1"),
                    "partitions takes effect only");
    recorder_close(&lab);
}

static void copy_fixture(const char *name, const char *to)
{
    char *path = source_path(name), *text = read_text(path);
    write_text(to, text);
    free(text);
    free(path);
}

TEST(a_setting_that_a_new_game_does_not_allow_steps_aside)
{
    static const struct {
        const char *settings, *game, *note, *kept;
    } cases[] = {
        {"features card*board p 3", "kuhn", "features card*board steps aside", "p 3"},
        {"fit tree features board leaves 2", "kuhn", "features board steps", "fit tree leaves 2"},
        {"fit network link exp", "seed.json", "fit network steps aside", "link exp"},
        {"sampling outcome algorithm cfr+", "seed.json", "sampling outcome steps",
         "algorithm cfr+"},
        {"regret internal p 3", "wide.csv", "regret internal steps aside", "p 3"},
    };
    copy_fixture("tests/fuzz/seed.json", "seed.json");
    rgl_buffer wide = {0};
    for (int i = 0; i < 2 * 300; i++)
        rgl_buffer_printf(&wide, "%d%s", i % 7, i % 300 == 299 ? "\n" : ",");
    write_text("wide.csv", wide.bytes);
    rgl_buffer_free(&wide);
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        const rgl_phrase load = rgl_phrase_of("load %s; step 5", cases[i].game),
                         sweep = rgl_phrase_of("sweep game=%s iterations=5", cases[i].game);
        succeed(&lab, rgl_phrase_of("set defaults %s", cases[i].kept).text);
        const double expected = figure_after(&lab, load.text, "exploitability");
        succeed(&lab, rgl_phrase_of("set defaults; load leduc; set %s", cases[i].settings).text);
        assert_contains(succeed(&lab, sweep.text), cases[i].note);
        assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), expected, 0);
        assert_contains(succeed(&lab, load.text), cases[i].note);
        assert_near(figure_after(&lab, "status", "exploitability"), expected, 0);
    }
    assert_contains(refuse(&lab, "load seed.json sampling=chance"), "history tree");
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(asking_for_partitions_selects_random_features),
        cmocka_unit_test(a_setting_that_a_new_game_does_not_allow_steps_aside),
    };
    return RUN_TESTS(tests);
}
