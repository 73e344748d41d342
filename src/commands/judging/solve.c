// SPDX-License-Identifier: GPL-3.0-or-later
// solve.
#include "config.h"

#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "lab/exact.h"
#include "measure/fraction.h"
#include "shell/output.h"
#include "shell/position.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct solution {
    rgl_assessment scores;
    rgl_phrase fraction; /* empty unless the value is proved to be a short one */
    bool whole;
} solution;

static solution assess(const shell *sh, const double *policy)
{
    rgl_evaluator *evaluator = rgl_solver_evaluator(sh->lab.current->solver);
    double *plan = must_allocate_sequences(current_game(sh));
    rgl_policies_to_plan(evaluator, policy, plan);
    solution found = {.scores = rgl_assess_plan(evaluator, plan)};
    rgl_fraction value;
    if (rgl_prove_value(evaluator, plan, &value)) {
        found.whole = value.denominator == 1;
        found.fraction =
            found.whole ? rgl_phrase_of("%" PRId64, value.numerator)
                        : rgl_phrase_of("%" PRId64 "/%" PRId64, value.numerator, value.denominator);
    }
    free(plan);
    return found;
}

static void print_solution(shell *sh, const solution *found)
{
    const rgl_game *game = current_game(sh);
    if (sh->format == FORMAT_TABLE) {
        rgl_phrase value = found->fraction;
        if (!found->whole)
            rgl_phrase_join(&value, " = ", rgl_phrase_of("%.12g", found->scores.value[0]).text);
        say(sh, "The value to player 1 is %s (%s).", value.text,
            with_unit(game, VALUE, found->scores.value[0]).text);
        say(sh, "The equilibrium found has exploitability %s.",
            with_unit(game, EXPLOITABILITY, found->scores.exploitability).text);
        return;
    }
    table rows = new_table(sh, "solution");
    put_word(&rows, "game", NULL, game->name);
    put_number(&rows, "value", NULL, found->scores.value[0]);
    put_number(&rows, "exploitability", NULL, found->scores.exploitability);
    put_word(&rows, "fraction", NULL, found->fraction.text);
    put_players(&rows, game, &found->scores);
    end_row(&rows);
    print_table(sh, &rows);
}

static bool cmd_solve(shell *sh, arguments args)
{
    (void)args;
    const double *policy = exact_policy(sh->lab.current->loaded, &sh->progress, &sh->error);
    if (!policy || !needs_list(sh, "'solve'"))
        return false;
    const solution found = assess(sh, policy);
    print_solution(sh, &found);
    if (sh->lab.current->locks.states.count)
        say(sh, "This solves the game itself, without the run's locks.");
    const policy_source source = find_policy(sh, "exact");
    if (source == EXACT_POLICY)
        remark(sh, "It is called 'exact': try 'strategy exact' or 'compare exact'.");
    else
        say(sh,
            "The name 'exact' means your %s of that name. Rename that, and it means this policy.",
            source == RUN_POLICY ? "run" : "file");
    return true;
}

const command solve_commands[] = {
    {"solve", "", "find an exact equilibrium, and the game's value", cmd_solve, 0, 0,
     "It solves a two-player zero-sum or constant-sum game by a linear program, whatever the "
     "settings and locks. The policy is called 'exact' wherever a run or a policy file can be "
     "named, and naming it solves the game if need be. A game may have other equilibria, all with "
     "the same value.",
     .needs_game = true, .example = "load kuhn; solve; step 100; compare exact"},
    {0}};
