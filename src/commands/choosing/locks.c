// SPDX-License-Identifier: GPL-3.0-or-later
// lock and unlock.
#include "config.h"

#include "commands/choosing/settings.h"
#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "game/builder_tree.h"
#include "lab/locks.h"
#include "shell/output.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The states that a word names: a player's, or one. The caller frees the marks. */
static bool *select_states(shell *sh, const char *word)
{
    const rgl_game *game = current_game(sh);
    size_t player = find_player(game, word), state = SIZE_MAX;
    if (player == SIZE_MAX && !parse_state(sh, word, &state)) {
        rgl_error_prefix(&sh->error, "not a player from 1 to %zu, and an ", game->players);
        return NULL;
    }
    if (sh->lab.settings.table == RGL_TABLE_OFF) {
        rgl_error_set(&sh->error,
                      "a lock needs table on, because it keeps something for each state");
        return NULL;
    }
    if (!needs_list(sh, "a lock"))
        return NULL;
    bool *chosen = must_allocate(game->states.count, sizeof *chosen);
    for (size_t i = 0; i < game->states.count; i++)
        chosen[i] = i == state || game->states.items[i].player == player;
    return chosen;
}

typedef RGL_ARRAY(double) probability_list;

static bool parse_probabilities(shell *sh, char *text, probability_list *list)
{
    double sum = 0;
    char *rest;
    for (const char *item = strtok_r(text, ", ", &rest); item; item = strtok_r(NULL, ", ", &rest)) {
        double probability;
        if (!rgl_parse_number(item, &probability) || probability < 0 || probability > 1)
            return FAIL(sh,
                        "'%.60s' is not a probability; write 'uniform', or numbers from 0 to 1 "
                        "such as 0.25,3/4",
                        item);
        MUST_PUSH(*list, probability);
        sum += probability;
    }
    if (!rgl_sums_to_one(sum, list->count))
        return FAIL(sh, "the probabilities sum to %g, not 1", sum);
    for (size_t i = 0; i < list->count; i++)
        list->items[i] /= sum;
    return true;
}

static bool add_locks_from(shell *sh, const bool *chosen, const char *source,
                           policy_options options, rgl_locks *locks)
{
    const rgl_game *game = current_game(sh);
    double *probabilities = must_allocate(game->widest, sizeof *probabilities);
    named_policy policy;
    bool ok = take_policy(sh, source, options, &policy);
    for (size_t i = 0; ok && i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        for (size_t a = 0; a < state->width; a++)
            probabilities[a] = policy.file.policy[rgl_sequence(state, a)];
        if (chosen[i] && (ok = needs_player(sh, &policy, state->player)))
            locks_add(locks, game, i, probabilities);
    }
    free_policy(&policy);
    free(probabilities);
    return ok;
}

static bool add_locks(shell *sh, const bool *chosen, char *policy, policy_options options,
                      rgl_locks *locks)
{
    const rgl_game *game = current_game(sh);
    const bool uniform = *policy && strncasecmp(policy, "uniform", strlen(policy)) == 0;
    if (!uniform && policy[strspn(policy, "0123456789.,/ eE+-−")])
        return add_locks_from(sh, chosen, policy, options, locks);
    probability_list given = {0};
    bool ok = uniform || parse_probabilities(sh, policy, &given);
    for (size_t i = 0; ok && i < game->states.count; i++) {
        if (chosen[i] && given.count && given.count != rgl_game_actions(game, i))
            ok = FAIL(sh, "%s has %zu actions, so it needs that many probabilities, not %zu",
                      rgl_game_state_name(game, i), rgl_game_actions(game, i), given.count);
        else if (chosen[i])
            locks_add(locks, game, i, given.items);
    }
    free(given.items);
    return ok;
}

static void list_locks(shell *sh)
{
    char *commands = locks_describe(&sh->lab.current->locks, current_game(sh));
    sh->muted = false; /* a list that was asked for is not routine */
    say(sh, "%s%s", *commands ? "in force: " : "nothing is locked", commands);
    free(commands);
}

/* Frees the chosen states, and then locks them to `policy` if there is one. */
static bool relock(shell *sh, const char *target, char *policy, policy_options options)
{
    bool *chosen = target ? select_states(sh, target) : NULL;
    if (target && !chosen)
        return false;
    rgl_locks locks = {0};
    if (chosen)
        locks_copy(&locks, &sh->lab.current->locks, current_game(sh), chosen);
    const rgl_settings settings = sh->lab.settings;
    const bool ok = (!chosen || !policy || add_locks(sh, chosen, policy, options, &locks)) &&
                    change_run(sh, &settings, &locks);
    if (ok)
        say(sh, "%zu of %zu states are locked", locks.states.count, current_game(sh)->states.count);
    locks_free(&locks);
    free(chosen);
    return ok;
}

static bool cmd_lock(shell *sh, arguments args)
{
    if (!args.count) {
        list_locks(sh);
        return true;
    }
    policy_options options;
    if (!take_policy_options(sh, &args, &options))
        return false;
    if (args.count == 1)
        return FAIL(sh, "say what to lock it to: 'uniform', or probabilities such as 0.25,0.75");
    char *policy = join_arguments(skip_arguments(args, 1));
    const bool ok = relock(sh, args.words[0], policy, options);
    free(policy);
    return ok;
}

static bool complete_lock(const offers *to)
{
    return complete_state(to) || (to->before->count == 2 && *to->word);
}

static bool cmd_unlock(shell *sh, arguments args)
{
    return relock(sh, args.count ? args.words[0] : NULL, NULL, (policy_options){0});
}

const command locks_commands[] = {
    {"lock", "PLAYER|STATE uniform|P1,P2...|POLICY", "fix a policy; the rest learn against it",
     cmd_lock, 0, ANY_NUMBER,
     "As in 'lock 2 uniform', 'lock K: 1/4,3/4', 'lock 2 exact' or 'lock 2 student.csv'. Like a "
     "setting, a lock "
     "starts a new run. 'lock' "
     "alone lists them.",
     .keywords = "uniform exact", .complete = complete_lock, .needs_game = true, .routine = true,
     .example = "load kuhn; lock 2 uniform; step 1000"},
    {"unlock", "[PLAYER|STATE]", "remove locks", cmd_unlock, 0, 1,
     "Without an argument it removes them all.", .complete = complete_state, .needs_game = true,
     .routine = true, .example = "load kuhn; lock K: 0,1; unlock K:"},
    {0}};
