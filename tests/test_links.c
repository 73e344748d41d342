// SPDX-License-Identifier: GPL-3.0-or-later
// Typed links and schedules, and each link's fast paths against its plain form.
#include "config.h"

#include "kernels/portable.h"
#include "learn/settings.h"
#include "links/links.h"
#include "support/support.h"

#include <regretlab/learner.h>

static double value_of(const char *text, double r, double t)
{
    rgl_expression formula;
    rgl_error error;
    if (!rgl_read_expression(text, RGL_VARIABLES, &formula, &error))
        fail_msg("%s: %s", text, error.message);
    return rgl_value_of(&formula, (const double[]){t, 0.5, 3, 1e305, r});
}

TEST(signs_bind_as_in_mathematics)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"1+2*3", 7},
        {"(1+2)*3", 9},
        {"-r^2", -4},
        {"2^3^2", 512},
        {"2**-1", 0.5},
        {"8/2/2", 2},
        {"1-2-3", -4},
        {"(-r)^3", -8},
        {"1e-1*10 + .5", 1.5},
        {"7%4", 3},
        {"r>1 && t<5", 1},
        {"r!=2 || !1", 0},
        {"1+1==r", 1},
        {"r<0 ? log(-r) : t>3 ? 5 : 6", 5},
        {"if(r<=2, tau, p)", 0.5},
        {"max(1,r,-3,1.5)", 2},
        {"MIN(R, T)", 2},
        {"clamp(9,0,r)", 2},
        {"r² − τ × t", 2},
        {"ln(e)+pow(t,1.5)", 9},
        {"(-1)^101", -1},
        {"0^0+0^2.2", 1},
    };
    for (size_t i = 0; i < RGL_COUNT(cases); i++)
        assert_near(value_of(cases[i].text, 2, 4), cases[i].value, 1e-15);
}

static double softplus(double x)
{
    return x > 0 ? x + log1p(exp(-x)) : log1p(exp(x));
}
static double sigmoid(double x)
{
    return 1 / (1 + exp(-x));
}
static double odd_power(double x)
{
    return pow(x, 2.3);
}

TEST(functions_agree_with_the_c_library)
{
    static const struct {
        const char *text;
        double (*function)(double);
    } cases[] = {
        {"exp(r)", exp},           {"log(r)", log},         {"log1p(r)", log1p},
        {"log2(r)", log2},         {"log10(r)", log10},     {"sqrt(r)", sqrt},
        {"abs(r)", fabs},          {"floor(r)", floor},     {"ceil(r)", ceil},
        {"tanh(r)", tanh},         {"sin(r)", sin},         {"cos(r)", cos},
        {"softplus(r)", softplus}, {"sigmoid(r)", sigmoid}, {"r^2.3", odd_power},
    };
    gsl_rng *random = seeded(1);
    for (size_t i = 0; i < RGL_COUNT(cases) * 400; i++) {
        const double size = i < RGL_COUNT(cases) ? 0 : exp(gsl_rng_uniform(random) * 24 - 15);
        const double x = gsl_rng_uniform_int(random, 2) ? size : -size;
        const double expected = cases[i % RGL_COUNT(cases)].function(x),
                     found = value_of(cases[i % RGL_COUNT(cases)].text, x, 1);
        if (isnan(expected)
                ? !isnan(found)
                : found != expected && !(fabs(found - expected) <= 1e-13 * fabs(expected) + 1e-300))
            fail_msg("%s at %.17g is %.17g, not %.17g", cases[i % RGL_COUNT(cases)].text, x, found,
                     expected);
    }
    assert_near(value_of("softplus(r)", 1e300, 1), 1e300, 0);
    assert_true(isnan(value_of("max(0,log(r))", -1, 1)) && isnan(value_of("log(r)>0", -1, 1)));
    gsl_rng_free(random);
}

static void check_fast_paths(const rgl_game *game, const rgl_link *link, const double *estimates)
{
    double *fast = must_allocate_sequences(game),
           *plain = must_allocate(2 * game->widest, sizeof *plain);
    double *gradient = must_allocate_sequences(game), *single = must_allocate_sequences(game);
    for (size_t k = 0; rgl_supported_kernels(k); k++) {
        rgl_link_pass pass = {rgl_supported_kernels(k), game->sides, estimates, .result = fast};
        assert_true(rgl_link_policies(link, &pass, plain));
        pass.result = gradient;
        if (link->type->gradients)
            link->type->gradients(link, &pass);
        for (const rgl_state *state = game->states.items;
             state < game->states.items + game->states.count; state++) {
            double *slope = plain + game->widest;
            const size_t first = state->first_sequence;
            for (size_t a = 0; a < state->width; a++)
                plain[a] = estimates[rgl_sequence(state, a)];
            if (link->type->gradients)
                link->type->gradient(link, state->width, plain, slope);
            assert_true(rgl_link_policy(link, state->width, plain, plain));
            const bool has_single =
                link->type->one_policy && link->type->one_policy(link, state->width, state->stride,
                                                                 estimates + first, single + first);
            for (size_t a = 0; state->player == 0 && a < state->width; a++) {
                const size_t i = rgl_sequence(state, a);
                assert_near(fast[i], plain[a], link->type->may_fail ? 0 : 1e-13);
                assert_near(has_single ? single[i] : plain[a], plain[a], 1e-15);
                if (link->type->gradients)
                    assert_near(gradient[i], slope[a], 1e-12);
            }
        }
    }
    free(fast);
    free(plain);
    free(gradient);
    free(single);
}

TEST(fast_paths_match_the_plain_forms)
{
    static const char *const formulas[] = {
        "softplus(10*r)",    "r>0?r^p:(r==top)", "exp((r-top)/tau)", "abs(r)^(1+abs(r))", "0",
        "1+sin(r*t)*tanh(r)"};
    static const char *const parameters[] = {"p 2", "p 1.3 tau 0.01", "p 3.5 tau 7"};
    rgl_game *game = builtin_game("liars-dice sides=4");
    gsl_rng *random = seeded(2);
    double *estimates = must_allocate_sequences(game);
    for (size_t i = 0; i < game->sequences; i++) /* with many ties and zeros */
        estimates[i] =
            i % 3 ? 4 * gsl_rng_uniform(random) - 3 : (double)gsl_rng_uniform_int(random, 2);
    const rgl_words names = rgl_link_names();
    for (size_t i = 0; i < (names.count + RGL_COUNT(formulas)) * RGL_COUNT(parameters); i++) {
        const size_t which = i / RGL_COUNT(parameters);
        const char *text =
            which < names.count ? rgl_word(names, which) : formulas[which - names.count];
        const rgl_settings settings = settings_from(
            rgl_phrase_of("link %s %s", text, parameters[i % RGL_COUNT(parameters)]).text);
        rgl_expression formula;
        rgl_read_expression(text, RGL_VARIABLES, &formula, NULL);
        const rgl_link link = rgl_link_of(&settings, &formula, 3);
        check_fast_paths(game, &link, estimates);
    }
    free(estimates);
    gsl_rng_free(random);
    rgl_game_free(game);
}

TEST(a_typed_link_plays_like_the_one_built_in)
{
    static const char *const others[] = {"",
                                         "partitions 9",
                                         "fit tree",
                                         "fit gradient",
                                         "fit network hidden 8",
                                         "regret internal",
                                         "algorithm pcfr+",
                                         "sampling external",
                                         "sampling outcome algorithm linear",
                                         "sampling chance partitions 5"};
    static const char *const pairs[][2] = {{"link exp tau 2", "link exp((r-top)/tau) tau 2"},
                                           {"link exp tau sqrt(t)", "link exp((r-top)/sqrt(t))"},
                                           {"p 3", "link relu(r)^(p-1) p 3"}};
    rgl_game *game = builtin_game("leduc ranks=2");
    for (size_t i = 0; i < RGL_COUNT(others) * RGL_COUNT(pairs); i++) {
        rgl_solver *runs[2];
        for (size_t k = 0; k < 2; k++)
            runs[k] = solver_after(
                game,
                rgl_phrase_of("%s %s", others[i / RGL_COUNT(pairs)], pairs[i % RGL_COUNT(pairs)][k])
                    .text,
                12);
        assert_near(rgl_solver_exploitability(runs[1]), rgl_solver_exploitability(runs[0]), 1e-9);
        rgl_solver_free(runs[0]);
        rgl_solver_free(runs[1]);
    }
    rgl_game_free(game);
}

static void assert_same_run(rgl_solver *a, rgl_solver *b)
{
    assert_int_equal(rgl_solver_iteration(a), rgl_solver_iteration(b));
    assert_memory_equal(a->arena.memory, b->arena.memory, a->arena.kept_length * sizeof(double));
    assert_near(rgl_assess_current(a).nash_conv, rgl_assess_current(b).nash_conv, 0);
}

TEST(how_a_scheduled_run_is_stepped_does_not_matter)
{
    static const char *const cases[] = {"p 1+t/10",
                                        "link exp tau 1/t sampling external",
                                        "link relu(r)+1/t sampling outcome update simultaneous",
                                        "link exp tau t sampling external algorithm linear",
                                        "fit gradient rate 1/t link exp",
                                        "algorithm rtcfr+ mu 0.1/t"};
    rgl_game *game = builtin_game("leduc ranks=2");
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_solver *at_once = solver_after(game, cases[i], 60),
                   *by_steps = solver_after(game, cases[i], 0);
        for (size_t t = 0; t < 60; t++)
            assert_true(rgl_solver_step(by_steps, 1, NULL));
        assert_same_run(at_once, by_steps);
        rgl_solver_free(at_once);
        rgl_solver_free(by_steps);
    }
    rgl_game_free(game);
}

TEST(a_fault_leaves_the_run_whole)
{
    static const char *const cases[][2] = {
        {"link relu(r)+20.5-t", "the weight -0.5 to pass at "},
        {"link exp(r*t) partitions 2", "write softplus(x)"},
        {"link sqrt(9-t) regret internal", "the weight nan to a swap"},
        {"link exp(9*r) sampling external", "r-top"},
        {"link 30.5-t sampling outcome algorithm linear", "iteration 31 "},
        {"p 3-t/10", "p 3-t/10 is 1 at t = 20"},
        {"fit gradient rate 5-t", "is 0 at t = 5"}};
    rgl_game *game = builtin_game("kuhn");
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_solver *stopped = solver_after(game, cases[i][0], 1);
        for (size_t again = 0; again < 2; again++) {
            rgl_error error;
            assert_false(rgl_solver_step(stopped, 1000000, &error));
            assert_contains(error.message, cases[i][1]);
        }
        rgl_solver *plain = solver_after(game, cases[i][0], rgl_solver_iteration(stopped));
        assert_same_run(stopped, plain);
        rgl_solver_free(stopped);
        rgl_solver_free(plain);
    }
    rgl_game_free(game);
}

TEST(formulas_are_typed_as_people_type_them)
{
    static const char *const cases[][3] = {
        {"link p", "link", "poly"},
        {"link e", "link", "exp"},
        {"link softmax", "link", "exp"},
        {"link ReLU", "link", "poly"},
        {"link r", "link", "r"},
        {"link \"max(r, 0) ^ 2\" tau 1", "link", "max(r,0)^2"},
        {"link = r >= 0 and t > 1 p=3", "link", "r>=0&&t>1"},
        {"tau=0.05 * sqrt (t) p 3", "temperature", "0.05*sqrt(t)"},
        {"link=(r==top)", "link", "(r==top)"}};
    static const char *const refused[][2] = {{"link softplus", "such as softplus(10*r)"},
                                             {"link 10r", "a sign such as *"},
                                             {"link sofplus(r)", "sofplus is unknown"},
                                             {"link x^2", "use t, tau, p, top or r"},
                                             {"link max(r)", "takes 2"},
                                             {"link (r", "at its end"},
                                             {"link 0<r<1", "chained"},
                                             {"tau r+1", "r is unknown"},
                                             {"tau log(t)", "is 0 at t = 1"},
                                             {"p 0.5", "above 1"},
                                             {"ridge t", "ridge must be"}};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        succeed(&lab, rgl_phrase_of("set %s; show %s", cases[i][0], cases[i][1]).text);
        assert_string_equal(text_in(record(&lab, "setting", 0), "value"), cases[i][2]);
    }
    for (size_t i = 0; i < RGL_COUNT(refused); i++)
        assert_contains(refuse(&lab, rgl_phrase_of("set %s", refused[i][0]).text), refused[i][1]);
    succeed(&lab, "set tau 2^-2; show tau");
    assert_near(number_in(record(&lab, "setting", 0), "value"), 0.25, 0);
    recorder_close(&lab);
}

TEST(typed_runs_fork_rewind_save_and_explain)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double before = figure_after(
        &lab,
        "load leduc ranks=2 partitions=9; step 10; fork link softplus(r/tau) tau 1/t; step 10",
        "exploitability");
    assert_true(json_is_null(json_object_get(record(&lab, "status", 0), "bound")));
    assert_near(figure_after(&lab, "save t.lab; set defaults; open t.lab; back 15; step 15",
                             "exploitability"),
                before, 0);
    succeed(&lab, "explain Qs:");
    const json_t *update = record(&lab, "update", 0);
    assert_near(number_in(update, "link_output"), softplus(20 * number_in(update, "estimate")),
                1e-12);
    assert_contains(refuse(&lab, "fork link r"), "No weight may be negative");
    recorder_close(&lab);
    recorder_open(&lab, FORMAT_TABLE);
    assert_contains(succeed(&lab, "load kuhn link=relu(r); step; bounds"), "links poly and exp");
    assert_contains(succeed(&lab, "set link exp tau t; step; bounds; plot link"), "changes with t");
    recorder_close(&lab);
}

TEST(sweeps_take_formulas)
{
    static const char sweep[] =
        "sweep game=kuhn link=poly,max(r,0)^p,-min(-r,0),r>0||t<2,softplus(r/tau),exp(r*t) "
        "p=2,1+1/t tau=1,2 partitions=2 iterations=2000 out=f.csv";
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, sweep);
    assert_int_equal(count_records(&lab, "left_out"), 1);
    char *first = read_text("f.csv");
    succeed(&lab, sweep);
    char *again = read_text("f.csv");
    assert_string_equal(first, again);
    succeed(&lab, "report f.csv x=p; report f.csv; use best");
    assert_int_equal(count_records(&lab, "ranking"), 2 * 8);
    free(first);
    free(again);
    recorder_close(&lab);
}

TEST(a_learner_takes_a_typed_link)
{
    const rgl_settings settings = settings_from("link r+t");
    rgl_learner *learner = rgl_learner_new(2, 1, &settings, NULL);
    double policy[2];
    rgl_error error;
    assert_true(rgl_learner_decide(learner, (const double[]){0, 2}, policy, &error));
    assert_near(policy[0], 0.25, 0);
    assert_true(rgl_learner_observe(learner, (const double[]){1, 0}, &error));
    assert_true(isnan(rgl_learner_regret_bound(learner)));
    assert_false(rgl_learner_decide(learner, (const double[]){0, -2}, policy, &error));
    assert_contains(error.message, "the weight -1 to estimate 1");
    rgl_learner_free(learner);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(signs_bind_as_in_mathematics),
        cmocka_unit_test(functions_agree_with_the_c_library),
        cmocka_unit_test(fast_paths_match_the_plain_forms),
        cmocka_unit_test(a_typed_link_plays_like_the_one_built_in),
        cmocka_unit_test(how_a_scheduled_run_is_stepped_does_not_matter),
        cmocka_unit_test(a_fault_leaves_the_run_whole),
        cmocka_unit_test(formulas_are_typed_as_people_type_them),
        cmocka_unit_test(typed_runs_fork_rewind_save_and_explain),
        cmocka_unit_test(sweeps_take_formulas),
        cmocka_unit_test(a_learner_takes_a_typed_link),
    };
    return RUN_TESTS(tests);
}
