// SPDX-License-Identifier: GPL-3.0-or-later
// Prints a checksum of each of several long runs. They must be the same on every machine.
// Usage: digest [THREADS [STRIDE]], where a stride of 3 takes every third run.
#include "config.h"

#include "base/random.h"
#include "learn/settings.h"
#include "learn/solver.h"
#include "learn/stepping.h"
#include "learn/view.h"
#include "measure/figures.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Runs with features go past the iterations in which estimates are worked out whole. */
static const struct {
    const char *game, *settings;
    uint64_t iterations;
} runs[] = {
    {"kuhn", "algorithm cfr", 5000},
    {"kuhn", "partitions 2 buckets 2 ridge 1e-6 link exp", 2000},
    {"shapley", "regret internal link exp noise 0.1", 2000},
    {"leduc", "algorithm cfr+ p 2.7", 300},
    {"leduc", "algorithm linear link exp tau 0.01", 300},
    {"leduc", "algorithm dcfr p 1.1 noise 0.01", 300},
    {"leduc", "algorithm pcfr+", 300},
    {"leduc ranks=2", "partitions 9 link exp", 600},
    {"leduc ranks=2", "partitions 20 algorithm dcfr p 3 noise 0.1", 400},
    {"leduc ranks=2", "partitions 3 regret internal", 300},
    {"leduc ranks=2", "partitions 9 fit gradient rate 0.003 link exp", 300},
    {"leduc ranks=2", "features card*board+betting link exp", 400},
    {"leduc ranks=2", "features card*pair*betting algorithm cfr+", 300},
    {"leduc ranks=2", "fit tree leaves 20", 200},
    {"leduc ranks=2", "fit network hidden 40 epochs 3", 60},
    {"kuhn players=4", "algorithm cfr+", 200},
    {"leduc", "sampling external algorithm linear link exp", 5000},
    {"leduc", "sampling outcome batch 3", 5000},
    {"kuhn players=3", "sampling chance fit tree leaves 5", 500},
    {"kuhn players=3", "sampling external algorithm linear link exp", 500},
    {"kuhn players=3", "sampling outcome batch 2", 500},
    {"leduc", "algorithm rtcfr+ period 20 start random", 300},
    {"goofspiel", "partitions 15", 300},
    {"liars-dice sides=4", "algorithm cfr+ update simultaneous", 300},
    {"leduc", "algorithm mmd mu 0.1/sqrt(t)", 200},
    {"leduc ranks=2", "algorithm cfr-br partitions 9", 300},
    {"goofspiel cards=4", "algorithm fp", 100},
    {"leduc ranks=2", "link sparsemax partitions 9", 300},
    {"leduc", "link softplus(r/tau)+abs(sin(r*t))^1.7 tau 0.05*sqrt(t)", 200},
    {"leduc", "link tanh(relu(r))+1/t sampling external", 2000},
    {"leduc ranks=2", "partitions 20 holdout 0.2 link exp", 400},
    {"leduc ranks=2", "partitions 4 holdout 0.2", 400},
    {"leduc ranks=2", "fit tree leaves 20 holdout 0.3", 100},
    {"leduc ranks=2", "fit network hidden 20 epochs 2 holdout 0.3", 40},
    {"kuhn players=3", "algorithm rtcfr+ features card+betting holdout 0.2", 200},
    {"liars-dice", "algorithm cfr", 30},
    {"leduc ranks=9 merge=on", "algorithm dcfr link exp", 50},
    {"leduc ranks=13 merge=on", "algorithm cfr+", 50},
    {"leduc ranks=18", "algorithm cfr p 3", 10},
    {"kuhn cards=61", "algorithm pcfr+", 50},
    {"kuhn cards=2000", "sampling external algorithm linear", 500},
    {"leduc ranks=40 merge=on", "table off link exp", 1000},
    {"leduc ranks=2", "table off features card*board+betting algorithm linear", 300},
    {"kuhn players=3", "table off partitions 5 sampling outcome", 300},
    {"leduc ranks=2", "table off fit tree leaves 10 samples 500", 300},
    {"kuhn cards=20", "table off fit network hidden 20 epochs 2 samples 200", 200},
};

static uint64_t add(uint64_t digest, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    digest ^= bits;
    return rgl_random_bits(&digest);
}

#define FIGURE_NAME(name, type) name,
enum { RGL_FIGURES(FIGURE_NAME) FIGURES };

static uint64_t digest_of(rgl_solver *solver)
{
    uint64_t digest =
        add(add(0, rgl_solver_exploitability(solver)), solver->tables.tally.cumulative_error);
    const double bound = rgl_solver_bounds(solver).bound;
    digest = add(digest, isnan(bound) ? 0 : bound);
    if (solver->settings.holdout > 0) {
        double figures[FIGURES];
        rgl_solver_figures(solver, 0, figures);
        digest = add(add(digest, figures[HOLDOUT_ERROR]), figures[CCE_GAP]);
    }
    for (size_t state = 0; state < rgl_game_states(solver->game); state++) {
        for (size_t a = 0; a < rgl_game_actions(solver->game, state); a++) {
            digest = add(digest, rgl_solver_regret(solver, state, a));
            digest = add(digest, rgl_solver_current_policy(solver, state, a));
            digest = add(digest, rgl_solver_average_policy(solver, state, a));
        }
    }
    return digest;
}

static bool print_digest(size_t index, size_t threads, rgl_error *error)
{
    rgl_settings settings = rgl_default_settings();
    rgl_phrase pairs = rgl_phrase_of("%s", runs[index].settings);
    for (char *rest, *name = strtok_r(pairs.text, " ", &rest); name;
         name = strtok_r(NULL, " ", &rest)) {
        if (!rgl_settings_set(&settings, name, strtok_r(NULL, " ", &rest), error))
            return false;
    }
    rgl_game *game = rgl_game_builtin(runs[index].game, error);
    rgl_solver *solver = game ? rgl_solver_new(game, &settings, error) : NULL;
    if (solver)
        rgl_solver_set_threads(solver, threads);
    const bool ok = solver && rgl_solver_step(solver, runs[index].iterations, error);
    if (ok)
        printf("%016" PRIx64 " %s: %s\n", digest_of(solver), runs[index].game,
               runs[index].settings);
    rgl_solver_free(solver);
    rgl_game_free(game);
    return ok;
}

int main(int count, char **words)
{
    rgl_error error;
    const size_t stride = count > 2 ? (size_t)strtol(words[2], NULL, 10) : 1;
    for (size_t i = 0; i < RGL_COUNT(runs); i += stride) {
        if (!print_digest(i, count > 1 ? (size_t)strtol(words[1], NULL, 10) : 1, &error)) {
            fprintf(stderr, "%s\n", error.message);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
