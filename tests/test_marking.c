// SPDX-License-Identifier: GPL-3.0-or-later
// Marking a class: folders, thresholds, planted mistakes, and exercises.
#include "config.h"

#include "chart/glyphs.h"
#include "shell/interpreter.h"
#include "support/support.h"

#include <locale.h>
#include <sys/stat.h>

// A student's CFR for Kuhn, which shares nothing with the solver

typedef struct habits {
    int iterations, decimals;
    bool alternates, ignores_reach, hands_in_current;
} habits;

static const char *const histories[] = {"", "p", "b", "pb"};

typedef struct student {
    habits does;
    int learner; /* or -1 for both */
    double regret[3][4][2], sum[3][4][2], policy[3][4][2];
} student;

static double walk(student *self, const int cards[2], const char *history,
                   const double reach[2]) // NOLINT(misc-no-recursion)
{
    size_t spot = 0;
    while (spot < 4 && strcmp(history, histories[spot]) != 0)
        spot++;
    if (spot == 4 && strcmp(history, "pp") != 0 && history[strlen(history) - 1] == 'p')
        return strlen(history) == 2 ? 1 : -1;
    if (spot == 4)
        return (strcmp(history, "pp") == 0 ? 1 : 2) * (cards[0] > cards[1] ? 1 : -1);
    const int player = (int)strlen(history) % 2, card = cards[player];
    const double *policy = self->policy[card][spot];
    double values[2];
    for (int a = 0; a < 2; a++) {
        double next[] = {reach[0], reach[1]};
        next[player] *= policy[a];
        values[a] = walk(self, cards, rgl_phrase_of("%s%c", history, "pb"[a]).text, next);
    }
    const double value = policy[0] * values[0] + policy[1] * values[1];
    for (int a = 0; a < 2 && self->learner != !player; a++) {
        self->regret[card][spot][a] += reach[!player] * (values[a] - value) * (player ? -1 : 1) / 6;
        self->sum[card][spot][a] += (self->does.ignores_reach ? 1 : reach[player]) * policy[a];
    }
    return value;
}

static void match_regrets(student *self)
{
    for (int i = 0; i < 12; i++) {
        const double *regret = self->regret[i / 4][i % 4],
                     total = fmax(regret[0], 0) + fmax(regret[1], 0);
        for (int a = 0; a < 2; a++)
            self->policy[i / 4][i % 4][a] = total > 0 ? fmax(regret[a], 0) / total : 0.5;
    }
}

static void hand_in(const char *path, habits does)
{
    student self = {.does = does};
    match_regrets(&self);
    for (int turn = 0; turn < does.iterations * (does.alternates ? 2 : 1); turn++) {
        self.learner = does.alternates ? turn % 2 : -1;
        for (int deal = 0; deal < 9; deal++) {
            if (deal / 3 != deal % 3)
                walk(&self, (int[]){deal / 3, deal % 3}, "", (double[]){1, 1});
        }
        match_regrets(&self);
    }
    rgl_buffer csv = {0};
    rgl_buffer_add(&csv, "state,pass,bet\n");
    for (int i = 0; i < 12; i++) {
        const double *shares = (does.hands_in_current ? self.policy : self.sum)[i / 4][i % 4],
                     total = shares[0] + shares[1];
        const int digits = does.decimals ? does.decimals : 15;
        rgl_buffer_printf(&csv, "%c:%s,%.*f,%.*f\n", "JQK"[i / 4], histories[i % 4], digits,
                          shares[0] / total, digits, shares[1] / total);
    }
    write_text(path, csv.bytes);
    rgl_buffer_free(&csv);
}

static const json_t *marks_of(recorder *lab, habits does, const char *options)
{
    hand_in("mine.csv", does);
    succeed(lab, rgl_phrase_of("evaluate mine.csv %s", options).text);
    return record(lab, "evaluation", 0);
}

TEST(correct_homework_passes_and_each_planted_mistake_is_named)
{
    static const int lengths[] = {10, 100, 1000}, roundings[] = {0, 5, 8};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < 2 * RGL_COUNT(lengths) * RGL_COUNT(roundings); i++) {
        const habits right = {lengths[i / 2 % 3], roundings[i / 6], .alternates = i % 2};
        succeed(&lab,
                rgl_phrase_of("load kuhn update=%s; step %d; drop others; name model",
                              right.alternates ? "alternating" : "simultaneous", right.iterations)
                    .text);
        assert_string_equal(text_in(marks_of(&lab, right, "against=model"), "verdict"), "pass");
        habits wrong[] = {right, right, right, right};
        wrong[0].ignores_reach = wrong[1].hands_in_current = wrong[3].ignores_reach = true;
        wrong[2].alternates = wrong[3].alternates = !right.alternates;
        const char *order = right.alternates ? "simultaneous updates in place of alternating"
                                             : "alternating updates in place of simultaneous";
        const rgl_phrase both = rgl_phrase_of("%s, and no reach weights in the average", order);
        const char *const names[] = {"no reach weights in the average",
                                     "the current policy in place of the average", order,
                                     both.text};
        for (size_t k = 0; k < RGL_COUNT(wrong); k++) {
            const json_t *marks = marks_of(&lab, wrong[k], "against=model");
            assert_string_equal(text_in(marks, "verdict"), "fail");
            assert_string_equal(text_in(marks, "mistake"), names[k]);
            assert_true(number_in(marks, "different_states") > 0);
        }
    }
    recorder_close(&lab);
}

TEST(rounding_is_no_mistake_and_an_unknown_one_gets_no_name)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn; step 100");
    assert_string_equal(
        text_in(marks_of(&lab, (habits){100, .decimals = 2}, "against=1"), "verdict"), "pass");
    assert_string_equal(
        text_in(marks_of(&lab, (habits){100, .decimals = 2}, "against=1 within=1e-6"), "verdict"),
        "fail");
    assert_string_equal(
        text_in(marks_of(&lab, (habits){100, 2, .ignores_reach = true}, "against=1"), "mistake"),
        "no reach weights in the average");
    assert_true(count_records(&lab, "unlike_state") > 0);
    assert_string_equal(text_in(marks_of(&lab, (habits){.iterations = 99}, "against=1"), "mistake"),
                        "one iteration too few");
    assert_string_equal(
        text_in(marks_of(&lab, (habits){.iterations = 500}, "against=1"), "mistake"), "");
    assert_string_equal(
        text_in(marks_of(&lab, (habits){.iterations = 500}, "against=1 within=0.3"), "verdict"),
        "pass");
    assert_string_equal(
        text_in(marks_of(&lab, (habits){.iterations = 100}, "against=1 pass=1mbb"), "verdict"),
        "fail");
    assert_near(figure_after(&lab, "status", "iteration"), 100, 0);
    assert_contains(refuse(&lab, "evaluate mine.csv within=0.1"), "needs against=");
    assert_contains(refuse(&lab, "evaluate mine.csv treshold=1"), "the options are");
    assert_contains(refuse(&lab, "reset; evaluate mine.csv against=1"), "no iterations");
    recorder_close(&lab);
}

/* After 1,000 iterations some mistakes move no number by as much as the tolerance. */
TEST(a_rounded_file_is_charged_with_just_what_its_decimals_show)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn; step 1000; set update alternating; step 1000");
    for (int decimals = 2; decimals <= 4; decimals++) {
        const habits in_turns = {1000, decimals, .alternates = true};
        assert_string_equal(text_in(marks_of(&lab, in_turns, "against=1"), "mistake"),
                            "alternating updates in place of simultaneous");
        assert_string_equal(text_in(marks_of(&lab, in_turns, "against=1,2"), "verdict"), "pass");
        assert_string_equal(text_in(marks_of(&lab, in_turns, "against=2 against=1"), "verdict"),
                            "pass");
        for (int alternates = 0; alternates < 2; alternates++) {
            const json_t *marks = marks_of(
                &lab, (habits){1000, decimals, alternates, .ignores_reach = true}, "against=1,2");
            const bool passes = strcmp(text_in(marks, "verdict"), "pass") == 0;
            assert_string_equal(text_in(marks, passes ? "not_ruled_out" : "mistake"),
                                "no reach weights in the average");
            assert_true(!passes || decimals < 4);
        }
    }
    recorder_close(&lab);
}

static void fill_folder(void)
{
    mkdir("class", 0700);
    mkdir("class/zoe", 0700);
    mkdir("class/nobody", 0700);
    hand_in("class/hw10.csv", (habits){.iterations = 10});
    hand_in("class/hw9.csv", (habits){.iterations = 1000});
    hand_in("class/zoe/a_very_long_name_from_a_learning_platform_1234567_7654321_kuhn.csv",
            (habits){.iterations = 1000});
    write_text("class/=notes.txt", "I could not finish.\n");
    write_text("class/.DS_Store", "x");
}

TEST(a_folder_gets_a_row_for_each_file_and_a_gradebook)
{
    static const char *const rows[][2] = {{"=notes", "error"},
                                          {"hw9", "pass"},
                                          {"hw10", "fail"},
                                          {"nobody", "error"},
                                          {"zoe/a_very", "pass"}};
    fill_folder();
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (int times = 0; times < 2; times++) { /* the second time, the gradebook is in the folder */
        succeed(&lab, "load kuhn; evaluate class pass=10mbb out=class/marks.csv");
        assert_int_equal(count_records(&lab, "evaluation"), RGL_COUNT(rows));
        char *saved = read_text("class/marks.csv"), *rest;
        assert_contains(strtok_r(saved, "\n", &rest), "file,exploitability");
        for (size_t i = 0; i < RGL_COUNT(rows); i++) {
            const json_t *row = record(&lab, "evaluation", i);
            assert_contains(text_in(row, "file"), rows[i][0]);
            assert_string_equal(text_in(row, "verdict"), rows[i][1]);
            assert_int_equal(*text_in(row, "error") != '\0', *rows[i][1] == 'e');
            assert_true(rgl_ends_with(strtok_r(NULL, "\n", &rest), rows[i][1]));
        }
        free(saved);
    }
    assert_contains(refuse(&lab, "evaluate class out=class/hw9.csv"), "left as it is");
    assert_contains(refuse(&lab, "evaluate class/nobody"), "no files");
    recorder_close(&lab);
}

TEST(long_names_keep_the_rows_aligned)
{
    fill_folder();
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    char *text = must_copy(succeed(&lab, "load kuhn; evaluate class pass=10mbb")), *rest;
    assert_contains(text, "3 of 5 files could be marked, and 2 pass");
    size_t column = 0, rows = 0;
    for (char *line = strtok_r(strstr(text, "\nfile "), "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        assert_true(text_columns(line) <= lab.sh.host.width);
        char *verdict = strstr(line, column ? "  pass" : "  verdict");
        if (!verdict)
            continue;
        *verdict = '\0';
        assert_true(!column || text_columns(line) == column);
        column = text_columns(line);
        rows++;
    }
    assert_int_equal(rows, 3);
    free(text);
    recorder_close(&lab);
}

// Exercises

static const char key[] = "# Quiz\n# The second is 12.\nload kuhn; step\n"
                          "ask \"Is K \\\"best\\\"; always?\" answer=yes why=SECRET\n"
                          "ask How many states? answer={states} within=0 hint=Count them.\n"
                          "ask Any thoughts?\n"
                          "ask What is folding worth? answer=-1/6 # SECRET\n";

static void sit_exercise(const char *const guesses[4], const char *handed_in)
{
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    lab.sh.host.interactive = true;
    assert_contains(succeed(&lab, "lesson quiz.rgl"), "Is K \"best\"; always? (yes or no)");
    for (size_t i = 0; i < 4; i++)
        assert_null(strstr(succeed(&lab, guesses[i]), "ight"));
    assert_contains(lab.output.bytes, "Hand in quiz-answers.csv");
    assert_int_equal(rename("quiz-answers.csv", handed_in), 0);
    recorder_close(&lab);
}

TEST(an_exercise_is_handed_out_without_answers_and_marked_by_its_key)
{
    write_text("key.rgl", key);
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "export exercise quiz.rgl from=key.rgl");
    char *handout = read_text("quiz.rgl");
    static const char *const secrets[] = {"SECRET", "12", "{states}", "1/6", "=yes ", "=yes\n"};
    for (size_t i = 0; i < RGL_COUNT(secrets); i++)
        assert_null(strstr(handout, secrets[i]));
    free(handout);
    assert_contains(refuse(&lab, "export exercise key.rgl from=key.rgl"), "left as it is");

    mkdir("sheets", 0700);
    sit_exercise((const char *[]){"y", "12", "none", "-0.167"}, "sheets/a.csv");
    sit_exercise((const char *[]){"no", "", "", "-1/6"}, "sheets/b.csv");
    write_text("sheets/c.csv", "\xEF\xBB\xBFQuestion;Answer\r\n3;-0,167\r\n1;Yes\r\n");
    write_text("sheets/d.csv", "question,text,answer\n1,Is J best?,yes\n");
    write_text("sheets/e.csv", "question,answer\n1,yes\n1,no\n");
    succeed(&lab, "evaluate sheets against=key.rgl pass=60% out=sheets.csv");
    static const char *const rows[][4] = {
        {"pass", "", "", ""},
        {"fail", "1", "2", ""},
        {"pass", "", "2", ""},
        {"error", "", "", "another exercise"},
        {"error", "", "", "e.csv:3: question 1 is answered twice"}};
    for (size_t i = 0; i < RGL_COUNT(rows); i++) {
        const json_t *row = record(&lab, "answers", i);
        assert_string_equal(text_in(row, "verdict"), rows[i][0]);
        assert_string_equal(text_in(row, "wrong"), rows[i][1]);
        assert_string_equal(text_in(row, "unanswered"), rows[i][2]);
        assert_contains(text_in(row, "error"), rows[i][3]);
    }
    assert_null(lab.sh.lab.current); /* the key ran in a shell of its own */
    assert_contains(refuse(&lab, "evaluate sheets against=quiz.rgl"), "needs the key");
    assert_contains(refuse(&lab, "evaluate sheets/a.csv"), "against=KEY.rgl");
    recorder_close(&lab);
}

TEST(an_exercise_leaks_no_answer_and_replaces_no_other_exercises)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    lab.sh.host.interactive = true;
    static const char *const slips[] = {"ask A? answer = 8\n", "ask A? answer=11 answer=12\n"};
    for (size_t i = 0; i < RGL_COUNT(slips); i++) {
        write_text("slip.rgl", slips[i]);
        assert_contains(refuse(&lab, "export exercise hw1.1.rgl from=slip.rgl"),
                        "give its answer away");
    }
    write_text("live.rgl", "load kuhn\nask At {iteration}? answer=7 hint=Near 7.\nask Why?\n");
    assert_contains(succeed(&lab, "export exercise hw1.1.rgl from=live.rgl"), "not written down");
    char *handout = read_text("hw1.1.rgl");
    assert_null(strchr(handout, '7'));
    free(handout);
    succeed(&lab, "lesson hw1.1.rgl");
    assert_contains(succeed(&lab, "7"), "hw1.1-answers.csv");
    write_text("hw1.1.rgl", "ask Another? answer=?\n");
    succeed(&lab, "lesson hw1.1.rgl");
    shell_type(&lab.sh, "8");
    succeed(&lab, "stop; evaluate hw1.1-answers.csv against=live.rgl");
    assert_near(number_in(record(&lab, "answers", 0), "right"), 1, 0);
    recorder_close(&lab);
}

TEST(the_shipped_exercise_is_its_key_without_the_answers)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "export exercise fresh.rgl from=exercises-key.rgl");
    char *path = source_path("examples/exercises.rgl"), *shipped = read_text(path),
         *fresh = read_text("fresh.rgl");
    assert_string_equal(shipped, fresh);
    free(path);
    free(shipped);
    free(fresh);
    recorder_close(&lab);
}

int main(void)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(correct_homework_passes_and_each_planted_mistake_is_named),
        cmocka_unit_test(rounding_is_no_mistake_and_an_unknown_one_gets_no_name),
        cmocka_unit_test(a_rounded_file_is_charged_with_just_what_its_decimals_show),
        cmocka_unit_test(a_folder_gets_a_row_for_each_file_and_a_gradebook),
        cmocka_unit_test(long_names_keep_the_rows_aligned),
        cmocka_unit_test(an_exercise_is_handed_out_without_answers_and_marked_by_its_key),
        cmocka_unit_test(an_exercise_leaks_no_answer_and_replaces_no_other_exercises),
        cmocka_unit_test(the_shipped_exercise_is_its_key_without_the_answers),
    };
    return RUN_TESTS(tests);
}
