// SPDX-License-Identifier: GPL-3.0-or-later
// Ridge regression on the visited states, for several terms or random features. With x a visit's
// features and r its sampled regret, it keeps only the running sums
//
//     G = the sum of x x'      b = the sum of x r      and solves      (G + ridge I) w = b
//
// for each player and action. The average policy is a second such regression. This is the method of
// D'Orazio et al. (2020), without its table.
#include "config.h"

#include "estimate/normal_equations.h"
#include "estimate/store.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_COLUMNS = 2000, MOST_PARTITIONS = 256 };

/* A feature gets its column when it is first met. Its record has these numbers, and then its row of
 * G up to the diagonal: for the regrets, and then for the average. */
enum { REGRESSION, COLUMN, SUM, WEIGHT = SUM + 2, GRAM = WEIGHT + 2 };

typedef struct feature {
    uint64_t key;
    double sign;
} feature;

static size_t count_terms(const rgl_store *self)
{
    return self->factors.terms ? self->factors.terms : self->settings->partitions;
}

/* A random feature hashes the state to a bucket and a sign. */
static feature feature_of(const rgl_store *self, const double *code, size_t regression, size_t term)
{
    if (self->factors.terms)
        return (feature){
            rgl_mix_key(rgl_term_key(&self->factors, term, code), regression) % RGL_KEYS, 1};
    const uint64_t partition =
        rgl_mix_key(rgl_mix_key(self->settings->seed + UINT64_C(1), regression), term);
    const uint64_t hash = rgl_mix_key(rgl_mix_key(partition, (uint64_t)*code), 0);
    const uint64_t bucket = (hash >> 32) * self->settings->buckets >> 32;
    return (feature){rgl_mix_key(partition, bucket) % RGL_KEYS, hash & 1 ? -1 : 1};
}

static bool open_ridge(rgl_store *self, rgl_arena *arena, rgl_error *error)
{
    const rgl_settings *settings = self->settings;
    if (*settings->features && !rgl_choose_factors(&self->factors, self->game, settings, error))
        return false;
    if (!*settings->features && (settings->partitions > MOST_PARTITIONS ||
                                 (double)settings->partitions * settings->buckets > MOST_COLUMNS))
        return RGL_FAIL(
            error, "without a table, the limits are %d partitions, and %d partitions times buckets",
            MOST_PARTITIONS, MOST_COLUMNS);
    self->code_length = *settings->features ? self->factors.count : 1;
    const double terms = (double)count_terms(self);
    self->cost = *settings->features ? 20 + terms : 15 * terms;
    self->learning_cost = 3000 + 30 * terms * terms;
    self->fitting_cost = 1e7;
    rgl_arena_add(arena, "columns", &self->numbers, rgl_count_regressions(self), RGL_FLAT);
    return true;
}

static void encode(const rgl_store *self, const rgl_position *at, bool only_hand, double *code)
{
    if (self->factors.terms)
        rgl_encode_values(self, at, only_hand, code);
    else
        *code = (double)self->game->rules->type->key(self->game->rules, at);
}

static double term_value(const rgl_store *self, feature one, bool average)
{
    const double *column = rgl_ledger_find(&self->ledger, one.key);
    return column ? one.sign * column[WEIGHT + average] : 0;
}

static void predict(const rgl_store *self, rgl_sight sight, rgl_prediction wanted, double *numbers,
                    double *scratch) // NOLINT(readability-non-const-parameter)
{
    (void)scratch;
    for (uint32_t move = 0; move < sight.at->moves; move++) {
        const size_t regression = rgl_regression_of(self, sight.at, move);
        double sum = 0;
        for (size_t term = 0; term < count_terms(self); term++)
            sum += term_value(self, feature_of(self, sight.code, regression, term),
                              wanted == RGL_FOR_AVERAGE);
        numbers[move] = sum * rgl_prediction_scale(self, sight.at, wanted);
    }
}

/* Gives where its record starts, or 0. */
static size_t find_column(rgl_store *self, size_t regression, uint64_t key)
{
    double *column = rgl_ledger_find(&self->ledger, key);
    const size_t count = (size_t)self->numbers[regression];
    if (!column && count == MOST_COLUMNS)
        rgl_error_set(self->error,
                      "without a table, several terms may have %d weights for an action, and these "
                      "have more; use one term, or bin(ATTRIBUTE,N)",
                      MOST_COLUMNS);
    else if (!column && (column = rgl_ledger_add(&self->ledger, key, GRAM + 2 * (count + 1)))) {
        column[REGRESSION] = (double)regression;
        column[COLUMN] = self->numbers[regression]++;
    }
    return column ? (size_t)(column - self->ledger.records.items) : 0;
}

/* `sum` is the target times the visit's weight. */
static void add_visit(rgl_store *self, const size_t *starts, const double *signs, bool average,
                      double weight, double sum)
{
    double *records = self->ledger.records.items;
    for (size_t i = 0; i < count_terms(self); i++) {
        double *column = &records[starts[i]],
               *row = column + GRAM + average * ((size_t)column[COLUMN] + 1);
        column[SUM + average] += signs[i] * sum;
        for (size_t j = 0; j < count_terms(self); j++) {
            const double other = records[starts[j] + COLUMN];
            if (other <= column[COLUMN])
                row[(size_t)other] += signs[i] * signs[j] * weight;
        }
    }
}

static bool observe(rgl_store *self, rgl_sight sight, const rgl_observation *seen)
{

    for (uint32_t move = 0; sight.at->moves > 1 && move < sight.at->moves; move++) {
        const size_t regression = rgl_regression_of(self, sight.at, move);
        size_t starts[MOST_PARTITIONS];
        double signs[MOST_PARTITIONS];
        for (size_t term = 0; term < count_terms(self); term++) {
            const feature one = feature_of(self, sight.code, regression, term);
            signs[term] = one.sign;
            starts[term] = find_column(self, regression, one.key);
            if (!starts[term])
                return false;
        }
        if (seen->regrets)
            add_visit(self, starts, signs, false, self->regret_weight * seen->visits,
                      self->regret_weight * seen->regrets[move]);
        if (seen->average)
            add_visit(self, starts, signs, true, seen->average_weight, seen->average[move]);
    }
    return true;
}

static bool solve_regression(rgl_store *self, size_t regression, bool average)
{
    const size_t order = (size_t)self->numbers[regression];
    double **columns = rgl_allocate(order, sizeof *columns),
           *weights = rgl_allocate(order, sizeof *weights);
    const double **rows = rgl_allocate(order, sizeof *rows);
    bool ok = columns && weights && rows;
    size_t found = 0;
    for (double *column = rgl_next_record(&self->ledger, NULL); ok && column && found < order;
         column = rgl_next_record(&self->ledger, column)) {
        if (column[REGRESSION] != (double)regression)
            continue;
        columns[found] = column;
        rows[found] = column + GRAM + average * (found + 1);
        weights[found++] = column[SUM + average];
    }
    ok = ok && rgl_solve_normal_equations(found, rows, self->settings->ridge, weights, self->error);
    for (size_t i = 0; ok && i < found; i++)
        columns[i][WEIGHT + average] = weights[i];
    free(columns);
    free(rows);
    free(weights);
    return ok;
}

static bool solve(rgl_store *self, size_t player, bool average)
{
    const size_t actions = self->game->rules->actions;
    bool ok = true;
    for (size_t regression = player * actions; ok && regression < (player + 1) * actions;
         regression++)
        ok = solve_regression(self, regression, average);
    return ok;
}

/* Solving takes the cube of the columns, so with many it is done less often. */
static bool fit(rgl_store *self, size_t player)
{
    const size_t actions = self->game->rules->actions;
    double most = 0;
    for (size_t action = 0; action < actions; action++)
        most = fmax(most, self->numbers[player * actions + action]);
    return !rgl_fit_is_due(self, player, fmax(1, most / 200)) || solve(self, player, false);
}

static bool fit_average(rgl_store *self, size_t player)
{
    return solve(self, player, true);
}

static bool restore(rgl_store *self)
{
    const size_t regressions = rgl_count_regressions(self);
    for (size_t i = 0; i < regressions; i++)
        self->numbers[i] = 0;
    for (const double *column = rgl_next_record(&self->ledger, NULL); column;
         column = rgl_next_record(&self->ledger, column)) {
        if (rgl_record_length(column) < GRAM ||
            !(column[REGRESSION] >= 0 && column[REGRESSION] < (double)regressions) ||
            column[COLUMN] != self->numbers[(size_t)column[REGRESSION]]++ ||
            (double)rgl_record_length(column) != GRAM + 2 * (column[COLUMN] + 1))
            return false;
    }
    return true;
}

static double count_parameters(const rgl_store *self)
{
    return (double)self->ledger.count;
}

static void itemize(const rgl_store *self, rgl_sight sight, uint32_t move, rgl_terms terms)
{
    rgl_buffer name = {0};
    for (size_t term = 0; term < count_terms(self); term++) {
        const feature one =
            feature_of(self, sight.code, rgl_regression_of(self, sight.at, move), term);
        rgl_buffer_truncate(&name, 0);
        rgl_buffer_printf(&name, "%sthe weight of ", one.sign < 0 ? "minus " : "");
        if (self->factors.terms)
            rgl_describe_term(&self->factors, term, sight.code, &name);
        else
            rgl_buffer_printf(&name, "its bucket in partition %zu", term + 1);
        terms.add(terms.context, rgl_buffer_text(&name),
                  term_value(self, one, false) *
                      rgl_prediction_scale(self, sight.at, RGL_FOR_LINK));
    }
    rgl_buffer_free(&name);
}

const rgl_store_type rgl_running_ridge = {
    .phrase = "is the regression's mean regret of a visit, times the iterations",
    .open = open_ridge,
    .encode = encode,
    .predict = predict,
    .observe = observe,
    .fit = fit,
    .fit_average = fit_average,
    .restore = restore,
    .count_parameters = count_parameters,
    .itemize = itemize,
};
