// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/builtin.h"

#include "base/number.h"
#include "game/game.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

const rgl_game_type *const rgl_game_types[] = {
    &rgl_kuhn,
    &rgl_leduc,
    &rgl_goofspiel,
    &rgl_random_goofspiel,
    &rgl_liars_dice,
    &rgl_rps,
    &rgl_matching_pennies,
    &rgl_shapley,
    NULL,
};

const rgl_game_type *rgl_find_game_type(const char *name, rgl_error *error)
{
    const char *names[RGL_COUNT(rgl_game_types) - 1];
    for (size_t i = 0; rgl_game_types[i]; i++)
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

static bool is_within_limit(const rgl_game_spec *spec)
{
    return !spec->type->histories ||
           (spec->type->fits_public_tree && spec->type->fits_public_tree(spec)) ||
           spec->type->histories(spec) <= (double)rgl_most_histories(spec->players);
}

unsigned rgl_largest_size(rgl_game_spec spec)
{
    unsigned fits = spec.type->options->least - 1, too_large = spec.type->options->most + 1;
    while (fits + 1 < too_large) {
        spec.value[0] = (fits + too_large) / 2;
        *(is_within_limit(&spec) ? &fits : &too_large) = spec.value[0];
    }
    return fits;
}

rgl_words rgl_option_choices(const rgl_game_option *option)
{
    size_t count = 0;
    while (count < RGL_COUNT(option->choices) && option->choices[count])
        count++;
    return (rgl_words){option->choices, count, sizeof *option->choices};
}

rgl_phrase rgl_option_text(const rgl_game_spec *spec, size_t index)
{
    const rgl_game_option *option = &spec->type->options[index];
    if (option->choices[0])
        return rgl_phrase_of("%s=%s", option->name, option->choices[spec->value[index]]);
    return rgl_phrase_of(option->by_round ? "%s=%u/%u" : "%s=%u", option->name, spec->value[index],
                         spec->second);
}

/* A size that is too large is refused later, with the largest that fits. */
static bool parse_number(const rgl_game_spec *spec, size_t index, const char *text, unsigned *value,
                         rgl_error *error)
{
    const rgl_game_option *option = &spec->type->options[index];
    uint64_t count;
    if (!rgl_parse_count(text, &count) || count < option->least || (index && count > option->most))
        return RGL_FAIL(error, "%s must be a whole number from %u to %u, not '%.60s'", option->name,
                        option->least, index ? option->most : rgl_largest_size(*spec), text);
    *value = count < UINT32_MAX ? (unsigned)count : UINT32_MAX;
    return true;
}

static bool parse_option(rgl_game_spec *spec, char *word, bool *sized, rgl_error *error)
{
    const rgl_game_option *options = spec->type->options;
    size_t count = 0, index, choice;
    while (options[count].name)
        count++;
    if (!count)
        return RGL_FAIL(error, "%s has no options", spec->type->name);
    char *value = strchr(word, '=');
    if (!value)
        return RGL_FAIL(error, "'%.60s' is not an option; write one as %s", word,
                        rgl_option_text(spec, 0).text);
    *value++ = '\0';
    /* A prefix goes to the size first, as it did when there was little else. */
    if (!rgl_match_word(RGL_NAMES(options, 1), "option", word, &index, NULL) &&
        !rgl_match_word(RGL_NAMES(options, count), "option", word, &index, error))
        return false;
    *sized |= index == 0;
    if (options[index].choices[0]) {
        const bool ok = rgl_match_word(rgl_option_choices(&options[index]), options[index].name,
                                       value, &choice, error);
        spec->value[index] = ok ? (unsigned)choice : 0;
        return ok;
    }
    char *second = options[index].by_round ? strpbrk(value, "/,:") : NULL;
    if (second)
        *second++ = '\0';
    if (!parse_number(spec, index, value, &spec->value[index], error))
        return false;
    spec->second = options[index].by_round ? 2 * spec->value[index] : spec->second;
    spec->players =
        strcmp(options[index].name, "players") == 0 ? spec->value[index] : spec->players;
    return !second || parse_number(spec, index, second, &spec->second, error);
}

static rgl_game_spec default_spec(const rgl_game_type *type)
{
    rgl_game_spec spec = {type, .players = 2};
    for (size_t i = 0; type->options[i].name; i++) {
        spec.value[i] = type->options[i].initial;
        spec.second = type->options[i].by_round ? 2 * spec.value[i] : spec.second;
    }
    return spec;
}

/* With the options that are not at their default. */
static rgl_phrase name_of(const rgl_game_spec *spec)
{
    rgl_game_spec usual = default_spec(spec->type);
    usual.value[0] = spec->type->options->beyond_players ? spec->players + 1 : usual.value[0];
    rgl_phrase name = rgl_phrase_of("%s", spec->type->name);
    for (size_t i = 0; spec->type->options[i].name; i++) {
        if (strcmp(rgl_option_text(spec, i).text, rgl_option_text(&usual, i).text) != 0)
            rgl_phrase_join(&name, " ", rgl_option_text(spec, i).text);
    }
    return name;
}

bool rgl_parse_game_spec(const char *text, rgl_game_spec *spec, rgl_error *error)
{
    char words[256], *rest;
    if (snprintf(words, sizeof words, "%s", text) >= (int)sizeof words)
        return RGL_FAIL(error, "unknown game '%.60s...'", text);
    const char *name = strtok_r(words, " ", &rest);
    const rgl_game_type *type = rgl_find_game_type(name ? name : "", error);
    if (!type)
        return false;
    *spec = default_spec(type);
    bool sized = false;
    for (char *word; (word = strtok_r(NULL, " ", &rest));) {
        if (!parse_option(spec, word, &sized, error))
            return false;
    }
    if (!sized && type->options->beyond_players)
        spec->value[0] = spec->players + 1;
    if (spec->value[0] <= type->options->most && is_within_limit(spec)) {
        if (type->tidy)
            type->tidy(spec);
        return true;
    }
    const unsigned least = type->options->beyond_players ? spec->players : type->options->least,
                   largest = rgl_largest_size(*spec);
    const rgl_phrase allowed =
        largest == least  ? rgl_phrase_of("allows only %s=%u", type->options->name, least)
        : largest > least ? rgl_phrase_of("allows %s=%u to %u", type->options->name, least, largest)
                          : rgl_phrase_of("needs smaller options");
    if (type->fits_public_tree && spec->players == 2)
        return RGL_FAIL(error, "%s is too large: the limit on its size %s", name_of(spec).text,
                        allowed.text);
    return RGL_FAIL(error, "%s is too large: the limit of %s histories%s %s", name_of(spec).text,
                    rgl_grouped(rgl_most_histories(spec->players)).text,
                    spec->players > 2 ? rgl_phrase_of(" for %u players", spec->players).text : "",
                    allowed.text);
}

rgl_game *rgl_build_game(const char *text, const rgl_progress *progress, rgl_error *error)
{
    rgl_game_spec spec;
    if (!rgl_parse_game_spec(text, &spec, error))
        return NULL;
    rgl_builder *builder = rgl_builder_new(name_of(&spec).text);
    if (builder) {
        builder->progress = progress;
        builder->game->builtin = true;

        spec.type->build(builder, &spec);
    }
    return rgl_builder_finish(builder, error);
}

rgl_game *rgl_game_builtin(const char *spec, rgl_error *error)
{
    return rgl_build_game(spec, NULL, error);
}
