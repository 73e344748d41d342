// SPDX-License-Identifier: GPL-3.0-or-later
// What the workbench writes and reads back: workspaces, exports, policies and sweeps.
#include "config.h"

#include "base/file_read.h"
#include "base/file_write.h"
#include "support/support.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static const char everything[] = "use 1; status; states; use 2; status; use 3; status; states; use "
                                 "4; status; use 5; status; runs; show; step 0; plot";

/* The numbers agree only to rounding, since the fixture came from another machine. */
static void assert_same_records(json_t *actual, json_t *expected)
{
    assert_int_equal(json_typeof(actual), json_typeof(expected));
    assert_int_equal(json_array_size(actual), json_array_size(expected));
    for (size_t i = 0; i < json_array_size(expected); i++)
        assert_same_records(json_array_get(actual, i), json_array_get(expected, i));
    for (void *at = json_object_iter(expected); at; at = json_object_iter_next(expected, at))
        assert_same_records(json_object_get(actual, json_object_iter_key(at)),
                            json_object_iter_value(at));
    if (json_is_number(expected))
        assert_near(json_number_value(actual), json_number_value(expected), 1e-6);
    else if (json_is_string(expected))
        assert_string_equal(json_string_value(actual), json_string_value(expected));
}

/* These versions lack the sums behind cce_gap, which must then be absent. Nor do the sums take
 * memory. */
static void excuse_cce_gap(json_t *opened, json_t *fresh)
{
    for (size_t i = 0; i < json_array_size(opened); i++) {
        const json_t *status = json_array_get(opened, i);
        json_object_del(json_array_get(fresh, i), "memory");
        const char *obstacle = json_string_value(json_object_get(status, "cce_obstacle"));
        if (!obstacle || !strstr(obstacle, "saved without"))
            continue;
        assert_true(json_is_null(json_object_get(status, "cce_gap")));
        json_object_del(json_array_get(fresh, i), "cce_gap");

        json_object_del(json_array_get(fresh, i), "cce_obstacle");
    }
}

/* Beside what its script gives today. Gives the actions that the last step printed. */
static size_t assert_opens_whole(int version, const char *looks)
{
    recorder fresh, opened;
    recorder_open(&fresh, FORMAT_JSON);
    recorder_open(&opened, FORMAT_JSON);
    char *folder = source_path("tests/data"),
         *make = format_text("source \"%s/version-%d.rgl\"", folder, version),
         *open = format_text("open \"%s/version-%d.lab\"", folder, version);
    succeed(&fresh, make);
    succeed(&opened, open);
    if (version == 2) /* its run 4 has a biased average, until it moves */
        succeed(&opened, "use 4; back; step; use forked");
    for (int pass = 0; pass < 2; pass++) {
        succeed(&fresh, pass ? "step 10" : looks);
        succeed(&opened, pass ? "step 10" : looks);
        excuse_cce_gap(opened.records, fresh.records);
        assert_same_records(opened.records, fresh.records);
    }
    const size_t watched = count_records(&opened, "action");
    free(folder);
    free(make);
    free(open);
    recorder_close(&fresh);
    recorder_close(&opened);
    return watched;
}

TEST(a_workspace_holds_the_game_itself_and_resumes_to_the_bit)
{
    static const char treeless[] =
        "{\"decision_problem_pl1\": [{\"id\": \"late\", \"type\": \"decision\", \"actions\": "
        "[\"x\", \"y\"], \"parent_sequence\": [\"a\", \"d\"]},"
        "{\"id\": \"a\", \"type\": \"decision\", \"actions\": [\"u\", \"d\"]}], "
        "\"decision_problem_pl2\": [{\"id\": \"b\", \"type\": \"decision\", \"actions\": [\"l\", "
        "\"r\"]}],"
        "\"utility_pl1\": [{\"sequence_pl1\": [\"a\", \"u\"], \"sequence_pl2\": [\"b\", \"l\"], "
        "\"value\": 3}, {\"sequence_pl1\": [\"late\", \"y\"], \"sequence_pl2\": [\"b\", \"r\"], "
        "\"value\": 2}]}";
    for (int with_tree = 0; with_tree < 2; with_tree++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        write_text("game file", treeless);
        succeed(&lab, with_tree ? "load leduc ranks=2; export game \"game file\"; drop 1" : "say");
        succeed(&lab, "set partitions 3; load game file; step 500; save my work.lab; step 500");
        char *expected = must_copy(succeed(&lab, "status; states; plot"));
        if (!with_tree)
            assert_contains(refuse(&lab, "tree"), "needs a history tree");
        recorder_close(&lab);
        assert_int_equal(unlink("game file"), 0);
        recorder_open(&lab, FORMAT_JSON);
        succeed(&lab, "open \"my work.lab\"; step 500");
        assert_true(strcmp(succeed(&lab, "status; states; plot"), expected) == 0);
        free(expected);
        recorder_close(&lab);
    }
}

TEST(a_damaged_or_newer_workspace_is_refused)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn; step 3; save good.lab");
    rgl_buffer file = {0};
    assert_true(rgl_read_bytes("good.lab", RGL_MEGABYTE, &file, NULL));
    for (size_t at = 0; at < file.length; at += 29) {
        file.bytes[at] ^= 4;
        assert_true(rgl_write_file("bad.lab", &file, NULL));
        assert_contains(refuse(&lab, "open bad.lab"), "bad.lab: ");
        file.bytes[at] ^= 4;
        assert_true(
            rgl_write_file("bad.lab", &(rgl_buffer){.bytes = file.bytes, .length = at}, NULL));
        assert_contains(refuse(&lab, "open bad.lab"), "damaged");
    }
    file.bytes[12] = 4;
    assert_true(rgl_write_file("new.lab", &file, NULL));
    assert_contains(refuse(&lab, "open new.lab"), "version 4, which is newer");
    assert_near(figure_after(&lab, "say", "iteration"), 3, 0);
    rgl_buffer_free(&file);
    recorder_close(&lab);
}

TEST(a_full_disk_keeps_the_old_file)
{
    static const char *const writers[] = {"save kept.lab",      "export curve kept",
                                          "export policy kept", "export features kept",
                                          "export game kept",   "export chart kept"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load leduc; set partitions 1; step 30");
    succeed(&lab, "save kept.lab");

    write_text("kept", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < RGL_COUNT(writers); i++) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});
        const char *error = refuse(&lab, writers[i]);
        setrlimit(RLIMIT_FSIZE, &usual);
        assert_contains(error, "cannot write kept");
        char *text = read_text("kept");
        assert_string_equal(text, "old");
        free(text);
    }
    succeed(&lab, "open kept.lab");
    recorder_close(&lab);
}

TEST(work_is_not_replaced_by_a_file_of_another_kind)
{
    static const char *const slips[] = {"save own.csv",         "export policy ./own.csv",
                                        "export curve own.lab", "export game swept.csv",
                                        "save swept.csv",       "report swept.csv out=swept.csv"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("own.csv", "1,0\n0,1\n");
    succeed(&lab,
            "load own.csv; step; save own.lab; save own.lab; sweep iterations=1 out=swept.csv");
    for (size_t i = 0; i < RGL_COUNT(slips); i++)
        assert_contains(refuse(&lab, slips[i]), "left as it is");
    assert_contains(refuse(&lab, "sweep iterations=10,100"), "not a list");
    succeed(&lab, "open own.lab; load own.csv; report swept.csv");
    recorder_close(&lab);
}

TEST(labels_stay_text_everywhere)
{
    write_text("<b>&.csv", ",\"=1+1\",\"\033[2J<script>\"\n@SUM(A1),1,0\n\"-\"\"x\"\"\",0,2\n");
    for (output_format format = FORMAT_TABLE; format <= FORMAT_JSON; format++) {
        recorder lab;
        recorder_open(&lab, format);
        const char *output =
            succeed(&lab, "load <b>&.csv; set partitions 1; step 9; status; states; inspect p2:; "
                          "tree; plot policy p2:; export chart c.svg;"
                          "export policy p.csv; export features f.csv; export policy p.json; "
                          "evaluate p.csv; evaluate p.json");
        assert_null(strchr(output, '\033'));
        assert_true(format != FORMAT_CSV || !strstr(output, ",=1"));
        recorder_close(&lab);
    }
    char *svg = read_text("c.svg"), *policy = read_text("p.csv"), *features = read_text("f.csv");
    assert_null(strstr(svg, "<script"));
    assert_contains(svg, "&#60;script&#62;");
    assert_contains(policy, "2,p2:,'=1+1,");
    assert_contains(policy, "1,p1:,\"'-\"\"x\"\"\",");
    assert_contains(
        features,
        "player,action,state,partition,bucket,sign,feature,weight,held_out\n1,'@SUM(A1),p1:,1,1,");
    free(svg);
    free(policy);
    free(features);
}

TEST(a_policy_scores_the_same_from_a_file)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double exploitability =
        figure_after(&lab, "load leduc; step 40; export policy p.csv; export policy p.json average",
                     "exploitability");
    succeed(&lab, "evaluate p.csv; evaluate p.json");
    assert_near(number_in(record(&lab, "evaluation", 0), "exploitability"), exploitability, 1e-12);
    assert_near(number_in(record(&lab, "evaluation", 1), "exploitability"), exploitability, 1e-12);

    /* Rock against paper: player 1 gains 2 by scissors, and player 2 nothing. */
    static const char *const forms[] = {
        "state,action,probability\np1:,rock,1\np2:,paper,1\n",
        "Homework 1\n\nState;rock;paper;scissors\np2:;0;1,000;\np1:;100%;0;0",
        "{\"p1:\": [1, 0, 0], \"p2:\": {\"paper\": 1}}",
    };
    for (size_t i = 0; i < RGL_COUNT(forms); i++) {
        write_text("mine", forms[i]);
        succeed(&lab, "load rps; evaluate mine");
        assert_near(number_in(record(&lab, "evaluation", 0), "value"), -1, 0);
        assert_int_equal(count_records(&lab, "gain"), 1);
        assert_near(number_in(record(&lab, "gain", 0), "gain"), 2, 0);
    }
    static const char *const faults[][2] = {
        {"nothing of use\n", "not a policy"},
        {"state,action,probability\np1:,rock,1\np2:,rock,0.5\np2:,paper,0.4\n",
         "mine:3: the probabilities of state p2: sum to 0.9"},
        {"state,action,probability\np1:,lizard,1\n", "mine:2: state p1: has no action 'lizard'"},
        {"state,action,probability\np1:,rock,0,5\n", "decimal comma"},
        {"{\"p3:\": [1]}", "no state 'p3:'"},
    };
    for (size_t i = 0; i < RGL_COUNT(faults); i++) {
        write_text("mine", faults[i][0]);
        assert_contains(refuse(&lab, "evaluate mine"), faults[i][1]);
    }
    recorder_close(&lab);
}

#define GRID                                                                                       \
    "sweep game=kuhn,\"leduc ranks=2\" link=poly,exp p=1.5,2 tau=0.1,1 partitions=0,3 seed=1..2 "  \
    "iterations=25 "

static void assert_same_file(const char *path, const char *expected)
{
    char *text = read_text(path);
    assert_true(strcmp(text, expected) == 0);
    free(text);
}

TEST(a_sweep_does_not_depend_on_threads_shards_or_interruption)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(succeed(&lab, GRID "threads=1 out=one.csv"), "32 runs");
    succeed(&lab, GRID "threads=7 out=seven.csv");
    char *whole = read_text("one.csv"),
         *ranking = must_copy(succeed(&lab, "report one.csv game=kuhn"));
    assert_same_file("seven.csv", whole);

    for (size_t length = 0; length < strlen(whole); length += length < 400 ? 150 : 17011) {
        assert_true(
            rgl_write_file("cut.csv", &(rgl_buffer){.bytes = whole, .length = length}, NULL));
        succeed(&lab, GRID "out=cut.csv");
        assert_same_file("cut.csv", whole);
    }
    assert_contains(succeed(&lab, GRID "out=one.csv"), "32 of its 32 runs were there");
    assert_contains(refuse(&lab, GRID "ridge=1 out=one.csv"), "different sweep");
    assert_same_file("one.csv", whole);
    write_text("notes.txt", "mine");
    assert_contains(refuse(&lab, GRID "out=notes.txt"), "not a sweep's file");
    assert_same_file("notes.txt", "mine");

    succeed(&lab, GRID "shard=1/3 out=part1.csv; " GRID
                       "shard=3/3 out=part3.csv; report part1.csv part3.csv");
    const size_t missing = count_records(&lab, "missing");
    assert_true(missing > 0);
    assert_int_equal(
        strtoul(strstr(succeed(&lab, GRID "shard=2/3 out=part2.csv"), "sweep: ") + 7, NULL, 10),
        missing);
    assert_string_equal(succeed(&lab, "report part*.csv part1.csv game=kuhn"), ranking);
    free(whole);
    free(ranking);
    recorder_close(&lab);
}

TEST(a_report_agrees_with_the_runs_stepped_alone)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double first =
        figure_after(&lab, "load leduc; set partitions 12 p 3; step 77", "exploitability");
    const double second =
        figure_after(&lab, "set seed 2; step 77; export curve curves.csv", "exploitability");
    for (int from_curves = 0; from_curves < 2; from_curves++) {
        succeed(&lab, from_curves ? "report curves.csv" : "sweep p=2,3,4 seed=1,2 iterations=77");
        assert_int_equal(count_records(&lab, "ranking"), from_curves ? 1 : 3);
        for (size_t i = 0; i < count_records(&lab, "ranking"); i++) {
            const json_t *row = record(&lab, "ranking", i);
            assert_true(i == 0 || number_in(record(&lab, "ranking", i - 1), "exploitability") <=
                                      number_in(row, "exploitability"));
            if (number_in(row, "p") != 3)
                continue;
            assert_near(number_in(row, "least"), fmin(first, second), 0);
            assert_near(number_in(row, "exploitability"), (first + second) / 2, 0);
            assert_near(number_in(row, "deviation"), fabs(first - second) / sqrt(2), 1e-15);
        }
        static const char *const papers[] = {"error", "curves", "best", "links"};
        for (size_t i = 0; i < RGL_COUNT(papers); i++)
            succeed(&lab, rgl_phrase_of("export chart %s paper.svg", papers[i]).text);
    }
    assert_contains(succeed(&lab, "sweep fit=gradient algorithm=dcfr rate=0.001,99 iterations=99"),
                    "diverged");
    lab.pulses_until_interrupt = 1;
    assert_contains(refuse(&lab, "sweep iterations=1e9 out=long.csv"),
                    "the same command resumes it");
    recorder_close(&lab);
}

TEST(workspaces_of_every_version_open_whole)
{
    assert_int_equal(assert_opens_whole(1, everything), 2);
    assert_opens_whole(
        2, "runs; use formula; attributes; step 5; states; use 2; step 5; use 3; step 5; use 4; "
           "step 5; use 5; step 5; use 6; step 5; use forked; back 40; step 40; show; plot");
    assert_opens_whole(
        3, "runs; use 1; step 5; match exact exact; use 2; step 5; use 3; step 5; use 4; "
           "step 2; use 5; step 2; use 6; step 50; use 7; step 50; use 8; step 50; use "
           "9; step 50; use 10; step 50; use forked; back 30; step 30; show");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_workspace_holds_the_game_itself_and_resumes_to_the_bit),
        cmocka_unit_test(a_damaged_or_newer_workspace_is_refused),
        cmocka_unit_test(a_full_disk_keeps_the_old_file),
        cmocka_unit_test(work_is_not_replaced_by_a_file_of_another_kind),
        cmocka_unit_test(labels_stay_text_everywhere),
        cmocka_unit_test(a_policy_scores_the_same_from_a_file),
        cmocka_unit_test(a_sweep_does_not_depend_on_threads_shards_or_interruption),
        cmocka_unit_test(a_report_agrees_with_the_runs_stepped_alone),
        cmocka_unit_test(workspaces_of_every_version_open_whole),
    };
    return RUN_TESTS(tests);
}
