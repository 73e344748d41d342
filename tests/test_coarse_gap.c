// SPDX-License-Identifier: GPL-3.0-or-later
// cce_gap, against walks of the history tree.
#include "config.h"

#include "learn/decide.h"
#include "learn/stepping.h"
#include "support/support.h"

/* The joint play as a list of profiles, each of them by sequence. */
enum { ITERATIONS = 12 };
typedef struct joint_play {
    const rgl_game *game;
    double *profiles[ITERATIONS], weights[ITERATIONS], total_weight;
} joint_play;

/* The chance of coming to a history, if `aside` always leads there. SIZE_MAX sets nobody aside. */
static double reach(const joint_play *play, size_t node, size_t aside)
{
    const rgl_game *game = play->game;
    double sum = 0;
    for (size_t t = 0; t < ITERATIONS; t++) {
        double product = play->weights[t] / play->total_weight;
        for (size_t at = node; at; at = game->nodes.items[at].parent) {
            const size_t from = game->nodes.items[at].parent;
            const rgl_node *parent = &game->nodes.items[from];
            if (parent->kind == RGL_CHANCE || game->states.items[parent->index].player != aside)
                product *=
                    rgl_move_probability(game, from, rgl_node_move(game, at), play->profiles[t]);
        }
        sum += product;
    }
    return sum;
}

/* The player's last action on the way to a history, or RGL_NONE. */
static uint32_t last_action(const rgl_game *game, size_t node, size_t player)
{
    for (; node; node = game->nodes.items[node].parent) {
        const rgl_node *parent = &game->nodes.items[game->nodes.items[node].parent];
        if (parent->kind == RGL_DECISION && game->states.items[parent->index].player == player)
            return game->states.items[parent->index].first_action +
                   (uint32_t)rgl_node_move(game, node);
    }
    return RGL_NONE;
}

/* What follows an action, or RGL_NONE, if the player does their best from there on. */
static double best_after(const joint_play *play, size_t player, uint32_t action)
{
    const rgl_game *game = play->game;
    double value = 0;
    for (size_t node = 0; node < game->nodes.count; node++) {
        if (game->nodes.items[node].kind == RGL_TERMINAL &&
            last_action(game, node, player) == action)
            value += reach(play, node, player) * rgl_leaf_payoffs(game, node)[player];
    }
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        if (state->player != player || state->parent != action)
            continue;
        double best = -HUGE_VAL;
        for (uint32_t a = 0; a < state->width; a++)
            best = fmax(best, best_after(play, player, state->first_action + a));
        value += best;
    }
    return value;
}

static double plain_gap(const joint_play *play)
{
    const rgl_game *game = play->game;
    double gap = -HUGE_VAL;
    for (size_t player = 0; player < game->players; player++) {
        double earned = 0;
        for (size_t node = 0; node < game->nodes.count; node++) {
            if (game->nodes.items[node].kind == RGL_TERMINAL)
                earned += reach(play, node, SIZE_MAX) * rgl_leaf_payoffs(game, node)[player];
        }
        gap = fmax(gap, best_after(play, player, RGL_NONE) - earned);
    }
    return gap;
}

static double gap_of(rgl_solver *solver)
{
    return take_sample(solver, 0).figure[CCE_GAP];
}

/* Frees the solver. */
static void check_gap(rgl_solver *solver)
{
    joint_play play = {.game = solver->game};
    assert_true(isnan(gap_of(solver)));
    for (size_t t = 0; t < ITERATIONS; t++) {
        play.profiles[t] = must_copy_policy(solver, false);
        assert_true(rgl_solver_step(solver, 1, NULL));
        play.total_weight += play.weights[t] = solver->weight;
    }
    assert_near(gap_of(solver), plain_gap(&play), 1e-12);
    for (size_t t = 0; t < ITERATIONS; t++)
        free(play.profiles[t]);
    rgl_solver_free(solver);
}

/* An algorithm that learns against other plans: here, the sum of those so far. */
static void face_the_past(rgl_tables *tables)
{
    tables->faced = tables->plan_sum;
}

/* Frees the game. */
static void check_game(rgl_game *game)
{
    static const char *const settings[] = {
        "algorithm cfr",
        "algorithm cfr bounds off",
        "algorithm cfr+",
        "algorithm dcfr update simultaneous",
        "algorithm pcfr+ start random",
        "algorithm rtcfr+ mu 0.5 period 5",
        "algorithm rtcfr+ mu 0.5 update simultaneous",
        "partitions 1 buckets 2 link exp noise 0.1 update alternating",
        "regret internal",
        "algorithm fp",
        "algorithm cfr-br",
        "algorithm mmd update alternating",
    };
    for (size_t i = 0; i < RGL_COUNT(settings); i++)
        check_gap(solver_after(game, settings[i], 0));
    rgl_solver *solver = solver_after(game, "start random", 0);
    const rgl_algorithm facing = {.face = face_the_past};
    solver->algorithm = &facing;
    rgl_solver_refresh(solver);
    check_gap(solver);
    rgl_game_free(game);
}

TEST(the_gap_agrees_with_walks_of_the_tree)
{
    check_game(builtin_game("kuhn"));
    check_game(builtin_game("kuhn players=3"));
    check_game(builtin_game("shapley"));
    for (unsigned long seed = 0; seed < 8; seed++)
        check_game(random_game_of(1 + seed / 2, seed, seed % 2));
}

/* Too wide for its gap to come from the table of joint play. */
TEST(a_wide_matrix_has_the_gap_too)
{
    rgl_buffer matrix = {0};
    for (size_t row = 0; row <= RGL_MAX_INTERNAL_WIDTH; row++)
        rgl_buffer_printf(&matrix, "%zu,%zu,%zu\n", row % 7, row * row % 11, row % 5);
    write_text("wide.csv", rgl_buffer_text(&matrix));
    rgl_buffer_free(&matrix);
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load wide.csv");
    const rgl_game *game = current_game(&lab.sh);
    assert_true(game->widest > RGL_MAX_INTERNAL_WIDTH);
    check_gap(solver_after(game, "algorithm cfr+", 0));
    recorder_close(&lab);
}

TEST(bounds_off_gives_up_only_a_gap_that_costs_passes)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double gap = figure_after(&lab, "load kuhn algorithm=cfr+; step 9", "cce_gap");
    assert_true(gap >= figure_after(&lab, "status", "exploitability"));
    assert_near(figure_after(&lab, "set bounds off; step 9", "cce_gap"), gap, 0);
    static const char *const absent[][2] = {
        {"load kuhn players=3; step 9", "bounds off"},
        {"fork update simultaneous; step", "bounds off"},
        {"set defaults sampling external; step 9", "sampling"},
        {"load rps; step 9", "sampling"},
    };
    for (size_t i = 0; i < RGL_COUNT(absent); i++) {
        succeed(&lab, absent[i][0]);
        succeed(&lab, "status");
        assert_true(json_is_null(json_object_get(record(&lab, "status", 0), "cce_gap")));
        assert_contains(text_in(record(&lab, "status", 0), "cce_obstacle"), absent[i][1]);
    }
    recorder_close(&lab);
}

TEST(the_sums_are_kept_and_rewound)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double gap = figure_after(&lab, "load kuhn players=3 algorithm=cfr+; step 40", "cce_gap");
    assert_near(
        figure_after(&lab, "step 9; back 19; save gap.lab; open gap.lab; step 10", "cce_gap"), gap,
        0);
    assert_near(figure_after(&lab, "back 5; fork p 2; step 5", "cce_gap"), gap, 0);
    recorder_close(&lab);
}

TEST(a_run_from_an_older_file_has_no_gap_and_never_a_wrong_one)
{
    static const char *const files[] = {"tests/data/long-run.lab", "tests/data/version-2.lab"};
    for (size_t i = 0; i < RGL_COUNT(files); i++) {
        recorder lab;
        recorder_open(&lab, FORMAT_JSON);
        char *path = source_path(files[i]);
        succeed(&lab,
                rgl_phrase_of("open %s; step 3; save new%zu.lab; open new%zu.lab; step", path, i, i)
                    .text);
        succeed(&lab, "status");
        assert_true(json_is_null(json_object_get(record(&lab, "status", 0), "cce_gap")));
        assert_contains(text_in(record(&lab, "status", 0), "cce_obstacle"), "saved without");
        assert_true(figure_after(&lab, "reset; step 5", "cce_gap") > 0);
        free(path);
        recorder_close(&lab);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_gap_agrees_with_walks_of_the_tree),
        cmocka_unit_test(a_wide_matrix_has_the_gap_too),
        cmocka_unit_test(bounds_off_gives_up_only_a_gap_that_costs_passes),
        cmocka_unit_test(the_sums_are_kept_and_rewound),
        cmocka_unit_test(a_run_from_an_older_file_has_no_gap_and_never_a_wrong_one),
    };
    return RUN_TESTS(tests);
}
