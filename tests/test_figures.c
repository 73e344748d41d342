// SPDX-License-Identifier: GPL-3.0-or-later
// Figures and words that can be checked by hand, or against a table of statistics.
#include "config.h"

#include "support/support.h"

/* Results of one iteration, with p = 2 for the first list and p = 3 for the second. */
static const char *judge(recorder *lab, const double *first, size_t m, const double *second,
                         size_t n)
{
    rgl_buffer text = {0};
    rgl_buffer_add(&text, "game,p,seed,iteration,exploitability\n");
    for (size_t i = 0; i < m + n; i++)
        rgl_buffer_printf(&text, "kuhn,%d,%zu,1,%.17g\n", i < m ? 2 : 3, i + 1,
                          i < m ? first[i] : second[i - m]);
    write_text("welch.csv", text.bytes);
    rgl_buffer_free(&text);
    return succeed(lab, "report welch.csv figure=none");
}

/* Equal sizes and spreads have 4 degrees of freedom here, where Student's t is 2.776. If one side
 * has no spread, the other's 2 count, and t is 4.303. */
TEST(welchs_test_has_its_degrees_of_freedom)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (int beyond = 0; beyond < 2; beyond++) {
        const double slack = beyond ? 1.001 : 0.999, first[] = {1, 2, 3};
        const double gap = slack * 2.776 * sqrt(2.0 / 3), level = 2 + slack * 4.303 * sqrt(1.0 / 3);
        const double alike[] = {1 + gap, 2 + gap, 3 + gap}, flat[] = {level, level};
        assert_int_equal(!strstr(judge(&lab, first, 3, alike, 3), "within seed noise"), beyond);
        assert_int_equal(!strstr(judge(&lab, first, 3, flat, 2), "within seed noise"), beyond);
    }
    recorder_close(&lab);
}

static void write_poker(const char *path, int players, const char *blinds, int bet)
{
    write_text(
        path, rgl_phrase_of(
                  "GAMEDEF\nlimit\nnumPlayers = %d\nnumRounds = 1\nblind = %s\nraiseSize = %d\n"
                  "maxRaises = 2\nnumSuits = 1\nnumRanks = 3\nnumHoleCards = 1\nnumBoardCards = 0\n"
                  "END GAMEDEF\n",
                  players, blinds, bet)
                  .text);
}

TEST(only_a_check_is_called_a_check)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    write_poker("uneven.game", 3, "1 1 2", 2);
    assert_contains(succeed(&lab, "load uneven.game; inspect K:f"), "before any raise");
    assert_null(strstr(succeed(&lab, "states limit=1000"), "after a check"));
    write_poker("even.game", 3, "1 1 1", 2);
    assert_contains(succeed(&lab, "load even.game; inspect K:c"), "after a check");
    recorder_close(&lab);
}

/* Writes a matrix whose value is 0, because it is skew-symmetric, and a policy for it. So the cost
 * at a player's one state is all that a best response wins, which this gives. */
static double write_fair_matrix(size_t size, bool with_ties)
{
    gsl_rng *random = seeded(size);
    double *cells = must_allocate(size * size, sizeof *cells), loss = 0;
    rgl_buffer matrix = {0};
    for (size_t row = 0; row < size; row++) {
        for (size_t column = row + 1; column < size; column++) {
            cells[row * size + column] = with_ties ? (double)gsl_rng_uniform_int(random, 3) - 1
                                                   : gsl_rng_uniform(random) - 0.5;
            cells[column * size + row] = -cells[row * size + column];
        }
        for (size_t column = 0; column < size; column++)
            rgl_buffer_printf(&matrix, "%.17g%c", cells[row * size + column],
                              column + 1 < size ? ' ' : '\n');
    }
    write_text("fair.txt", matrix.bytes);
    rgl_buffer_truncate(&matrix, 0);
    for (int player = 1; player <= 2; player++) {
        rgl_buffer_printf(&matrix, "%s\"p%d:\": [0.5, 0.5", player == 1 ? "{" : "], ", player);
        rgl_buffer_repeat(&matrix, ", 0", size - 2);
    }
    rgl_buffer_add(&matrix, "]}");
    write_text("two.json", matrix.bytes);
    for (size_t column = 0; column < size; column++)
        loss = fmax(loss, -(cells[column] + cells[size + column]) / 2);
    rgl_buffer_free(&matrix);
    free(cells);
    gsl_rng_free(random);
    return loss;
}

TEST(a_mistake_has_its_cost_at_any_width)
{
    static const size_t sizes[] = {7, 25, 40, 41, 90, 150};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    for (size_t i = 0; i < 2 * RGL_COUNT(sizes); i++) {
        const double loss = write_fair_matrix(sizes[i / 2], i % 2);
        succeed(&lab, "load fair.txt; evaluate two.json");
        assert_int_equal(count_records(&lab, "mistake"), 2);
        for (size_t k = 0; k < 2; k++)
            assert_near(number_in(record(&lab, "mistake", k), "cost"), loss, 1e-7);
    }
    recorder_close(&lab);
}

/* On a table the estimate is the rate times the regret, so regret matching is plain CFR. */
TEST(a_gradient_steps_error_is_called_what_it_is)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double plain = figure_after(&lab, "load rps start=random; step 5", "exploitability");
    double regrets = 0;
    succeed(&lab, "inspect p1:; inspect p2:");
    for (size_t i = 0; i < 6; i++)
        regrets += fabs(number_in(record(&lab, "action", i), "regret"));
    assert_near(figure_after(&lab, "set fit gradient rate 0.25; step 5", "exploitability"), plain,
                1e-12);
    assert_near(figure_after(&lab, "say", "error"), 0.75 * regrets, 1e-12);
    lab.sh.format = FORMAT_TABLE;
    assert_contains(succeed(&lab, "plot error"), "gap to regrets, rate included");
    assert_contains(succeed(&lab, "sweep rate=0.1,0.2 iterations=5; report y=error"),
                    "gap to regrets");
    assert_contains(succeed(&lab, "status"), "scales regrets by its rate");
    recorder_close(&lab);
}

/* Uniform play has a NashConv of 131.4815 chips here, so 65.74 for each player: 0.6574 big blinds.
 */
TEST(mbb_are_thousandths_of_the_big_blind)
{
    static const char *const looks[] = {"step 0",
                                        "status",
                                        "runs",
                                        "say {exploitability}",
                                        "compare 1 1",
                                        "export policy p.csv; evaluate p.csv",
                                        "evaluate p.csv p.csv",
                                        "save a.lab; open a.lab",
                                        "step; bounds"};
    recorder lab;
    recorder_open(&lab, FORMAT_TABLE);
    write_poker("blinds.game", 2, "50 100", 100);
    succeed(&lab, "load blinds.game");
    for (size_t i = 0; i < RGL_COUNT(looks); i++)
        assert_contains(succeed(&lab, looks[i]), "657.4");
    assert_contains(succeed(&lab, "plot exploitability"), " 657 ");
    assert_contains(succeed(&lab, "run until 658mbb"), "already meets");
    assert_contains(succeed(&lab, "run until 657mbb"), "met its target");
    char *old = source_path("tests/data/blinds.lab");
    assert_contains(succeed(&lab, rgl_phrase_of("open \"%s\"", old).text), "657.4 mbb/hand");
    free(old);
    /* Twice the chips make the same game, and uniform play in Kuhn is exploitable by 11/24 antes.
     */
    assert_contains(succeed(&lab, "load kuhn ante=2 bets=2; step"), "458.3 mbb/hand");
    assert_contains(succeed(&lab, "sweep iterations=1"), "458.33");
    lab.sh.format = FORMAT_JSON;
    succeed(&lab, "plot exploitability");
    assert_near(number_in(record(&lab, "point", 0), "y"), 2 * 11.0 / 24, 1e-12);
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(welchs_test_has_its_degrees_of_freedom),
        cmocka_unit_test(only_a_check_is_called_a_check),
        cmocka_unit_test(a_mistake_has_its_cost_at_any_width),
        cmocka_unit_test(a_gradient_steps_error_is_called_what_it_is),
        cmocka_unit_test(mbb_are_thousandths_of_the_big_blind),
    };
    return RUN_TESTS(tests);
}
