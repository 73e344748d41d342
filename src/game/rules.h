// SPDX-License-Identifier: GPL-3.0-or-later
// A game is its rules: the first position, who moves, what a move does, and what is paid at the
// end. Each kind of game is a constant type. enumerate.h lists a game from its rules, and
// public_rules.h adds what a game needs to be solved without being listed.
#ifndef REGRETLAB_GAME_RULES_H
#define REGRETLAB_GAME_RULES_H

#include "base/buffer.h"
#include "base/memory.h"

#include <stdint.h>

enum { RGL_MAX_PLAYERS = 10, RGL_CHANCE_MOVES = RGL_MAX_PLAYERS, RGL_NOBODY_MOVES };

/* Where play stands, hidden cards included. It is copied by assignment. */
typedef struct rgl_position {
    uint32_t mover; /* a player from 0, or one of the two above */
    uint32_t moves;
    _Alignas(8) unsigned char own[56];
} rgl_position;

/* For the struct that a game keeps in `own`. */
#define RGL_IN_A_POSITION __attribute__((may_alias))

typedef struct rgl_rules rgl_rules;
typedef RGL_ARRAY(double) rgl_numbers;

/* A fact about a state, such as the card held. Its values are whole numbers. */
typedef struct rgl_attribute_rule {
    const char *name;
    double (*value)(const rgl_rules *rules, const rgl_position *at, unsigned which);
    /* They are all those from `least` to `most`, unless `list` adds them, in any order. */
    double least, most;
    bool (*list)(const rgl_rules *rules, rgl_numbers *values);
    /* NULL if a value is written as its number. */
    void (*name_value)(const rgl_rules *rules, double value, rgl_buffer *text);
    unsigned which;   /* where one function serves several attributes */
    bool categorical; /* its values have no order */
    bool is_public;   /* it is the same whatever the player holds */
    bool has_none;    /* 0 stands for "none", and is not one of the others' scale */
} rgl_attribute_rule;

/* The functions that write text add it to what is there. */
typedef struct rgl_rules_type {
    void (*start)(const rgl_rules *rules, rgl_position *at);
    void (*apply)(const rgl_rules *rules, rgl_position *at, uint32_t move);
    void (*name_move)(const rgl_rules *rules, const rgl_position *at, uint32_t move,
                      rgl_buffer *text);

    /* Where chance moves. A move may have the probability 0, like a card that is gone. */
    double (*chance)(const rgl_rules *rules, const rgl_position *at, uint32_t move);
    /* NULL, or a quicker way to do rgl_draw_by_sums(). */
    uint32_t (*draw)(const rgl_rules *rules, const rgl_position *at, double fraction);

    /* Where a player moves. The key is the same for just those positions that are one state. */
    uint64_t (*key)(const rgl_rules *rules, const rgl_position *at);
    /* Moves that have the same name in different states are one action. A game that is always
     * listed needs no such function. */
    uint32_t (*action)(const rgl_rules *rules, const rgl_position *at, uint32_t move);
    void (*name_state)(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text);
    void (*describe_state)(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text);

    /* Where nobody does. */
    double (*payoff)(const rgl_rules *rules, const rgl_position *at, size_t player);

    void (*release)(rgl_rules *rules); /* NULL, or it frees what the rules point to */
} rgl_rules_type;

enum { RGL_MOST_RULED_ATTRIBUTES = 20 };

/* It is the first member of a game's own struct. */
struct rgl_rules {
    const rgl_rules_type *type;
    size_t players, actions;
    size_t attribute_count;
    rgl_attribute_rule attributes[RGL_MOST_RULED_ATTRIBUTES];
    const struct rgl_public_rules *public_rules; /* may be NULL */
    size_t hands;                                /* that a player can be dealt, if it is not */
};

void rgl_rules_free(rgl_rules *rules);

static inline rgl_position rgl_first_position(const rgl_rules *rules)
{
    rgl_position first = {0};
    rules->type->start(rules, &first);
    return first;
}

static inline rgl_position rgl_position_after(const rgl_rules *rules, rgl_position at,
                                              uint32_t move)
{
    rules->type->apply(rules, &at, move);
    return at;
}

/* The chance move at which the sum of the probabilities passes `fraction`. */
uint32_t rgl_draw_by_sums(const rgl_rules *rules, const rgl_position *at, double fraction);

static inline uint32_t rgl_draw_move(const rgl_rules *rules, const rgl_position *at,
                                     double fraction)
{
    return (rules->type->draw ? rules->type->draw : rgl_draw_by_sums)(rules, at, fraction);
}

static inline void rgl_add_attribute_rule(rgl_rules *rules, rgl_attribute_rule rule)
{
    rules->attributes[rules->attribute_count++] = rule;
}

static inline double rgl_attribute_at(const rgl_rules *rules, const rgl_position *at,
                                      size_t attribute)
{
    const rgl_attribute_rule *rule = &rules->attributes[attribute];
    return rule->value(rules, at, rule->which);
}

void rgl_name_value(const rgl_rules *rules, size_t attribute, double value, rgl_buffer *text);

/* The values that an attribute can take, rising. */
typedef struct rgl_values {
    size_t count;
    double least;
    double *listed; /* NULL if they go up by 1; otherwise for the caller to free */
} rgl_values;

/* False if memory runs out. */
bool rgl_list_values(const rgl_rules *rules, size_t attribute, rgl_values *values);

static inline double rgl_value_number(const rgl_values *values, size_t level)
{
    return values->listed ? values->listed[level] : values->least + (double)level;
}

#endif
