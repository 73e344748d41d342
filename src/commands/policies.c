// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/policies.h"

#include "base/file_read.h"
#include "learn/measure.h"
#include "shell/paths.h"

#include <stdlib.h>
#include <string.h>

bool read_policy_file(shell *sh, const char *path, named_policy *policy)
{
    rgl_buffer text = {0};
    *policy = (named_policy){{.policy = must_allocate_sequences(current_game(sh))},
                             .name = rgl_phrase_of("%s", path)};
    const bool ok = rgl_read_text(path, RGL_MAX_TEXT_BYTES, &text, &sh->error) &&
                    rgl_read_policy(current_game(sh), path, text.bytes, &policy->file, &sh->error);
    rgl_buffer_free(&text);
    return ok;
}

bool take_policy(shell *sh, const char *word, named_policy *policy)
{
    const rgl_game *game = current_game(sh);
    run *one = find_run(&sh->lab, word);
    *policy = (named_policy){.from = one};
    if (one && one->board->identity != sh->lab.current->board->identity)
        return FAIL(sh, "run %zu is of %s, and the current game is %s; 'use %zu' switches to it",
                    one->number, one->board->game->name,
                    strcmp(one->board->game->name, game->name) == 0 ? "another version of that file"
                                                                    : game->name,
                    one->number);
    if (one) {
        policy->name =
            *one->name ? rgl_phrase_of("%s", one->name) : rgl_phrase_of("run %zu", one->number);
        policy->file =
            (rgl_policy_file){must_allocate_sequences(game), .players = (1U << game->players) - 1};
        rgl_average_policies(one->solver, policy->file.policy);
        return true;
    }
    char *path = find_input(sh, word);
    const bool ok =
        access(path, F_OK) == 0
            ? read_policy_file(sh, path, policy)
            : FAIL(sh, "'%.200s' is neither a run nor a file; 'runs' lists the runs", word);
    if (ok && *policy->file.how.text)
        say(sh, "%s: %s", word, policy->file.how.text);
    policy->name = rgl_phrase_of("%s", word);
    free(path);
    return ok;
}

void free_policy(named_policy *policy)
{
    free(policy->file.policy);
}

bool needs_player(shell *sh, const named_policy *policy, size_t player)
{
    return gives_player(policy, player) ||
           FAIL(sh, "%.300s has no policy for player %zu", policy->name.text, player + 1);
}

void copy_player(const rgl_game *game, size_t player, const double *from, double *to)
{
    const rgl_side *side = &game->sides[player];
    memcpy(to + side->root, from + side->root, (side->end - side->root) * sizeof *to);
}
