// SPDX-License-Identifier: GPL-3.0-or-later
// What makes a run's bits the same everywhere, and what the incremental estimates may give up.
#include "config.h"

#include "estimate/inverse.h"
#include "kernels/portable.h"
#include "lab/cores.h"
#include "support/support.h"

#include <gsl/gsl_randist.h>
#include <sys/stat.h>

TEST(exp_log_and_pow_agree_with_the_c_library)
{
    gsl_rng *random = seeded(1);
    for (int i = 0; i < 20000; i++) {
        const double x = gsl_ran_flat(random, -700, 700), y = gsl_ran_flat(random, -3, 3),
                     base = exp(x / 30);
        assert_near(rgl_exp(x) / exp(x), 1, 1e-15);
        assert_near(rgl_log(exp(x)), log(exp(x)), 1e-15);
        assert_near(rgl_pow(base, y) / pow(base, y), 1, 1e-13);
    }
    assert_near(rgl_pow(7, 2), 49, 0);
    assert_near(rgl_exp(0), 1, 0);
    gsl_rng_free(random);
}

TEST(noise_follows_the_normal_distribution)
{
    rgl_game *game = builtin_game("leduc");
    rgl_solver *solver = solver_after(game, "noise 1", 0);
    static const double edges[] = {-3.5, -2, -1, -0.3, 0, 0.7, 1.5, 3};
    double below[RGL_COUNT(edges)] = {0}, count = 0;
    for (int t = 0; t < 100; t++) {
        rgl_solver_step(solver, 1, NULL);
        for (uint32_t action = 0; action < game->actions.count; action++) {
            count++;
            const size_t i = rgl_action_sequence(game, 0, action);
            for (size_t k = 0; k < RGL_COUNT(edges); k++)
                below[k] += solver->estimate[i] - solver->tables.regret[i] < edges[k];
        }
    }
    for (size_t k = 0; k < RGL_COUNT(edges); k++) {
        const double share = erfc(-edges[k] / M_SQRT2) / 2;
        assert_near(below[k] / count, share, 4 * sqrt(share * (1 - share) / count));
    }
    rgl_solver_free(solver);
    rgl_game_free(game);
}

TEST(the_refined_inverse_is_the_inverse)
{
    enum { ORDER = 140, COLUMNS = 60 }; /* so the Gram matrix alone is singular */
    static double gram[ORDER * ORDER], features[ORDER][COLUMNS], inverse[ORDER * ORDER];
    gsl_rng *random = seeded(2);
    for (size_t i = 0; i < ORDER; i++) {
        for (size_t k = 0; k < COLUMNS; k++)
            features[i][k] = (double)gsl_rng_uniform_int(random, 3) - 1;
        for (size_t j = 0; j <= i; j++) {
            for (size_t k = 0; k < COLUMNS; k++)
                gram[j * ORDER + i] = gram[i * ORDER + j] += features[i][k] * features[j][k];
        }
    }
    assert_true(rgl_invert(&(rgl_system){ORDER, ORDER, gram, 0.001}, rgl_choose_kernels(NULL),
                           inverse, NULL, NULL));
    for (size_t i = 0; i < ORDER; i++) {
        for (size_t j = 0; j < ORDER; j++) {
            double sum = 0;
            for (size_t k = 0; k < ORDER; k++) {
                const size_t row = rgl_max_size(k, j);
                sum += (gram[i * ORDER + k] + (i == k ? 0.001 : 0)) *
                       inverse[row * (row + 1) / 2 + rgl_min_size(k, j)];
            }
            assert_near(sum, i == j, 1e-7); /* the grid is 2^-44 of entries near 1000 */
        }
    }
    gsl_rng_free(random);
}

/* As a share of the largest regret, beside the whole product in double precision. */
static double estimate_drift(const rgl_solver *solver, double *exact)
{
    const size_t count = solver->targets.count;
    memcpy(exact, solver->target, count * sizeof *exact);
    for (size_t part = 0; part < solver->estimator.model->regressions.count; part++)
        solver->estimator.type->smooth(&solver->estimator, part, exact, solver->work.scratch);
    double largest = 0, drift = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(solver->target[i]));
        drift = fmax(drift, fabs(exact[i] - solver->estimate[i]));
    }
    return drift / largest;
}

TEST(estimates_stay_within_a_millionth_of_the_largest_regret)
{
    static const char *const cases[] = {
        "partitions 9", "partitions 20 link exp", "partitions 12 algorithm cfr+",
        "partitions 9 algorithm dcfr", "partitions 14 algorithm pcfr+"};
    rgl_game *game = builtin_game("leduc ranks=2");
    double *exact = rgl_allocate_doubles(game->sequences);
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_solver *solver = solver_after(game, cases[i], 256);
        assert_near(estimate_drift(solver, exact), 0, 0);
        double worst = 0;
        for (int round = 0; round < 200; round++) {
            rgl_solver_step(solver, 7, NULL);
            worst = fmax(worst, estimate_drift(solver, exact));
        }
        assert_true(worst > 0 && worst < 1e-6);
        rgl_solver_free(solver);
    }
    free(exact);
    rgl_game_free(game);
}

TEST(incremental_runs_rewind_save_and_sweep_to_the_bit)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    const double whole = figure_after(
        &lab, "load leduc ranks=2; set partitions 9 link exp tau 1; step 500", "exploitability");
    assert_near(figure_after(&lab, "back 170; set threads 1; step 170", "exploitability"), whole,
                0);
    assert_near(figure_after(&lab, "goto 300; save a.lab; open a.lab; step 200", "exploitability"),
                whole, 0);
    succeed(&lab, "sweep tau=0.1,0.2,0.5,1,2,5,9 iterations=500 threads=1");
    size_t matches = 0;
    for (size_t i = 0; i < count_records(&lab, "ranking"); i++)
        matches += number_in(record(&lab, "ranking", i), "exploitability") == whole;
    assert_int_equal(matches, 1);
    recorder_close(&lab);
}

static void open_long_run(recorder *lab)
{
    char *path = source_path("tests/data/long-run.lab"), *line = format_text("open \"%s\"", path);
    succeed(lab, line);
    free(line);
    free(path);
}

TEST(a_saved_run_that_a_replay_misses_is_kept)
{
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    open_long_run(&lab);
    const double saved = figure_after(&lab, "status", "exploitability");
    assert_contains(refuse(&lab, "explain Ks:r"), "does not arrive");
    assert_contains(succeed(&lab, "back; step"), "stays as it is");
    assert_near(figure_after(&lab, "status", "run"), 2, 0);
    assert_near(figure_after(&lab, "use 1", "exploitability"), saved, 0);
    succeed(&lab, "step 3; explain Ks:r; inspect Ks:r");
    for (size_t a = 0; a < 3; a++)
        assert_near(number_in(record(&lab, "update", a), "regret"),
                    number_in(record(&lab, "action", a), "regret"), 0);
    assert_near(figure_after(&lab, "back 3", "exploitability"), saved, 0);
    recorder_close(&lab);
}

TEST(the_tightest_quota_above_a_control_group_counts)
{
    static const char *const folders[] = {"fs", "fs/a", "fs/a/b", "fs/cpu,cpuacct",
                                          "fs/cpu,cpuacct/job"};
    for (size_t i = 0; i < RGL_COUNT(folders); i++)
        mkdir(folders[i], 0700);
    write_text("fs/a/cpu.max", "150000 100000\n");
    write_text("fs/a/b/cpu.max", "max 100000\n");
    write_text("fs/cpu,cpuacct/job/cpu.cfs_quota_us", "50000\n");
    write_text("fs/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n");
    write_text("groups", "0::/a/b\n");
    assert_near(cpu_quota("groups", "fs"), 1.5, 0);
    write_text("groups", "3:cpuset:/a\n2:cpu,cpuacct:/job\n");
    assert_near(cpu_quota("groups", "fs"), 0.5, 0);
    write_text("groups", "0::/\n");
    assert_true(isinf(cpu_quota("groups", "fs")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exp_log_and_pow_agree_with_the_c_library),
        cmocka_unit_test(noise_follows_the_normal_distribution),
        cmocka_unit_test(the_refined_inverse_is_the_inverse),
        cmocka_unit_test(estimates_stay_within_a_millionth_of_the_largest_regret),
        cmocka_unit_test(incremental_runs_rewind_save_and_sweep_to_the_bit),
        cmocka_unit_test(a_saved_run_that_a_replay_misses_is_kept),
        cmocka_unit_test(the_tightest_quota_above_a_control_group_counts),
    };
    return RUN_TESTS(tests);
}
