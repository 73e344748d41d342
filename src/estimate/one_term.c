// SPDX-License-Identifier: GPL-3.0-or-later
// Features of one term, such as card*betting. Each action has a weight for each combination, and a
// state has just one of them, so no regression is needed: its sampled regrets are added to the
// weights. This is Monte Carlo CFR in the game where the states of a combination are one.
#include "config.h"

#include "estimate/store.h"

/* A weight has these numbers. A record holds a combination's weights for a few actions in a row, so
 * that most states need just one. */
enum { REGRET, AVERAGE, VISITS, NUMBERS };
enum { ACTIONS_PER_RECORD = 8 };

static bool open_term(rgl_store *self, rgl_arena *arena, rgl_error *error)
{
    (void)arena;
    const bool ok = rgl_choose_factors(&self->factors, self->game, self->settings, error);
    self->code_length = self->factors.count;
    self->cost = 20;
    return ok;
}

static size_t record_length(const rgl_store *self)
{
    return NUMBERS * rgl_min_size(self->game->rules->actions, ACTIONS_PER_RECORD);
}

/* Goes through the weights of one state. */
typedef struct finder {
    const rgl_rules *rules;
    const rgl_position *at;
    uint64_t combination;
    uint32_t part; /* which of the combination's records the last move was in */
    size_t offset; /* of that move's weight in it */
    uint64_t key;
} finder;

static inline finder finder_of(const rgl_store *self, rgl_sight sight)
{
    const uint64_t combination = rgl_term_key(&self->factors, 0, sight.code);
    return (finder){self->game->rules, sight.at, combination + sight.at->mover, .part = UINT32_MAX};
}

/* True if the move is in another record than the last. */
static inline bool turn_to(finder *place, uint32_t move)
{
    const uint32_t action = place->rules->type->action(place->rules, place->at, move);
    place->offset = (size_t)NUMBERS * (action % ACTIONS_PER_RECORD);
    if (action / ACTIONS_PER_RECORD == place->part)
        return false;
    place->part = action / ACTIONS_PER_RECORD;
    place->key = rgl_mix_key(place->combination, (uint64_t)place->part << 32) % RGL_KEYS;
    return true;
}

RGL_ALWAYS_INLINE void look_up(const rgl_store *self, rgl_sight sight, size_t which,
                               double *numbers)
{
    finder place = finder_of(self, sight);
    const double *record = NULL;
    for (uint32_t move = 0; move < sight.at->moves; move++) {
        if (turn_to(&place, move))
            record = rgl_ledger_find(&self->ledger, place.key);
        const double *weight = record ? record + place.offset : (const double[NUMBERS]){0};
        if (sight.notes && record)
            sight.notes[move] = (uint32_t)(weight - self->ledger.records.items);
        if (which == VISITS)
            numbers[move] = weight[VISITS] > 0 ? weight[REGRET] / weight[VISITS] : 0;
        else
            numbers[move] = weight[which];
    }
}

static void predict(const rgl_store *self, rgl_sight sight, rgl_prediction wanted, double *numbers,
                    double *scratch) // NOLINT(readability-non-const-parameter)
{
    (void)scratch;
    if (wanted == RGL_FOR_LINK)
        look_up(self, sight, REGRET, numbers);
    else
        look_up(self, sight, wanted == RGL_FOR_AVERAGE ? AVERAGE : VISITS, numbers);
}

/* NULL if memory runs out. */
static double *add_weight(rgl_store *self, rgl_sight sight, uint32_t move)
{
    finder place = finder_of(self, sight);
    turn_to(&place, move);
    double *record = rgl_ledger_add(&self->ledger, place.key, record_length(self));
    return record ? record + place.offset : NULL;
}

static bool observe(rgl_store *self, rgl_sight sight, const rgl_observation *seen)
{
    for (uint32_t move = 0; move < sight.at->moves; move++) {
        double *weight = sight.notes[move] ? self->ledger.records.items + sight.notes[move]
                                           : add_weight(self, sight, move);
        if (!weight)
            return false;
        if (seen->regrets) {
            weight[REGRET] = rgl_add_regret(
                weight[REGRET], self->regret_weight * seen->regrets[move], self->discount);
            weight[VISITS] += self->regret_weight * seen->visits;
        }
        if (seen->average)
            weight[AVERAGE] += seen->average[move];
    }
    return true;
}

static bool restore(rgl_store *self)
{
    for (const double *record = rgl_next_record(&self->ledger, NULL); record;
         record = rgl_next_record(&self->ledger, record)) {
        if (rgl_record_length(record) != record_length(self))
            return false;
    }
    return true;
}

/* The weights that a sample has added a regret to. */
static double count_parameters(const rgl_store *self)
{
    double count = 0;
    for (const double *record = rgl_next_record(&self->ledger, NULL); record;
         record = rgl_next_record(&self->ledger, record)) {
        for (size_t i = VISITS; i < record_length(self); i += NUMBERS)
            count += record[i] > 0;
    }
    return count;
}

static void itemize(const rgl_store *self, rgl_sight sight, uint32_t move, rgl_terms terms)
{
    finder place = finder_of(self, sight);
    turn_to(&place, move);
    const double *record = rgl_ledger_find(&self->ledger, place.key);
    const double *weight = record ? record + place.offset : NULL;
    rgl_buffer name = {0};
    rgl_buffer_add(&name, "the weight of ");
    rgl_describe_term(&self->factors, 0, sight.code, &name);
    rgl_buffer_add(&name, weight && weight[VISITS] > 0 ? "" : ", which no sample has visited");
    terms.add(terms.context, rgl_buffer_text(&name), weight ? weight[REGRET] : 0);
    rgl_buffer_free(&name);
}

const rgl_store_type rgl_one_term = {
    .phrase = "is the weight of the state's combination, to which every state that shares it adds "
              "its sampled regrets",
    .open = open_term,
    .encode = rgl_encode_values,
    .predict = predict,
    .observe = observe,
    .restore = restore,
    .count_parameters = count_parameters,
    .itemize = itemize,
};
