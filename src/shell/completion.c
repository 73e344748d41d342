// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/completion.h"

#include "base/number.h"
#include "game/public_states.h"
#include "games/builtin.h"
#include "shell/command.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

void offer_joined(const offers *to, const char *first, const char *joint, const char *second)
{
    char *whole = format_text("%s%s%s", first, joint, second);
    if (strncasecmp(whole, to->word, strlen(to->word)) == 0)
        string_list_add(to->matches, whole);
    free(whole);
}

void offer(const offers *to, const char *candidate)
{
    offer_joined(to, candidate, "", "");
}

void offer_words(const offers *to, const char *prefix, const char *joint, rgl_words words)
{
    for (size_t i = 0; i < words.count; i++)
        offer_joined(to, prefix, joint, rgl_word(words, i));
}

void offer_list(const offers *to, const char *spaced)
{
    char *words = must_copy(spaced), *rest;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        offer(to, word);
    free(words);
}

static bool offer_name(void *context, size_t state, const char *name)
{
    (void)state;
    offer(*(const offers **)context, name);
    return true;
}

/* The hands, and once one is typed, the states that are a move or two further on. */
static void offer_next_states(const offers *to, const rgl_game *game)
{
    enum { BYTES_AHEAD = 5 };
    if (strchr(to->word, ':')) {
        rgl_visit_names(game->public_tree, to->word, BYTES_AHEAD, offer_name, &to);
        return;
    }
    const rgl_position deal = rgl_first_position(game->rules);
    rgl_buffer hand = {0};
    for (uint32_t move = 0; move < deal.moves; move++) {
        rgl_buffer_truncate(&hand, 0);
        game->rules->type->name_move(game->rules, &deal, move, &hand);
        offer_joined(to, rgl_buffer_text(&hand), ":", "");
    }
    rgl_buffer_free(&hand);
}

void offer_states(const offers *to)
{
    const rgl_game *game = to->sh->lab.current ? current_game(to->sh) : NULL;
    if (game && game->public_tree)
        offer_next_states(to, game);
    for (size_t i = 0; game && !game->public_tree && i < game->states.count; i++)
        offer(to, rgl_game_state_name(game, i));
}

void offer_formulas(const offers *to, size_t start)
{
    size_t end = strlen(to->word);
    while (end > start && !strchr("+*:(~", to->word[end - 1]))
        end--;
    char *before = format_text("%.*s", (int)end, to->word);
    const rgl_attributes *list = to->sh->lab.current ? &current_game(to->sh)->attributes : NULL;
    for (size_t i = 0; list && i < list->count; i++)
        offer_joined(to, before, "", list->items[i].name);
    free(before);
}

void offer_games(const offers *to, const char *prefix)
{
    for (size_t i = 0; rgl_game_types[i]; i++)
        offer_joined(to, prefix, "", rgl_game_types[i]->name);
}

bool complete_state(const offers *to)
{
    if (to->before->count == 1)
        offer_states(to);
    return false;
}

bool complete_run(const offers *to)
{
    for (size_t i = 0; i < to->sh->lab.runs.count; i++)
        offer(to, *to->sh->lab.runs.items[i]->name
                      ? to->sh->lab.runs.items[i]->name
                      : rgl_exact((double)to->sh->lab.runs.items[i]->number).text);
    return false;
}

bool complete_policy(const offers *to)
{
    offer_list(to, "exact uniform");
    return complete_run(to) || *to->word;
}

bool complete_policy_file(const offers *to)
{
    if (*to->word)
        complete_policy(to);
    return true;
}

bool complete_file(const offers *to)
{
    (void)to;
    return true;
}

static bool offer_arguments(const offers *to, const command *chosen)
{
    if (to->before->count > chosen->most)
        return false;
    if (chosen->keywords && !strchr(to->word, '/') &&
        (*to->word ||
         (chosen->complete != complete_file && chosen->complete != complete_policy_file)))
        offer_list(to, chosen->keywords);
    return chosen->complete && chosen->complete(to);
}

bool shell_complete(const shell *sh, const char *before, const char *word, string_list *matches)
{
    const char *separator = strrchr(before, ';');
    lexer in = {.at = separator ? separator + 1 : before};
    string_list words = {0};
    next_command(&in, &words, NULL);
    const offers to = {sh, &words, word, words.count ? words.items[words.count - 1] : "", matches};
    const command *chosen = words.count ? find_command(sh, words.items[0], NULL) : NULL;
    const bool files = chosen && offer_arguments(&to, chosen);
    if (!words.count) {
        if (sh->dialogue)
            sh->dialogue->list_answers(sh, &words);
        offer_words(&to, "", "", string_list_words(&words));
        offer_words(&to, "", "", RGL_NAMES(sh->commands.items, sh->commands.count));
    }
    string_list_free(&words);
    return files;
}
