// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/judging/likeness.h"

#include "algorithms/algorithms.h"
#include "learn/stepping.h"
#include "learn/view.h"
#include "shell/output.h"

#include <math.h>
#include <stdlib.h>

enum { LISTED_FOR_PEOPLE = 5, LISTED_FOR_PROGRAMS = 1000, MOST_EXCESS = 10 };

/* Looking for a mistake replays the run twice, and reads every action in every iteration. */
#define MOST_REPLAYED_ACTIONS 2e9

/* Whether the state has the model's probabilities, rounded to multiples of `unit`. Those may have
 * added up to a little more or less than 1, and were then scaled on reading. */
static bool is_rounded(const rgl_state *state, const double *model, const double *policy,
                       double unit)
{
    const int most_excess = (int)rgl_min_size(state->width / 2, MOST_EXCESS);
    bool fits = false;
    for (int excess = -most_excess; !fits && excess <= most_excess; excess++) {
        fits = true;
        for (size_t a = 0; fits && a < state->width; a++) {
            const size_t i = rgl_sequence(state, a);
            const double units = policy[i] * (1 / unit + excess);
            fits = fabs(units - round(units)) < 1e-6 && fabs(units - model[i] / unit) < 0.5 + 1e-6;
        }
    }
    return fits;
}

static double gap_at(const rgl_state *state, const double *model, const double *policy,
                     size_t *action)
{
    double most = -1;
    for (size_t a = 0; a < state->width; a++) {
        const double gap = fabs(model[rgl_sequence(state, a)] - policy[rgl_sequence(state, a)]);
        *action = gap > most - 1e-12 ? a : *action;
        most = fmax(most, gap);
    }
    return most;
}

static bool differs_at(const rgl_state *state, const double *model, const double *policy,
                       double within)
{
    return gap_at(state, model, policy, &(size_t){0}) > within + 1e-12 &&
           !(within >= USUAL_WITHIN &&
             (is_rounded(state, model, policy, 0.01) || is_rounded(state, model, policy, 0.001)));
}

static likeness compare_with(const double *model, const named_policy *policy, double within)
{
    likeness found = {.mistake = "", .doubt = ""};
    for (size_t i = 0; i < policy->game->states.count; i++) {
        const rgl_state *state = &policy->game->states.items[i];
        if (!gives_player(policy, state->player))
            continue;
        const double gap = gap_at(state, model, policy->file.policy, &(size_t){0});
        found.states += differs_at(state, model, policy->file.policy, within);
        found.worst = gap > found.most ? i : found.worst;
        found.most = fmax(found.most, gap);
    }
    return found;
}

// The usual mistakes

static const char too_few[] = "one iteration too few", too_many[] = "one iteration too many";

/* Gives the policy's room. `order` is empty for the run's own order of updates. */
static double *add_variant(model_answer *model, const char *order, const char *mistake)
{
    variant added = {rgl_phrase_of("%s", order), must_allocate_sequences(model->policy.game),
                     (*order != '\0') + (*mistake != '\0'),
                     !*order && (mistake == too_few || mistake == too_many)};
    rgl_phrase_join(&added.mistake, ", and ", mistake);
    MUST_PUSH(model->variants, added);
    return added.policy;
}

/* Each state's policies count alike, however seldom their player led there. */
static void add_to_mean(const run *replay, double *current, double *mean, double *total)
{
    const rgl_settings *settings = rgl_solver_settings(replay->solver);
    const rgl_algorithm *algorithm = rgl_algorithm_at(settings->algorithm);
    const double weight =
        algorithm->weight ? algorithm->weight(settings, (double)run_iteration(replay) + 1) : 1;
    rgl_copy_policy(replay->solver, false, current);
    *total += weight;
    for (size_t i = 0; i < replay->loaded->game->sequences; i++)
        mean[i] += (current[i] - mean[i]) * weight / *total;
}

/* A run that diverges, or cannot have these settings, gives no more variants. */
static void add_variants(shell *sh, model_answer *model, const rgl_settings *settings,
                         const char *order)
{
    static const char *const handed_in = "the current policy in place of the average";
    const run *original = model->policy.from;
    const uint64_t end = run_iteration(original);
    rgl_error error;
    run *replay = run_new(original->loaded, settings, &original->locks, &error);
    bool ok = replay && rgl_solver_prepare(replay->solver, &sh->progress, &error) &&
              rgl_solver_open_lists(replay->solver, "marking", &error);
    double *mean = add_variant(model, order, "no reach weights in the average"),
           *last_played = add_variant(model, order, handed_in), total = 0;
    for (uint64_t t = 0; ok && t < end; t++) {
        add_to_mean(replay, last_played, mean, &total);
        if (t + 1 == end)
            rgl_copy_policy(replay->solver, true, add_variant(model, order, too_few));
        ok = rgl_solver_step(replay->solver, 1, &error) &&
             rgl_progress_report(&sh->progress, "trying the usual mistakes",
                                 (double)t / (double)end, &error);
    }
    if (ok) {
        rgl_copy_policy(replay->solver, false, add_variant(model, order, handed_in));
        if (*order)
            rgl_copy_policy(replay->solver, true, add_variant(model, order, ""));
    }
    if (ok && rgl_solver_step(replay->solver, 1, &error))
        rgl_copy_policy(replay->solver, true, add_variant(model, order, too_many));
    run_free(replay);
}

static void find_variants(shell *sh, model_answer *model)
{
    const run *original = model->policy.from;
    model->has_variants = true;
    if (!original || !run_iteration(original) || original->phases.count ||
        rgl_solver_settings(original->solver)->sampling)
        return;
    if ((double)run_iteration(original) * (double)model->policy.game->sequences >
        MOST_REPLAYED_ACTIONS) {
        say(sh, "The run is too long to try the usual mistakes on it.");
        return;
    }
    rgl_settings other = original->settings;
    const bool alternates = rgl_solver_settings(original->solver)->update == RGL_ALTERNATING;
    other.update = alternates ? RGL_SIMULTANEOUS : RGL_ALTERNATING;
    add_variants(sh, model, &original->settings, "");
    add_variants(sh, model, &other,
                 alternates ? "simultaneous updates in place of alternating"
                            : "alternating updates in place of simultaneous");
}

/* Whether the file has these very numbers, to as many decimals as it gives. */
static bool is_copy_of(const double *model, const named_policy *policy)
{
    static const double units[] = {1e-2, 1e-3, 1e-4, 1e-5, 1e-6};
    bool is_copy = compare_with(model, policy, 0).most < 1e-6;
    for (size_t k = 0; !is_copy && k < RGL_COUNT(units); k++) {
        is_copy = true;
        for (size_t i = 0; is_copy && i < policy->game->states.count; i++) {
            const rgl_state *state = &policy->game->states.items[i];
            is_copy = !gives_player(policy, state->player) ||
                      is_rounded(state, model, policy->file.policy, units[k]);
        }
    }
    return is_copy;
}

/* Of the variants that the file is a copy of, or else is near, the one with the fewest faults.
 * NULL if there is none. */
static const variant *find_variant(const model_answer *model, const named_policy *policy,
                                   bool as_copy)
{
    const variant *best = NULL;
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < model->variants.count; i++) {
        const variant *one = &model->variants.items[i];
        const likeness fit = compare_with(one->policy, policy, fmax(model->within, USUAL_WITHIN));
        if (as_copy ? !is_copy_of(one->policy, policy) : fit.states > 0)
            continue;
        /* No distance is above 1, so it only settles ties. */
        const double rank = 4 * one->faults + 2 * one->is_slight + fit.most;
        best = rank < nearest - 1e-12 ? one : best;
        nearest = fmin(nearest, rank);
    }
    return best;
}

/* In a long run a mistake moves the numbers by less than the tolerance. It still shows, if the file
 * has exactly the mistake's numbers and not the model's. */
bool find_likeness(shell *sh, model_answer *model, const named_policy *policy, likeness *found)
{
    *found = compare_with(model->policy.file.policy, policy, model->within);
    if (!found->states && (model->is_chosen || found->most < 1e-6))
        return true;
    if (!model->has_variants)
        find_variants(sh, model);
    const variant *copied = find_variant(model, policy, true);
    const bool is_model = is_copy_of(model->policy.file.policy, policy);
    if (!found->states && copied && !copied->is_slight && is_model)
        found->doubt = copied->mistake.text;
    else if (!found->states && copied && !copied->is_slight)
        found->states = compare_with(model->policy.file.policy, policy, found->most / 2).states;
    const variant *named = !found->states || is_model ? NULL
                           : copied                   ? copied
                                                      : find_variant(model, policy, false);
    found->mistake = named ? named->mistake.text : "";
    found->faults = named ? named->faults : 0;
    return !rgl_progress_stopped(&sh->progress) || FAIL(sh, "interrupted");
}

void print_unlike_states(shell *sh, const model_answer *model, const named_policy *policy,
                         const likeness *found)
{
    const double within = found->most > model->within ? model->within : found->most / 2;
    const rgl_game *game = policy->game;
    const double *wanted = model->policy.file.policy, *given = policy->file.policy;
    double *gaps = must_allocate(game->states.count, sizeof *gaps);
    size_t action = 0;
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        if (gives_player(policy, state->player) && differs_at(state, wanted, given, within))
            gaps[i] = gap_at(state, wanted, given, &action);
    }
    table rows = new_table(sh, "unlike_state");
    const size_t most = sh->format == FORMAT_TABLE ? LISTED_FOR_PEOPLE : LISTED_FOR_PROGRAMS;
    for (size_t listed = 0, worst;
         listed < most && rgl_find_largest(gaps, game->states.count, &worst); listed++) {
        const rgl_state *state = &game->states.items[worst];
        gap_at(state, wanted, given, &action);
        put_word(&rows, "state", "differs most at", rgl_game_state_name(game, worst));
        put_word(&rows, "action", "action", rgl_game_action_name(game, worst, action));
        put_number(&rows, "probability", "played", given[rgl_sequence(state, action)]);
        put_number(&rows, "expected", "expected", wanted[rgl_sequence(state, action)]);
        end_row(&rows);
        gaps[worst] = 0;
    }
    print_table(sh, &rows);
    free(gaps);
}

void free_model_answer(model_answer *model)
{
    for (size_t i = 0; i < model->variants.count; i++)
        free(model->variants.items[i].policy);
    free(model->variants.items);
    free_policy(&model->policy);
}
