// SPDX-License-Identifier: GPL-3.0-or-later
// Attributes, formulas, trees and networks, and the views of them.
#include "config.h"

#include "learn/turn.h"
#include "support/support.h"

TEST(formulas_match_the_reference)
{
    static const struct {
        const char *formula;
        double parameters, exploitability;
    } cases[] = {{"card*board*betting", 672, 1.9114944408},
                 {"~ card:pair * betting", 462, 1.9344115095},
                 {"card*board + betting", 156, 1.9941588779}};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        const rgl_phrase line = rgl_phrase_of(
            "load leduc; set features %s link exp tau 0.5; step 10", cases[i].formula);
        assert_near(figure_after(&lab, line.text, "exploitability"), cases[i].exploitability, 1e-9);
        assert_near(figure_after(&lab, "status", "parameters"), cases[i].parameters, 0);
    }
    assert_near(figure_after(&lab, "set defaults", "parameters"), 2184, 0);
    assert_near(figure_after(&lab, "set partitions 30", "parameters"), 1800, 0);
    assert_contains(refuse(&lab, "set features card*bord"), "no attribute 'bord'");
    assert_contains(refuse(&lab, "load kuhn features=board"), "no attribute 'board'");
    recorder_close(&lab);
}

TEST(a_formula_is_multiplied_out)
{
    static const char *const cases[][2] = {{"(a+b)*c", "a*c+b*c"},
                                           {"a*A+a", "a"},
                                           {"(1+a):(b+1)", "b+1+a*b+a"},
                                           {"a+", NULL},
                                           {"(a", NULL},
                                           {"a-b", NULL},
                                           {"", NULL},
                                           {"(a+b+c)*(d+e+f)*(g+h+i)*(j+k+l)", NULL}};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        char expanded[RGL_FORMULA_BYTES];
        assert_int_equal(rgl_expand_formula(cases[i][0], expanded, NULL), cases[i][1] != NULL);
        if (cases[i][1])
            assert_string_equal(expanded, cases[i][1]);
    }
}

enum { MOST_ROWS = 468 };

/* Each row is predicted by the mean of its leaf. */
static double plain_tree_error(const size_t *leaf, const double *y, size_t rows, double *means)
{
    double sums[MOST_ROWS] = {0}, counts[MOST_ROWS] = {0}, error = 0;
    for (size_t i = 0; i < rows; i++) {
        sums[leaf[i]] += y[i];
        counts[leaf[i]]++;
    }
    for (size_t i = 0; i < rows; i++) {
        means[i] = sums[leaf[i]] / counts[leaf[i]];
        error += pow(y[i] - means[i], 2);
    }
    return error;
}

/* Tries every leaf, attribute and level, and measures the whole error each time. */
static void plain_split(const rgl_game *game, const rgl_regression *regression, const double *y,
                        size_t *leaf, size_t leaves)
{
    const size_t rows = regression->features.rows;
    size_t best[MOST_ROWS], trial[MOST_ROWS];
    double means[MOST_ROWS], least = HUGE_VAL;
    for (size_t k = 0; k < leaves * game->attributes.count; k++) {
        const rgl_attribute *attribute = &game->attributes.items[k / leaves];
        for (size_t level = 0; level < attribute->numbers.count; level++) {
            for (size_t i = 0; i < rows; i++) {
                const size_t own = attribute->of_state.items[regression->states[i]];
                trial[i] =
                    leaf[i] == k % leaves && (attribute->numeric ? own <= level : own == level)
                        ? leaves
                        : leaf[i];
            }
            const double error = plain_tree_error(trial, y, rows, means);
            if (error < least)
                memcpy(best, trial, sizeof best);
            least = fmin(least, error);
        }
    }
    memcpy(leaf, best, rows * sizeof *leaf);
}

TEST(a_tree_agrees_with_an_exhaustive_search)
{
    rgl_game *game = builtin_game("leduc ranks=2");
    rgl_solver *solver = solver_after(game, "fit tree leaves 12", 1);
    gsl_rng *random = seeded(3);
    for (size_t i = 0; i < game->sequences; i++) /* so that no two splits tie */
        solver->tables.regret[i] = solver->tables.regret[i] + gsl_rng_uniform(random) / 10;
    rgl_estimate((rgl_turn){&solver, 1, .players = 2});
    for (size_t part = 0; part < solver->estimator.model->regressions.count; part++) {
        const rgl_regression *regression = &solver->estimator.model->regressions.items[part];
        size_t leaf[MOST_ROWS] = {0};
        double y[MOST_ROWS] = {0}, means[MOST_ROWS];
        for (size_t i = 0; i < regression->features.rows; i++)
            y[i] = solver->tables.regret[regression->targets[i]];
        for (size_t leaves = 1; leaves < 12; leaves++)
            plain_split(game, regression, y, leaf, leaves);
        plain_tree_error(leaf, y, regression->features.rows, means);
        for (size_t i = 0; i < regression->features.rows; i++)
            assert_near(solver->estimate[regression->targets[i]], means[i], 1e-12);
    }
    assert_near(rgl_estimator_parameters(&solver->estimator), 6 * 23, 0);
    gsl_rng_free(random);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

enum { CELLS = 5, INPUTS = 4, UNITS = 2 * RGL_UNITS, WEIGHTS = (INPUTS + RGL_EXTRA_ROWS) * UNITS };

static double plain_loss(const rgl_net *net, const double *w)
{
    double loss = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        double output = w[(size_t)(INPUTS + 2) * UNITS];
        for (size_t unit = 0; unit < UNITS; unit++) {
            const double *column = w + unit;
            const double sum = column[(size_t)net->inputs_of[2 * cell] * UNITS] +
                               column[(size_t)net->inputs_of[2 * cell + 1] * UNITS] +
                               column[(size_t)INPUTS * UNITS];
            output += fmax(sum, 0) * column[(size_t)(INPUTS + 1) * UNITS];
        }
        loss += (double)net->shares[cell] * pow(output - (double)net->targets[cell], 2) / 2;
    }
    return loss;
}

TEST(a_networks_gradient_agrees_with_finite_differences)
{
    static const uint32_t inputs[] = {0, 2, 0, 3, 1, 2, 1, 3, 0, 2};
    _Alignas(64) float weights[WEIGHTS], gradient[WEIGHTS], hidden[UNITS];
    float targets[] = {1, -2, 0.5F, 0, 3}, shares[] = {0.1F, 0.2F, 0.3F, 0.15F, 0.25F},
          outputs[CELLS];
    double exact[WEIGHTS];
    gsl_rng *random = seeded(4);
    for (size_t i = 0; i < WEIGHTS; i++)
        exact[i] = weights[i] = (float)(gsl_rng_uniform(random) - 0.5);
    const rgl_net net = {CELLS,    2,       INPUTS, UNITS,   inputs, weights,
                         gradient, targets, shares, outputs, hidden};
    for (size_t k = 0; rgl_supported_kernels(k); k++) {
        memset(gradient, 0, sizeof gradient);
        rgl_supported_kernels(k)->network(&net);
        for (size_t i = 0; i < WEIGHTS; i++) {
            exact[i] += 1e-6;
            const double above = plain_loss(&net, exact);
            exact[i] -= 2e-6;
            assert_near(gradient[i], (above - plain_loss(&net, exact)) / 2e-6, 2e-6);
            exact[i] = weights[i];
        }
    }
    gsl_rng_free(random);
}

static const char *const estimators[] = {"partitions 2 buckets 3",
                                         "partitions 30",
                                         "features card*betting",
                                         "features card+betting+board noise 0.1",
                                         "features card+pot fit gradient rate 0.001 algorithm dcfr",
                                         "fit tree leaves 9",
                                         "fit tree features card+pot algorithm pcfr+",
                                         "fit network hidden 5 epochs 2"};

TEST(every_estimator_rewinds_saves_and_sweeps_to_the_bit)
{
    for (size_t i = 0; i < RGL_COUNT(estimators); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        const double whole = figure_after(
            &lab, rgl_phrase_of("load leduc ranks=2; set %s; step 40", estimators[i]).text,
            "exploitability");
        assert_near(
            figure_after(&lab, "back 23; explain rules; collisions; step 23", "exploitability"),
            whole, 0);
        assert_near(
            figure_after(&lab, "goto 20; save a.lab; open a.lab; step 20", "exploitability"), whole,
            0);
        succeed(&lab, "sweep iterations=40");
        assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), whole, 0);
        recorder_close(&lab);
    }
}

TEST(an_estimates_terms_add_up)
{
    for (size_t i = 0; i < RGL_COUNT(estimators); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        succeed(&lab,
                rgl_phrase_of("load leduc ranks=2; set %s; step 9; explain Ks:r; inspect Ks:r",
                              estimators[i])
                    .text);
        for (size_t a = 0; a < 3; a++) {
            const json_t *action = record(&lab, "action", a);
            double sum = 0;
            for (size_t k = 0; k < count_records(&lab, "term"); k++) {
                const json_t *term = record(&lab, "term", k);
                if (strcmp(text_in(term, "action"), text_in(action, "action")) == 0 &&
                    !strstr(text_in(term, "term"), "rounding"))
                    sum += number_in(term, "value");
            }
            assert_near(sum, number_in(action, "estimate"),
                        strstr(estimators[i], "network") ? 1e-6 : 1e-8);
        }
        recorder_close(&lab);
    }
}

TEST(a_network_that_overflows_is_reported_and_can_be_saved)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (int power = 6; power < 100; power += 31) {
        assert_contains(
            refuse(&lab,
                   rgl_phrase_of("load kuhn; set fit network rate 1e%d; step 99", power).text),
            "the network diverged");
        assert_true(isfinite(figure_after(&lab, "save a.lab; open a.lab", "error")));
    }
    recorder_close(&lab);
}

TEST(own_attributes_are_kept_and_leave_earlier_runs_alone)
{
    static const char rows[] = "J:,1,x\nQ:,2,x\nK:,3,x\nJ:pb,1,y\nQ:pb,2,y\nK:pb,3,y\nJ:p,1,x\nQ:p,"
                               "2,x\nK:p,3,x\nJ:b,1,y\nQ:b,2,y\n";
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("a.csv", rgl_phrase_of("state,my rank,facing\n%s", rows).text);
    assert_contains(refuse(&lab, "load kuhn; attributes a.csv"), "state K:b is missing");
    write_text("a.csv", rgl_phrase_of("state,my rank,facing\n%sA:b,3,y\n", rows).text);
    assert_contains(refuse(&lab, "attributes a.csv"), "a.csv:13: unknown state 'A:b'");
    write_text("a.csv", rgl_phrase_of("state,my rank,facing\n%sK:b,3,y\n", rows).text);
    const double own = figure_after(&lab, "set features card*betting; step 30", "exploitability");
    assert_near(figure_after(&lab, "attributes a.csv; set features my_rank*facing; step 30",
                             "exploitability"),
                own, 1e-12);
    write_text("a.csv", rgl_phrase_of("state,facing,my rank\n%sK:b,3,x\n", rows).text);
    assert_near(figure_after(&lab, "attributes a.csv", "run"), 3, 0);
    assert_near(
        figure_after(&lab, "save a.lab; open a.lab; use 2; goto 1; goto 30", "exploitability"), own,
        1e-12);
    recorder_close(&lab);
}

TEST(harm_is_reach_times_the_probability_moved)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load kuhn; set partitions 1 buckets 2; step 5; states sort=harm; states "
                  "by=card; collisions");
    const rgl_solver *solver = lab.sh.lab.current->solver;
    double total = 0, previous = HUGE_VAL;
    for (size_t i = 0, state; i < 12; i++) {
        const json_t *row = record(&lab, "state", i);
        assert_true(rgl_game_find_state(solver->game, text_in(row, "state"), &state));
        const double pass = fmax(rgl_solver_regret(solver, state, 0), 0),
                     bet = fmax(rgl_solver_regret(solver, state, 1), 0);
        const double moved = fabs((pass + bet > 0 ? pass / (pass + bet) : 0.5) -
                                  rgl_solver_current_policy(solver, state, 0));
        assert_near(number_in(row, "harm"), number_in(row, "reach") * moved, 1e-12);
        assert_true(number_in(row, "harm") <= previous);
        total += previous = number_in(row, "harm");
    }
    for (size_t i = 0; i < 3; i++)
        total -= number_in(record(&lab, "group", i), "harm");
    assert_near(total, 0, 1e-12);
    assert_int_equal(count_records(&lab, "share"), 24);
    const json_t *worst = record(&lab, "collision", 0);
    const double sign = strcmp(text_in(worst, "signs"), "same") == 0 ? 1 : -1;
    assert_near(number_in(worst, "gap"),
                fabs(number_in(worst, "regret") - sign * number_in(worst, "other_regret")), 1e-12);
    recorder_close(&lab);
}

TEST(the_builder_takes_attributes)
{
    static const char *const moves[] = {"a", "b"};
    for (int clash = 0; clash < 2; clash++) {
        rgl_builder *builder = rgl_builder_new("g");
        rgl_builder_chance(builder, 2, moves, (const double[]){0.5, 0.5});
        for (int deal = 0; deal < 2; deal++) {
            rgl_builder_decision(builder, 1, "s", 2, moves);
            rgl_builder_number(builder, "size", deal * clash);
            rgl_builder_category(builder, "colour", "red");
            rgl_builder_terminal(builder, 1, -1);
            rgl_builder_terminal(builder, 0, 0);
        }
        rgl_error error;
        rgl_game *game = rgl_builder_finish(builder, &error);
        if (clash) {
            assert_contains(error.message, "two values of size");
            continue;
        }
        rgl_solver *solver = solver_after(game, "features size*colour", 2);
        assert_near(rgl_solver_current_policy(solver, 0, 0), 1, 0);
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_match_the_reference),
        cmocka_unit_test(a_formula_is_multiplied_out),
        cmocka_unit_test(a_tree_agrees_with_an_exhaustive_search),
        cmocka_unit_test(a_networks_gradient_agrees_with_finite_differences),
        cmocka_unit_test(every_estimator_rewinds_saves_and_sweeps_to_the_bit),
        cmocka_unit_test(an_estimates_terms_add_up),
        cmocka_unit_test(a_network_that_overflows_is_reported_and_can_be_saved),
        cmocka_unit_test(own_attributes_are_kept_and_leave_earlier_runs_alone),
        cmocka_unit_test(harm_is_reach_times_the_probability_moved),
        cmocka_unit_test(the_builder_takes_attributes),
    };
    return RUN_TESTS(tests);
}
