// SPDX-License-Identifier: GPL-3.0-or-later
// A caller's link and estimator: what they are given, what they amount to, and how they fail.
#include "config.h"

#include "support/plain_cfr.h"

#include <regretlab/regretlab.h>

#include <float.h>

/* A callback goes wrong in its call number `fails_at`, and in every later one. */
typedef struct plot {
    size_t calls, fails_at;
    double wrong_number; /* 0 to return false */
} plot;

static bool goes_on(plot *script, double *answer, rgl_error *error)
{
    if (!script || ++script->calls < script->fails_at || !script->fails_at)
        return true;
    *answer = script->wrong_number;
    snprintf(error->message, sizeof error->message, "it gave up");
    return script->wrong_number != 0;
}

static bool softmax(void *context, const rgl_link_task *task, rgl_error *error)
{
    for (size_t s = 0; s < task->states; s++) {
        double top = -HUGE_VAL;
        for (size_t a = 0; a < task->actions; a++)
            top = fmax(top, task->estimates[a * task->states + s]);
        for (size_t a = 0; a < task->actions; a++)
            task->weights[a * task->states + s] =
                exp((task->estimates[a * task->states + s] - top) / 2);
    }
    return goes_on(context, task->weights, error);
}

static bool positive_part(void *context, const rgl_link_task *task, rgl_error *error)
{
    volatile double tiny = DBL_MIN;
    assert_true(tiny / 4 > 0); /* the caller's arithmetic is the ordinary one */
    for (size_t i = 0; i < task->states * task->actions; i++)
        task->weights[i] = fmax(task->estimates[i], 0);
    return goes_on(context, task->weights, error);
}

/* The mean regret of the fitted rows that have the same inputs, or 0. */
static bool mean_of_equals(void *context, const rgl_fit_task *task, rgl_error *error)
{
    const size_t width = task->columns;
    for (size_t row = 0; row < task->rows; row++) {
        double sum = 0, count = 0;
        for (size_t other = 0; other < task->fitted_rows; other++) {
            bool same = true;
            for (size_t k = 0; same && k < width; k++)
                same = task->inputs[row * width + k] == task->inputs[other * width + k];
            sum += same ? task->regrets[other] : 0;
            count += same;
        }
        task->estimates[row] = count > 0 ? sum / count : 0;
    }
    return goes_on(context, task->estimates, error);
}

static rgl_solver *new_solver(const rgl_game *game, const char *pairs, rgl_link_callback *link,
                              rgl_fit_callback *fit, void *context)
{
    rgl_settings settings = settings_from(pairs);
    assert_true(!link || rgl_settings_set_link(&settings, link, context, NULL));
    assert_true(!fit || rgl_settings_set_fit(&settings, fit, context, NULL));
    rgl_error error;
    rgl_solver *solver = rgl_solver_new(game, &settings, &error);
    if (!solver)
        fail_msg("%s: %s", pairs, error.message);
    return solver;
}

static void assert_alike(rgl_solver *a, rgl_solver *b, double tolerance)
{
    const rgl_game *game = rgl_solver_game(a);
    assert_int_equal(rgl_solver_iteration(a), rgl_solver_iteration(b));
    assert_near(rgl_solver_exploitability(a), rgl_solver_exploitability(b), tolerance);
    for (size_t state = 0; state < rgl_game_states(game);
         state += 1 + rgl_game_states(game) / 500) {
        for (size_t k = 0; k < rgl_game_actions(game, state); k++) {
            const rgl_action_view left = rgl_view_action(a, state, k),
                                  right = rgl_view_action(b, state, k);
            assert_near(left.current, right.current, tolerance);
            assert_near(left.average, right.average, tolerance);
            if (!isnan(right.regret))
                assert_near(left.regret, right.regret, tolerance);
        }
    }
}

/* One for each way in which a run keeps its regrets. */
static const struct {
    const char *game, *settings;
} runs[] = {
    {"leduc", "seed 1"},
    {"kuhn players=3", "algorithm dcfr"},
    {"kuhn", "regret internal"},
    {"kuhn", "partitions 2; buckets 3; noise 0.1"},
    {"kuhn", "sampling outcome"},
    {"kuhn", "sampling external; algorithm linear"},
    {"leduc ranks=4", "algorithm cfr+"},
    {"leduc ranks=4", "table off; batch 3"},
};

TEST(a_link_gives_the_run_of_the_papers)
{
    rgl_game *game = builtin_game("leduc");
    rgl_solver *twin = solver_after(game, "link exp; temperature 2", 0),
               *solver = new_solver(game, "seed 1", softmax, NULL, NULL);
    plain_cfr plain = plain_cfr_new(twin);
    for (int t = 0; t < 25; t++)
        plain_cfr_step(&plain);
    assert_true(rgl_solver_step(solver, 25, NULL));
    assert_same_run(solver, &plain, 1e-9);
    plain_cfr_free(&plain);
    rgl_solver_free(solver);
    rgl_solver_free(twin);
    rgl_game_free(game);
}

TEST(a_link_works_in_every_kind_of_run)
{
    for (size_t i = 0; i < RGL_COUNT(runs); i++) {
        rgl_game *game = builtin_game(runs[i].game);
        const rgl_phrase pairs = rgl_phrase_of("%s; link exp; temperature 2", runs[i].settings);
        rgl_solver *built_in = solver_after(game, pairs.text, 12),
                   *solver = new_solver(game, runs[i].settings, softmax, NULL, NULL);
        assert_true(rgl_solver_step(solver, 12, NULL));
        assert_alike(solver, built_in, 1e-9);
        rgl_solver_free(solver);
        rgl_solver_free(built_in);
        rgl_game_free(game);
    }
}

/* Kuhn's attributes tell all states apart, and a mean within groups is least squares. */
TEST(an_estimator_gives_the_run_that_it_amounts_to)
{
    static const char *const pairs[][2] = {
        {"link exp; temperature 2", "link exp; temperature 2"},
        {"link exp; regret internal", "link exp; regret internal"},
        {"link exp; temperature 2; features card",
         "link exp; temperature 2; features card; fit tree"},
    };
    rgl_game *game = builtin_game("kuhn");
    for (size_t i = 0; i < RGL_COUNT(pairs); i++) {
        rgl_solver *solver = new_solver(game, pairs[i][0], NULL, mean_of_equals, NULL),
                   *built_in = solver_after(game, pairs[i][1], 20);
        assert_true(rgl_solver_step(solver, 20, NULL));
        assert_alike(solver, built_in, 1e-9);
        rgl_solver_free(solver);
        rgl_solver_free(built_in);
    }
    rgl_game_free(game);
}

static bool check_leduc_task(void *context, const rgl_fit_task *task, rgl_error *error)
{
    (void)error;
    const rgl_solver *twin = context;
    const rgl_game *game = rgl_solver_game(twin);
    const size_t betting =
        rgl_find_attribute(game->attributes.items, game->attributes.count, "betting");
    assert_string_equal(task->column_names[0], "board");
    for (size_t row = 0; row < task->rows; row++) {
        const size_t state = task->states[row];
        const double *inputs = &task->inputs[row * task->columns];
        const char *board = strchr(rgl_game_state_name(game, state), '/');
        const rgl_phrase hot =
            rgl_phrase_of("betting=%s", rgl_state_attribute(game, betting, state).text);
        assert_int_equal(rgl_game_state_player(game, state), task->player);
        assert_near(inputs[0], board ? (double)strcspn("JQK", (char[]){board[1], '\0'}) + 1 : 0, 0);
        for (size_t k = 1; k < task->columns; k++)
            assert_near(inputs[k], strcmp(task->column_names[k], hot.text) == 0, 0);
        assert_int_equal(rgl_state_is_held_out(&twin->targets, state), row >= task->fitted_rows);
        size_t action = 0;
        while (strcmp(rgl_game_action_name(game, state, action), task->action) != 0)
            action++;
        if (row < task->fitted_rows)
            assert_near(task->regrets[row], rgl_solver_regret(twin, state, action), 0);
    }
    return true;
}

TEST(an_estimator_gets_attributes_and_no_regret_that_is_held_out)
{
    rgl_game *game = builtin_game("leduc");
    const char *pairs = "features board+betting; holdout 0.3";
    rgl_solver *twin = solver_after(game, pairs, 1),
               *solver = new_solver(game, pairs, NULL, check_leduc_task, twin);
    assert_true(rgl_solver_step(solver, 1, NULL));
    rgl_solver_free(solver);
    rgl_solver_free(twin);
    rgl_game_free(game);
}

/* The callback goes wrong part of the way through iteration `whole` + 1, and is then mended. */
static void check_failure(const rgl_game *game, const char *pairs, rgl_fit_callback *fit,
                          uint64_t whole, double wrong_number, const char *message)
{
    rgl_link_callback *link = fit ? NULL : positive_part;
    plot counted = {0}, script = {.wrong_number = wrong_number};
    rgl_solver *sound = new_solver(game, pairs, link, fit, &counted),
               *solver = new_solver(game, pairs, link, fit, &script);
    assert_true(rgl_solver_step(sound, whole + 1, NULL));
    script.fails_at = counted.calls;
    rgl_solver_free(sound);
    sound = new_solver(game, pairs, link, fit, NULL);
    assert_true(rgl_solver_step(sound, whole, NULL));

    rgl_error error;
    assert_false(rgl_solver_step(solver, 100, &error));
    assert_contains(error.message, rgl_phrase_of("at iteration %d ", (int)whole + 1).text);
    assert_contains(error.message, message);
    assert_int_equal(script.calls, script.fails_at);
    script.fails_at = 0;
    assert_alike(solver, sound, 0);
    assert_true(rgl_solver_step(solver, 3, NULL) && rgl_solver_step(sound, 3, NULL));
    assert_alike(solver, sound, 0);
    rgl_solver_free(solver);
    rgl_solver_free(sound);
}

TEST(a_failing_link_leaves_the_last_whole_iteration)
{
    for (size_t i = 0; i < RGL_COUNT(runs); i++) {
        rgl_game *game = builtin_game(runs[i].game);
        check_failure(game, runs[i].settings, NULL, 0, 0, "it gave up");
        check_failure(game, runs[i].settings, NULL, 5, -1, "the weight -1");
        check_failure(game, runs[i].settings, NULL, 2, (double)NAN, "the weight nan");
        rgl_game_free(game);
    }
}

TEST(a_failing_estimator_leaves_the_last_whole_iteration)
{
    static const char *const pairs[] = {"features card", "algorithm pcfr+; noise 0.1",
                                        "sampling chance", "link max(r,0)^2; holdout 0.2"};
    rgl_game *game = builtin_game("kuhn");
    for (size_t i = 0; i < RGL_COUNT(pairs); i++) {
        check_failure(game, pairs[i], mean_of_equals, 0, HUGE_VAL, "the estimator gives inf");
        check_failure(game, pairs[i], mean_of_equals, 7, 0, "it gave up");
    }
    rgl_game_free(game);
}

TEST(a_link_that_fails_while_a_large_run_is_read_gives_no_number)
{
    rgl_game *game = builtin_game("leduc ranks=4");
    plot script = {0};
    rgl_solver *solver = new_solver(game, "seed 1", positive_part, NULL, &script);
    assert_true(rgl_solver_step(solver, 2, NULL));
    script.fails_at = 1;
    assert_true(isnan(rgl_solver_current_policy(solver, 0, 0)));
    assert_true(isnan(rgl_assess_current(solver).exploitability));
    script.fails_at = 0;
    assert_true(rgl_assess_current(solver).exploitability > 0);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

TEST(a_learner_takes_a_link)
{
    rgl_settings settings = settings_from("seed 1");
    plot script = {.fails_at = 2};
    assert_true(rgl_settings_set_link(&settings, positive_part, &script, NULL));
    rgl_learner *learner = rgl_learner_new(3, 1, &settings, NULL);
    const double estimates[] = {1, -2, 3};
    double policy[3];
    rgl_error error;
    assert_true(rgl_learner_decide(learner, estimates, policy, NULL));
    assert_near(policy[2], 0.75, 0);
    assert_false(rgl_learner_decide(learner, estimates, policy, &error));
    assert_string_equal(error.message, "it gave up");
    rgl_learner_free(learner);
}

TEST(what_cannot_work_is_refused)
{
    rgl_error error;
    rgl_settings settings = settings_from("table off");
    assert_false(rgl_settings_set_fit(&settings, mean_of_equals, NULL, &error));
    assert_contains(error.message, "needs table on");
    settings = settings_from("algorithm mmd");
    assert_false(rgl_settings_set_link(&settings, softmax, NULL, &error));
    assert_contains(error.message, "it has its own");
    assert_false(rgl_settings_set(&settings, "fit", "callback", NULL));

    rgl_game *game = random_game(1, true);
    settings = settings_from("seed 1");
    assert_true(rgl_settings_set_fit(&settings, mean_of_equals, NULL, NULL));
    assert_null(rgl_solver_new(game, &settings, &error));
    assert_contains(error.message, "needs attributes");
    assert_true(rgl_settings_set_link(&settings, softmax, NULL, NULL));
    assert_true(rgl_settings_set(&settings, "fit", "ridge", NULL));
    assert_true(rgl_settings_set(&settings, "link", "poly", NULL));
    assert_false(rgl_has_callbacks(&settings));
    rgl_game_free(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_link_gives_the_run_of_the_papers),
        cmocka_unit_test(a_link_works_in_every_kind_of_run),
        cmocka_unit_test(an_estimator_gives_the_run_that_it_amounts_to),
        cmocka_unit_test(an_estimator_gets_attributes_and_no_regret_that_is_held_out),
        cmocka_unit_test(a_failing_link_leaves_the_last_whole_iteration),
        cmocka_unit_test(a_failing_estimator_leaves_the_last_whole_iteration),
        cmocka_unit_test(a_link_that_fails_while_a_large_run_is_read_gives_no_number),
        cmocka_unit_test(a_learner_takes_a_link),
        cmocka_unit_test(what_cannot_work_is_refused),
    };
    return RUN_TESTS(tests);
}
