// SPDX-License-Identifier: GPL-3.0-or-later
// The public tree, against the sequence form, a plain walk of the rules, and reference values.
#include "config.h"

#include "game/history.h"
#include "game/listing.h"
#include "games/builtin.h"
#include "games/poker.h"
#include "games/poker_size.h"
#include "learn/stepping.h"
#include "learn/view.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

/* A built-in game, or else poker. */
typedef struct recipe {
    const char *spec;
    rgl_poker poker;
} recipe;

static rgl_game *make(const recipe *wanted, bool on_public_tree)
{
    rgl_game_spec spec;
    rgl_builder *builder = rgl_builder_new("test");
    builder->small_game = on_public_tree ? 0 : HUGE_VAL;
    if (wanted->spec && rgl_parse_game_spec(wanted->spec, &spec, NULL))
        spec.type->build(builder, &spec);
    else
        rgl_build_poker(builder, &wanted->poker);
    rgl_error error = {""};
    rgl_game *game = rgl_builder_finish(builder, &error);
    assert_string_equal(error.message, "");
    assert_true((game->public_tree != NULL) == on_public_tree);
    return game;
}

static unsigned draw(gsl_rng *random, unsigned least, unsigned most)
{
    return least + (unsigned)gsl_rng_uniform_int(random, most - least + 1);
}

static rgl_poker random_poker(gsl_rng *random)
{
    while (true) {
        rgl_poker poker = {.players = 2, .rounds = draw(random, 1, 3)};
        poker.ranks = draw(random, 2, 9);
        poker.suits = draw(random, 1, 4);
        poker.hole = draw(random, 1, 3);
        poker.no_limit = draw(random, 0, 1);
        poker.size_count = poker.no_limit ? 2 * draw(random, 0, 1) : 0;
        poker.sizes[0] = 0.75;
        poker.sizes[1] = HUGE_VAL;
        for (size_t player = 0; player < 2; player++) {
            poker.blind[player] = draw(random, 1, 2);
            poker.stack[player] = draw(random, 3, poker.size_count ? 12 : 5);
        }
        for (size_t round = 0; round < poker.rounds; round++) {
            poker.board[round] = draw(random, 0, 2);
            poker.bet[round] = draw(random, 1, 2);
            poker.raises[round] = draw(random, 1, 2);
            poker.first[round] = draw(random, 0, 1);
        }
        poker.merged = rgl_merges_suits(&poker, draw(random, 0, 1) ? RGL_MERGE : RGL_KEEP_SUITS);
        if (poker.hole + rgl_cards_seen(&poker) <= poker.ranks * poker.suits &&
            rgl_measure_poker(&poker).histories < 15000)
            return poker;
    }
}

/* CFR's first iteration as Zinkevich et al. print it, through the public functions alone. Regrets
 * are by state, and then by action. Gives player 1's payoff. */
static double add_plain_regrets(const rgl_game *game, rgl_history *history, const double reach[2],
                                double *regrets)
{
    const int mover = rgl_history_mover(history);
    if (mover == RGL_GAME_OVER)
        return rgl_history_payoff(history, 1);
    const size_t moves = rgl_history_moves(history);
    double *payoffs = must_allocate(moves, sizeof *payoffs), mean = 0;
    for (size_t move = 0; move < moves; move++) {
        const double probability =
            mover == RGL_CHANCE_TURN ? rgl_history_chance(history, move) : 1 / (double)moves;
        if (probability == 0)
            continue;
        const double further[] = {reach[0] * (mover == 1 ? 1 : probability),
                                  reach[1] * (mover == 2 ? 1 : probability)};
        assert_true(rgl_history_apply(history, move));
        payoffs[move] = add_plain_regrets(game, history, further, regrets);
        rgl_history_undo(history);
        mean += probability * payoffs[move];
    }
    for (size_t move = 0; mover != RGL_CHANCE_TURN && move < moves; move++)
        regrets[rgl_history_state(history) * game->widest + move] +=
            reach[mover - 1] * (mover == 1 ? 1 : -1) * (payoffs[move] - mean);
    free(payoffs);
    return mean;
}

static void check_against_plain_walk(const rgl_game *game)
{
    double *regrets = must_allocate(game->states.count * game->widest, sizeof *regrets);
    rgl_history *history = rgl_history_new(game, NULL);
    rgl_solver *solver = solver_after(game, "link poly", 1);
    assert_near(rgl_solver_value(solver),
                add_plain_regrets(game, history, (const double[]){1, 1}, regrets), 1e-12);
    for (size_t state = 0; state < game->states.count; state++) {
        for (size_t a = 0; a < rgl_game_actions(game, state); a++)
            assert_near(rgl_solver_regret(solver, state, a), regrets[state * game->widest + a],
                        1e-12);
    }
    rgl_solver_free(solver);
    rgl_history_free(history);
    free(regrets);
}

static void check_same_states(const rgl_game *walked, const rgl_game *listed)
{
    assert_int_equal(walked->states.count, listed->states.count);
    assert_near(walked->histories, listed->histories, 0);
    assert_near(rgl_count_actions(walked), rgl_count_actions(listed), 0);
    for (size_t state = 0, found; state < listed->states.count;
         state += 1 + listed->states.count / 50) {
        assert_string_equal(rgl_game_state_name(walked, state), rgl_game_state_name(listed, state));
        assert_string_equal(rgl_game_state_description(walked, state),
                            rgl_game_state_description(listed, state));
        assert_true(rgl_game_find_state(walked, rgl_game_state_name(listed, state), &found));
        assert_int_equal(found, state);
        for (size_t i = 0; i < listed->attributes.count; i++)
            assert_string_equal(rgl_state_attribute(walked, i, state).text,
                                rgl_state_attribute(listed, i, state).text);
    }
}

static void check_same_values(rgl_solver *const solvers[2], size_t state, unsigned wanted)
{
    rgl_state_values found[2];
    for (size_t k = 0; k < 2; k++)
        assert_true(rgl_solver_values(solvers[k], true, state, wanted, &found[k], NULL));
    assert_near(found[0].reach, found[1].reach, 1e-9);
    assert_near(found[0].own_reach, found[1].own_reach, 1e-9);
    assert_int_equal(found[0].payoffs.count, found[1].payoffs.count);
    for (size_t a = 0; a < found[0].width; a++)
        assert_near(found[0].values[a], found[1].values[a], 1e-9);
    for (size_t i = 0; i < found[0].payoffs.count; i++)
        assert_near(found[0].payoffs.items[i], found[1].payoffs.items[i], 1e-9);
    rgl_free_state_values(&found[0]);
    rgl_free_state_values(&found[1]);
}

static void check_same_run(const rgl_game *walked, const rgl_game *listed, const char *settings)
{
    rgl_solver *const solvers[] = {solver_after(walked, settings, 6),
                                   solver_after(listed, settings, 6)};
    double figures[2][METRICS];
    for (size_t k = 0; k < 2; k++)
        rgl_solver_figures(solvers[k], 0, figures[k]);
    for (size_t m = 0; m < METRICS; m++) {
        assert_true(isnan(figures[0][m]) == isnan(figures[1][m]));
        if (!isnan(figures[1][m]) && m != MEMORY && m != BOUND) /* U may count a sure tie */
            assert_near(figures[0][m], figures[1][m], 1e-9);
    }
    for (size_t state = 0; state < listed->states.count; state += 1 + listed->states.count / 100) {
        for (size_t a = 0; a < rgl_game_actions(listed, state); a++) {
            const rgl_action_view own = rgl_view_action(solvers[0], state, a),
                                  expected = rgl_view_action(solvers[1], state, a);
            assert_near(own.regret, expected.regret, 1e-9);
            assert_near(own.current, expected.current, 1e-9);
            assert_near(own.average, expected.average, 1e-9);
        }
    }
    for (size_t state = 0; state < listed->states.count; state += 1 + listed->states.count / 3)
        check_same_values(solvers, state, state % 2 ? RGL_THEN_BEST : RGL_WITH_HISTORIES);
    rgl_solver_free(solvers[0]);
    rgl_solver_free(solvers[1]);
}

static void check_game(const recipe *wanted, size_t turn)
{
    static const char *const settings[] = {"algorithm cfr", "algorithm cfr+",
                                           "algorithm dcfr; link exp", "algorithm linear; p 3",
                                           "update alternating; link softplus(r*t)"};
    rgl_game *walked = make(wanted, true), *listed = make(wanted, false);
    check_same_states(walked, listed);
    check_against_plain_walk(walked);
    check_against_plain_walk(listed);
    check_same_run(walked, listed, settings[turn % RGL_COUNT(settings)]);
    assert_false(rgl_game_is_listed(walked));
    check_same_run(walked, listed, "algorithm pcfr+");
    check_same_states(walked, listed);
    rgl_game_free(walked);
    rgl_game_free(listed);
}

TEST(three_traversals_agree_in_every_family)
{
    static const char *const specs[] = {"kuhn",
                                        "kuhn cards=30",
                                        "kuhn cards=56 raises=0",
                                        "kuhn cards=7 suits=2 merge=on",
                                        "leduc",
                                        "leduc merge=on",
                                        "leduc ranks=10 raises=0 merge=on",
                                        "liars-dice sides=3",
                                        "liars-dice sides=2 dice=2 wild=off",
                                        "leduc ranks=2 suits=3"};
    for (size_t i = 0; i < RGL_COUNT(specs); i++)
        check_game(&(recipe){.spec = specs[i]}, i);
    gsl_rng *random = seeded(21);
    for (size_t i = 0; i < 60; i++)
        check_game(&(recipe){.poker = random_poker(random)}, i);
    gsl_rng_free(random);
}

TEST(large_games_have_their_reference_values)
{
    static const struct {
        const char *spec;
        size_t states;
        double exploitability;
    } rows[] = {{"leduc ranks=13 merge=on", 5148, 2.439253917},
                {"liars-dice dice=2 sides=3", 24576, 0.7389959325},
                {"leduc ranks=100", 300600, 2.438311882},
                {"liars-dice dice=2 sides=4", 655360, 0.8404612614},
                {"leduc ranks=1000", 30006000, 2.437898582},
                {"liars-dice dice=2 sides=5", 15728640, 0.8905976308},
                {"liars-dice dice=2", 352321536, 0.9186648295}};
    for (size_t i = 0; i < (getenv("REGRETLAB_SKIP_LONG_RUNS") ? 4 : RGL_COUNT(rows)); i++) {
        rgl_game *game = builtin_game(rows[i].spec);
        rgl_solver *solver = rgl_solver_new(game, NULL, NULL);
        assert_int_equal(rgl_game_states(game), rows[i].states);
        assert_near(rgl_solver_exploitability(solver), rows[i].exploitability, 1e-9);
        assert_false(rgl_game_is_listed(game));
        rgl_solver_free(solver);
        rgl_game_free(game);
    }
}

/* A game without a list of its histories has only the public tree for its payoffs. */
TEST(every_algorithm_agrees_with_a_table_or_the_sequence_form_past_the_limit)
{
    static const char *const algorithms[] = {"cfr", "pcfr+", "rtcfr+ mu 1e-30"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double tabular =
        figure_after(&lab, "load leduc ranks=40 raises=1; step 5", "exploitability");
    assert_near(
        figure_after(&lab, "set features card*board*betting ridge 1e-12; step 5", "exploitability"),
        tabular, 1e-6);
    assert_string_equal(text_in(record(&lab, "status", 0), "traversal"), "public tree");
    for (size_t i = 0; i < RGL_COUNT(algorithms); i++) {
        const rgl_phrase start =
            rgl_phrase_of("set defaults algorithm %s; load kuhn cards=60 suits=2", algorithms[i]);
        const double expected = figure_after(
            &lab, rgl_phrase_of("%s merge=on; step 5", start.text).text, "exploitability");
        assert_near(
            figure_after(&lab, rgl_phrase_of("%s; step 5", start.text).text, "exploitability"),
            expected, 1e-9);
    }
    recorder_close(&lab);
}

TEST(merging_suits_keeps_the_policies_of_cfr_and_the_names)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double exploitability =
        figure_after(&lab, "load leduc ranks=5; step 20", "exploitability");
    succeed(&lab, "inspect Kh:rc/Js/r");
    const double average = number_in(record(&lab, "action", 1), "average");
    assert_near(figure_after(&lab, "load leduc ranks=5 merge=on; step 20", "exploitability"),
                exploitability, 1e-9);
    succeed(&lab, "inspect Kh:rc/Js/r");
    assert_string_equal(text_in(record(&lab, "action", 1), "state"), "K:rc/J/r");
    assert_near(number_in(record(&lab, "action", 1), "average"), average, 1e-9);
    succeed(&lab, "load leduc merge=on; solve");
    assert_near(number_in(record(&lab, "solution", 0), "value"), -0.085606424078, 1e-11);
    succeed(&lab, "load leduc ranks=50 merge=on; step 0");
    assert_string_equal(text_in(record(&lab, "status", 0), "game"), "leduc ranks=50");
    recorder_close(&lab);
}

static const char deep_stacks[] =
    "GAMEDEF\nnolimit\nnumPlayers = 2\nnumRounds = 2\nstack = 900 900\nblind = 100 100\nnumSuits = "
    "2\nnumRanks = 3\nnumHoleCards = 1\nnumBoardCards = 0 1\nEND GAMEDEF\n";

TEST(sizes_open_a_game_of_deep_stacks)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_text("deep.game", deep_stacks);
    assert_contains(refuse(&lab, "load deep.game"), "sizes=1,allin");
    assert_contains(refuse(&lab, "load deep.game sizes=1,big"), "'big'");
    succeed(&lab, "load deep.game sizes=1,allin; inspect Ks:");
    assert_int_equal(count_records(&lab, "action"), 3);
    assert_string_equal(text_in(record(&lab, "action", 1), "action"), "r300");
    succeed(&lab, "inspect Ks:r300"); /* a raise of the pot is then all-in */
    assert_int_equal(count_records(&lab, "action"), 3);
    assert_string_equal(text_in(record(&lab, "action", 2), "action"), "r900");

    const double saved =
        figure_after(&lab, "load deep.game sizes=0.1/0.3/pot/allin; step 9", "exploitability");
    assert_string_equal(text_in(record(&lab, "status", 0), "traversal"), "public tree");
    succeed(&lab, "back 4; save deep.lab");
    write_text("deep.game", "gone");
    assert_near(figure_after(&lab, "open deep.lab; step 4", "exploitability"), saved, 0);
    recorder_close(&lab);
}

TEST(a_large_game_is_used_like_a_small_one_without_being_listed)
{
    static const char *const settings[] = {"algorithm cfr+", "link exp tau 0.01*sqrt(t)",
                                           "sampling external batch 20",
                                           "sampling outcome algorithm linear batch 50"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < RGL_COUNT(settings); i++) {
        const double first = figure_after(
            &lab,
            rgl_phrase_of("set defaults threads 1 %s; load leduc ranks=45; step 12", settings[i])
                .text,
            "exploitability");
        assert_near(figure_after(&lab,
                                 "set threads 2; back 7; step 3; save l.lab; open l.lab; step 4",
                                 "exploitability"),
                    first, 0);
        succeed(&lab, "explain 30:r");
        for (size_t a = 0; i == 1 && a < 3; a++) {
            const json_t *update = record(&lab, "update", a);
            assert_near(number_in(update, "regret_before") + number_in(update, "instant_regret"),
                        number_in(update, "regret"), 1e-12);
        }
        assert_int_equal(count_records(&lab, "history"), 45 * 3);
        succeed(&lab,
                "inspect 7h:rc/7s values; strategy; strategy round=2 board=9; attributes; watch "
                "9:; plot policy 9:; unwatch; play; call; stop; fork p 3; step; bounds");
        succeed(&lab, "states limit=50 page=2");
        assert_string_equal(text_in(record(&lab, "state", 0), "state"), "6:c");
        assert_false(rgl_game_is_listed(current_game(&lab.sh)));
    }
    assert_contains(refuse(&lab, "set defaults; set link r; step 2"), "the link gives the weight");
    assert_contains(refuse(&lab, "tree"), "too many");
    assert_contains(refuse(&lab, "set defaults; load liars-dice dice=2 sides=7; step"), "GB");
    assert_contains(refuse(&lab, "export policy p.csv"), "GB");
    assert_contains(refuse(&lab, "set algorithm pcfr+"), "GB");
    recorder_close(&lab);
}

TEST(a_sampler_by_the_rules_draws_what_one_on_the_tree_does)
{
    static const char *const settings[] = {
        "sampling external", "sampling outcome; batch 3",
        "sampling chance; algorithm linear; link exp",
        "sampling external; algorithm cfr+; update simultaneous"};
    const recipe wanted = {.spec = "leduc merge=on"};
    rgl_game *walked = make(&wanted, true), *listed = make(&wanted, false);
    walked->histories = HUGE_VAL; /* as if they were too many to list */
    for (size_t i = 0; i < RGL_COUNT(settings); i++) {
        rgl_solver *own = solver_after(walked, settings[i], 200),
                   *expected = solver_after(listed, settings[i], 200);
        assert_true(rgl_solver_traits(own).is_large);
        assert_near(rgl_solver_exploitability(own), rgl_solver_exploitability(expected), 1e-9);
        assert_near(rgl_histories_touched(own), rgl_histories_touched(expected), 0);
        rgl_solver_free(own);
        rgl_solver_free(expected);
    }
    rgl_game_free(walked);
    rgl_game_free(listed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_traversals_agree_in_every_family),
        cmocka_unit_test(large_games_have_their_reference_values),
        cmocka_unit_test(every_algorithm_agrees_with_a_table_or_the_sequence_form_past_the_limit),
        cmocka_unit_test(merging_suits_keeps_the_policies_of_cfr_and_the_names),
        cmocka_unit_test(sizes_open_a_game_of_deep_stacks),
        cmocka_unit_test(a_large_game_is_used_like_a_small_one_without_being_listed),
        cmocka_unit_test(a_sampler_by_the_rules_draws_what_one_on_the_tree_does),
    };
    return RUN_TESTS(tests);
}
