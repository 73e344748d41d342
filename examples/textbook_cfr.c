// SPDX-License-Identifier: GPL-3.0-or-later
// CFR and f-RCFR on Kuhn poker, whole, with GSL and without libregretlab.
//
//     cc textbook_cfr.c $(pkg-config --cflags --libs gsl) -o textbook_cfr
//     ./textbook_cfr 1000          CFR: regrets in a table, and regret matching
//     ./textbook_cfr 1000 2        regrets estimated from 2 random partitions of the states
//     ./textbook_cfr 1000 2 0.5    the same, with softmax at temperature 0.5
//
// Each player antes 1 and gets one of three cards. In turn they pass (p) or bet 1 (b). After a bet,
// passing folds and betting calls. An information state is a card and the betting so far.
#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PLAYERS = 2, CARDS = 3, STATES = 6, ACTIONS = 2, BUCKETS = 2 };
static const double ridge = 0.001;
static const char *const names[PLAYERS][STATES] = {{"J:", "J:pb", "Q:", "Q:pb", "K:", "K:pb"},
                                                   {"Q:p", "Q:b", "K:p", "K:b", "J:p", "J:b"}};

typedef double by_action[PLAYERS][STATES][ACTIONS];
static by_action regret, estimate, policy, policy_sum;
static gsl_matrix *features[PLAYERS][ACTIONS]; /* a row for each state */

static size_t find_state(size_t player, size_t card, const char *betting)
{
    size_t state = 0;
    while (names[player][state][0] != "JQK"[card] || strcmp(names[player][state] + 2, betting) != 0)
        state++;
    return state;
}

/* Player 1's expected payoff from here on. `reach` is each player's own probability of playing to
 * here. On the way back up, it adds this history's share to the regrets and to the average. */
static double walk(const size_t cards[PLAYERS], const char *betting, const double reach[PLAYERS])
{
    const double showdown = cards[0] > cards[1] ? 1 : -1;
    if (strcmp(betting, "pp") == 0)
        return showdown;
    if (strstr(betting, "bb"))
        return 2 * showdown;
    if (strstr(betting, "bp"))
        return betting[0] == 'b' ? 1 : -1;

    const size_t player = strlen(betting) % 2, state = find_state(player, cards[player], betting);
    const double *probability = policy[player][state];
    double value[ACTIONS], expected = 0;
    for (size_t a = 0; a < ACTIONS; a++) {
        char next[8];
        double next_reach[PLAYERS] = {reach[0], reach[1]};
        snprintf(next, sizeof next, "%s%c", betting, "pb"[a]);
        next_reach[player] *= probability[a];
        value[a] = walk(cards, next, next_reach);
        expected += probability[a] * value[a];
    }
    /* "Counterfactual": regret is weighed by chance and the opponent, as if we had played to here.
     */
    const double chance = 1.0 / (CARDS * (CARDS - 1)), sign = player == 0 ? 1 : -1;
    for (size_t a = 0; a < ACTIONS; a++) {
        regret[player][state][a] += chance * reach[1 - player] * sign * (value[a] - expected);
        policy_sum[player][state][a] += reach[player] * probability[a];
    }
    return expected;
}

/* Each partition deals the shuffled states into buckets. A state's feature there is 1 or -1. */
static gsl_matrix *draw_features(size_t partitions, const gsl_rng *random)
{
    gsl_matrix *x = gsl_matrix_calloc(STATES, partitions * BUCKETS);
    for (size_t partition = 0; partition < partitions; partition++) {
        size_t order[STATES] = {0, 1, 2, 3, 4, 5};
        gsl_ran_shuffle(random, order, STATES, sizeof *order);
        for (size_t dealt = 0; dealt < STATES; dealt++)
            gsl_matrix_set(x, order[dealt], partition * BUCKETS + dealt % BUCKETS,
                           gsl_rng_uniform_int(random, 2) ? -1 : 1);
    }
    return x;
}

/* Ridge regression: solve (X'X + ridge I) w = X' regrets, and then estimate = X w. */
static void fit(size_t player, size_t a)
{
    const gsl_matrix *x = features[player][a];
    gsl_vector_view in = gsl_vector_view_array_with_stride(&regret[player][0][a], ACTIONS, STATES);
    gsl_vector_view out =
        gsl_vector_view_array_with_stride(&estimate[player][0][a], ACTIONS, STATES);
    gsl_matrix *system = gsl_matrix_alloc(x->size2, x->size2);
    gsl_vector *weights = gsl_vector_calloc(x->size2);
    gsl_matrix_set_identity(system);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, x, x, ridge, system);
    gsl_blas_dgemv(CblasTrans, 1, x, &in.vector, 0, weights);
    gsl_linalg_cholesky_decomp1(system);
    gsl_linalg_cholesky_svx(system, weights);
    gsl_blas_dgemv(CblasNoTrans, 1, x, weights, 0, &out.vector);
    gsl_matrix_free(system);
    gsl_vector_free(weights);
}

/* The link: play in proportion to positive regret, or at a temperature to exp(regret / it).
 * A regret below 1e-9 is taken for rounding error. */
static void apply_link(const double x[ACTIONS], double temperature, double probability[ACTIONS])
{
    double weight[ACTIONS], total = 0;
    for (size_t a = 0; a < ACTIONS; a++) {
        const double positive = x[a] > 1e-9 ? x[a] : 0;
        weight[a] = temperature > 0 ? exp((x[a] - fmax(x[0], x[1])) / temperature) : positive;
        total += weight[a];
    }
    for (size_t a = 0; a < ACTIONS; a++)
        probability[a] = total > 0 ? weight[a] / total : 1.0 / ACTIONS;
}

static void iterate(double temperature)
{
    for (size_t player = 0; player < PLAYERS; player++) {
        for (size_t state = 0; state < STATES; state++)
            apply_link(estimate[player][state], temperature, policy[player][state]);
    }
    for (size_t first = 0; first < CARDS; first++) {
        for (size_t offset = 1; offset < CARDS; offset++)
            walk((size_t[]){first, (first + offset) % CARDS}, "", (double[]){1, 1});
    }
    memcpy(estimate, regret, sizeof estimate); /* all that a table does */
    for (size_t player = 0; player < PLAYERS; player++) {
        for (size_t a = 0; a < ACTIONS && features[player][a]; a++)
            fit(player, a);
    }
}

int main(int count, char **words)
{
    const unsigned long iterations = count > 1 ? strtoul(words[1], NULL, 10) : 1000;
    const size_t partitions = count > 2 ? strtoul(words[2], NULL, 10) : 0;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 2); /* the features of regretlab's seed 1 */
    for (size_t player = 0; partitions && player < PLAYERS; player++) {
        for (size_t a = 0; a < ACTIONS; a++)
            features[player][a] = draw_features(partitions, random);
    }
    gsl_rng_free(random);

    for (unsigned long t = 0; t < iterations; t++)
        iterate(count > 3 ? strtod(words[3], NULL) : 0);

    /* It is the average policy, not the current one, that approaches an equilibrium. */
    printf("%-5s %17s %17s %17s\n", "state", "regret of bet", "its estimate", "average bet");
    for (size_t player = 0; player < PLAYERS; player++) {
        for (size_t s = 0; s < STATES; s++) {
            const double *sum = policy_sum[player][s];
            printf("%-5s %17.10f %17.10f %17.10f\n", names[player][s], regret[player][s][1],
                   estimate[player][s][1], sum[1] / (sum[0] + sum[1]));
        }
    }
    return 0;
}
