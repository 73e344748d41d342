// SPDX-License-Identifier: GPL-3.0-or-later
// Strategies, comparisons, forks, the current policy, and reports of what varied.
#include "config.h"

#include "chart/glyphs.h"
#include "support/support.h"

TEST(rtcfr_matches_its_reference_values)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const char *const key = "current_exploitability";
    assert_near(figure_after(&lab, "load kuhn algorithm=rtcfr+ mu=0.1 period=10; step 5", key),
                0.0679448003, 1e-10);
    assert_near(figure_after(&lab, "goto 25", key), 0.0064470056, 1e-10);
    assert_near(figure_after(&lab, "goto 1000", key), 0, 1e-12);
    assert_near(figure_after(&lab, "set defaults algorithm rtcfr+; load leduc; step 5", key),
                0.9148914223, 1e-10);
    assert_near(figure_after(&lab, "goto 25", key), 0.1679370764, 1e-10);
    assert_near(figure_after(&lab, "run until 1e-9 current 19975", key), 0, 1e-9);
    recorder_close(&lab);
}

TEST(a_random_start_moves_and_follows_the_seed)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const char *const key = "current_exploitability";
    assert_near(figure_after(&lab, "load rps; step 50", key), 0, 0);
    const double moved = figure_after(&lab, "set start random; step 50", key);
    assert_true(moved > 0.1);
    assert_near(figure_after(&lab, "reset; step 50", key), moved, 0);
    assert_true(figure_after(&lab, "set seed 2; step 50", key) != moved);
    succeed(&lab, "plot simplex p1:");
    for (size_t i = 0; i < count_records(&lab, "point"); i++) {
        const json_t *inside = record(&lab, "point", i);
        assert_true(fabs(number_in(inside, "x") - 0.5) <= (1 - number_in(inside, "y")) / 2 + 1e-12);
    }
    assert_true(count_records(&lab, "point") >= 100);
    recorder_close(&lab);
}

TEST(a_fork_keeps_its_past_through_rewinding_saving_and_exporting)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const char *const key = "exploitability";
    const double early = figure_after(&lab, "load leduc ranks=2 partitions=9; step 200", key);
    const double unforked = figure_after(&lab, "goto 500", key);
    const double late =
        figure_after(&lab, "goto 300; fork link exp; step 100; fork tau 1; step 100", key);
    assert_true(late != unforked);
    assert_near(figure_after(&lab, "goto 200", key), early, 0);
    assert_near(figure_after(&lab, "save forked.lab; open forked.lab; goto 500", key), late, 0);
    assert_near(figure_after(&lab, "save forked.lab; open forked.lab; reset; step 500", key), late,
                0);
    assert_near(figure_after(&lab, "use 1; goto 500", key), unforked, 0);
    succeed(&lab, "use 3; drop others; export curve forked.csv");
    char *csv = read_text("forked.csv");
    assert_contains(csv, ",poly,2,0.1,9,");
    assert_contains(csv, ",exp,2,0.1,9,");
    assert_contains(csv, ",exp,2,1,9,");
    free(csv);
    assert_contains(refuse(&lab, "fork partitions 3"), "cannot change in the middle");
    recorder_close(&lab);
}

/* Two states that differ by suit make one bar. Player 1 reaches both alike. */
TEST(a_strategy_s_bars_are_the_policy)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load leduc partitions=5; step 30; strategy");
    const rgl_solver *solver = lab.sh.lab.current->solver;
    double expected = 0;
    for (size_t suit = 0, state = 0; suit < 2; suit++) {
        assert_true(rgl_game_find_state(solver->game, suit ? "Qs:" : "Qh:", &state));
        expected += rgl_solver_average_policy(solver, state, 1) / 2;
    }
    size_t found = 0;
    for (size_t i = 0; i < count_records(&lab, "cell"); i++) {
        const json_t *bar = record(&lab, "cell", i);
        if (strcmp(text_in(bar, "row"), "Q") == 0 && strcmp(text_in(bar, "column"), "start") == 0 &&
            strcmp(text_in(bar, "action"), "raise") == 0) {
            assert_near(number_in(bar, "probability"), expected, 1e-12);
            found++;
        }
    }
    assert_int_equal(found, 1);
    succeed(&lab, "strategy current down=card across=pot round=2; strategy harm; strategy error; "
                  "export chart s.svg; load games/smuggler.efg; strategy");
    recorder_close(&lab);
}

TEST(compare_ranks_by_reach_times_difference)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn; step; name even; export policy even.csv; lock K: 0.1,0.9; lock J:b "
                  "0.9,0.1; set link exp; step; compare even");
    assert_string_equal(text_in(record(&lab, "difference", 0), "setting"), "link");
    assert_int_equal(count_records(&lab, "state_difference"), 2);
    assert_string_equal(text_in(record(&lab, "state_difference", 0), "state"), "K:");
    assert_near(number_in(record(&lab, "state_difference", 0), "score"), 0.4 / 3, 1e-12);
    assert_near(number_in(record(&lab, "state_difference", 1), "difference"), 0.4, 1e-12);
    succeed(&lab, "compare even.csv even");
    assert_int_equal(count_records(&lab, "state_difference"), 0);
    assert_near(figure_after(&lab, "use even", "run"), 1, 0);
    assert_contains(refuse(&lab, "name 2 even"), "has that name");
    succeed(&lab, "set p 3; step; set p 2; step; runs");
    for (size_t i = 0; i < count_records(&lab, "run"); i++) {
        for (size_t k = 0; k < i; k++)
            assert_string_not_equal(text_in(record(&lab, "run", i), "label"),
                                    text_in(record(&lab, "run", k), "label"));
    }
    recorder_close(&lab);
}

TEST(a_report_charts_what_varied_and_its_winner_opens)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(succeed(&lab, "load kuhn link=exp; sweep tau=1..1000:log4 iterations=200"),
                    "edge of the range");
    assert_int_equal(count_records(&lab, "ranking"), 4);
    const double best = number_in(record(&lab, "ranking", 0), "exploitability"),
                 third = number_in(record(&lab, "ranking", 2), "exploitability");
    assert_string_equal(lab.sh.report.items->name, "temperature");
    assert_true(lab.sh.report.items->log_x);
    assert_string_equal(lab.sh.report.items->caption.bytes, "kuhn · exp · 200 iterations · 1 seed");
    assert_near(figure_after(&lab, "use best", "exploitability"), best, 0);
    assert_near(figure_after(&lab, "use rank 3", "exploitability"), third, 0);
    assert_near(figure_after(&lab, "status", "temperature"), 100, 0);
    succeed(&lab, "sweep partitions=1..5:2 tau=0.1,1 seed=1..3 iterations=50");
    assert_int_equal(lab.sh.report.items->tiles.tiles.count, 6);
    succeed(&lab, "report x=parameters y=error by=temperature");
    assert_int_equal(count_records(&lab, "point"), 6);
    assert_contains(
        succeed(&lab, "sweep partitions=1 tau=1,1.0001 noise=1 seed=1..4 iterations=50"),
        "within seed noise");
    static const char *const bad[] = {"tau=0..1:log3", "tau=1..2:0", "p=3..2",
                                      "partitions=1..5:0.5"};
    for (size_t i = 0; i < RGL_COUNT(bad); i++)
        refuse(&lab, rgl_phrase_of("sweep %s iterations=1", bad[i]).text);
    recorder_close(&lab);
}

TEST(charts_zoom_change_axes_and_follow_several_states)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double then = figure_after(&lab, "load kuhn; step 1234", "current_exploitability");
    succeed(&lab, "step 2000; plot current_exploitability x=1200..1300");
    assert_int_equal(count_records(&lab, "point"), 101);
    assert_near(number_in(record(&lab, "point", 34), "y"), then, 1e-12);
    succeed(&lab, "plot exploitability x=seconds");
    for (size_t i = 1; i < count_records(&lab, "point"); i++)
        assert_true(number_in(record(&lab, "point", i), "x") >=
                    number_in(record(&lab, "point", i - 1), "x"));
    succeed(&lab, "plot exploitability x=touched");
    assert_near(number_in(record(&lab, "point", 0), "x"), 2 * 58, 0);
    const char *followed = succeed(&lab, "plot policy J: K:");
    assert_contains(followed, "J: bet");
    assert_contains(followed, "K: bet");
    succeed(&lab, "load leduc algorithm=cfr+ p=3; step; export chart slide.svg");
    char *svg = read_text("slide.svg");
    assert_contains(svg, "leduc");
    assert_contains(svg, "cfr+");
    assert_contains(svg, "p=3");
    free(svg);
    recorder_close(&lab);
}

static void assert_styles_agree(const chart *one, const chart *other)
{
    for (size_t i = 0; i < one->series.count * other->series.count; i++) {
        const series *a = &one->series.items[i / other->series.count],
                     *b = &other->series.items[i % other->series.count];
        if (a->label.length && b->label.length)
            assert_int_equal(strcmp(a->label.bytes, b->label.bytes) == 0 ||
                                 (a->subject && a->subject == b->subject),
                             style_colour(a->style) == style_colour(b->style));
    }
}

TEST(a_colour_means_the_same_in_every_panel)
{
    static const char *const sweeps[] = {
        "partitions=0,1,2,3 link=poly,exp p=2,3 tau=0.1,1",
        "algorithm=cfr,cfr+,linear update=simultaneous,alternating p=1.5,2,3,4 noise=0,0.1"};
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    for (size_t i = 0; i < RGL_COUNT(sweeps); i++) {
        succeed(&lab, rgl_phrase_of("sweep game=kuhn buckets=2 %s iterations=30", sweeps[i]).text);
        const chart_list *figure = &lab.sh.report;
        size_t pairs = 0;
        for (size_t k = 0; k < figure->count * figure->count; k++) {
            const chart *one = &figure->items[k / figure->count],
                        *other = &figure->items[k % figure->count];
            if (!one->hidden && !other->hidden && ++pairs)
                assert_styles_agree(one, other);
        }
        assert_true(pairs >= 4);
    }
    recorder_close(&lab);
}

TEST(seeds_get_a_band_and_two_of_them_a_warning)
{
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    const char *text =
        succeed(&lab, "sweep game=kuhn sampling=external p=2,3 seed=1..2 iterations=100");
    assert_contains(text, "range of seeds");
    assert_contains(text, "weak");
    const series *line = lab.sh.report.items->series.items;
    assert_int_equal(line->band.count, 2);
    for (size_t i = 0; i < 2; i++) /* the mean of two is half way */
        assert_near((line->band.items[i].low + line->band.items[i].high) / 2,
                    line->points.items[i].y, 1e-12);
    succeed(&lab, "export chart band.svg");
    char *svg = read_text("band.svg");
    assert_contains(svg, "class=\"band\"");
    free(svg);
    assert_null(strstr(
        succeed(&lab, "sweep game=kuhn sampling=external p=2,3 seed=1..3 iterations=100"), "weak"));
    assert_null(strstr(succeed(&lab, "sweep game=kuhn p=2,3 iterations=100"), "range of seeds"));
    assert_contains(succeed(&lab, "load kuhn; strategy"),
                    "Rows: card. Columns: player, betting (p pass, b bet)");
    recorder_close(&lab);
}

TEST(a_label_is_never_cut_inside_a_number)
{
    static const char label[] = "softplus(r/0.0316)+1.5e-07*t^1,000x250k";
    static const char *const numbers[] = {"0.0316", "1.5e-07", "1,000", "250k"};
    for (size_t columns = 0; columns < sizeof label; columns++) {
        rgl_buffer text = {0};
        rgl_buffer_add(&text, label);
        clip_text(&text, columns, true);
        const size_t kept = text.length - (rgl_ends_with(text.bytes, "..") ? 2 : 0);
        for (size_t i = 0; i < RGL_COUNT(numbers); i++) {
            const size_t start = (size_t)(strstr(label, numbers[i]) - label);
            assert_true(kept <= start || kept >= start + strlen(numbers[i]));
        }
        rgl_buffer_free(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rtcfr_matches_its_reference_values),
        cmocka_unit_test(a_random_start_moves_and_follows_the_seed),
        cmocka_unit_test(a_fork_keeps_its_past_through_rewinding_saving_and_exporting),
        cmocka_unit_test(a_strategy_s_bars_are_the_policy),
        cmocka_unit_test(compare_ranks_by_reach_times_difference),
        cmocka_unit_test(a_report_charts_what_varied_and_its_winner_opens),
        cmocka_unit_test(charts_zoom_change_axes_and_follow_several_states),
        cmocka_unit_test(a_colour_means_the_same_in_every_panel),
        cmocka_unit_test(seeds_get_a_band_and_two_of_them_a_warning),
        cmocka_unit_test(a_label_is_never_cut_inside_a_number),
    };
    return RUN_TESTS(tests);
}
