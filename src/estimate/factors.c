// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/factors.h"

#include "game/unlisted.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool list_values(const rgl_game *game, rgl_factor *factor)
{
    if (factor->rule) {
        if (!rgl_list_values(game->rules, factor->attribute, &factor->values))
            return false;
        const rgl_values *values = &factor->values;
        const size_t first = factor->rule->has_none && values->least == 0 && values->count > 1;
        factor->scale = (rgl_scale){rgl_value_number(values, first),
                                    rgl_value_number(values, values->count - 1)};
        return true;
    }
    const rgl_attribute *attribute = &game->attributes.items[factor->attribute];
    factor->values = (rgl_values){.count = attribute->numbers.count};
    if (factor->categorical)
        return true;
    factor->scale = rgl_scale_of(attribute);
    factor->values.listed = rgl_allocate(factor->values.count, sizeof(double));
    if (factor->values.listed)
        memcpy(factor->values.listed, attribute->numbers.items,
               factor->values.count * sizeof(double));
    return factor->values.listed != NULL;
}

/* A rule's values are whole numbers. */
static bool tabulate_bins(rgl_factor *factor)
{
    enum { MOST_TABULATED = 10000 };
    if (!factor->rule || !factor->bins || rgl_value_number(&factor->values, 0) < 0 ||
        factor->scale.most >= MOST_TABULATED)
        return true;
    const size_t count = (size_t)factor->scale.most + 1;
    factor->bin_by_value = rgl_allocate(count, sizeof(double));
    for (size_t value = 0; factor->bin_by_value && value < count; value++)
        factor->bin_by_value[value] = rgl_bin_of(&factor->scale, factor->bins, (double)value);
    return factor->bin_by_value != NULL;
}

/* Gives its place, which is RGL_MOST_FACTORS if memory runs out. */
static size_t add_factor(rgl_factors *factors, uint32_t attribute, uint32_t bins)
{
    const rgl_game *game = factors->game;
    size_t place = 0;
    while (place < factors->count &&
           (factors->items[place].attribute != attribute || factors->items[place].bins != bins))
        place++;
    if (place < factors->count)
        return place;
    const rgl_attribute_rule *rule =
        attribute < game->rules->attribute_count ? &game->rules->attributes[attribute] : NULL;
    factors->items[factors->count++] = (rgl_factor){
        attribute, bins, rule, .categorical = !game->attributes.items[attribute].numeric};
    rgl_factor *added = &factors->items[place];
    return list_values(game, added) && tabulate_bins(added) ? place : RGL_MOST_FACTORS;
}

static bool add_term(rgl_factors *factors, const rgl_selection *chosen, bool is_named,
                     rgl_error *error)
{
    size_t member = factors->first_member[factors->terms];
    if (member + chosen->count >= RGL_MOST_FACTORS)
        return RGL_FAIL(error,
                        "without a table the limit is %d attributes; name some in 'features'",
                        RGL_MOST_FACTORS - 1);
    for (size_t k = 0; k < chosen->count; k++) {
        const size_t place = add_factor(factors, chosen->items[k], chosen->bins[k]);
        if (place == RGL_MOST_FACTORS)
            return RGL_NO_MEMORY(error);
        rgl_factor *added = &factors->items[place];
        if (!is_named && added->categorical && added->values.count > RGL_MOST_LEVELS &&
            chosen->count > 1)
            free(factors->items[--factors->count].values.listed);
        else
            factors->members[member++] = (uint8_t)place;
    }
    factors->first_member[++factors->terms] = (uint8_t)member;
    return true;
}

static bool index_states(rgl_factors *factors)
{
    const rgl_game *game = factors->game;
    bool is_needed = false;
    for (size_t i = 0; game->public_tree && i < factors->count; i++)
        is_needed |= !factors->items[i].rule;
    for (size_t state = 0; is_needed && state < game->states.count; state++) {
        const rgl_position at = rgl_state_position(game->public_tree, state);
        double *number =
            rgl_ledger_add(&factors->states, game->rules->type->key(game->rules, &at), 1);
        if (!number)
            return false;
        *number = (double)state;
    }
    return true;
}

bool rgl_choose_factors(rgl_factors *factors, const rgl_game *game, const rgl_settings *settings,
                        rgl_error *error)
{
    factors->game = game;
    if (!settings->attributes && !*settings->features)
        return RGL_FAIL(error, "a tree or a network needs attributes, and this game has none; "
                               "'attributes FILE' adds some");
    for (const char *term = settings->features;; term += strcspn(term, "+") + 1) {
        rgl_selection chosen;
        if (!rgl_select_attributes(game, settings->attributes, term, strcspn(term, "+"), &chosen,
                                   error) ||
            !add_term(factors, &chosen, *term, error))
            return false;
        if (!strchr(term, '+'))
            return index_states(factors) || RGL_NO_MEMORY(error);
    }
}

void rgl_free_factors(rgl_factors *factors)
{
    for (size_t i = 0; i < factors->count; i++) {
        free(factors->items[i].values.listed);
        free(factors->items[i].bin_by_value);
    }
    rgl_ledger_free(&factors->states);
}

double rgl_listed_value(const rgl_factors *factors, const rgl_factor *factor,
                        const rgl_position *at)
{
    const rgl_game *game = factors->game;
    const uint64_t key = game->rules->type->key(game->rules, at);
    const double *found = game->public_tree ? rgl_ledger_find(&factors->states, key) : NULL;
    /* A walk also asks about hands that are not possible. */
    const size_t state = !game->public_tree ? key : found ? (size_t)*found : 0;
    return rgl_value_number(&factor->values,
                            game->attributes.items[factor->attribute].of_state.items[state]);
}

/* The place of the last value that is at most this one. */
static size_t rank_of(const rgl_values *values, double value)
{
    if (!values->listed)
        return (size_t)(value - values->least);
    const double guess = value - values->least;
    if (guess >= 0 && guess < (double)values->count && values->listed[(size_t)guess] == value)
        return (size_t)guess;
    size_t low = 0, high = values->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (values->listed[middle] <= value)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void name_rank(const rgl_factors *factors, const rgl_factor *factor, size_t rank,
                      rgl_buffer *text)
{
    if (factor->rule)
        rgl_name_value(factors->game->rules, factor->attribute,
                       rgl_value_number(&factor->values, rank), text);
    else
        rgl_buffer_add(
            text, rgl_intern_key(&factors->game->attributes.items[factor->attribute].levels, rank));
}

/* How many of the values are in a bin before this one. */
static size_t count_before_bin(const rgl_factor *factor, double bin)
{
    size_t count = 0;
    while (count < factor->values.count &&
           rgl_bin_of(&factor->scale, factor->bins, rgl_value_number(&factor->values, count)) < bin)
        count++;
    return count;
}

void rgl_describe_term(const rgl_factors *factors, size_t term, const double *code,
                       rgl_buffer *text)
{
    const size_t first = factors->first_member[term], end = factors->first_member[term + 1];
    for (size_t k = first; k < end; k++) {
        const rgl_factor *factor = &factors->items[factors->members[k]];
        const double value = code[factors->members[k]];
        const size_t low =
            factor->bins ? count_before_bin(factor, value) : rank_of(&factor->values, value);
        const size_t high = factor->bins ? count_before_bin(factor, value + 1) - 1 : low;
        rgl_buffer_printf(text, "%s%s=", k > first ? " " : "",
                          factors->game->attributes.items[factor->attribute].name);
        name_rank(factors, factor, low, text);
        if (high > low) {
            rgl_buffer_add(text, "..");
            name_rank(factors, factor, high, text);
        }
    }
    rgl_buffer_add(text, end > first ? "" : "every state");
}

static size_t count_values(const rgl_factor *factor)
{
    return factor->bins ? factor->bins + (size_t)1 : factor->values.count;
}

size_t rgl_count_levels(const rgl_factor *factor)
{
    return rgl_min_size(rgl_max_size(count_values(factor), 1), RGL_MOST_LEVELS);
}

size_t rgl_level_of_value(const rgl_factor *factor, double value)
{
    const size_t rank = factor->bins ? (size_t)value : rank_of(&factor->values, value),
                 count = count_values(factor);
    if (count <= RGL_MOST_LEVELS)
        return rank;
    return factor->categorical ? rgl_mix_key(1, rank) % RGL_MOST_LEVELS
                               : rank * RGL_MOST_LEVELS / count;
}

void rgl_name_level(const rgl_factors *factors, const rgl_factor *factor, size_t level,
                    rgl_buffer *text)
{
    const size_t count = count_values(factor);
    if (factor->categorical && count > RGL_MOST_LEVELS) {
        rgl_buffer_printf(text, "one of random group %zu", level + 1);
        return;
    }
    const size_t rank =
        count > RGL_MOST_LEVELS ? ((level + 1) * count - 1) / RGL_MOST_LEVELS : level;
    name_rank(factors, factor,
              factor->bins ? rgl_max_size(count_before_bin(factor, (double)rank + 1), 1) - 1 : rank,
              text);
}
