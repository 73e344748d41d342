// SPDX-License-Identifier: GPL-3.0-or-later
// match.
#include "config.h"

#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "learn/view.h"
#include "measure/public_values.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/position.h"

#include <stdlib.h>

/* A in one seat, and B in every other. False if either lacks its part. */
static bool play_seat(shell *sh, const named_policy sides[2], size_t seat, double *policy,
                      rgl_assessment *scores)
{
    rgl_solver *solver = sh->lab.current->solver;
    if (!policy) {
        const rgl_policy_source sources[] = {sides[seat != 0].profile.sources[0],
                                             sides[seat != 1].profile.sources[1]};
        return rgl_assess_by_walk(rgl_solver_evaluator(solver), sources, &sh->progress, scores,
                                  &sh->error);
    }
    for (size_t player = 0; player < rgl_solver_game(solver)->players; player++) {
        if (!needs_player(sh, &sides[player != seat], player))
            return false;
        copy_player(rgl_solver_game(solver), player, sides[player != seat].file.policy, policy);
    }
    rgl_policies_to_plan(rgl_solver_evaluator(solver), policy, policy);
    *scores = rgl_assess_plan(rgl_solver_evaluator(solver), policy);
    return true;
}

static bool cmd_match(shell *sh, arguments args)
{
    const rgl_game *game = current_game(sh);
    named_policy sides[2] = {0};
    policy_options options;
    const bool ok =
        take_policy_options(sh, &args, &options) &&
        (args.count == 2 ||
         FAIL(sh, "match needs two policies: each a run, a file, 'exact' or 'uniform'")) &&
        take_two_policies(sh, args.words[0], args.words[1], options, sides);
    double *policy = sides[0].file.policy ? must_allocate_sequences(game) : NULL, total = 0;
    table rows = new_table(sh, "match");
    size_t seats = 0;
    for (size_t seat = 0; ok && seat < game->players; seat++) {
        rgl_assessment scores;
        if (!play_seat(sh, sides, seat, policy, &scores))
            continue;
        double others = 0;
        for (size_t player = 0; player < game->players; player++)
            others += player == seat ? 0 : scores.value[player] / (double)(game->players - 1);
        put_word(&rows, "a", NULL, sides[0].name.text);
        put_word(&rows, "b", NULL, sides[1].name.text);
        put_whole(&rows, "seat", "A is player", seat + 1);
        put_number(&rows, "a_payoff", "A gets", scores.value[seat]);
        put_number(&rows, "b_payoff", game->players > 2 ? "each B gets" : "B gets", others);
        put_numbers(&rows, "values", game->players, scores.value);
        end_row(&rows);
        total += scores.value[seat];
        seats++;
    }
    if (seats)
        remark(sh, "A is %s, and B is %s.", sides[0].name.text, sides[1].name.text);
    print_table(sh, &rows);
    if (seats > 1)
        remark(sh, "Over the seats, A averages %s.",
               with_unit(game, VALUE, rgl_drop_rounding(total, game->payoff_limit) / (double)seats)
                   .text);
    free(policy);
    free_policy(&sides[0]);
    free_policy(&sides[1]);
    return seats > 0;
}

const command match_commands[] = {
    {"match", "A B [missing=uniform]", "play two policies against each other", cmd_match, 2, 4,
     "Each is a run, a policy file, 'exact' or 'uniform'. The payoffs are exact, for each seat.",
     .complete = complete_policy, .needs_game = true,
     .example = "load kuhn; step 10; set p 3; step 1000; match 1 2"},
    {0}};
