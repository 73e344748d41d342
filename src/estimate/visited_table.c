// SPDX-License-Identifier: GPL-3.0-or-later
// A table of the states that samples have visited. A state's record is its regrets, and then its
// sums for the average.
#include "config.h"

#include "estimate/store.h"

static bool open_table(rgl_store *self, rgl_arena *arena, rgl_error *error)
{
    (void)arena;
    (void)error;
    self->code_length = 1;
    self->cost = 40;
    return true;
}

static void encode(const rgl_store *self, const rgl_position *at, bool only_hand, double *code)
{
    (void)only_hand;
    *code = (double)self->game->rules->type->key(self->game->rules, at);
}

static void predict(const rgl_store *self, rgl_sight sight, rgl_prediction wanted, double *numbers,
                    double *scratch) // NOLINT(readability-non-const-parameter)
{
    (void)scratch;
    const size_t width = sight.at->moves;
    const double *record = rgl_ledger_find(&self->ledger, (uint64_t)*sight.code);
    const bool known = record && rgl_record_length(record) == 2 * width;
    for (size_t a = 0; a < width; a++)
        numbers[a] = known ? record[(wanted == RGL_FOR_AVERAGE) * width + a] : 0;
}

static bool observe(rgl_store *self, rgl_sight sight, const rgl_observation *seen)
{
    const size_t width = sight.at->moves;
    double *record = rgl_ledger_add(&self->ledger, (uint64_t)*sight.code, 2 * width);
    for (size_t a = 0; record && seen->regrets && a < width; a++)
        record[a] =
            rgl_add_regret(record[a], self->regret_weight * seen->regrets[a], self->discount);
    for (size_t a = 0; record && seen->average && a < width; a++)
        record[width + a] += seen->average[a];
    return record != NULL;
}

static double count_parameters(const rgl_store *self)
{
    return (double)self->ledger.records.count / 2 - (double)self->ledger.count;
}

const rgl_store_type rgl_visited_table = {
    .open = open_table,
    .encode = encode,
    .predict = predict,
    .observe = observe,
    .count_parameters = count_parameters,
};
