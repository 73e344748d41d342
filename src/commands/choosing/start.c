// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/choosing/start.h"

#include "base/random.h"
#include "game/identity.h"
#include "game/listing.h"
#include "learn/start.h"
#include "shell/output.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHECKSUM_DIGITS = 6 };

static size_t length_without_checksum(const char *name)
{
    const char *mark = strrchr(name, '~');
    const bool has_one = mark && strlen(mark + 1) == CHECKSUM_DIGITS &&
                         strspn(mark + 1, "0123456789abcdef") == CHECKSUM_DIGITS;
    return has_one ? (size_t)(mark - name) : strlen(name);
}

static uint64_t checksum_of(const rgl_game *game, const double *policy)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        for (size_t a = 0; a < state->width; a++)
            sum = rgl_random_stream(sum, (uint64_t)ldexp(policy[rgl_sequence(state, a)], 60));
    }
    return sum >> (64 - 4 * CHECKSUM_DIGITS);
}

/* Commas and bars would split the name in a sweep's list of values. */
static rgl_phrase lasting_name(const char *word, const named_policy *policy)
{
    rgl_phrase name = rgl_phrase_of("%.240s~%0*" PRIx64, word, CHECKSUM_DIGITS,
                                    checksum_of(policy->game, policy->file.policy));
    for (char *separator; (separator = strpbrk(name.text, ",|"));)
        *separator = '_';
    return name;
}

static void keep(rgl_game *game, const char *name, const double *policy)
{
    if (!rgl_find_start(game, name) && !rgl_keep_start(game, name, policy))
        out_of_memory();
}

/* From this game, or from an earlier load of it. */
static bool recall(const workspace *lab, const loaded_game *of, const char *name)
{
    for (size_t i = 0; i < lab->runs.count; i++) {
        const loaded_game *other = lab->runs.items[i]->loaded;
        if (other->identity == of->identity && rgl_find_start(other->game, name) &&
            rgl_list_game(of->game, "", NULL))
            keep(of->game, name, rgl_find_start(other->game, name));
    }
    return rgl_find_start(of->game, name) != NULL;
}

static bool take_afresh(shell *sh, const char *word, policy_options options, char *name)
{
    named_policy policy;
    bool ok = take_policy(sh, word, options, &policy);
    for (size_t player = 0; ok && player < policy.game->players; player++) {
        if (!gives_player(&policy, player))
            say(sh, "%s has no policy for player %zu, who starts uniform.", word, player + 1);
    }
    if (ok) {
        const rgl_phrase found = find_policy(sh, word) == EXACT_POLICY
                                     ? (rgl_phrase){"exact"}
                                     : lasting_name(word, &policy);
        ok = strcmp(word, name) == 0 || strcmp(found.text, name) == 0 ||
             FAIL(sh, "'%.200s' no longer holds the policy %.200s", word, name);
        if (ok) {
            snprintf(name, RGL_START_BYTES, "%.255s", found.text);
            keep(options.of->game, name, policy.file.policy);
        }
    }
    free_policy(&policy);
    return ok;
}

bool take_start(shell *sh, rgl_game *game, policy_options options, rgl_settings *settings)
{
    char *name = settings->typed.start;
    if (!*name)
        return true;
    const size_t length =
        find_policy(sh, name) == NO_POLICY ? length_without_checksum(name) : strlen(name);
    const rgl_phrase word = rgl_phrase_of("%.*s", (int)length, name);
    loaded_game guest = {game, .identity = game ? rgl_game_identity(game) : 0};
    if (game && name[length] && recall(&sh->lab, &guest, name))
        return true;
    if (find_policy(sh, word.text) == NO_POLICY)
        return FAIL(sh,
                    "start must be uniform, random, exact, a run or a policy's file, and there is "
                    "no '%.200s'",
                    word.text);
    options.of = sh->lab.current && game == current_game(sh) ? sh->lab.current->loaded : &guest;
    const bool ok = !game || take_afresh(sh, word.text, options, name);
    free(guest.exact);
    return ok;
}
