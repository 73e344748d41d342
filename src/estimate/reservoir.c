// SPDX-License-Identifier: GPL-3.0-or-later
// A visit is packed into whole numbers of 48 bits, which doubles hold exactly: its levels, six to a
// number; its weight with its number of moves; and each move's target with its action.
#include "config.h"

#include "estimate/reservoir.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

static bool learns_from_visits(const rgl_settings *settings)
{
    return settings->table == RGL_TABLE_OFF && !rgl_fits_linearly(settings);
}

const rgl_setting rgl_samples = {RGL_WHOLE_FIELD(samples, 1, 100000000), .initial = "100000",
                                 .matters = learns_from_visits,
                                 .condition = "table off, and fit tree or network",
                                 .summary = "visits that each reservoir keeps"};

enum { VISITS_PER_RECORD = 64, LEVELS_PER_NUMBER = 6, MOST_ACTIONS = UINT16_MAX, LATEST = 256 };

static size_t level_numbers(const rgl_store *self)
{
    return (self->factors.count + LEVELS_PER_NUMBER - 1) / LEVELS_PER_NUMBER;
}

static size_t visit_length(const rgl_store *self)
{
    return level_numbers(self) + 1 + self->game->widest;
}

static uint64_t record_key(size_t reservoir, size_t index)
{
    return index / VISITS_PER_RECORD * RGL_KINDS_OF_VISITS * RGL_MAX_PLAYERS + reservoir;
}

bool rgl_open_reservoirs(rgl_store *self, rgl_arena *arena, rgl_error *error)
{
    if (!rgl_choose_factors(&self->factors, self->game, self->settings, error))
        return false;
    const double bytes = 2.0 * (double)(self->game->players * visit_length(self) * sizeof(double)) *
                         self->settings->samples;
    if (self->game->rules->actions > MOST_ACTIONS || bytes > 4e9)
        return RGL_FAIL(
            error,
            "these reservoirs would be over the limit of 4 GB or %d actions; use fewer samples",
            MOST_ACTIONS);
    self->code_length = self->factors.count;
    rgl_arena_add(arena, "offered_visits", &self->offered,
                  RGL_KINDS_OF_VISITS * self->game->players, RGL_FLAT);
    return true;
}

void rgl_encode_levels(const rgl_store *self, const rgl_position *at, bool only_hand, double *code)
{
    for (size_t i = 0; i < self->factors.count; i++) {
        const rgl_factor *factor = &self->factors.items[i];
        if (!only_hand || rgl_depends_on_hand(factor))
            code[i] =
                (double)rgl_level_of_value(factor, rgl_read_factor(&self->factors, factor, at));
    }
}

static double pack(size_t whole, double real)
{
    const float narrow = (float)fmax(fmin(real, 1e30), -1e30);
    uint32_t bits;
    memcpy(&bits, &narrow, sizeof bits);
    return (double)((uint64_t)whole << 32 | bits);
}

static size_t unpack(double packed, float *real)
{
    const uint32_t bits = (uint32_t)(int64_t)packed;
    memcpy(real, &bits, sizeof bits);
    return (size_t)((int64_t)packed >> 32);
}

static size_t capacity(const rgl_store *self, rgl_visits kind)
{
    return kind == RGL_LATEST_VISITS ? LATEST : self->settings->samples;
}

/* The nth visit replaces a random one, with the probability samples / n; among the latest, it
 * replaces the oldest. `sums` are the targets times `share`. */
static bool offer(rgl_store *self, rgl_sight sight, rgl_visits kind, double weight,
                  const double *sums, double share)
{
    const size_t reservoir = RGL_KINDS_OF_VISITS * (size_t)sight.at->mover + kind,
                 room = capacity(self, kind);
    const uint64_t before = (uint64_t)self->offered[reservoir]++;
    uint64_t stream =
        rgl_random_stream(self->settings->seed + (UINT64_C(1) << 40) * (reservoir + 1), before);
    const uint64_t index = before < room || kind == RGL_LATEST_VISITS
                               ? before % room
                               : rgl_random_bits(&stream) % (before + 1);
    if (index >= room)
        return true;
    double *visit = rgl_ledger_add(&self->ledger, record_key(reservoir, index),
                                   VISITS_PER_RECORD * visit_length(self));
    if (!visit)
        return false;
    visit += index % VISITS_PER_RECORD * visit_length(self);
    memset(visit, 0, visit_length(self) * sizeof *visit);
    for (size_t i = 0; i < self->factors.count; i++)
        visit[i / LEVELS_PER_NUMBER] +=
            sight.code[i] * (double)(UINT64_C(1) << 8 * (i % LEVELS_PER_NUMBER));
    visit += level_numbers(self);
    *visit++ = pack(sight.at->moves, weight);
    for (uint32_t move = 0; move < sight.at->moves; move++)
        visit[move] = pack(self->game->rules->type->action(self->game->rules, sight.at, move),
                           sums[move] / share);
    return true;
}

bool rgl_keep_visit(rgl_store *self, rgl_sight sight, const rgl_observation *seen)
{

    if (sight.at->moves == 1)
        return true;
    return (!seen->regrets ||
            offer(self, sight, RGL_REGRET_VISITS, self->regret_weight * seen->visits, seen->regrets,
                  seen->visits)) &&
           (!seen->average || offer(self, sight, RGL_AVERAGE_VISITS, seen->average_weight,
                                    seen->average, seen->average_weight));
}

bool rgl_keep_latest_visit(rgl_store *self, rgl_sight sight, const rgl_observation *seen)
{
    return sight.at->moves == 1 || !seen->regrets ||
           offer(self, sight, RGL_LATEST_VISITS, self->regret_weight * seen->visits, seen->regrets,
                 seen->visits);
}

rgl_reservoir rgl_reservoir_of(const rgl_store *self, size_t player, rgl_visits kind)
{
    const size_t number = RGL_KINDS_OF_VISITS * player + kind;
    return (rgl_reservoir){
        self, number, (size_t)fmin(fmax(self->offered[number], 0), (double)capacity(self, kind))};
}

bool rgl_reservoirs_are_whole(const rgl_store *self)
{
    for (size_t number = 0; number < RGL_KINDS_OF_VISITS * self->game->players; number++) {
        const size_t count = rgl_reservoir_of(self, number / RGL_KINDS_OF_VISITS,
                                              (rgl_visits)(number % RGL_KINDS_OF_VISITS))
                                 .count;
        if (!(self->offered[number] >= 0 && self->offered[number] < (double)RGL_KEYS))
            return false;
        for (size_t index = 0; index < count; index += VISITS_PER_RECORD) {
            const double *record = rgl_ledger_find(&self->ledger, record_key(number, index));
            if (!record || rgl_record_length(record) != VISITS_PER_RECORD * visit_length(self))
                return false;
            for (size_t i = 0; i < rgl_record_length(record); i++) {
                if (!(record[i] >= 0 && record[i] < 0x1p48))
                    return false;
            }
        }
    }
    return true;
}

void rgl_read_visit(rgl_reservoir reservoir, size_t index, rgl_kept_visit *visit)
{
    const rgl_store *self = reservoir.store;
    const double *numbers = rgl_ledger_find(&self->ledger, record_key(reservoir.number, index)) +
                            index % VISITS_PER_RECORD * visit_length(self);
    for (size_t i = 0; i < self->factors.count; i++) {
        const size_t level =
            (uint64_t)(int64_t)numbers[i / LEVELS_PER_NUMBER] >> 8 * (i % LEVELS_PER_NUMBER) & 0xFF;
        visit->levels[i] =
            (uint8_t)rgl_min_size(level, rgl_count_levels(&self->factors.items[i]) - 1);
    }
    float weight;
    visit->moves = rgl_min_size(unpack(numbers[level_numbers(self)], &weight), self->game->widest);
    visit->weight = (double)weight;
    visit->packed = numbers + level_numbers(self) + 1;
}

size_t rgl_read_move(const rgl_store *self, const rgl_kept_visit *visit, size_t move, float *target)
{
    return rgl_min_size(unpack(visit->packed[move], target), self->game->rules->actions - 1);
}
