// SPDX-License-Identifier: GPL-3.0-or-later
// Work is neither lost nor mixed up: by files, by a change of game, or by Ctrl-C.
#include "config.h"

#include "base/file_write.h"
#include "lab/replay.h"
#include "support/support.h"
#include <glob.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *open_fixture(recorder *lab, const char *name)
{
    char *path = source_path(name);
    const char *output = succeed(lab, rgl_phrase_of("open \"%s\"", path).text);
    free(path);
    return output;
}

TEST(a_biased_run_opens_whole_and_is_replayed_when_it_moves)
{
    static const struct {
        const char *name, *game, *settings;
        double saved; /* what release 2 showed */
    } runs[] = {{"outcome", "kuhn", "sampling outcome batch 2", 0.2528245856467117},
                {"three", "kuhn players=3", "sampling external batch 2", 0.19738752113374236},
                {"two", "kuhn", "sampling external batch 2", 0.1000536683815968}};
    static const struct {
        const char *commands;
        uint64_t iteration;
    } moves[] = {{"step 5", 45},
                 {"back 5", 35},
                 {"run 7", 47},
                 {"reset; step 3", 3},
                 {"fork explore 0.6; step", 41}};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const char *notes = open_fixture(&lab, "tests/data/release-2/biased.lab");
    assert_contains(notes, "run 2 was saved with a biased average");
    assert_null(strstr(notes, "run 3 was saved"));
    succeed(&lab, "use 1; plot policy K:; tree; save again.lab");
    assert_contains(refuse(&lab, "explain K:"), "biased average");
    for (size_t i = 0; i < RGL_COUNT(runs); i++) {
        rgl_game *game = builtin_game(runs[i].game);
        for (size_t k = 0; k < RGL_COUNT(moves); k++) {
            assert_near(figure_after(&lab,
                                     rgl_phrase_of("open again.lab; use %s", runs[i].name).text,
                                     "exploitability"),
                        runs[i].saved, 1e-12);
            assert_int_equal(strstr(succeed(&lab, moves[k].commands), "corrected rule") != NULL,
                             i < 2);
            rgl_solver *fresh = solver_after(game, runs[i].settings, moves[k].iteration);
            assert_near(figure_after(&lab, "back; step; explain K:", "exploitability"),
                        rgl_solver_exploitability(fresh), 0);
            rgl_solver_free(fresh);
        }
        rgl_game_free(game);
    }
    recorder_close(&lab);
}

/* It says stop once it has been asked so many times from inside an iteration. */
static bool stop_inside(void *context, const char *task, double fraction)
{
    (void)fraction;
    int *left = context;
    *left -= !task && *left > 0;
    return *left > 0;
}

TEST(an_iteration_that_is_stopped_in_the_middle_leaves_the_run_whole)
{
    static const char *const cases[] = {
        "sampling outcome batch 60000", "sampling external algorithm linear link exp batch 20000",
        "sampling chance partitions 2 batch 5000", "fit network epochs 20", "fit tree leaves 100"};
    rgl_game *game = builtin_game("leduc ranks=2");
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_solver *whole = solver_after(game, cases[i], 2);
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        succeed(&lab, rgl_phrase_of("load leduc ranks=2; set %s threads 1; step", cases[i]).text);
        run *one = lab.sh.lab.current;
        for (int looks = 1; looks < 6; looks += 2) {
            one->quick = false; /* as if the batch were large enough to be slow */
            assert_false(run_go_to(one, 2, &(rgl_progress){stop_inside, &(int){looks}}, NULL));
            assert_int_equal(run_iteration(one), 1);
        }
        succeed(&lab, "step");
        assert_memory_equal(one->solver->arena.memory, whole->arena.memory,
                            whole->arena.kept_length * sizeof(double));
        assert_near(one->solver->tables.tally.touched, whole->tables.tally.touched, 0);
        rgl_solver_free(whole);
        recorder_close(&lab);
    }
    rgl_game_free(game);
}

static size_t count_temporaries(void)
{
    glob_t found = {0};
    glob(".regretlab-*", 0, NULL, &found);
    const size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

TEST(a_save_clears_away_what_a_killed_one_left)
{
    rgl_output live;
    write_text(".regretlab-notes.tmp", "mine");
    assert_true(rgl_output_open(&live, "live.csv", NULL));
    const pid_t child = fork();
    if (child == 0)
        _exit(!rgl_output_open(&(rgl_output){0}, "killed.lab", NULL));
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_int_equal(count_temporaries(), 3);
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "save next.lab");
    assert_int_equal(count_temporaries(), 2);
    assert_true(rgl_output_commit(&live, NULL));
    recorder_close(&lab);
}

TEST(no_command_replaces_what_it_should_not)
{
    static const char policy[] = "state,action,probability\np1:,rock,1\np2:,paper,1\n";
    static const char resaved[] =
        "My sweep\r\n\"Game\";\"Iteration\";\"Exploitability\";\"Status\";\"Sweep\"\r\n";
    static const char *const cases[][3] = {
        {"mine.csv", policy, "save mine.csv"},
        {"notes", "anything", "save notes"},
        {"read.csv", policy, "load rps; evaluate read.csv; export policy ./read.csv"},
        {"s1.csv", policy, "load rps; evaluate s?.csv; export curve s1.csv"},
        {"lock.csv", policy, "load rps; lock 1 lock.csv; step; export policy lock.csv"},
        {"side.csv", "state,side\np1:,a\np2:,b\n",
         "load rps; attributes side.csv; export curve side.csv"},
        {"script", "load rps; export curve script", "source script"},
        {"my game.csv", "1,0\n0,1\n", "load my game.csv cells=numbers; export game my game.csv"},
        {"swept.txt", "1,0\n0,1\n", "sweep game=swept.txt iterations=1; report out=swept.txt"},
        {"res.csv", "game,iteration,exploitability\nkuhn,1,0.5\n", "report r?s.csv out=res.csv"},
        {"named.txt", "1,0\n0,1\n", "report naming.csv out=named.txt"},
        {"resaved.csv", resaved, "load rps; export curve resaved.csv"},
    };
    write_text("naming.csv", "game,iteration,exploitability\nnamed.txt cells=numbers,1,0.5\n");
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        write_text(cases[i][0], cases[i][1]);
        assert_contains(refuse(&lab, cases[i][2]), "is left as it is");
        char *text = read_text(cases[i][0]);
        assert_string_equal(text, cases[i][1]);
        free(text);
        recorder_close(&lab);
    }
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("empty", "");
    for (int again = 0; again < 2; again++)
        succeed(
            &lab,
            "load rps; step; save empty; export policy p.csv; export policy p.json; export curve "
            "c.csv; "
            "export game g.nfg; evaluate p.csv p.json; report c.csv out=r.csv; load g.nfg; step");
    assert_contains(refuse(&lab, "report c.csv out=c.csv"), "this command's input");
    succeed(&lab, "load my game.csv labels=none; step; save game.lab");
    recorder_close(&lab);
    recorder_open(&lab, FORMAT_JSON);
    assert_contains(refuse(&lab, "open game.lab; export curve my game.csv"), "a loaded game");
    recorder_close(&lab);
}

static size_t count_lines(const char *path)
{
    char *text = read_text(path);
    size_t count = 0;
    for (const char *at = text; *at; at++)
        count += *at == '\n';
    free(text);
    return count;
}

TEST(a_game_is_known_by_its_content)
{
    static const char *const games[] = {"kuhn",
                                        "tests/data/release-2/two-cards.game",
                                        "examples/games/smuggler.efg",
                                        "examples/games/biased-rps.csv",
                                        "examples/games/chicken.nfg",
                                        "tests/fuzz/seed.json"};
    for (size_t i = 0; i < RGL_COUNT(games); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        char *path = i ? source_path(games[i]) : must_copy(games[i]),
             *load = format_text("load \"%s\"; step 2", path);
        succeed(&lab, load);
        succeed(&lab, "save one.lab; open one.lab");
        succeed(&lab, load);
        succeed(&lab, "load rps; step");
        succeed(&lab, load);
        succeed(&lab, "match 1 2; compare 1; compare; export curve all.csv");
        assert_int_equal(count_lines("all.csv"), 1 + 3 * 2);
        free(path);
        free(load);
        recorder_close(&lab);
    }
    /* Only chance differs here. */
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (int heads = 1; heads <= 2; heads++) {
        write_text("coin.efg",
                   rgl_phrase_of(
                       "EFG 2 R \"\" { \"A\" \"B\" }\nc \"\" 1 \"\" { \"h\" %d/3 \"t\" %d/3 } 0\n"
                       "p \"\" 1 1 \"\" { \"x\" \"y\" } 0\nt \"\" 1 \"\" { 1 -1 }\nt \"\" 2 \"\" { "
                       "0 0 }\nt \"\" 2\n",
                       heads, 3 - heads)
                       .text);
        succeed(&lab, "load coin.efg; step 2; export curve all.csv");
        assert_int_equal(count_lines("all.csv"), 1 + 2);
    }
    assert_contains(refuse(&lab, "match 1 2"), "another version of that file");
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_biased_run_opens_whole_and_is_replayed_when_it_moves),
        cmocka_unit_test(an_iteration_that_is_stopped_in_the_middle_leaves_the_run_whole),
        cmocka_unit_test(a_save_clears_away_what_a_killed_one_left),
        cmocka_unit_test(no_command_replaces_what_it_should_not),
        cmocka_unit_test(a_game_is_known_by_its_content),
    };
    return RUN_TESTS(tests);
}
