// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "links/links.h"
#include "plain_cfr.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

/* Their places in the list of algorithms. */
enum { RGL_CFR, RGL_CFR_PLUS, RGL_LINEAR, RGL_DCFR, RGL_PCFR_PLUS, RGL_RTCFR_PLUS };

static double link_function(const rgl_settings *settings, double x, double largest)
{
    if (rgl_link_uses(settings, &rgl_temperature))
        return exp((x - largest) / settings->temperature);
    return x > 1e-13 ? pow(x, settings->p - 1) : 0;
}

/* Entry `a` of the corollaries' g, or with `as_policy` of the normalized link. */
static double link_entry(const rgl_settings *settings, const double *x, size_t width, size_t a,
                         bool as_policy)
{
    const double p = settings->p;
    double largest = x[0], sum = 0, norm = 0;
    for (size_t b = 0; b < width; b++)
        largest = fmax(largest, x[b]);
    for (size_t b = 0; b < width; b++) {
        sum += link_function(settings, x[b], largest);
        norm += pow(fmax(x[b], 0), p);
    }
    const double f = link_function(settings, x[a], largest);
    if (as_policy || rgl_link_uses(settings, &rgl_temperature))
        return sum > 0 ? f / sum : 1 / (double)width;
    return p <= 2 ? p * f : f > 0 ? 2 * f / pow(pow(norm, 1 / p), p - 2) : 0;
}

static void choose_policy(plain_cfr *plain)
{
    for (size_t i = 0; i < plain->game->states.count; i++) {
        const rgl_state *state = &plain->game->states.items[i];
        for (size_t a = 0; a < state->width; a++)
            plain->policy[state->first_action + a] = link_entry(
                &plain->settings, &plain->estimate[state->first_action], state->width, a, true);
    }
}

plain_cfr plain_cfr_new(const rgl_solver *twin)
{
    plain_cfr plain = {
        .game = twin->game, .settings = twin->settings, .model = twin->estimator.model};
    double **arrays[] = {&plain.regret, &plain.instant,     &plain.estimate,
                         &plain.policy, &plain.average_sum, &plain.link_error};
    for (size_t i = 0; i < RGL_COUNT(arrays); i++)
        *arrays[i] = must_allocate(twin->game->actions.count, sizeof(double));
    const size_t regressions = plain.model ? plain.model->regressions.count : 0;
    plain.weights = must_allocate(regressions + 1, sizeof(gsl_vector *));
    for (size_t i = 0; i < regressions; i++)
        plain.weights[i] = gsl_vector_calloc(plain.model->regressions.items[i].columns);
    choose_policy(&plain);
    return plain;
}

void plain_cfr_free(plain_cfr *plain)
{
    for (gsl_vector **weights = plain->weights; *weights; weights++)
        gsl_vector_free(*weights);
    void *arrays[] = {plain->regret,      plain->instant,    plain->estimate, plain->policy,
                      plain->average_sum, plain->link_error, plain->weights};
    for (size_t i = 0; i < RGL_COUNT(arrays); i++)
        free(arrays[i]);
}

/* The player's expected payoff from the node on. `own` receives their reach of each state. */
static double walk(plain_cfr *plain, size_t index, size_t player, double own_reach,
                   double others_reach, double *own)
{
    const rgl_game *game = plain->game;
    const rgl_node *node = &game->nodes.items[index];
    if (node->kind == RGL_TERMINAL)
        return rgl_leaf_payoffs(game, index)[player];
    const rgl_state *state = node->kind == RGL_DECISION ? &game->states.items[node->index] : NULL;
    const bool mine = state && state->player == player;
    double value = 0;
    for (size_t child = index + 1, a = 0; child < node->end;
         child = game->nodes.items[child].end, a++) {
        const double probability = state ? plain->policy[state->first_action + a]
                                         : game->outcomes.items[node->index + a].probability;
        const double payoff = walk(plain, child, player, own_reach * (mine ? probability : 1),
                                   others_reach * (mine ? 1 : probability), own);
        value += probability * payoff;
        if (mine)
            plain->instant[state->first_action + a] += others_reach * payoff;
    }
    for (size_t a = 0; mine && a < state->width; a++) {
        plain->instant[state->first_action + a] -= others_reach * value;
        own[node->index] = own_reach;
    }
    return value;
}

static double accumulate(const plain_cfr *plain, double total, double instant)
{
    const rgl_settings *settings = &plain->settings;
    const double sum = total + instant, t = plain->t;
    if (settings->algorithm == RGL_CFR_PLUS || settings->algorithm == RGL_PCFR_PLUS)
        return fmax(sum, 0);
    if (settings->algorithm == RGL_CFR)
        return sum;
    const double power = pow(t, settings->algorithm == RGL_LINEAR ? 1
                                : sum > 0                         ? settings->alpha
                                                                  : settings->beta);
    return sum * power / (power + 1);
}

static double target_of(const plain_cfr *plain, size_t action)
{
    return plain->regret[action] +
           (plain->settings.algorithm == RGL_PCFR_PLUS ? plain->instant[action] : 0);
}

static size_t action_of(const plain_cfr *plain, const rgl_regression *regression, size_t row)
{
    size_t action = plain->game->states.items[regression->states[row]].first_action;
    while (plain->game->actions.items[action].identity != regression->identity[0])
        action++;
    return action;
}

/* Fits the change in the target, and adds the weights to the earlier ones. */
static void fit(plain_cfr *plain, const rgl_regression *regression, gsl_vector *weights,
                const double *change)
{
    const rgl_codes *features = &regression->features;
    gsl_matrix *x = gsl_matrix_calloc(features->rows, weights->size),
               *gram = gsl_matrix_alloc(weights->size, weights->size);
    gsl_vector *y = gsl_vector_alloc(features->rows), *step = gsl_vector_alloc(weights->size);
    for (size_t row = 0; row < features->rows; row++) {
        gsl_vector_set(y, row, change[action_of(plain, regression, row)]);
        for (size_t k = 0; k < features->partitions; k++) {
            const uint32_t code = features->codes[row * features->partitions + k];
            gsl_matrix_set(x, row, code / 2, code % 2 ? -1 : 1);
        }
    }
    gsl_blas_dgemv(CblasTrans, plain->settings.fit == RGL_GRADIENT ? plain->settings.rate : 1, x, y,
                   0, step);
    if (plain->settings.fit == RGL_RIDGE) {
        gsl_matrix_set_identity(gram);
        gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, x, x, plain->settings.ridge, gram);
        assert_int_equal(gsl_linalg_HH_svx(gram, step), 0);
    }
    gsl_vector_add(weights, step);
    gsl_blas_dgemv(CblasNoTrans, 1, x, weights, 0, y);
    for (size_t row = 0; row < features->rows; row++)
        plain->estimate[action_of(plain, regression, row)] = gsl_vector_get(y, row);
    gsl_matrix_free(x);
    gsl_matrix_free(gram);
    gsl_vector_free(y);
    gsl_vector_free(step);
}

static bool belongs(const rgl_game *game, size_t action, size_t player)
{
    return game->states.items[game->actions.items[action].state].player == player;
}

static void learn(plain_cfr *plain, size_t player)
{
    const rgl_game *game = plain->game;
    const rgl_settings *settings = &plain->settings;
    const double exponents[] = {
        [RGL_CFR_PLUS] = 1, [RGL_LINEAR] = 1, [RGL_DCFR] = settings->gamma, [RGL_PCFR_PLUS] = 2};
    double *own = must_allocate(game->states.count, sizeof *own),
           *change = must_allocate(game->actions.count, sizeof *change);
    for (size_t a = 0; a < game->actions.count; a++) {
        change[a] = -target_of(plain, a);
        plain->instant[a] = belongs(game, a, player) ? 0 : plain->instant[a];
    }
    walk(plain, 0, player, 1, 1, own);
    for (size_t a = 0; a < game->actions.count; a++) {
        if (!belongs(game, a, player))
            continue;
        plain->average_sum[a] += pow(plain->t, exponents[settings->algorithm]) *
                                 own[game->actions.items[a].state] * plain->policy[a];
        plain->regret[a] = accumulate(plain, plain->regret[a], plain->instant[a]);
        change[a] += target_of(plain, a);
        if (settings->fit == RGL_GRADIENT)
            change[a] =
                accumulate(plain, plain->estimate[a], plain->instant[a]) - plain->estimate[a];
        if (!plain->model)
            plain->estimate[a] = settings->fit == RGL_GRADIENT
                                     ? plain->estimate[a] + settings->rate * change[a]
                                     : target_of(plain, a);
    }
    for (size_t i = 0; plain->model && i < plain->model->regressions.count; i++) {
        if (plain->model->regressions.items[i].player == player)
            fit(plain, &plain->model->regressions.items[i], plain->weights[i], change);
    }
    free(own);
    free(change);
}

void plain_cfr_step(plain_cfr *plain)
{
    const rgl_game *game = plain->game;
    plain->t++;
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        for (size_t a = 0; a < state->width; a++)
            plain->link_error[i] +=
                fabs(link_entry(&plain->settings, &plain->regret[state->first_action], state->width,
                                a, false) -
                     link_entry(&plain->settings, &plain->estimate[state->first_action],
                                state->width, a, false));
    }
    for (size_t player = 0; player < game->players; player++) {
        learn(plain, player);
        if (plain->settings.update == RGL_ALTERNATING || player + 1 == game->players)
            choose_policy(plain);
    }
    for (size_t a = 0; a < game->actions.count; a++)
        plain->cumulative_error += fabs(target_of(plain, a) - plain->estimate[a]);
}

void assert_same_run(const rgl_solver *solver, const plain_cfr *plain, double tolerance)
{
    const rgl_game *game = plain->game;
    for (uint32_t a = 0; a < game->actions.count; a++) {
        const size_t sequence = rgl_action_sequence(game, 0, a);
        assert_near(solver->tables.regret[sequence], plain->regret[a], tolerance);
        assert_near(solver->estimate[sequence], plain->estimate[a], tolerance);
        assert_near(solver->tables.policy[sequence], plain->policy[a], tolerance);
        assert_near(solver->tables.plan_sum[sequence], plain->average_sum[a], tolerance);
    }
    assert_near(solver->tables.tally.cumulative_error, plain->cumulative_error, tolerance);
    for (size_t i = 0; solver->link_error && !solver->tables.score && i < game->states.count; i++)
        assert_near(solver->link_error[game->states.items[i].slot], plain->link_error[i],
                    tolerance);
}
