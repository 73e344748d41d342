// SPDX-License-Identifier: GPL-3.0-or-later
// Holding states out of the fit, with every estimator and in every view.
#include "config.h"

#include "base/number.h"
#include "estimate/holdout.h"
#include "estimate/smoother.h"
#include "lab/estimates.h"
#include "learn/stepping.h"
#include "learn/turn.h"
#include "support/support.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

static bool is_held(const rgl_solver *solver, size_t state)
{
    return solver->targets.held_out[state];
}

TEST(a_seeded_share_of_each_player_is_held_out)
{
    rgl_game *game = builtin_game("leduc");
    rgl_solver *some = solver_after(game, "partitions 1 holdout 0.2", 0),
               *more = solver_after(game, "fit tree holdout 0.5", 0),
               *other = solver_after(game, "partitions 1 holdout 0.2 seed 2", 0);
    size_t counts[2] = {0}, shared = 0;
    for (size_t state = 0; state < game->states.count; state++) {
        counts[game->states.items[state].player] += is_held(some, state);
        shared += is_held(some, state) && is_held(other, state);
        assert_true(is_held(more, state) || !is_held(some, state));
    }
    assert_int_equal(counts[0], 94); /* of 468 */
    assert_int_equal(counts[1], 94);
    assert_in_range(shared, 15, 60); /* a fifth of 188, by chance */
    rgl_solver_free(some);
    rgl_solver_free(more);
    rgl_solver_free(other);
    rgl_game_free(game);
}

/* With all rows, or with zeros for those held out. */
static gsl_matrix *dense_features(const rgl_solver *solver, const rgl_regression *regression,
                                  bool all)
{
    const rgl_codes *codes = &regression->features;
    gsl_matrix *x = gsl_matrix_calloc(codes->rows, regression->columns);
    for (size_t i = 0; i < codes->rows * codes->partitions; i++) {
        const size_t row = i / codes->partitions;
        if (all || !is_held(solver, regression->states[row]))
            gsl_matrix_set(x, row, codes->codes[i] / 2, codes->codes[i] % 2 ? -1 : 1);
    }
    return x;
}

/* From the normal equations. Gradient steps under cfr add up to rate X' R. */
static gsl_vector *dense_weights(const rgl_solver *solver, const rgl_regression *regression)
{
    gsl_matrix *x = dense_features(solver, regression, false),
               *system = gsl_matrix_alloc(x->size2, x->size2);
    gsl_vector *regrets = gsl_vector_alloc(x->size1), *weights = gsl_vector_alloc(x->size2);
    for (size_t row = 0; row < x->size1; row++)
        gsl_vector_set(regrets, row, solver->target[regression->targets[row]]);
    gsl_blas_dgemv(CblasTrans, 1, x, regrets, 0, weights);
    if (solver->settings.fit == RGL_GRADIENT) {
        gsl_vector_scale(weights, solver->settings.rate);
    } else {
        gsl_matrix_set_identity(system);
        gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, x, x, solver->settings.ridge, system);
        gsl_linalg_cholesky_decomp1(system);
        gsl_linalg_cholesky_svx(system, weights);
    }
    gsl_matrix_free(x);
    gsl_matrix_free(system);
    gsl_vector_free(regrets);
    return weights;
}

/* The tolerance is a share of the largest regret. Gives the dense fit's error where held out. */
static double check_regression(const rgl_solver *solver, size_t part, double tolerance)
{
    const rgl_regression *regression = &solver->estimator.model->regressions.items[part];
    gsl_matrix *x = dense_features(solver, regression, true);
    gsl_vector *weights = dense_weights(solver, regression),
               *estimates = gsl_vector_alloc(x->size1);
    gsl_blas_dgemv(CblasNoTrans, 1, x, weights, 0, estimates);
    double largest = 1e-9, error = 0;
    for (size_t row = 0; row < x->size1; row++)
        largest = fmax(largest, fabs(solver->target[regression->targets[row]]));
    for (size_t row = 0; row < x->size1; row++) {
        const size_t at = regression->targets[row];
        const double estimate = gsl_vector_get(estimates, row);
        assert_near(solver->estimate[at] / largest, estimate / largest, tolerance);
        error += is_held(solver, regression->states[row]) ? fabs(solver->target[at] - estimate) : 0;
    }
    rgl_picture picture = picture_of(solver, part);
    for (size_t column = 0; column < picture.columns; column++)
        assert_near(picture.weights[column] / largest, gsl_vector_get(weights, column) / largest,
                    tolerance);
    rgl_free_picture(&picture);
    gsl_matrix_free(x);
    gsl_vector_free(weights);
    gsl_vector_free(estimates);
    return error;
}

TEST(linear_fits_agree_with_a_dense_regression)
{
    /* After 256 iterations estimates follow the changes, to within a few millionths. */
    static const struct {
        const char *settings;
        rgl_form form; /* of the first regression */
        uint64_t iterations;
        double tolerance;
    } cases[] = {
        {"partitions 20", RGL_BY_STATES, 20, 1e-7},
        {"partitions 20 link exp", RGL_BY_STATES, 400, 1e-5},
        {"partitions 4", RGL_BY_FEATURES, 20, 1e-7},
        {"partitions 6 link exp", RGL_BY_FEATURES, 400, 1e-5},
        {"features card*betting", RGL_DIAGONAL, 20, 1e-7},
        {"features card*board+betting algorithm pcfr+", RGL_BY_FEATURES, 20, 1e-7},
        {"partitions 20 regret internal", RGL_BY_STATES, 20, 1e-7},
        {"partitions 20 sampling external", RGL_BY_STATES, 50, 1e-7},
        {"partitions 4 fit gradient rate 0.01", RGL_BY_FEATURES, 20, 1e-7},
    };
    rgl_game *game = builtin_game("leduc ranks=2");
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_solver *solver = solver_after(
            game, rgl_phrase_of("%s holdout 0.2", cases[i].settings).text, cases[i].iterations);
        const rgl_regressions *list = &solver->estimator.model->regressions;
        assert_int_equal(rgl_cheapest_form(list->items), cases[i].form);
        double error = 0, figures[METRICS];
        for (size_t part = 0; part < list->count; part++)
            error += check_regression(solver, part, cases[i].tolerance);
        rgl_solver_figures(solver, 0, figures);
        assert_true(error > 0);
        assert_near(figures[HOLDOUT_ERROR], error, cases[i].tolerance);
        rgl_solver_free(solver);
    }
    rgl_game_free(game);
}

TEST(a_leaf_has_the_mean_of_its_fitted_states)
{
    rgl_game *game = builtin_game("leduc ranks=2");
    rgl_solver *solver = solver_after(game, "fit tree leaves 9 holdout 0.4", 10);
    for (size_t part = 0; part < solver->estimator.model->regressions.count; part++) {
        const rgl_regression *regression = &solver->estimator.model->regressions.items[part];
        rgl_picture picture = picture_of(solver, part);
        const uint32_t *codes = picture.features.codes;
        double sums[9] = {0}, counts[9] = {0};
        for (size_t row = 0; row < picture.features.rows; row++) {
            if (is_held(solver, regression->states[row]))
                continue;
            sums[codes[row] / 2] += solver->target[regression->targets[row]];
            counts[codes[row] / 2]++;
        }
        for (size_t row = 0; row < picture.features.rows; row++)
            assert_near(solver->estimate[regression->targets[row]],
                        sums[codes[row] / 2] / counts[codes[row] / 2], 1e-12);
        rgl_free_picture(&picture);
    }
    rgl_solver_free(solver);
    rgl_game_free(game);
}

static const char *const estimators[] = {
    "partitions 20",
    "partitions 4",
    "features card*betting",
    "features card+betting sampling outcome",
    "partitions 20 regret internal",
    "partitions 4 fit gradient rate 0.01",
    "fit tree leaves 8",
    "fit network hidden 4 epochs 1",
};

static void spoil_regrets(rgl_solver *solver, bool of_held_out)
{
    double *regrets = solver->swaps ? solver->swaps : solver->tables.regret;
    for (size_t state = 0; state < solver->game->states.count; state++) {
        for (size_t k = 0; k < rgl_target_count(&solver->targets, state); k++) {
            const size_t at = rgl_target(&solver->targets, state, k);
            if (is_held(solver, state) != of_held_out)
                continue;
            regrets[at] = of_held_out ? (double)NAN : regrets[at] + 1;
            if (solver->instant)
                solver->instant[at] = regrets[at];
        }
    }
}

static bool same_estimates(const rgl_solver *a, const rgl_solver *b)
{
    bool same = true;
    for (size_t i = 0; i < a->targets.count; i++)
        same &= a->estimate[i] == b->estimate[i];
    return same;
}

static void fit_again(rgl_solver *solver)
{
    rgl_estimate((rgl_turn){&solver, 1, .players = 2});
    for (size_t player = 0; player < 2; player++)
        rgl_estimator_finish(&solver->estimator, player);
}

TEST(regrets_that_are_held_out_never_reach_the_fit)
{
    rgl_game *game = builtin_game("leduc ranks=2");
    for (size_t i = 0; i < 2 * RGL_COUNT(estimators); i++) {
        const rgl_phrase settings = rgl_phrase_of("%s holdout 0.3", estimators[i / 2]);
        const uint64_t iterations = i % 2 ? 260 : 5;
        rgl_solver *clean = solver_after(game, settings.text, iterations),
                   *spoiled = solver_after(game, settings.text, iterations);
        spoil_regrets(spoiled, true);
        fit_again(clean);
        fit_again(spoiled);
        assert_true(same_estimates(clean, spoiled));
        spoil_regrets(spoiled, false);
        fit_again(clean);
        fit_again(spoiled);
        assert_false(same_estimates(clean, spoiled));
        rgl_solver_free(clean);
        rgl_solver_free(spoiled);
    }
    rgl_game_free(game);
}

TEST(a_batch_has_the_bits_of_its_runs_alone)
{
    rgl_game *game = builtin_game("leduc ranks=2");
    for (size_t i = 0; i < RGL_COUNT(estimators); i++) {
        if (strstr(estimators[i], "sampling"))
            continue;
        rgl_solver *together[3], *alone[3];
        for (size_t k = 0; k < 3; k++) {
            const rgl_phrase settings = rgl_phrase_of("%s holdout 0.3 p %zu", estimators[i], k + 2);
            together[k] = solver_after(game, settings.text, 0);
            alone[k] = solver_after(game, settings.text, 270);
        }
        assert_true(rgl_step_together(together, 3, 270, NULL, NULL));
        for (size_t k = 0; k < 3; k++) {
            assert_true(same_estimates(together[k], alone[k]));
            rgl_solver_free(together[k]);
            rgl_solver_free(alone[k]);
        }
    }
    rgl_game_free(game);
}

/* The pulls on each action add up to its estimate, and a state that is held out has none. */
static void check_explanation(recorder *lab, size_t state)
{
    const rgl_solver *solver = lab->sh.lab.current->solver;
    const char *said =
        succeed(lab, rgl_phrase_of("explain %s", rgl_game_state_name(solver->game, state)).text);
    assert_int_equal(strstr(said, "is held out") != NULL, is_held(solver, state));
    for (size_t a = 0; count_records(lab, "pull") && a < rgl_game_actions(solver->game, state);
         a++) {
        double sum = 0;
        for (size_t i = 0; i < count_records(lab, "pull"); i++) {
            const json_t *pull = record(lab, "pull", i);
            if (strcmp(text_in(pull, "action"), rgl_game_action_name(solver->game, state, a)) == 0)
                sum += number_in(pull, "pull");
            if (is_held(solver, state) && strcmp(text_in(pull, "from"), "(itself)") == 0)
                assert_near(number_in(pull, "weight"), 0, 0);
        }
        assert_near(sum, rgl_view_action(solver, state, a).estimate, 1e-8);
    }
}

TEST(the_views_know_what_is_held_out)
{
    static const char *const fits[] = {"partitions=3 buckets=2", "partitions=1 buckets=2",
                                       "features=card",          "partitions=2 fit=gradient",
                                       "fit=tree leaves=2",      "fit=network hidden=4"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < 2 * RGL_COUNT(fits); i++) { /* at 0.99 some actions have no state left */
        succeed(&lab, rgl_phrase_of("set defaults; load kuhn %s holdout=%s; step 7", fits[i / 2],
                                    i % 2 ? "0.99" : "0.3")
                          .text);
        for (size_t state = 0; state < 12; state++)
            check_explanation(&lab, state);
        succeed(&lab, "collisions");
        const rgl_solver *solver = lab.sh.lab.current->solver;
        for (size_t k = 0, state; k < count_records(&lab, "share"); k++) {
            const json_t *share = record(&lab, "share", k);
            assert_true(rgl_game_find_state(solver->game, text_in(share, "state"), &state));
            assert_near(number_in(share, "held_out"), is_held(solver, state), 0);
        }
        for (size_t k = 0, state; k < count_records(&lab, "collision"); k++) {
            const json_t *pair = record(&lab, "collision", k);
            assert_true(rgl_game_find_state(solver->game, text_in(pair, "other"), &state));
            assert_false(is_held(solver, state));
        }
    }
    succeed(&lab, "export features features.csv");
    char *text = read_text("features.csv");
    assert_contains(text, ",weight,held_out\n");
    assert_contains(text, ",1\n");
    free(text);
    recorder_close(&lab);
}

TEST(it_combines_with_the_workbench)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double error = figure_after(
        &lab, "load leduc ranks=2; set partitions 9 holdout 0.2; step 30", "holdout_error");
    assert_true(error > 0 && error < figure_after(&lab, "status", "error"));
    assert_contains(succeed(&lab, "runs"), "holdout 0.2");
    assert_near(figure_after(&lab, "step 9; back 9", "holdout_error"), error, 0);
    assert_near(figure_after(&lab, "save held.lab; step; open held.lab", "holdout_error"), error,
                0);
    assert_contains(refuse(&lab, "fork holdout 0.1"), "cannot change in the middle");
    assert_near(figure_after(&lab, "fork link exp", "holdout_error"), error, 0);
    succeed(&lab, "set link poly; sweep partitions=0,9 holdout=0,0.2 iterations=30 out=held.csv");
    succeed(&lab, "report held.csv");
    assert_int_equal(count_records(&lab, "ranking"), 3);
    succeed(&lab, "report held.csv x=holdout y=holdout_error");
    char *text = read_text("held.csv");
    assert_contains(text, rgl_phrase_of(",0.2,on,100000,%s,", rgl_exact(error).text).text);
    free(text);
    assert_contains(succeed(&lab, "set partitions 0 holdout 0.3"),
                    "holdout takes effect only with");
    succeed(&lab, "step; status");
    assert_true(json_is_null(json_object_get(record(&lab, "status", 0), "holdout_error")));
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seeded_share_of_each_player_is_held_out),
        cmocka_unit_test(linear_fits_agree_with_a_dense_regression),
        cmocka_unit_test(a_leaf_has_the_mean_of_its_fitted_states),
        cmocka_unit_test(regrets_that_are_held_out_never_reach_the_fit),
        cmocka_unit_test(a_batch_has_the_bits_of_its_runs_alone),
        cmocka_unit_test(the_views_know_what_is_held_out),
        cmocka_unit_test(it_combines_with_the_workbench),
    };
    return RUN_TESTS(tests);
}
