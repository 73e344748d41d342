// SPDX-License-Identifier: GPL-3.0-or-later
// The attributes that a store's features name, read from a position. A state's code is their
// values.
#ifndef REGRETLAB_ESTIMATE_FACTORS_H
#define REGRETLAB_ESTIMATE_FACTORS_H

#include "estimate/groups.h"
#include "estimate/ledger.h"

#include <string.h>

enum { RGL_MOST_FACTORS = 128, RGL_MOST_LEVELS = 256 };

typedef struct rgl_factor {
    uint32_t attribute, bins;
    const rgl_attribute_rule *rule; /* NULL for an attribute that only the game's list has */
    bool categorical;
    rgl_values values;
    rgl_scale scale;
    double *bin_by_value; /* NULL, or worked out beforehand, since a division is slow */
} rgl_factor;

typedef struct rgl_factors {
    const rgl_game *game;
    size_t count, terms;
    rgl_factor items[RGL_MOST_FACTORS];
    uint8_t members[RGL_MOST_FACTORS],
        first_member[RGL_MOST_FACTORS + 1]; /* by term, and the end */
    rgl_ledger states; /* by key, if an attribute has no rule in a game with a public tree */
} rgl_factors;

/* Without a formula, it takes every attribute that has few enough values, or an order. Free them
 * even after a failure. */
bool rgl_choose_factors(rgl_factors *factors, const rgl_game *game, const rgl_settings *settings,
                        rgl_error *error);
void rgl_free_factors(rgl_factors *factors);

double rgl_listed_value(const rgl_factors *factors, const rgl_factor *factor,
                        const rgl_position *at);

/* The attribute's value, or its bin. */
static inline double rgl_read_factor(const rgl_factors *factors, const rgl_factor *factor,
                                     const rgl_position *at)
{
    const rgl_attribute_rule *rule = factor->rule;
    const double value = rule ? rule->value(factors->game->rules, at, rule->which)
                              : rgl_listed_value(factors, factor, at);
    if (factor->bin_by_value)
        return factor->bin_by_value[(int)value];
    return factor->bins ? rgl_bin_of(&factor->scale, factor->bins, value) : value;
}

static inline bool rgl_depends_on_hand(const rgl_factor *factor)
{
    return !factor->rule || !factor->rule->is_public;
}

static inline uint64_t rgl_mix_key(uint64_t key, uint64_t added)
{
    key = (key ^ added) * UINT64_C(0xbf58476d1ce4e5b9);
    return key ^ key >> 31;
}

/* A hash of one term's values. */
static inline uint64_t rgl_term_key(const rgl_factors *factors, size_t term, const double *code)
{
    uint64_t key = term + 1;
    for (size_t k = factors->first_member[term]; k < factors->first_member[term + 1]; k++) {
        uint64_t bits;
        memcpy(&bits, &code[factors->members[k]], sizeof bits);
        key = rgl_mix_key(key, bits);
    }
    return key;
}

/* "card=201..233 pair=0" */
void rgl_describe_term(const rgl_factors *factors, size_t term, const double *code,
                       rgl_buffer *text);

/* Trees and networks see a factor as one of at most RGL_MOST_LEVELS levels. Neighbouring values
 * share a level if there are more, and so do unrelated ones of a category. */
size_t rgl_count_levels(const rgl_factor *factor);
size_t rgl_level_of_value(const rgl_factor *factor, double value);
/* The highest value of a level. */
void rgl_name_level(const rgl_factors *factors, const rgl_factor *factor, size_t level,
                    rgl_buffer *text);

#endif
