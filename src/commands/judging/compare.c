// SPDX-License-Identifier: GPL-3.0-or-later
// compare.
#include "config.h"

#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "lab/locks.h"
#include "lab/run_label.h"
#include "lab/suiting.h"
#include "learn/settings.h"
#include "learn/view.h"
#include "measure/public_values.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/state_view.h"

#include <stdlib.h>
#include <string.h>

enum { LISTED_FOR_PEOPLE = 8 };

typedef struct side {
    named_policy policy;
    rgl_assessment scores;
    double *reaches;
} side;

static bool score_side(shell *sh, side *one)
{
    const rgl_game *game = current_game(sh);
    if (!one->policy.file.policy)
        return one->policy.from || rgl_assess_by_walk(rgl_solver_evaluator(sh->lab.current->solver),
                                                      one->policy.profile.sources, &sh->progress,
                                                      &one->scores, &sh->error);
    for (size_t player = 0; player < game->players; player++) {
        if (!needs_player(sh, &one->policy, player))
            return false;
    }
    double *plan = must_allocate_sequences(game);
    rgl_policies_to_plan(rgl_solver_evaluator(sh->lab.current->solver), one->policy.file.policy,
                         plan);
    one->scores = rgl_assess_plan(rgl_solver_evaluator(sh->lab.current->solver), plan);
    one->reaches = must_allocate(game->states.count, sizeof *one->reaches);
    const bool ok = rgl_state_reaches(game, one->policy.file.policy, plan, one->reaches) ||
                    RGL_NO_MEMORY(&sh->error);
    free(plan);
    return ok;
}

static void add_words(table *rows, const side sides[2], const char *name, const char *a,
                      const char *b)
{
    put_word(rows, "setting", "", name);
    put_word(rows, "a", sides[0].policy.name.text, a);
    put_word(rows, "b", sides[1].policy.name.text, b);
    end_row(rows);
}

static void add_settings(table *rows, const side sides[2])
{
    const run *a = sides[0].policy.from, *b = sides[1].policy.from;
    for (size_t place = 0; a && b && place < RGL_SETTINGS; place++) {
        const rgl_setting *setting = rgl_setting_list[place];
        const rgl_settings *left = rgl_solver_settings(a->solver),
                           *right = rgl_solver_settings(b->solver);
        const bool for_people = rows->format == FORMAT_TABLE;
        const rgl_phrase texts[] = {
            for_people ? show_setting(setting, left) : rgl_setting_text(setting, left),
            for_people ? show_setting(setting, right) : rgl_setting_text(setting, right)};
        if ((rgl_setting_compare(setting, left, right) ||
             strcmp(texts[0].text, texts[1].text) != 0) &&
            (rgl_setting_matters(setting, left) || rgl_setting_matters(setting, right)))
            add_words(rows, sides, setting->name, texts[0].text, texts[1].text);
    }
    if (a && b && !locks_equal(&a->locks, &b->locks))
        add_words(rows, sides, "locked states", rgl_grouped(a->locks.states.count).text,
                  rgl_grouped(b->locks.states.count).text);
    if (a && b && strcmp(describe_forks(a).text, describe_forks(b).text) != 0)
        add_words(rows, sides, "forks", describe_forks(a).text, describe_forks(b).text);
}

/* METRICS stands for the iteration. Without a run there is only what its policy settles. */
static double figure_of(const side *one, size_t which)
{
    if (one->policy.from)
        return sample_figure(run_now(one->policy.from), which);
    return which == EXPLOITABILITY ? one->scores.exploitability
           : which == NASH_CONV    ? one->scores.nash_conv
           : which == VALUE        ? one->scores.value[0]
                                   : (double)NAN;
}

static void print_figures(shell *sh, const side sides[2])
{
    static const size_t for_people[] = {
        METRICS,        EXPLOITABILITY, VALUE,      CURRENT_EXPLOITABILITY,
        ESTIMATE_ERROR, HOLDOUT_ERROR,  PARAMETERS, MEMORY};
    const bool people = sh->format == FORMAT_TABLE;
    table rows = new_table(sh, "difference");
    add_settings(&rows, sides);
    if (!people) {
        print_table(sh, &rows);
        rows = new_table(sh, "figure");
    }
    for (size_t i = 0; i < (people ? RGL_COUNT(for_people) : METRICS + 1); i++) {
        const size_t which = people ? for_people[i] : i;
        const double a = figure_of(&sides[0], which), b = figure_of(&sides[1], which);
        const char *name = which == METRICS ? "iteration" : rgl_figures[which]->name;
        const metric unit = which == METRICS ? PARAMETERS : (metric)which;
        if (people && (!isnan(a) || !isnan(b)) && (a != 0 || b != 0 || which != ESTIMATE_ERROR))
            add_words(&rows, sides, name,
                      isnan(a) ? "-" : with_unit(current_game(sh), unit, a).text,
                      isnan(b) ? "-" : with_unit(current_game(sh), unit, b).text);
        if (people)
            continue;
        put_word(&rows, "figure", NULL, name);
        put_number(&rows, "a", NULL, a);
        put_number(&rows, "b", NULL, b);
        end_row(&rows);
    }
    print_table(sh, &rows);
}

/* The probability that would have to move, and the action that differs most. */
static double distance(const rgl_game *game, const side sides[2], size_t index, size_t *action)
{
    const rgl_state *state = &game->states.items[index];
    double sum = 0, largest = -1;
    for (size_t a = 0; a < state->width; a++) {
        const double gap = fabs(sides[0].policy.file.policy[rgl_sequence(state, a)] -
                                sides[1].policy.file.policy[rgl_sequence(state, a)]);
        *action = gap >= largest - 1e-12 ? a : *action;
        largest = fmax(largest, gap);
        sum += gap / 2;
    }
    return sum > 1e-12 ? sum : 0;
}

static void print_states(shell *sh, const side sides[2])
{
    const rgl_game *game = current_game(sh);
    state_list list = {0};
    size_t action = 0;
    for (size_t i = 0; i < game->states.count; i++) {
        const double reach = (sides[0].reaches[i] + sides[1].reaches[i]) / 2,
                     score = reach * distance(game, sides, i, &action);
        if (score > 0)
            MUST_PUSH(list, ((listed_state){i, .reach = reach, .key = -score}));
    }
    if (list.count)
        qsort(list.items, list.count, sizeof *list.items, compare_listed);
    table rows = new_table(sh, "state_difference");
    for (size_t i = 0; i < list.count && (i < LISTED_FOR_PEOPLE || sh->format != FORMAT_TABLE);
         i++) {
        const size_t state = list.items[i].state;
        put_word(&rows, "state", "differs most at", rgl_game_state_name(game, state));
        put_probability(&rows, "reach", "reach", list.items[i].reach, 0);
        put_probability(&rows, "difference", "× moved", distance(game, sides, state, &action), 0);
        put_number(&rows, "score", NULL, -list.items[i].key);
        put_word(&rows, "action", "action", rgl_game_action_name(game, state, action));
        for (size_t k = 0; k < 2; k++)
            put_probability(
                &rows, k ? "b" : "a", rgl_base_name(sides[k].policy.name.text),
                sides[k].policy.file.policy[rgl_sequence(&game->states.items[state], action)], 0);
        end_row(&rows);
    }
    print_table(sh, &rows);
    if (!list.count)
        say(sh, "The policies are the same wherever either comes.");
    free(list.items);
}

static bool cmd_compare(shell *sh, arguments args)
{
    const run *current = sh->lab.current, *previous = NULL;
    for (size_t i = 0; i < sh->lab.runs.count; i++)
        previous = sh->lab.runs.items[i] != current &&
                           sh->lab.runs.items[i]->loaded->identity == current->loaded->identity
                       ? sh->lab.runs.items[i]
                       : previous;
    policy_options options;
    if (!take_policy_options(sh, &args, &options))
        return false;
    if (!args.count && !previous)
        return FAIL(sh,
                    "there is no other run on this game; name a policy file or 'exact', or 'set' "
                    "something and run again");
    if (args.count > 2)
        return FAIL(sh,
                    "compare takes two policies at most: each a run, a file, 'exact' or 'uniform'");
    named_policy policies[2] = {0};
    bool ok =
        take_two_policies(sh, args.count ? args.words[0] : rgl_exact((double)previous->number).text,
                          args.count > 1 ? args.words[1] : rgl_exact((double)current->number).text,
                          options, policies);
    side sides[] = {{.policy = policies[0]}, {.policy = policies[1]}};
    ok = ok && score_side(sh, &sides[0]) && score_side(sh, &sides[1]);
    if (ok)
        print_figures(sh, sides);
    if (ok && sides[0].reaches)
        print_states(sh, sides);
    else if (ok)
        remark(sh, "The game is too large to rank the states in which they differ.");
    for (size_t k = 0; k < 2; k++) {
        free_policy(&sides[k].policy);
        free(sides[k].reaches);
    }
    return ok;
}

const command compare_commands[] = {
    {"compare", "[A [B]]", "set two runs or policies side by side", cmd_compare, 0, 4,
     "Each is a run, a policy file, 'exact' or 'uniform'. B is the current run unless it is given, "
     "and A the latest "
     "other one. States are ranked by their mean reach times the probability that differs.",
     .complete = complete_policy, .needs_game = true,
     .example = "load kuhn; step 100; set link exp; step 100; compare"},
    {0}};
