// SPDX-License-Identifier: GPL-3.0-or-later
// The paper's theorems: worked by hand, and as properties of random runs.
#include "config.h"

#include "algorithms/swap_regret.h"
#include "game/builder_tree.h"
#include "lab/curve.h"
#include "links/links.h"
#include "support/support.h"

#include <regretlab/learner.h>

#include <gsl/gsl_randist.h>

static const char *const three_cases[] = {"p 3",   "p 1.5", "link exp tau 0.5", "p 2",
                                          "p 1.1", "p 7",   "link exp tau 0.02"};

TEST(each_corollary_by_hand)
{
    static const struct {
        const char *pairs;
        double gradient[3], bound;
    } cases[] = {
        /* 2 x^2 / (4^3 + 3^3)^(1/3), and sqrt(4 * 2 * 4 * 4 * 8^(2/3) + 2 * 2 * 16) / 4 = 24 / 4 */
        {"p 3", {32 / 4.497941445275415, 18 / 4.497941445275415, 0}, 6},
        /* 1.5 sqrt(x), and (4 * 4^1.5 * 8 + 64)^(2/3) / 4 = 320^(2/3) / 4 */
        {"p 1.5", {3, 1.5 * 1.7320508075688772, 0}, 11.696070952851464},
        /* (4 * 16 * 8 + 64)^(1/2) / 4 */
        {"p 2", {8, 6, 0}, 6},
        /* the softmax of 4, 3 and -1, and (ln 9 + 64) / 4 + 2 * 4 */
        {"link exp tau 1",
         {0.7274751568004647, 0.26762315414986243, 0.004901689049672922},
         24.549306144334054},
    };
    const rgl_bound_terms terms = {
        .rounds = 4, .reward_limit = 2, .transformations = 9, .activation = 8, .link_error = 16};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        const rgl_settings settings = settings_from(cases[i].pairs);
        const rgl_link link = rgl_link_of(&settings, NULL, 1);
        double gradient[3];
        link.type->gradient(&link, 3, (const double[]){4, 3, -1}, gradient);
        for (size_t a = 0; a < 3; a++)
            assert_near(gradient[a], cases[i].gradient[a], 1e-14);
        assert_near(link.type->bound(&link, &terms), cases[i].bound, 1e-14);
    }
}

/* The payoffs sum to 10, so centred they are 3, -1, -1, 1 and U is 3. Against uniform play player
 * 1's actions are worth 1 and 0, and player 2's -1 and 0: each has a largest regret of 1/2. */
TEST(a_whole_game_by_hand)
{
    static const char *const moves[] = {"a", "b"};
    static const double cells[] = {8, 2, 4, 6, 4, 6, 6, 4};
    rgl_builder *builder = rgl_builder_new("matrix");
    rgl_builder_matrix(builder, &(rgl_matrix_game){2, {2, 2}, {moves, moves}, cells});
    rgl_game *game = rgl_builder_finish(builder, NULL);
    rgl_solver *solver = solver_after(game, "", 1);
    assert_near(rgl_solver_bounds(solver).regret_bound, 0.5, 1e-15);
    assert_near(rgl_solver_bounds(solver).bound, 6, 1e-15); /* sqrt(1 * 6^2 * 1) for each */
    assert_near(take_sample(solver, 0).figure[CCE_GAP], 0.5, 1e-15);
    assert_near(take_sample(solver, 0).figure[CE_GAP], 0.5, 1e-15);
    rgl_solver_free(solver);

    /* One feature and a ridge of 1 halve each regret. Iteration 1 has no link error, and iteration
     * 2 has 2 * (1/2 - 1/4) for each player. */
    solver = solver_after(game, "partitions 1 ridge 1", 2);
    const rgl_bounds bounds = rgl_solver_bounds(solver);
    assert_near(bounds.link_error, 1, 1e-14);
    assert_near(bounds.learning, sqrt(2 * 36.0) / 2, 1e-14);
    assert_near(bounds.bound, sqrt(2 * 36.0 + 6 * 0.5) / 2, 1e-14);
    rgl_solver_free(solver);

    solver = solver_after(game, "link exp tau 2 regret internal", 1);
    assert_near(rgl_solver_bounds(solver).bound, 2 * log(3) + 9, 1e-14);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

TEST(exploitability_stays_under_both_bounds)
{
    static const char *const estimators[] = {"",
                                             "partitions 1 buckets 2",
                                             "partitions 6 buckets 3 ridge 2",
                                             "noise 2",
                                             "partitions 2 fit gradient",
                                             "regret internal",
                                             "regret internal partitions 2 buckets 2 noise 0.3",
                                             "fit gradient rate 3"};
    for (unsigned long seed = 0; seed < 168; seed++) {
        rgl_game *game = random_game(seed, true);
        char *pairs =
            format_text("%s %s seed %lu", three_cases[seed % 7], estimators[seed % 8], seed);
        rgl_solver *solver = solver_after(game, pairs, 0);
        for (uint64_t t = 0; t < 150; t = solver->tables.tally.iteration) {
            assert_true(rgl_solver_step(solver, rgl_solver_next_point(solver, t) - t, NULL));
            const sample now = take_sample(solver, 0);
            if (!(now.figure[EXPLOITABILITY] <= now.figure[REGRET_BOUND] + 1e-12 &&
                  now.figure[REGRET_BOUND] <= now.figure[BOUND]))
                fail_msg("%s: %g, %g, %g", pairs, now.figure[EXPLOITABILITY],
                         now.figure[REGRET_BOUND], now.figure[BOUND]);
        }
        rgl_solver_free(solver);
        rgl_game_free(game);
        free(pairs);
    }
}

enum { MOST_ACTIONS = 6, MOST_TRANSFORMATIONS = MOST_ACTIONS * MOST_ACTIONS };

/* |M policy - policy|, where M is the mixture of transformations that the weights give. */
static double residual(size_t actions, const double *weights, const double *policy)
{
    double sum = 0, moved[MOST_ACTIONS] = {0}, distance = 0, mass = 0;
    for (size_t a = 0; a < actions; a++) {
        for (size_t b = 0; b < actions; b++) {
            const double weight = a == b ? 0 : weights[rgl_swap_index(actions, a, b)];
            sum += weight;
            moved[a] -= weight * policy[a];
            moved[b] += weight * policy[a];
        }
    }
    for (size_t a = 0; a < actions; a++) {
        assert_true(policy[a] >= 0);
        distance += fabs(moved[a]);
        mass += policy[a];
    }
    assert_near(mass, 1, 1e-14);
    return sum > 0 ? distance / sum : 0;
}

TEST(the_policy_is_a_fixed_point_even_of_a_reducible_chain)
{
    gsl_rng *random = seeded(1);
    const rgl_settings settings = settings_from("");
    const rgl_link link = rgl_link_of(&settings, NULL, 1);
    double regrets[MOST_TRANSFORMATIONS], policy[MOST_ACTIONS],
        *scratch = must_allocate(rgl_internal_scratch(MOST_ACTIONS), sizeof *scratch);
    for (size_t trial = 0; trial < 5000; trial++) {
        const size_t actions = 1 + trial % MOST_ACTIONS;
        const double density = gsl_rng_uniform(random), spread = trial % 5 ? 3 : 300;
        for (size_t i = 0; i < RGL_COUNT(regrets); i++)
            regrets[i] =
                gsl_rng_uniform(random) < density ? pow(10, -spread * gsl_rng_uniform(random)) : 0;
        rgl_internal_policy(&link, actions, regrets, policy, scratch);
        assert_true(residual(actions, regrets, policy) < 1e-14);
    }
    /* Action 0 drains into 1 and 2, which absorb, at 1 to 3. */
    rgl_internal_policy(&link, 3, (const double[]){1, 3, 0, 0, 0, 0, 0}, policy, scratch);
    assert_near(policy[1], 1.0 / 3 + 1.0 / 12, 1e-15);
    assert_near(policy[2], 1.0 / 3 + 3.0 / 12, 1e-15);
    free(scratch);
    gsl_rng_free(random);
}

static void face_an_adversary(const char *pairs, size_t actions, double corruption, gsl_rng *random)
{
    const rgl_settings settings = settings_from(pairs);
    rgl_learner *learner = rgl_learner_new(actions, 2, &settings, NULL);
    for (int round = 0; round < 300; round++) {
        double estimates[MOST_TRANSFORMATIONS], policy[MOST_ACTIONS], rewards[MOST_ACTIONS];
        for (size_t i = 0; i < rgl_learner_transformations(learner); i++)
            estimates[i] = rgl_learner_regrets(learner)[i] * (corruption > 5 ? -1 : 1) +
                           corruption * gsl_ran_ugaussian(random);
        assert_true(rgl_learner_decide(learner, estimates, policy, NULL));
        for (size_t a = 0; a < actions; a++) /* it punishes whatever is likely */
            rewards[a] = policy[a] * (double)actions > 1 ? -2 : 2 - 0.1 * gsl_rng_uniform(random);
        assert_true(rgl_learner_observe(learner, rewards, NULL));
        assert_true(rgl_learner_blackwell_product(learner) <=
                    rgl_learner_blackwell_limit(learner) + 1e-9);
        assert_true(rgl_learner_average_regret(learner) <= rgl_learner_regret_bound(learner));
        if (corruption == 0)
            assert_near(rgl_learner_blackwell_limit(learner), 0, 0);
    }
    rgl_learner_free(learner);
}

TEST(the_learner_keeps_its_limit_and_its_bound)
{
    static const double corruptions[] = {0, 0.05, 1, 10};
    gsl_rng *random = seeded(2);
    for (size_t trial = 0; trial < 2 * RGL_COUNT(three_cases) * RGL_COUNT(corruptions); trial++) {
        char *pairs = format_text("%s regret %s", three_cases[trial % 7],
                                  trial / 7 % 2 ? "internal" : "external");
        face_an_adversary(pairs, 2 + trial % 5, corruptions[trial / 14], random);
        free(pairs);
    }
    gsl_rng_free(random);
}

TEST(the_learner_by_hand)
{
    rgl_error error;
    double policy[2];
    rgl_learner *learner = rgl_learner_new(2, 1, NULL, NULL);
    assert_false(rgl_learner_observe(learner, (const double[]){1, 0}, &error));
    assert_true(rgl_learner_decide(learner, NULL, policy, NULL));
    assert_false(rgl_learner_observe(learner, (const double[]){1.5, 0}, &error));
    assert_true(rgl_learner_observe(learner, (const double[]){1, 0}, NULL));
    /* Regrets are 1/2 and -1/2, so g is (1, 0). Estimates of 1 and 3 have g = (2, 6). */
    assert_false(rgl_learner_decide(learner, (const double[]){(double)NAN, 3}, policy, &error));
    assert_true(rgl_learner_decide(learner, (const double[]){1, 3}, policy, NULL));
    assert_near(policy[0], 0.25, 1e-15);
    assert_true(rgl_learner_observe(learner, (const double[]){1, 0}, NULL));
    assert_near(rgl_learner_blackwell_product(learner), 0.75, 1e-15);
    assert_near(rgl_learner_blackwell_limit(learner), 2 * 7, 1e-15);
    assert_near(rgl_learner_average_regret(learner), 1.25 / 2, 1e-15);
    assert_near(rgl_learner_regret_bound(learner), sqrt(2 * 4 + 2 * 7) / 2, 1e-15);
    rgl_learner_free(learner);
}

TEST(the_solver_plays_a_matrix_game_as_two_learners_would)
{
    rgl_game *game = builtin_game("shapley");
    const rgl_settings settings = settings_from("regret internal link exp tau 0.5");
    rgl_solver *solver = rgl_solver_new(game, &settings, NULL);
    rgl_learner *learners[] = {rgl_learner_new(3, 1, &settings, NULL),
                               rgl_learner_new(3, 1, &settings, NULL)};
    for (int t = 0; t < 30; t++) {
        double policies[2][3], rewards[2][3] = {{0}};
        for (size_t player = 0; player < 2; player++)
            assert_true(rgl_learner_decide(learners[player], NULL, policies[player], NULL));
        for (size_t pair = 0; pair < 9; pair++) {
            rewards[0][pair / 3] += policies[1][pair % 3] * game->payoffs.items[2 * pair + 0];
            rewards[1][pair % 3] += policies[0][pair / 3] * game->payoffs.items[2 * pair + 1];
        }
        for (size_t player = 0; player < 2; player++)
            assert_true(rgl_learner_observe(learners[player], rewards[player], NULL));
        assert_true(rgl_solver_step(solver, 1, NULL));
        assert_near(
            take_sample(solver, 0).figure[CE_GAP],
            fmax(rgl_learner_average_regret(learners[0]), rgl_learner_average_regret(learners[1])),
            1e-12);
    }
    rgl_learner_free(learners[0]);
    rgl_learner_free(learners[1]);
    rgl_solver_free(solver);
    rgl_game_free(game);
}

TEST(only_internal_regret_reaches_a_correlated_equilibrium_of_shapley)
{
    rgl_game *game = builtin_game("shapley");
    rgl_solver *external = solver_after(game, "", 100000),
               *internal = solver_after(game, "regret internal", 100000);
    /* Play cycles ever more slowly, and rounding decides where in its cycle the run ends. */
    assert_near(take_sample(external, 0).figure[CE_GAP], 0.09, 0.04);
    assert_true(take_sample(external, 0).figure[CCE_GAP] < 0.002);
    assert_true(take_sample(internal, 0).figure[CE_GAP] < 0.002);
    rgl_solver_free(external);
    rgl_solver_free(internal);
    rgl_game_free(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_corollary_by_hand),
        cmocka_unit_test(a_whole_game_by_hand),
        cmocka_unit_test(exploitability_stays_under_both_bounds),
        cmocka_unit_test(the_policy_is_a_fixed_point_even_of_a_reducible_chain),
        cmocka_unit_test(the_learner_keeps_its_limit_and_its_bound),
        cmocka_unit_test(the_learner_by_hand),
        cmocka_unit_test(the_solver_plays_a_matrix_game_as_two_learners_would),
        cmocka_unit_test(only_internal_regret_reaches_a_correlated_equilibrium_of_shapley),
    };
    return RUN_TESTS(tests);
}
