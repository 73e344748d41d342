// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/builtin.h"

#include "base/number.h"
#include "game/builder.h"
#include "game/game.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const rgl_game_type *const rgl_game_types[RGL_GAME_TYPES] = {
    &rgl_kuhn,       &rgl_leduc, &rgl_goofspiel,        &rgl_random_goofspiel,
    &rgl_liars_dice, &rgl_rps,   &rgl_matching_pennies, &rgl_shapley,
};

const rgl_game_type *rgl_find_game_type(const char *name, rgl_error *error)
{
    const char *names[RGL_GAME_TYPES];
    for (size_t i = 0; i < RGL_GAME_TYPES; i++)
        names[i] = rgl_game_types[i]->name;
    size_t index;
    return rgl_match_word(RGL_WORDS(names), "game", name, &index, error) ? rgl_game_types[index]
                                                                         : NULL;
}

const rgl_game_type *rgl_game_type_of(const char *spec)
{
    const rgl_phrase name = rgl_phrase_of("%.*s", (int)strcspn(spec, " "), spec);
    const rgl_game_type *type = rgl_find_game_type(name.text, NULL);
    return type && strcasecmp(type->name, name.text) == 0 ? type : NULL;
}

unsigned rgl_largest_size(const rgl_game_type *type)
{
    unsigned size = type->default_size;
    while (type->histories(size + 1) <= RGL_MAX_HISTORIES)
        size++;
    return size;
}

static bool parse_size(const rgl_game_type *type, const char *value, unsigned *size,
                       rgl_error *error)
{
    const unsigned largest = rgl_largest_size(type);
    uint64_t count;
    if (!rgl_parse_count(value, &count) || count < type->least_size)
        return RGL_FAIL(error, "%s must be a whole number from %u to %u, not '%.60s'",
                        type->size_name, type->least_size, largest, value);
    if (count > largest)
        return RGL_FAIL(error,
                        "%s %s=%s is too large: the limit of %s histories allows %s=%u to %u",
                        type->name, type->size_name, value, rgl_grouped(RGL_MAX_HISTORIES).text,
                        type->size_name, type->least_size, largest);
    *size = (unsigned)count;
    return true;
}

static bool parse_option(const rgl_game_type *type, char *word, rgl_game_options *options,
                         rgl_error *error)
{
    if (!type->size_name)
        return RGL_FAIL(error, "%s has no options", type->name);
    char *equals = strchr(word, '=');
    if (!equals)
        return RGL_FAIL(error, "'%.60s' is not an option; write one as %s=%u", word,
                        type->size_name, type->default_size);
    *equals = '\0';
    const char *const names[] = {type->size_name, type->choice_name};
    const rgl_words known = {names, type->choice_name ? 2 : 1, sizeof *names};
    size_t option;
    if (!rgl_match_word(known, "option", word, &option, error))
        return false;
    if (option == 0)
        return parse_size(type, equals + 1, &options->size, error);
    return rgl_match_word(type->choices, type->choice_name, equals + 1, &options->choice, error);
}

static rgl_game *build(const rgl_game_type *type, rgl_game_options options,
                       const rgl_progress *progress, rgl_error *error)
{
    rgl_phrase name = rgl_phrase_of("%s", type->name);
    if (options.size != type->default_size)
        name = rgl_phrase_of("%s %s=%u", name.text, type->size_name, options.size);
    if (options.choice)
        name = rgl_phrase_of("%s %s=%s", name.text, type->choice_name,
                             rgl_word(type->choices, options.choice));
    rgl_builder *builder = rgl_builder_new(name.text);
    if (builder) {
        builder->progress = progress;
        builder->game->builtin = true;
        builder->game->poker = type->poker;
        type->build(builder, options);
    }
    return rgl_builder_finish(builder, error);
}

rgl_game *rgl_game_builtin(const char *spec, rgl_error *error)
{
    return rgl_build_game(spec, NULL, error);
}

rgl_game *rgl_build_game(const char *spec, const rgl_progress *progress, rgl_error *error)
{
    char words[256], *rest;
    if (snprintf(words, sizeof words, "%s", spec) >= (int)sizeof words) {
        rgl_error_set(error, "unknown game '%.60s...'", spec);
        return NULL;
    }
    const char *name = strtok_r(words, " ", &rest);
    const rgl_game_type *type = rgl_find_game_type(name ? name : "", error);
    if (!type)
        return NULL;
    rgl_game_options options = {.size = type->default_size};
    for (char *word; (word = strtok_r(NULL, " ", &rest));) {
        if (!parse_option(type, word, &options, error))
            return NULL;
    }
    return build(type, options, progress, error);
}

rgl_card_name rgl_rank_name(unsigned rank, unsigned ranks)
{
    static const char deck[] = "23456789TJQKA";
    enum { DECK = sizeof deck - 1 };
    rgl_card_name name = {{0}};
    if (ranks > DECK)
        snprintf(name.text, sizeof name.text, "%u", rank + 1);
    else
        name.text[0] = deck[ranks == DECK ? rank : DECK - 1 - ranks + rank];
    return name;
}

void rgl_builder_deal(rgl_builder *builder, size_t count, const rgl_card_name names[],
                      const bool gone[])
{
    const char **labels = rgl_allocate(count, sizeof *labels);
    double *probabilities = rgl_allocate(count, sizeof *probabilities);
    if (labels && probabilities) {
        size_t left = 0;
        for (size_t card = 0; card < count; card++) {
            if (!gone || !gone[card])
                labels[left++] = names[card].text;
        }
        for (size_t i = 0; i < left; i++)
            probabilities[i] = 1.0 / (double)left;
        rgl_builder_chance(builder, left, labels, probabilities);
    } else {
        rgl_builder_fail(builder, "out of memory");
    }
    free(labels);
    free(probabilities);
}
