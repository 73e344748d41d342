// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "support.h"

#include <gsl/gsl_randist.h>

typedef struct generator {
    rgl_builder *builder;
    gsl_rng *random;
    bool constant_sum;
    unsigned long seed;
    size_t players;
    rgl_buffer seen[RGL_MAX_PLAYERS]; /* all that each player has done or been shown */
} generator;

/* Nodes of one information state must agree on their width, so it comes from the name. */
static size_t width_of(const generator *maker, const char *name)
{
    unsigned long hash = maker->seed;
    for (; *name; name++)
        hash = hash * 31 + (unsigned char)*name;
    return hash % 7 == 0 ? 1 : 2 + hash / 7 % 2;
}

static void grow(generator *maker, unsigned depth)
{
    static const char *const labels[] = {"a", "b", "c", "d"};
    if (depth == 5 || (depth > 1 && gsl_rng_uniform(maker->random) < 0.15)) {
        double payoffs[RGL_MAX_PLAYERS], sum = 0;
        for (size_t player = 0; player < maker->players; player++)
            sum += payoffs[player] = maker->constant_sum && player + 1 == maker->players
                                         ? 2 - sum
                                         : gsl_ran_flat(maker->random, -3, 3) + !player;
        rgl_builder_payoffs(maker->builder, maker->players, payoffs);
        return;
    }
    const size_t mover = gsl_rng_uniform_int(maker->random, maker->players + 1);
    size_t lengths[RGL_MAX_PLAYERS] = {0};
    for (size_t player = 0; player < maker->players; player++)
        lengths[player] = maker->seen[player].length;
    size_t width = 3;
    if (mover == maker->players) {
        double probabilities[3];
        gsl_ran_dirichlet(maker->random, width, (const double[]){1, 1, 1}, probabilities);
        rgl_builder_chance(maker->builder, width, labels, probabilities);
    } else {
        width = width_of(maker, maker->seen[mover].bytes);
        rgl_builder_decision(maker->builder, (int)mover + 1, maker->seen[mover].bytes, width,
                             labels + (width == 2 && lengths[mover] % 2));
    }
    const size_t witness = gsl_rng_uniform_int(maker->random, maker->players + 2);
    for (size_t move = 0; move < width; move++) {
        for (size_t player = 0; player < maker->players; player++) {
            if (player == mover || player == witness)
                rgl_buffer_printf(&maker->seen[player], player == mover ? "+%zu" : "%zu", move);
        }
        grow(maker, depth + 1);
        for (size_t player = 0; player < maker->players; player++)
            rgl_buffer_truncate(&maker->seen[player], lengths[player]);
    }
}

rgl_game *random_game(unsigned long seed, bool constant_sum)
{
    return random_game_of(2, seed, constant_sum);
}

rgl_game *random_game_of(size_t players, unsigned long seed, bool constant_sum)
{
    generator maker = {rgl_builder_new("random"), seeded(seed), constant_sum, seed, players, {{0}}};
    for (size_t player = 0; player < players; player++)
        rgl_buffer_printf(&maker.seen[player], "%c", "xyzabcdefg"[player]);
    grow(&maker, 0);
    rgl_error error;
    rgl_game *game = rgl_builder_finish(maker.builder, &error);
    if (!game)
        fail_msg("%s", error.message);
    gsl_rng_free(maker.random);
    for (size_t player = 0; player < players; player++)
        rgl_buffer_free(&maker.seen[player]);
    return game;
}
