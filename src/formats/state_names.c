// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/state_names.h"

#include "base/number.h"
#include "formats/lines.h"
#include "games/builtin.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_game(const rgl_game *game, const rgl_game_type *type)
{
    return game->builtin && rgl_game_type_of(game->name) == type;
}

static bool any_game(const rgl_game *game)
{
    return game != NULL;
}

static bool is_poker(const rgl_game *game)
{
    return game->poker;
}

static bool is_builtin(const rgl_game *game)
{
    return game->builtin;
}

static bool is_kuhn(const rgl_game *game)
{
    return is_game(game, &rgl_kuhn);
}

static bool is_leduc(const rgl_game *game)
{
    return is_game(game, &rgl_leduc);
}

static void own_name(const rgl_game *game, size_t state, rgl_buffer *key)
{
    rgl_buffer_add(key, rgl_game_state_name(game, state));
}

static void as_given(const rgl_game *game, const char *name, rgl_buffer *key)
{
    (void)game;
    rgl_buffer_add(key, name);
}

/* Kuhn's moves go by many names. After a bet, c is a call; before one, a check. */
static void add_kuhn_moves(const char *at, rgl_buffer *key)
{
    static const char *const words[] = {"pass", "check", "fold", "call", "bet", "raise"};
    for (bool faces_bet = false; *at; at++) {
        char move = (char)tolower((unsigned char)*at);
        for (size_t i = 0; i < RGL_COUNT(words); i++)
            at += strncasecmp(at, words[i], strlen(words[i])) == 0 ? strlen(words[i]) - 1 : 0;
        if (!isalnum((unsigned char)move))
            continue;
        if (strchr("cfkx", move) || (move == 'r' && !faces_bet))
            move = move == 'r' || (move == 'c' && faces_bet) ? 'b' : 'p';
        faces_bet |= move == 'b';
        rgl_buffer_append(key, &move, 1);
    }
}

/* Letters and digits alone, in one case. */
static void bare_name(const rgl_game *game, const char *name, rgl_buffer *key)
{
    for (const bool kuhn = is_kuhn(game); *name; name++) {
        if (kuhn && key->length && !isdigit((unsigned char)*name) && !strchr("shd", *name)) {
            add_kuhn_moves(name, key);
            return;
        }
        if (isalnum((unsigned char)*name) || *name & 0x80)
            rgl_buffer_append(key, &(char){(char)tolower((unsigned char)*name)}, 1);
    }
}

static void bare_state(const rgl_game *game, size_t state, rgl_buffer *key)
{
    bare_name(game, rgl_game_state_name(game, state), key);
}

static void suitless_state(const rgl_game *game, size_t state, rgl_buffer *key)
{
    bare_name(game, rgl_strip_suits(rgl_game_state_name(game, state)).text, key);
}

static void numbered_card(const rgl_game *game, size_t state, unsigned first, rgl_buffer *key)
{
    rgl_buffer_printf(key, "%u%s", game->attributes.items->of_state.items[state] + first,
                      strchr(rgl_game_state_name(game, state), ':') + 1);
}

static void card_from_0(const rgl_game *game, size_t state, rgl_buffer *key)
{
    numbered_card(game, state, 0, key);
}

static void card_from_1(const rgl_game *game, size_t state, rgl_buffer *key)
{
    numbered_card(game, state, 1, key);
}

enum { MOST_NUMBERS = 40 };
typedef struct numbers {
    size_t count;
    long items[MOST_NUMBERS];
} numbers;

/* Those that follow a heading such as "Round1:". */
static numbers numbers_after(const char *name, const char *heading)
{
    numbers found = {0};
    const char *at = strstr(name, heading);
    at = at ? at + strlen(heading) : "";
    for (char *end;
         found.count < MOST_NUMBERS && *(at += strspn(at, " :")) && strchr("-0123456789", *at);
         at = end + (end == at))
        found.items[found.count++] = strtol(at, &end, 10) % 100000;
    return found;
}

static void add_leduc_card(const rgl_game *game, numbers card, size_t suits, rgl_buffer *key)
{
    const rgl_attribute *ranks = game->attributes.items;
    if (!card.count || card.items[0] < 0)
        return;
    const size_t rank = (size_t)card.items[0] / suits;
    rgl_buffer_add(key,
                   rank < ranks->numbers.count ? rgl_intern_key(&ranks->levels, rank) : "none");
    rgl_buffer_append(key, &"sh"[card.items[0] % 2], suits > 1);
}

static void add_leduc_moves(numbers moves, rgl_buffer *key)
{
    for (size_t i = 0; i < moves.count; i++)
        rgl_buffer_append(key, &"fcr"[labs(moves.items[i]) % 3], 1);
}

static void translate_leduc(const rgl_game *game, const char *name, size_t suits, rgl_buffer *key)
{
    const numbers board = numbers_after(name, "Public:"), second = numbers_after(name, "Round2:");
    add_leduc_card(game, numbers_after(name, "Private:"), suits, key);
    rgl_buffer_add(key, ":");
    add_leduc_moves(numbers_after(name, "Round1:"), key);
    rgl_buffer_add(key, board.count && board.items[0] >= 0 ? "/" : "");
    add_leduc_card(game, board, suits, key);
    rgl_buffer_add(key, second.count ? "/" : "");
    add_leduc_moves(second, key);
}

static void translate_goofspiel(const char *name, rgl_buffer *key)
{
    const long player = strstr(name, "P1 action sequence") != NULL;
    const numbers bids = numbers_after(name, "action sequence:"),
                  prizes = numbers_after(name, "Point card sequence:"),
                  winners = numbers_after(name, "Win sequence:");
    rgl_buffer_printf(key, "p%ld%s", player + 1, bids.count ? "." : "");
    for (size_t i = 0; i < bids.count; i++)
        rgl_buffer_printf(key, "%ld", bids.items[i] + 1);
    for (size_t i = 0; i < prizes.count; i++)
        rgl_buffer_printf(key, "%s%ld%s", i ? "" : ":", prizes.items[i],
                          i >= winners.count           ? ""
                          : winners.items[i] < 0       ? "t"
                          : winners.items[i] == player ? "w"
                                                       : "l");
}

/* "2 1-1 1-4" is 2:1x1-1x4. */
static void translate_liars_dice(const char *name, rgl_buffer *key)
{
    const size_t roll = strcspn(name, " :");
    rgl_buffer_printf(key, "%.*s:", (int)roll, name);
    for (const char *at = name + roll + (name[roll] != '\0'); *at; at++)
        rgl_buffer_append(key, *at == '-' ? "x" : *at == ' ' ? "-" : at, 1);
}

static void from_openspiel(const rgl_game *game, const char *name, rgl_buffer *key)
{
    const numbers observer = numbers_after(name, "Observing player:");
    if (is_game(game, &rgl_leduc))
        translate_leduc(game, name, 2, key);
    else if (is_game(game, &rgl_liars_dice))
        translate_liars_dice(name, key);
    else if (observer.count)
        rgl_buffer_printf(key, "p%ld:", observer.items[0] + 1);
    else
        translate_goofspiel(name, key);
}

/* With its option suit_isomorphism, OpenSpiel numbers the ranks in place of the cards. */
static void from_suitless_openspiel(const rgl_game *game, const char *name, rgl_buffer *key)
{
    rgl_buffer own = {0};
    translate_leduc(game, name, 1, &own);
    bare_name(game, rgl_buffer_text(&own), key);
    rgl_buffer_free(&own);
}

const rgl_naming rgl_namings[RGL_NAMINGS] = {
    {NULL, any_game, own_name, as_given, false},
    {"as OpenSpiel and tutorials number them, with cards from 0", is_kuhn, card_from_0, bare_name,
     false},
    {"with cards numbered from 1", is_kuhn, card_from_1, bare_name, false},
    {"as OpenSpiel's information states", is_builtin, own_name, from_openspiel, false},
    {"without regard to punctuation or case", any_game, bare_state, bare_name, false},
    {"without suits, so that each stands for all its suits", is_poker, suitless_state, bare_name,
     true},
    {"as OpenSpiel's information states without suits", is_leduc, suitless_state,
     from_suitless_openspiel, true},
};

static size_t find_named(const rgl_game *game, size_t state, const char *name)
{
    size_t found = SIZE_MAX;
    for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
        if (strcmp(rgl_game_action_name(game, state, a), name) == 0)
            return a;
        if (strcasecmp(rgl_game_action_name(game, state, a), name) == 0)
            found = a;
    }
    return found;
}

static bool is_facing_bet(const rgl_game *game, size_t state)
{
    const char *moves = strchr(rgl_game_state_name(game, state), ':');
    return moves && strpbrk(moves, "br");
}

/* In Kuhn a check and a fold are a pass, and a call is a bet. In other poker a check is a call. */
static const char *poker_word(const rgl_game *game, size_t state, const char *name)
{
    static const char *const words[] = {"pass", "bet", "check", "fold", "call", "raise"};
    const bool faces_bet = is_facing_bet(game, state);
    size_t word = strcasecmp(name, "c") == 0                                 ? (faces_bet ? 4 : 2)
                  : strcasecmp(name, "k") == 0 || strcasecmp(name, "x") == 0 ? 2
                                                                             : SIZE_MAX;
    if (word == SIZE_MAX && !rgl_match_word(RGL_WORDS(words), "action", name, &word, NULL))
        return name;
    if (!is_kuhn(game))
        return word == 1 || word == 5 ? "raise" : word == 3 ? "fold" : "call";
    return word == 1 || (word == 4 && faces_bet) || (word == 5 && !faces_bet) ? "bet"
           : word == 5                                                        ? "raise"
                                                                              : "pass";
}

/* Kuhn's call/bet is a call after a bet, and a bet before one. */
static size_t find_either(const rgl_game *game, size_t state, const char *name)
{
    const rgl_phrase first = rgl_phrase_of("%.*s", (int)strcspn(name, "/"), name);
    const char *second = strchr(name, '/') + 1;
    const size_t by_first = find_named(game, state, poker_word(game, state, first.text));
    const size_t by_second = find_named(game, state, poker_word(game, state, second));
    const bool first_replies = rgl_is_one_of(first.text, "call fold raise");
    if (by_first == by_second)
        return by_first;
    if (!is_kuhn(game) || first_replies == rgl_is_one_of(second, "call fold raise"))
        return SIZE_MAX;
    return first_replies == is_facing_bet(game, state) ? by_first : by_second;
}

size_t rgl_find_action(const rgl_game *game, size_t state, const char *name)
{
    const size_t width = rgl_game_actions(game, state), found = find_named(game, state, name);
    const bool goofspiel = is_game(game, &rgl_goofspiel) || is_game(game, &rgl_random_goofspiel);
    if (found != SIZE_MAX)
        return found;
    if (goofspiel && strstr(name, "Bid: "))
        return find_named(game, state, strstr(name, "Bid: ") + strlen("Bid: "));
    if (is_game(game, &rgl_liars_dice) && strchr(name, '-'))
        return find_named(
            game, state,
            rgl_phrase_of("%.*sx%s", (int)strcspn(name, "-"), name, strchr(name, '-') + 1).text);
    if (game->poker && strchr(name, '/'))
        return find_either(game, state, name);
    if (*name != '#')
        return game->poker ? find_named(game, state, poker_word(game, state, name)) : SIZE_MAX;
    /* #N is OpenSpiel's number, which counts the actions that are not legal here too. */
    const size_t number = strtoul(name + 1, NULL, 10);
    if (goofspiel)
        return find_named(game, state, rgl_grouped(number + 1).text);
    if (is_game(game, &rgl_leduc))
        return number < 3
                   ? find_named(game, state, (const char *[]){"fold", "call", "raise"}[number])
                   : SIZE_MAX;
    const size_t skipped = is_game(game, &rgl_liars_dice) &&
                                   strcmp(rgl_game_action_name(game, state, width - 1), "liar") == 0
                               ? rgl_game_actions(game, 0) + 1 - width
                               : 0;
    return number - skipped < width ? number - skipped : SIZE_MAX;
}
