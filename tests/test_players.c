// SPDX-License-Identifier: GPL-3.0-or-later
// Games of any number of players, and sampling.
#include "config.h"

#include "base/csv.h"
#include "learn/sampled.h"
#include "learn/view.h"
#include "support/plain_cfr.h"

TEST(more_players_match_openspiel)
{
    char *path = source_path("tests/data/players.tsv"), *text = read_text(path);
    rgl_csv csv;
    rgl_csv_open(&csv, text);
    rgl_csv_next(&csv, NULL);
    rgl_game *game = builtin_game("kuhn");
    while (rgl_csv_next(&csv, NULL) && csv.fields.count) {
        char *const *fields = csv.fields.items, *values = fields[4];
        if (getenv("REGRETLAB_SKIP_LONG_RUNS") && strstr(fields[0], "leduc"))
            continue;
        if (strcmp(game->name, fields[0]) != 0) {
            rgl_game_free(game);
            game = builtin_game(fields[0]);
        }
        rgl_solver *solver = solver_after(game, fields[1], strtoul(fields[2], NULL, 10));
        const rgl_assessment scores = rgl_assess_average(solver);
        assert_near(scores.nash_conv, strtod(fields[3], NULL), 1e-9);
        assert_near(scores.exploitability * (double)game->players, scores.nash_conv, 1e-15);
        for (int player = 1; player <= (int)rgl_game_players(game); player++)
            assert_near(rgl_solver_player_value(solver, player), strtod(values, &values), 1e-9);
        rgl_solver_free(solver);
    }
    rgl_game_free(game);
    rgl_csv_close(&csv);
    free(text);
    free(path);
}

TEST(any_number_of_players_matches_a_tree_walk)
{
    static const char *const cases[] = {
        "algorithm cfr", "algorithm dcfr", "update alternating link exp tau 1",
        "algorithm pcfr+ update simultaneous", "partitions 2 buckets 2 ridge 0.1"};
    for (unsigned long seed = 0; seed < 50; seed++) {
        rgl_game *game = random_game_of(1 + seed / 5, seed, false);
        rgl_solver *solver = solver_after(game, cases[seed % 5], 5);
        plain_cfr plain = plain_cfr_new(solver);
        for (int t = 0; t < 5; t++)
            plain_cfr_step(&plain);
        assert_same_run(solver, &plain, 1e-8);
        plain_cfr_free(&plain);
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

TEST(a_strategic_form_of_three_has_its_gaps_and_survives_files)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    /* Player 3 alone has anything at stake: 8 for their second action, if both others play theirs.
     */
    write_text("g.nfg", "NFG 1 R \"\" { \"A\" \"B\" \"C\" } { 2 2 2 }\n0 0 0 0 0 0 0 0 0 0 0 0 0 0 "
                        "0 0 0 0 0 0 0 0 0 8");
    assert_contains(succeed(&lab, "load g.nfg; step"), "\"values\":[0,0,1],\"gains\":[0,0,1]");
    assert_near(figure_after(&lab, "status", "cce_gap"), 1, 1e-15);
    assert_near(figure_after(&lab, "status", "ce_gap"), 1, 1e-15);
    assert_contains(succeed(&lab, "bounds"), "more than two players");
    const double whole =
        figure_after(&lab, "lock 3 1/4,3/4; step 9; explain p3:; tree", "nash_conv");
    assert_near(figure_after(&lab, "export game g.efg; save a.lab; open a.lab; back 4; step 4",
                             "nash_conv"),
                whole, 0);
    assert_near(figure_after(&lab, "load g.efg; lock 3 1/4,3/4; step 9", "nash_conv"), whole, 0);
    recorder_close(&lab);
}

/* Counts through every sequence of moves that a traversal could pick. */
typedef struct odometer {
    size_t moves[64], widths[64], used, length;
} odometer;

static size_t next_move(void *context, size_t moves)
{
    odometer *dial = context;
    assert_true(dial->used < RGL_COUNT(dial->moves));
    if (dial->used == dial->length)
        dial->moves[dial->length++] = 0;
    dial->widths[dial->used] = moves;
    return dial->moves[dial->used++];
}

static bool turn(odometer *dial)
{
    while (dial->length && ++dial->moves[dial->length - 1] == dial->widths[dial->length - 1])
        dial->length--;
    dial->used = 0;
    return dial->length;
}

static double *copy_by_sequence(const rgl_game *game, const double *array)
{
    return memcpy(must_allocate_sequences(game), array, game->sequences * sizeof *array);
}

/* What an iteration adds to the regrets and to the average, over every sample that it could draw.
 */
static void expect_iteration(rgl_solver *sampled, double *regret, double *average)
{
    const rgl_game *game = sampled->game;
    double *instant = must_allocate(game->sequences, sizeof *instant);
    assert_true(rgl_set_up_sampler(sampled));
    sampled->weight = 1;
    for (size_t player = 0; player < game->players; player++) {
        odometer dial = {0};
        double total = 0;
        do {
            rgl_sample_watch watch = {.instant = instant, .steer = next_move, &dial, 1};
            sampled->watch = &watch;
            rgl_sample_regrets(sampled, player);
            for (size_t i = 0; i < game->sequences; i++) {
                regret[i] += watch.probability * instant[i];
                average[i] += watch.probability * sampled->tables.plan_sum[i];
                instant[i] = sampled->tables.plan_sum[i] = 0;
            }
            total += watch.probability;
            rgl_free_sample_watch(&watch);
        } while (turn(&dial));
        assert_near(total, 1, 1e-12);
    }
    sampled->watch = NULL;
    free(instant);
}

/* The average may have a factor for each state, if that is the same under every policy. Uniform
 * play gives it. Regret matching then has probabilities of 0, and softmax has none. */
static void check_unbiased(const rgl_game *game, const char *pairs)
{
    static const char *const policies[] = {"link poly", "link poly", "link exp tau 1"};
    double *factors = must_allocate(game->states.count, sizeof *factors);
    for (size_t k = 0; k < RGL_COUNT(policies); k++) {
        rgl_solver *full = solver_after(game, policies[k], k),
                   *sampled = solver_after(game, pairs, 0);
        double *before = copy_by_sequence(game, full->tables.regret),
               *plan = copy_by_sequence(game, full->tables.plan),
               *regret = must_allocate(2 * game->sequences, sizeof *regret),
               *average = regret + game->sequences;
        memcpy(sampled->tables.policy, full->tables.policy,
               game->sequences * sizeof *full->tables.policy);
        rgl_solver_step(full, 1, NULL);
        expect_iteration(sampled, regret, average);
        for (size_t state = 0; state < game->states.count; state++) {
            for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
                const size_t i = rgl_sequence(&game->states.items[state], a);
                factors[state] = k || a ? factors[state] : average[i] / plan[i];
                assert_near(regret[i], full->tables.regret[i] - before[i], 1e-12);
                assert_near(average[i], factors[state] * plan[i], 1e-12);
            }
            assert_true(factors[state] > 0);
        }
        free(before);
        free(plan);
        free(regret);
        rgl_solver_free(full);
        rgl_solver_free(sampled);
    }
    free(factors);
}

TEST(each_sampler_is_unbiased)
{
    static const char *const samplers[] = {"sampling chance", "sampling external",
                                           "sampling outcome explore 0.3"};
    rgl_game *games[] = {builtin_game("kuhn"), builtin_game("kuhn players=3"),
                         builtin_game("shapley"), builtin_game("liars-dice sides=2 wild=off")};
    for (size_t i = 0; i < RGL_COUNT(games); i++) {
        for (size_t k = 0; k < RGL_COUNT(samplers); k++)
            check_unbiased(games[i], samplers[k]);
        rgl_game_free(games[i]);
    }
    for (unsigned long seed = 0; seed < 12; seed++) { /* these have uneven chance */
        rgl_game *game = random_game_of(1 + seed % 3, seed, false);
        check_unbiased(game, samplers[2]);
        rgl_game_free(game);
    }
}

/* OpenSpiel's mean and deviation over eight seeds. Three standard errors of the difference are
 * allowed. */
TEST(sampling_does_as_well_as_openspiel)
{
    static const struct {
        const char *game, *sampling;
        uint64_t iterations;
        double mean, deviation;
    } cases[] = {{"kuhn", "external", 10000, 0.0097, 0.0047},
                 {"kuhn", "outcome", 100000, 0.0098, 0.0038},
                 {"leduc", "external", 10000, 0.282, 0.019},
                 {"leduc", "outcome", 100000, 0.526, 0.047}};
    for (size_t i = 0; i < (getenv("REGRETLAB_SKIP_LONG_RUNS") ? 1 : RGL_COUNT(cases)); i++) {
        rgl_game *game = builtin_game(cases[i].game);
        double sum = 0;
        for (int seed = 1; seed <= 8; seed++) {
            rgl_solver *solver = solver_after(
                game, rgl_phrase_of("sampling %s seed %d", cases[i].sampling, seed).text,
                cases[i].iterations);
            sum += rgl_solver_exploitability(solver);
            rgl_solver_free(solver);
        }
        assert_true(sum / 8 < cases[i].mean + 3 * cases[i].deviation * sqrt(2.0 / 8));
        rgl_game_free(game);
    }
}

/* Without chance, chance sampling visits everything, so it must be the full pass. */
TEST(lazy_updates_agree_with_the_full_pass)
{
    static const char *const cases[] = {"algorithm cfr update simultaneous",
                                        "algorithm cfr+",
                                        "algorithm linear p 3",
                                        "algorithm linear link exp",
                                        "algorithm linear link exp update simultaneous",
                                        "algorithm linear partitions 2",
                                        "update alternating fit gradient"};
    rgl_game *game = builtin_game("goofspiel cards=3");
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_solver *full = solver_after(game, cases[i], 7),
                   *sampled = solver_after(
                       game, rgl_phrase_of("%s sampling chance batch 2", cases[i]).text, 7);
        for (size_t k = 0; k < game->sequences; k++)
            assert_near(sampled->tables.regret[k], full->tables.regret[k], 1e-10);
        assert_near(rgl_solver_exploitability(sampled), rgl_solver_exploitability(full), 1e-10);
        assert_near(rgl_histories_touched(sampled), 2 * rgl_histories_touched(full), 0);
        rgl_solver_free(full);
        rgl_solver_free(sampled);
    }
    rgl_game_free(game);
}

TEST(a_sampled_run_rewinds_saves_sweeps_and_explains_itself)
{
    static const char *const cases[] = {"external",
                                        "outcome algorithm linear link exp",
                                        "chance algorithm cfr+ batch 2",
                                        "external algorithm linear p 1.5 update simultaneous",
                                        "outcome fit tree batch 5",
                                        "external noise 0.1"};
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        const double whole = figure_after(
            &lab, rgl_phrase_of("load kuhn players=3; set sampling %s; step 300", cases[i]).text,
            "exploitability");
        assert_near(
            figure_after(&lab, "back 123; inspect K:; tree; step; step 122", "exploitability"),
            whole, 0);
        assert_near(
            figure_after(&lab, "goto 50; save a.lab; open a.lab; step 250", "exploitability"),
            whole, 0);
        succeed(&lab, "sweep iterations=300; explain K:p; inspect K:p");
        assert_near(number_in(record(&lab, "ranking", 0), "exploitability"), whole, 0);
        assert_near(number_in(record(&lab, "update", 0), "regret"),
                    number_in(record(&lab, "action", 0), "regret"), 0);
        assert_true(number_in(record(&lab, "sample", 0), "probability") > 0);
        succeed(&lab, "lock 2 uniform; step 50; inspect K:p");
        assert_near(number_in(record(&lab, "action", 0), "current"), 0.5, 0);
        assert_contains(refuse(&lab, "set algorithm mccfr"), "set sampling");
        recorder_close(&lab);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(more_players_match_openspiel),
        cmocka_unit_test(any_number_of_players_matches_a_tree_walk),
        cmocka_unit_test(a_strategic_form_of_three_has_its_gaps_and_survives_files),
        cmocka_unit_test(each_sampler_is_unbiased),
        cmocka_unit_test(sampling_does_as_well_as_openspiel),
        cmocka_unit_test(lazy_updates_agree_with_the_full_pass),
        cmocka_unit_test(a_sampled_run_rewinds_saves_sweeps_and_explains_itself),
    };
    return RUN_TESTS(tests);
}
