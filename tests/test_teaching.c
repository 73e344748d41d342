// SPDX-License-Identifier: GPL-3.0-or-later
// Lessons, checked answers, help, and what a newcomer types.
#include "config.h"

#include "learn/settings.h"
#include "support/support.h"

static void open_at_prompt(recorder *lab)
{
    recorder_open(lab, FORMAT_TABLE);
    lab->sh.host.interactive = true;
}

TEST(a_lesson_waits_and_takes_commands_meanwhile)
{
    recorder lab;
    open_at_prompt(&lab);
    write_text("own.rgl", "# Mine\nload kuhn\nask \"Guess; now\"\nstep\nsay {regret K: bet}, "
                          "{iteration}\npause\nsay done\n");
    assert_contains(succeed(&lab, "lesson own.rgl"), "Guess; now");
    assert_contains(succeed(&lab, "help mbb"), "thousandths");
    assert_contains(succeed(&lab, "play it safe"), "0.125, 1");
    assert_contains(refuse(&lab, "nonsense"), "unknown command");
    assert_null(strstr(succeed(&lab, "run 5"), "done"));
    assert_contains(succeed(&lab, ""), "done");
    succeed(&lab, "lesson 1");
    assert_contains(succeed(&lab, "stop"), "leave the lesson");
    assert_int_equal(lab.sh.frames.count, 0);
    write_text("loop.rgl", "source loop.rgl\n");
    assert_contains(refuse(&lab, "source loop.rgl"), "loop.rgl:1: scripts are nested");
    recorder_close(&lab);
}

TEST(guesses_are_checked_as_people_type_them)
{
    static const char *const cases[][3] = {
        {"answer=1/3", "0.33", "Right"},
        {"answer=1/3", "33 %", "Right"},
        {"answer=1/3", "0,333", "Right"},
        {"answer=1/3", "0.3", "Not quite"},
        {"answer=1/3", "lots", "Answer with a number"},
        {"answer=1/3", "", "The answer: 1/3"},
        {"answer=-2 within=0.5", "about −2.5", "Right"},
        {"answer=1800 within=10%", "1,950", "Right"},
        {"answer=1800 within=10%", "2,000", "Not quite"},
        {"answer={exploitability}", "458 mbb/hand", "Right"},
        {"answer={regret K: bet} why=It is {iteration}.", "1/8", "Right: 0.125. It is 1."},
        {"answer=yes", "Y", "Right"},
        {"answer=yes", "No.", "Not quite"},
        {"choices=back,call,play answer=play", "play", "Right"},
        {"choices=fold,call answer=call", "I would call!", "Right"},
        {"choices=fold,call answer=call", "not call", "Answer with fold or call"},
        {"choices=2,10,100 answer=10", "10", "Right"},
        {"answer=1", "status", "nash_conv"},
        {"answer=1", "help", "see why"},
        {"answer=1", "expl K:", "regret"},
        {"answer=1", "0.5", "higher"},
        {"answer=no", "no idea", "Answer with yes or no"},
        {"answer=no", "No, it falls", "Right"},
        {"answer=12", "12 or 13", "Answer with a number"},
        {"answer=10000", "10000 million", "Answer with a number"},
        {"answer=10000", "10k", "Right"},
        {"choices=pass,bet answer=bet", "never bet", "Answer with pass or bet"},
        {"answer=1 hint=Count {states}.", "2", "Hint: Count 12."},
        {"answer=1 hint=Count.", "hint", "Hint: Count."},
        {"answer=1", "score", "0 of 0"},
        {"choices=J,Q,K answer=Q", "q", "Right"},
    };
    recorder lab;
    open_at_prompt(&lab);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        write_text("quiz.rgl",
                   rgl_phrase_of("# Quiz\nload kuhn; step\nask \"Well?\" %s\n", cases[i][0]).text);
        succeed(&lab, "lesson quiz.rgl");
        assert_contains(succeed(&lab, cases[i][1]), cases[i][2]);
        succeed(&lab, "stop");
    }
    assert_contains(refuse(&lab, "ask Which? answer=c choices=a,b"), "not among the choices");
    assert_contains(refuse(&lab, "ask Which? answer=c"), "needs choices=");
    assert_contains(refuse(&lab, "ask Which? why=So."), "need an answer=");
    recorder_close(&lab);
}

TEST(a_lesson_goes_back_resumes_and_scores_first_guesses)
{
    recorder lab;
    open_at_prompt(&lab);
    write_text("quiz.rgl", "# Quiz\nload kuhn\nname mine\nask First? answer=1\nstep 3\nask Second, "
                           "at {iteration}? answer=2\nstep\npause\nask Third? answer=3\n");
    succeed(&lab, "lesson quiz.rgl");
    succeed(&lab, "ask Aside? answer=7");
    succeed(&lab, "1");
    assert_contains(succeed(&lab, "5"), "Try again");
    assert_contains(succeed(&lab, "6"), "The answer: 2");
    for (int times = 0; times < 40; times++) {
        const char *again = succeed(&lab, "lesson back");
        assert_contains(again, "Second, at 3?");
        assert_null(strstr(again, "First"));
        assert_contains(succeed(&lab, "2"), "Right");
    }
    recorder_close(&lab);
    open_at_prompt(&lab);
    succeed(&lab, "lesson resume");
    assert_int_equal(run_iteration(lab.sh.lab.current), 4);
    assert_contains(succeed(&lab, ""), "Third?");
    assert_contains(succeed(&lab, "3"), "Your score: 2 of 3.");
    assert_contains(refuse(&lab, "lesson resume"), "no lesson is under way");
    recorder_close(&lab);
}

TEST(the_course_keeps_its_scores_and_goes_on)
{
    recorder lab;
    open_at_prompt(&lab);
    assert_contains(succeed(&lab, "lesson 1"), "always playing paper");
    static const char *const guesses[] = {"0.3", "0.2", "-0.2", "1", "stayed"};
    for (size_t i = 0; i < RGL_COUNT(guesses); i++)
        succeed(&lab, guesses[i]);
    assert_contains(succeed(&lab, "rock"), "Your score: 4 of 5.");
    recorder_close(&lab);

    open_at_prompt(&lab);
    assert_contains(succeed(&lab, "lesson"), "Done: 1 of 14 lessons, with 4 of 5 right");
    assert_contains(succeed(&lab, "score"), "4 of 5");
    assert_contains(succeed(&lab, "lesson next"), "Information states");
    succeed(&lab, "stop");
    assert_contains(succeed(&lab, "lesson next"), "How many histories");
    assert_contains(succeed(&lab, "lesson next"), "The average policy");
    recorder_close(&lab);
}

TEST(play_and_q_mean_the_same_at_any_stop)
{
    static const char *const stops[] = {"pause", "ask Well?", "ask Well? answer=1",
                                        "ask Well? answer=yes"};
    for (size_t i = 0; i < RGL_COUNT(stops); i++) {
        recorder lab;
        open_at_prompt(&lab);
        write_text("quiz.rgl", rgl_phrase_of("# Quiz\nload kuhn\n%s\nsay Later.\n", stops[i]).text);
        succeed(&lab, "lesson quiz.rgl");
        const char *waiting_prompt = shell_prompt(&lab.sh);
        assert_contains(succeed(&lab, "play"), "Your move");
        assert_string_not_equal(shell_prompt(&lab.sh), waiting_prompt);
        assert_contains(succeed(&lab, "bet"), "Your move");
        assert_contains(succeed(&lab, "stop"), i ? "Well?" : "leave the table");
        assert_string_equal(shell_prompt(&lab.sh), waiting_prompt);
        succeed(&lab, "q");
        assert_true(lab.sh.quitting);
        recorder_close(&lab);
    }
}

TEST(a_stall_is_pointed_out_at_the_prompt)
{
    recorder lab;
    open_at_prompt(&lab);
    assert_contains(succeed(&lab, "load kuhn features=card; step 2000"), "help stall");
    assert_null(strstr(succeed(&lab, "set features card*betting; step 2000"), "help stall"));
    recorder_close(&lab);
}

TEST(first_guesses_work)
{
    static const char *const guesses[][2] = {
        {"set features random; show partitions", "30"},
        {"set features none; show fit", "table"},
        {"set fit network; set fit table; status", "table"},
        {"set fit t; show fit", "tree"},
        {"load kuhn features=random; show partitions", "30"},
        {"load kuhn p=3 cards=4; show p", "3"},
        {"hint", "No question"},
        {"score", "regret"},
        {"export strategy s.svg", "wrote s.svg"},
        {"export strategy s.csv; evaluate s.csv", "exploitability"},
        {"set", "link"},
        {"help relu", "polynomial"},
        {"help stall", "plateau"},
        {"help memory", "bytes"},
        {"help neurd", "softmax"},
        {"h", "see why"},
        {"show all", "temperature"},
        {"help settings", "temperature"},
        {"help reach weights", "own earlier"},
        {"help homework", "evaluate"},
        {"set defaults features card; step 100; collisions", "betting"}};
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    succeed(&lab, "load kuhn");
    for (size_t i = 0; i < RGL_COUNT(guesses); i++)
        assert_contains(succeed(&lab, guesses[i][0]), guesses[i][1]);
    const char *shown = succeed(&lab, "set defaults; show");
    static const char *const idle[] = {"ridge", "hash", "\npartitions", "temperature", "leaves"};
    for (size_t i = 0; i < RGL_COUNT(idle); i++)
        assert_null(strstr(shown, idle[i]));
    recorder_close(&lab);

    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "show fit");
    assert_string_equal(text_in(record(&lab, "setting", 0), "value"), "ridge");
    succeed(&lab, "show");
    assert_int_equal(count_records(&lab, "setting"), RGL_SETTINGS + 2);
    recorder_close(&lab);
}

TEST(a_lesson_only_borrows_the_settings)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("own.rgl", "# Mine\nset defaults link exp partitions 2 pace 3\nload kuhn\nstep\n");
    const double own =
        figure_after(&lab, "set p 3 algorithm linear; load kuhn; step 9", "exploitability");
    assert_near(
        figure_after(&lab, "set algorithm cfr; lesson own.rgl; lesson own.rgl", "partitions"), 2,
        0);
    assert_contains(succeed(&lab, "set algorithm linear; load kuhn"),
                    "with p 3, algorithm linear;");
    assert_near(figure_after(&lab, "step 9", "exploitability"), own, 0);
    assert_near(lab.sh.lab.pace, 0, 0);
    succeed(&lab, "lesson own.rgl; sweep game=kuhn iterations=9");
    assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), own, 0);
    assert_null(strstr(succeed(&lab, "set defaults; load kuhn"), "with "));
    write_text("local.rgl", "set local link exp pace 3\nload kuhn\nset partitions 2\n");
    assert_contains(succeed(&lab, "set p 3; source local.rgl; load kuhn"), "with p 3;");
    assert_contains(refuse(&lab, "set local p 2"), "for a script");
    recorder_close(&lab);
}

TEST(natural_slips_work_or_get_the_right_hint)
{
    static const char *const hints[][2] = {
        {"undo", "'back'"},
        {"ls", "'games'"},
        {"leduc ranks=4", "'load leduc ranks=4'"},
        {"K:pb", "'inspect K:pb'"},
        {"cfr+", "'set algorithm cfr+'"},
        {"exploitability", "'status'"},
        {"show runs", "try 'runs'"},
        {"set game leduc", "'load leduc'"},
        {"temperature -1", "above 0"},
        {"help zebra", "'help concepts'"},
    };
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_near(figure_after(&lab, "load kuhn; link exp; temperature 0.5; clear", "temperature"),
                0.5, 0);
    assert_near(figure_after(&lab, "tau=2; bounds off", "temperature"), 2, 0);
    assert_near(figure_after(&lab, "p 3", "p"), 3, 0);
    for (size_t i = 0; i < RGL_COUNT(hints); i++)
        assert_contains(refuse(&lab, hints[i][0]), hints[i][1]);
    write_text("idle.rgl", "set defaults\nset temperature 1\nstep\n");
    assert_contains(succeed(&lab, "source idle.rgl"),
                    "temperature takes effect only with link exp");
    recorder_close(&lab);
}

TEST(help_knows_the_words_and_fits_one_screen)
{
    static const char *const topics[][2] = {
        {"mbb", "thousandths"},          {"features", "describes a state"},
        {"features", "set features"},    {"best response", "wins most"},
        {"Best-Responses", "wins most"}, {"nash", "all best responses"},
        {"info sets", "tell apart"},     {"cfr+", "forget"},
        {"nash_conv", "sum of"},         {"tau", "set temperature"},
        {"outcome", "set sampling"},     {"export policy", "curve:"},
    };
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    for (size_t i = 0; i < RGL_COUNT(topics); i++)
        assert_contains(succeed(&lab, rgl_phrase_of("help %s", topics[i][0]).text), topics[i][1]);
    const char *overview = succeed(&lab, "help");
    size_t lines = 0;
    for (const char *at = overview; (at = strchr(at, '\n')); at++)
        lines++;
    assert_in_range(lines, 10, 20);
    for (size_t i = 0; i < lab.sh.commands.count; i++)
        assert_contains(overview, lab.sh.commands.items[i].name);
    recorder_close(&lab);
}

static void assert_has_entry(const char *page, const char *name)
{
    if (!strstr(page, rgl_phrase_of(".TP\n\\fB%s\\fR", name).text))
        fail_msg("regretlab(1) has no entry for %s", name);
}

TEST(the_manual_has_every_command_setting_and_figure)
{
    char *path = source_path("man/regretlab.1"), *page = read_text(path);
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    for (size_t i = 0; i < lab.sh.commands.count; i++)
        assert_has_entry(page, lab.sh.commands.items[i].name);
    recorder_close(&lab);
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        assert_has_entry(page, rgl_setting_list[i]->name);
    for (size_t i = 0; i < METRICS; i++)
        assert_contains(page, rgl_figures[i]->name);
    free(page);
    free(path);
}

/* Each is what a lesson's fixed answer rests on: the first figure is below the second. */
TEST(the_lessons_answers_are_true)
{
    static const char *const claims[][3] = {
        {"exploitability", "load kuhn; step 100", "set partitions 1 buckets 2; step 11k"},
        {"exploitability", "load leduc partitions=30 link=exp; step 3000",
         "set link poly; step 3000"},
        {"exploitability", "load leduc partitions=50; step 3000", "set link exp; step 3000"},
        {"exploitability", "load leduc; step 2000", "set link exp; step 2000"},
        {"exploitability", "load leduc algorithm=dcfr; step 1000",
         "set algorithm pcfr+; step 1000"},
        {"exploitability", "load leduc algorithm=dcfr; step 1000",
         "set algorithm linear; step 1000"},
        {"exploitability", "load kuhn algorithm=pcfr+; step 1000", "set algorithm dcfr; step 1000"},
        {"exploitability", "load leduc fit=tree; step 2000",
         "set fit ridge partitions 30; step 2000"},
        {"exploitability", "load leduc; step 1000", "set sampling external; step 1000"},
        {"exploitability", "load leduc sampling=external; step 2000", "set sampling none; step 6"},
        {"touched", "load leduc sampling=external; step 2000", "set sampling none; step 6"},
        {"current_exploitability", "load rps start=random; step", "step 500"},
        {"exploitability", "load leduc noise=0.001; step 3000", "set noise 0; step 3000"},
        {"exploitability",
         "load leduc partitions=30; set link if(top>0,max(r,0),r==top); step 3000",
         "set link exp; step 3000"},
        {"exploitability", "load leduc ranks=100; set table off; step 30k",
         "set table on sampling external; step 30k"},
        {"exploitability", "load rps start=random algorithm=rtcfr+ mu=0.1 period=10; step 5000",
         "set period 1e9; step 5000"},
        {"value",
         "load kuhn players=3; step 20k; name all; lock 1 all; lock 2 all; lock 3 all; lock T:pp "
         "0,1; step",
         "use all"},
    };
    if (getenv("REGRETLAB_SKIP_LONG_RUNS"))
        skip();
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(claims); i++) {
        succeed(&lab, "set defaults");
        const double lower = figure_after(&lab, claims[i][1], claims[i][0]);
        if (lower >= figure_after(&lab, claims[i][2], claims[i][0]))
            fail_msg("%s; %s", claims[i][1], claims[i][2]);
    }
    const double plain =
                     figure_after(&lab, "set defaults; load leduc; step 1000", "exploitability"),
                 forgetful = figure_after(&lab, "set algorithm cfr+ update simultaneous; step 1000",
                                          "exploitability");
    assert_near(plain / forgetful, 6, 0.2);
    assert_near(forgetful / figure_after(&lab, "set update auto; step 1000", "exploitability"), 30,
                0.2);
    assert_near(figure_after(&lab, "set defaults; load kuhn; lock Q:b 1,0; step 100k", "value"),
                1.0 / 9, 1e-3);
    assert_near(figure_after(&lab, "load kuhn; lock J: 1,0; step 100k", "value"), -1.0 / 18, 1e-3);
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lesson_waits_and_takes_commands_meanwhile),
        cmocka_unit_test(guesses_are_checked_as_people_type_them),
        cmocka_unit_test(a_lesson_goes_back_resumes_and_scores_first_guesses),
        cmocka_unit_test(the_course_keeps_its_scores_and_goes_on),
        cmocka_unit_test(play_and_q_mean_the_same_at_any_stop),
        cmocka_unit_test(a_stall_is_pointed_out_at_the_prompt),
        cmocka_unit_test(first_guesses_work),
        cmocka_unit_test(a_lesson_only_borrows_the_settings),
        cmocka_unit_test(natural_slips_work_or_get_the_right_hint),
        cmocka_unit_test(help_knows_the_words_and_fits_one_screen),
        cmocka_unit_test(the_manual_has_every_command_setting_and_figure),
        cmocka_unit_test(the_lessons_answers_are_true),
    };
    return RUN_TESTS(tests);
}
