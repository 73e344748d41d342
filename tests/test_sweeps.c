// SPDX-License-Identifier: GPL-3.0-or-later
// A sweep's results are whole, are kept, and belong to the game and the settings that they name.
#include "config.h"

#include "support/support.h"

static size_t size_of(const char *path)
{
    char *text = read_text(path);
    const size_t size = strlen(text);
    free(text);
    return size;
}

static void assert_same_files(const char *path, const char *other)
{
    char *text = read_text(path), *expected = read_text(other);
    assert_string_equal(text, expected);
    free(text);
    free(expected);
}

/* Rows that were kept from an earlier release have no memory. */
static void drop_last_column(const char *path)
{
    char *text = read_text(path);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n"))
        fprintf(file, "%.*s\n", (int)(strrchr(line, ',') - line), line);
    fclose(file);
    free(text);
}

static void copy_start(const char *from, const char *to, size_t length)
{
    char *text = read_text(from);
    text[rgl_min_size(length, strlen(text))] = '\0';
    write_text(to, text);
    free(text);
}

TEST(a_file_grows_in_step_with_its_range)
{
    static const char *const axes[][2] = {{"seed=1..80", "seed=1..320"},
                                          {"p=1.1..9:log80", "p=1.1..9:log320"}};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(axes); i++) {
        const rgl_phrase small = rgl_phrase_of("sweep game=rps iterations=1 %s", axes[i][0]);
        remove("small.csv");
        remove("large.csv");
        succeed(&lab, rgl_phrase_of("%s out=small.csv threads=4", small.text).text);
        succeed(&lab,
                rgl_phrase_of("sweep game=rps iterations=1 %s out=large.csv", axes[i][1]).text);
        assert_true(size_of("large.csv") < 4 * size_of("small.csv") * 21 / 20);

        copy_start("small.csv", "cut.csv", size_of("small.csv") - 10);
        assert_contains(succeed(&lab, "report cut.csv"), "1 of the sweep's 80 runs is missing");
        succeed(&lab, rgl_phrase_of("%s out=cut.csv", small.text).text);
        assert_same_files("cut.csv", "small.csv");
        remove("part.csv");
        succeed(&lab, rgl_phrase_of("%s shard=2/2 out=part.csv; report part.csv", small.text).text);
        assert_int_equal(count_records(&lab, "missing"), 40);
    }
    recorder_close(&lab);
}

/* Copies a file that has no quotes, with one column's cells replaced. NULL removes the column. */
static void replace_column(const char *from, const char *to, const char *name, const char *title,
                           const char *cell)
{
    char *text = read_text(from), *rest = text;
    rgl_buffer changed = {0};
    size_t wanted = SIZE_MAX;
    for (char *line; (line = strsep(&rest, "\n")) && *line;) {
        const bool is_header = line == text;
        size_t column = 0;
        for (const char *field; (field = strsep(&line, ",")); column++) {
            wanted = is_header && strcmp(field, name) == 0 ? column : wanted;
            if (column != wanted || cell)
                rgl_buffer_printf(&changed, "%s%s", column ? "," : "",
                                  column != wanted ? field
                                  : is_header      ? title
                                                   : cell);
        }
        rgl_buffer_add(&changed, "\n");
    }
    assert_true(wanted != SIZE_MAX);
    write_text(to, rgl_buffer_text(&changed));
    rgl_buffer_free(&changed);
    free(text);
}

TEST(a_file_resumes_in_a_release_with_other_settings)
{
    static const char *const settings[] = {"noise", "features", "start"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "sweep game=kuhn link=exp iterations=3 out=whole.csv");
    for (size_t i = 0; i < RGL_COUNT(settings); i++) {
        replace_column("whole.csv", "earlier.csv", settings[i], NULL, NULL);
        assert_contains(succeed(&lab, "sweep game=kuhn link=exp iterations=3 out=earlier.csv"),
                        "1 of its 1 runs were there");
        assert_same_files("earlier.csv", "whole.csv");
    }
    replace_column("whole.csv", "later.csv", "start", "start,momentum", "uniform,-0.5");
    assert_contains(succeed(&lab, "sweep game=kuhn link=exp iterations=3 out=later.csv"),
                    "1 of its 1 runs were there");
    char *kept = read_text("later.csv");
    assert_contains(kept, ",momentum\n");
    assert_contains(kept, ",-0.5\n");
    free(kept);
    replace_column("later.csv", "later.csv", "momentum", NULL, NULL);
    assert_same_files("later.csv", "whole.csv");

    replace_column("whole.csv", "edited.csv", "iteration", "iteration", "2");
    assert_contains(refuse(&lab, "sweep game=kuhn link=exp iterations=3 out=edited.csv"),
                    "has been edited (line 3)");
    recorder_close(&lab);
}

TEST(a_resumed_sweep_does_its_biased_runs_again)
{
#define SAMPLED "sweep game=kuhn,\"kuhn players=3\" sampling=chance,external,outcome iterations=5 "
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    char *fixture = source_path("tests/data/release-2/biased.csv");
    copy_start(fixture, "old.csv", SIZE_MAX);
    free(fixture);
    succeed(&lab, SAMPLED "out=fresh.csv; report old.csv fresh.csv");
    size_t labelled = 0;
    for (size_t i = 0; i < count_records(&lab, "ranking"); i++)
        labelled += strstr(text_in(record(&lab, "ranking", i), "label"), "biased average") != NULL;
    assert_int_equal(count_records(&lab, "ranking"), 6 + 3);
    assert_int_equal(labelled, 3);

    const char *notes = succeed(&lab, SAMPLED "out=old.csv");
    assert_contains(notes, "3 runs in old.csv had a biased average");
    assert_contains(notes, "3 of its 6 runs were there");
    assert_contains(succeed(&lab, SAMPLED "out=old.csv"), "6 of its 6 runs were there");
    drop_last_column("old.csv");
    drop_last_column("fresh.csv");
    assert_same_files("old.csv", "fresh.csv");

    fixture = source_path("tests/data/release-2/biased.lab");
    succeed(&lab, rgl_phrase_of("open \"%s\"; use outcome; export curve c.csv", fixture).text);
    free(fixture);
    assert_contains(succeed(&lab, "report c.csv"), "1 of these runs had a biased average");
    assert_null(strstr(succeed(&lab, "step; export curve c.csv; report c.csv"), "of these runs"));
    recorder_close(&lab);
}

TEST(impossible_runs_are_left_out_and_named)
{
    static const struct {
        const char *axes, *possible, *named;
        size_t left_out;
    } cases[] = {
        {"game=kuhn algorithm=dcfr,cfr sampling=external seed=1..2",
         "game=kuhn sampling=external seed=1..2", "(dcfr): sampling needs", 2},
        {"game=kuhn,leduc features=board", "game=leduc features=board", "(kuhn): ", 1},
        {"game=seed.json sampling=none,chance", "game=seed.json", "(sampling chance): ", 1},
        {"game=leduc features=card+round ridge=1e-30,1", "game=leduc features=card+round ridge=1",
         "(ridge 1e-30): ", 1},
    };
    char *fixture = source_path("tests/fuzz/seed.json");
    copy_start(fixture, "seed.json", SIZE_MAX);
    free(fixture);
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        succeed(&lab, rgl_phrase_of("sweep iterations=5 %s", cases[i].possible).text);
        const double alone = number_in(record(&lab, "ranking", 0), "exploitability");
        remove("some.csv");
        for (int again = 0; again < 2; again++) {
            assert_contains(
                succeed(&lab,
                        rgl_phrase_of("sweep iterations=5 out=some.csv %s", cases[i].axes).text),
                cases[i].named);
            assert_int_equal(count_records(&lab, "left_out"), cases[i].left_out);
        }
        succeed(&lab, "report some.csv");
        assert_int_equal(count_records(&lab, "left_out"), cases[i].left_out);
        assert_int_equal(count_records(&lab, "missing"), 0);
        assert_int_equal(count_records(&lab, "ranking"), 1);
        assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), alone, 0);
    }
    assert_contains(refuse(&lab, "sweep game=kuhn algorithm=dcfr sampling=chance iterations=1"),
                    "sampling needs");
    assert_contains(refuse(&lab, "sweep game=leduc features=card+round ridge=1e-30 iterations=1"),
                    "too small");
    recorder_close(&lab);
}

static double best_after(recorder *lab, const char *commands)
{
    succeed(lab, commands);
    return number_in(record(lab, "ranking", 0), "exploitability");
}

TEST(sweeps_are_part_of_the_workspace)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "save empty.lab; sweep game=rps iterations=2 out=filed.csv");
    assert_false(lab.sh.lab.unsaved);
    const double first = best_after(&lab, "sweep game=kuhn p=2,3 iterations=7");
    const double second = best_after(&lab, "sweep game=leduc p=2,3 iterations=4");
    assert_true(lab.sh.lab.unsaved);
    assert_contains(succeed(&lab, "save swept.lab"), "saved 2 sweeps");
    recorder_close(&lab);

    recorder_open(&lab, FORMAT_JSON);
    assert_near(figure_after(&lab, "open swept.lab; use best", "exploitability"), second, 0);
    assert_near(best_after(&lab, "report"), second, 0);
    assert_near(best_after(&lab, "report sweep=2"), first, 0);
    assert_contains(refuse(&lab, "report sweep=3"), "only 2 sweeps");
    assert_contains(refuse(&lab, "open empty.lab; use best"), "no ranking yet");

    lab.sh.host.interactive = true;
    succeed(&lab, "sweep game=kuhn p=2,3 iterations=7; open empty.lab");
    assert_near(best_after(&lab, "recover; report"), first, 0);
    for (int count = 2; count <= MOST_SWEEPS + 1; count++)
        assert_int_equal(strstr(succeed(&lab, "sweep game=rps iterations=1"), "is gone") != NULL,
                         count > MOST_SWEEPS);
    recorder_close(&lab);
}

TEST(the_chart_after_a_sweep_is_that_sweeps)
{
    static const char *const earlier[] = {"load rps; step 5", "load kuhn; step; strategy",
                                          "sweep game=rps tau=1,2 link=exp iterations=3"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "sweep game=kuhn p=2,3 iterations=7 out=own.csv");
    succeed(&lab, "report own.csv; export chart reported.svg");
    for (size_t i = 0; i < RGL_COUNT(earlier); i++) {
        succeed(&lab, earlier[i]);
        succeed(&lab, "sweep game=kuhn p=2,3 iterations=7 out=own.csv; export chart swept.svg");
        assert_same_files("swept.svg", "reported.svg");
    }
    succeed(&lab, "load kuhn fit=gradient algorithm=dcfr; step; sweep rate=99 iterations=99 "
                  "out=diverged.csv; export chart swept.svg");
    char *svg = read_text("swept.svg");
    assert_contains(svg, "no run came to its end");
    free(svg);
    recorder_close(&lab);
}

TEST(the_best_run_is_made_on_the_game_that_was_swept)
{
    static const char before[] = "2,-1\n-1,1\n", after[] = "5,-1\n-1,1\n";
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("g.csv", before);
    const double old =
        best_after(&lab, "sweep game=g.csv p=2,3 iterations=9 out=before.csv; report");
    succeed(&lab, "sweep game=g.csv iterations=9 out=single.csv");
    write_text("g.csv", after);
    assert_contains(refuse(&lab, "use best"), "g.csv has changed");
    assert_contains(refuse(&lab, "load g.csv; step; report before.csv; use best"), "has changed");

    /* The version that is loaded is not the one that was swept. */
    write_text("g.csv", before);
    assert_near(figure_after(&lab, "use best", "exploitability"), old, 0);
    const double edited = best_after(&lab, "use 1; sweep p=2,3 iterations=9 out=after.csv; report");
    assert_true(edited != old);
    assert_contains(refuse(&lab, "report before.csv after.csv"), "its file changed");

    /* The workspace has both versions, whatever becomes of the file. */
    remove("g.csv");
    assert_near(figure_after(&lab, "load rps; use best", "exploitability"), edited, 0);
    assert_null(strstr(succeed(&lab, "report before.csv; use best"), "not the run"));
    assert_near(figure_after(&lab, "status", "exploitability"), old, 0);

    write_text("g.csv", after);
    replace_column("single.csv", "unnamed.csv", "game_id", NULL, NULL);
    assert_contains(succeed(&lab, "load rps; report unnamed.csv; use best"), "not the run");
    assert_contains(
        succeed(&lab, "load rps; lock 2 1,0,0; step 3; export curve c.csv; report c.csv; use best"),
        "not the run");
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_grows_in_step_with_its_range),
        cmocka_unit_test(a_file_resumes_in_a_release_with_other_settings),
        cmocka_unit_test(a_resumed_sweep_does_its_biased_runs_again),
        cmocka_unit_test(impossible_runs_are_left_out_and_named),
        cmocka_unit_test(sweeps_are_part_of_the_workspace),
        cmocka_unit_test(the_chart_after_a_sweep_is_that_sweeps),
        cmocka_unit_test(the_best_run_is_made_on_the_game_that_was_swept),
    };
    return RUN_TESTS(tests);
}
