// SPDX-License-Identifier: GPL-3.0-or-later
// What Tab offers. Readline's side of it is in tui/prompt.c.
#include "config.h"

#include "games/builtin.h"
#include "learn/settings.h"
#include "shell/command.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct offers {
    const shell *sh;
    const char *word;
    string_list *matches;
} offers;

static void offer_joined(const offers *to, const char *first, const char *joint, const char *second)
{
    char *whole = format_text("%s%s%s", first, joint, second);
    if (strncasecmp(whole, to->word, strlen(to->word)) == 0)
        string_list_add(to->matches, whole);
    free(whole);
}

static void offer(const offers *to, const char *candidate)
{
    offer_joined(to, candidate, "", "");
}

static void offer_words(const offers *to, const char *prefix, const char *joint, rgl_words words)
{
    for (size_t i = 0; i < words.count; i++)
        offer_joined(to, prefix, joint, rgl_word(words, i));
}

static void offer_list(const offers *to, const char *spaced)
{
    char *words = must_copy(spaced), *rest;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        offer(to, word);
    free(words);
}

static void offer_states(const offers *to)
{
    for (size_t i = 0; to->sh->lab.current && i < current_game(to->sh)->states.count; i++)
        offer(to, rgl_game_state_name(current_game(to->sh), i));
}

static void offer_games(const offers *to, const char *prefix)
{
    for (size_t i = 0; i < RGL_GAME_TYPES; i++)
        offer_joined(to, prefix, "", rgl_game_types[i]->name);
}

static void offer_game_options(const offers *to, const char *name)
{
    const rgl_game_type *type = rgl_find_game_type(name, NULL);
    if (type && type->size_name)
        offer_joined(to, type->size_name, "=", "");
    if (type && type->choice_name)
        offer_words(to, type->choice_name, "=", type->choices);
}

static void offer_settings(const offers *to)
{
    offer_words(to, "", "", RGL_NAMES(rgl_setting_table, RGL_SETTINGS));
    offer(to, "pace");
}

static void offer_values(const offers *to, const char *name)
{
    const rgl_setting *setting = rgl_find_setting(name, NULL);
    if (setting && setting->kind == RGL_CHOICE)
        offer_words(to, "", "", setting->choices);
    else if (setting)
        offer(to, setting->initial);
}

/* After an equals sign or a comma, the next value of the list. */
static void offer_axes(const offers *to)
{
    const char *equals = strchr(to->word, '='), *comma = strrchr(to->word, ',');
    for (size_t i = 0; !equals && i < RGL_SETTINGS; i++)
        offer_joined(to, rgl_setting_table[i].name, "=", "");
    if (!equals)
        return;
    char *key = format_text("%.*s", (int)(equals - to->word), to->word);
    char *prefix = format_text("%.*s", (int)((comma ? comma : equals) + 1 - to->word), to->word);
    const rgl_setting *setting = rgl_find_setting(key, NULL);
    if (strcasecmp(key, "game") == 0)
        offer_games(to, prefix);
    else if (setting)
        offer_words(to, prefix, "", setting->choices);
    free(key);
    free(prefix);
}

static void offer_lessons(const offers *to)
{
    string_list paths = {0};
    list_lessons(&paths);
    for (size_t i = 0; i < paths.count; i++) {
        char *name = lesson_name(paths.items[i]);
        offer(to, name);
        free(name);
    }
    string_list_free(&paths);
}

static bool offer_arguments(const offers *to, const command *chosen, const string_list *words)
{
    const size_t position = words->count;
    const char *previous = words->items[position - 1];
    const bool wants_value = chosen->completes == COMPLETES_SETTING && position % 2 == 0;
    if (position > chosen->most)
        return false;
    if (!wants_value && !strchr(to->word, '/') &&
        (*to->word || chosen->completes != COMPLETES_FILE))
        offer_list(to, chosen->keywords);
    switch (chosen->completes) {
    case COMPLETES_GAME:
        if (position == 1)
            offer_games(to, "");
        else
            offer_game_options(to, words->items[1]);
        return position == 1 && *to->word;
    case COMPLETES_SETTING:
        if (wants_value)
            offer_values(to, previous);
        else
            offer_settings(to);
        return false;
    case COMPLETES_STATE:
        if (position == 1)
            offer_states(to);
        return false;
    case COMPLETES_PLOT:
        if (strcasecmp(previous, "policy") == 0 || strcasecmp(previous, "regret") == 0) {
            offer_states(to);
            return false;
        }
        for (size_t plot = 0; plot < PLOTS; plot++)
            offer(to, plot_name(plot));
        return false;
    case COMPLETES_RUN:
        for (size_t i = 0; i < to->sh->lab.runs.count; i++)
            offer(to, rgl_exact((double)to->sh->lab.runs.items[i]->number).text);
        return false;
    case COMPLETES_SWEEP:
        offer_axes(to);
        return false;
    case COMPLETES_EXPORT:
        offer_list(to, position == 1   ? "curve policy features game chart"
                       : position == 3 ? "average current"
                                       : "");
        return position == 2;
    case COMPLETES_LESSON:
        offer_lessons(to);
        return *to->word;
    case COMPLETES_TOPIC:
        offer_words(to, "", "", RGL_NAMES(command_table, command_count));
        offer_settings(to);
        offer_list(to, "figures keys settings");
        return false;
    default:
        return chosen->completes == COMPLETES_FILE;
    }
}

bool shell_complete(const shell *sh, const char *before, const char *word, string_list *matches)
{
    const offers to = {sh, word, matches};
    const char *separator = strrchr(before, ';');
    lexer in = {.at = separator ? separator + 1 : before};
    string_list words = {0};
    next_command(&in, &words, NULL);
    const command *chosen = words.count ? find_command(words.items[0], NULL) : NULL;
    const bool files = chosen && offer_arguments(&to, chosen, &words);
    if (!words.count) {
        list_moves(sh, &words);
        for (size_t i = 0; i < words.count; i++)
            offer(&to, words.items[i]);
        offer_words(&to, "", "", RGL_NAMES(command_table, command_count));
    }
    string_list_free(&words);
    return files;
}
