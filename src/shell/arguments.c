// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/arguments.h"

#include "base/number.h"
#include "game/public_states.h"
#include "lab/excerpt.h"
#include "learn/stepping.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

arguments skip_arguments(arguments args, size_t count)
{
    return (arguments){args.count - count, args.words + count};
}

char *join_arguments(arguments args)
{
    rgl_buffer joined = {0};
    for (size_t i = 0; i < args.count; i++)
        rgl_buffer_join(&joined, " ", args.words[i]);
    return take_text(&joined);
}

bool parse_count(shell *sh, const char *what, const char *text, uint64_t least, uint64_t most,
                 uint64_t *count)
{
    if (rgl_parse_count(text, count) && *count >= least && *count <= most)
        return true;
    return FAIL(sh, "%s must be a whole number from %s to %s, not '%.60s'", what,
                rgl_grouped(least).text, rgl_grouped(most).text, text);
}

bool parse_exploitability(shell *sh, const char *what, const char *text, double *level)
{
    const size_t suffix = rgl_ends_with(text, "mbb") ? 3 : rgl_ends_with(text, "m");
    const rgl_phrase number = rgl_phrase_of("%.*s", (int)(strlen(text) - suffix), text);
    if (!rgl_parse_typed_number(number.text, level) || *level < 0)
        return FAIL(sh,
                    "%s must be an exploitability of 0 or more, such as 0.005 or 5mbb, not '%.60s'",
                    what, text);
    *level /= suffix ? milli_scale(current_game(sh)->big_blind) : 1;
    return true;
}

size_t find_player(const rgl_game *game, const char *word)
{
    word += strncasecmp(word, "player", 6) == 0 ? 6 : *word == 'p' || *word == 'P';
    for (size_t player = 0; player < game->players; player++) {
        if (strcmp(word, rgl_grouped(player + 1).text) == 0)
            return player;
    }
    return SIZE_MAX;
}

/* A name in the wrong case, or without its final colon, will do if only one state fits. */
static bool resembles(const char *known, const char *typed)
{
    const size_t length = strlen(typed);
    return strncasecmp(known, typed, length) == 0 &&
           (!known[length] || strcmp(known + length, ":") == 0);
}

typedef struct near_names {
    const char *typed;
    size_t matches, state;
} near_names;

static bool count_resembling(void *context, size_t state, const char *name)
{
    near_names *found = context;
    if (resembles(name, found->typed)) {
        found->matches++;
        found->state = state;
    }
    return true;
}

static bool parse_unlisted_state(shell *sh, const char *name, size_t *state)
{
    const rgl_game *game = current_game(sh);
    const rgl_phrase typed = game->merged ? rgl_strip_suits(name) : rgl_phrase_of("%s", name);
    near_names found = {.typed = typed.text};
    rgl_visit_names(game->public_tree, typed.text, 1, count_resembling, &found);
    *state = found.state;
    if (found.matches == 1)
        return true;
    if (!game->states.count)
        return FAIL(sh, "this game has no information states");
    return FAIL(
        sh, "unknown state '%.100s'; names look like '%.100s' and '%.100s', and Tab completes them",
        name, rgl_game_state_name(game, 0), rgl_game_state_name(game, game->states.count / 3));
}

bool parse_state(shell *sh, const char *name, size_t *state)
{
    const rgl_game *game = current_game(sh);
    if (rgl_game_find_state(game, name, state))
        return true;
    if (is_excerpted(game))
        return parse_unlisted_state(sh, name, state);
    size_t matches = 0, nearest = 0, least = SIZE_MAX;
    for (size_t i = 0; i < game->states.count; i++) {
        const char *candidate = rgl_game_state_name(game, i);
        const size_t distance = least ? rgl_typo_distance(name, candidate) : SIZE_MAX;
        if (resembles(candidate, name)) {
            matches++;
            *state = i;
        }
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    if (matches == 1)
        return true;
    if (!game->states.count)
        return FAIL(sh, "this game has no information states");
    return FAIL(sh, "unknown state '%.100s'; %s '%.100s'%s 'states' lists them", name,
                least == SIZE_MAX ? "names look like" : "did you mean",
                rgl_game_state_name(game, nearest), least == SIZE_MAX ? ", and" : "?");
}

bool parse_action(shell *sh, size_t state, const char *name, size_t *action)
{
    const size_t width = rgl_game_actions(current_game(sh), state);
    const char **names = must_allocate(width, sizeof *names);
    for (size_t a = 0; a < width; a++)
        names[a] = rgl_game_action_name(current_game(sh), state, a);
    const bool ok = rgl_match_word((rgl_words){names, width, sizeof *names}, "action", name, action,
                                   &sh->error);
    free(names);
    return ok;
}

bool needs_histories(shell *sh, const char *what)
{
    return current_game(sh)->rules ||
           FAIL(sh, "%s needs a history tree, and this game came in sequence form without one",
                what);
}

bool needs_list(shell *sh, const char *what)
{
    return rgl_solver_open_lists(sh->lab.current->solver, what, &sh->error);
}

bool needs_tree(shell *sh, const char *what)
{
    const rgl_game *game = current_game(sh);
    if (game->rules && !rgl_game_has_tree(game))
        return FAIL(sh,
                    "%s needs a list of all %s histories, which is too many; 'explain' and 'play' "
                    "show some",
                    what, rgl_grouped((uint64_t)game->histories).text);
    return needs_histories(sh, what) && needs_list(sh, what);
}

bool list_if_small(shell *sh)
{
    return !rgl_game_has_tree(current_game(sh)) || needs_list(sh, "");
}

bool needs_features(shell *sh)
{
    rgl_solver *solver = sh->lab.current->solver;
    if (rgl_solver_settings(solver)->table == RGL_TABLE_OFF)
        return FAIL(sh, "that goes through every state's features, which needs table on; 'explain "
                        "STATE' shows the weights of one");
    if (!rgl_solver_estimator(solver)->type->depict)
        return FAIL(sh, "this run keeps regrets in a table and has no features; try 'set "
                        "partitions 30' or 'set fit tree'");
    return rgl_solver_prepare(solver, &sh->progress, &sh->error);
}
