// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/judging/policy_sheets.h"

#include "base/file_read.h"
#include "chart/glyphs.h"
#include "commands/judging/likeness.h"
#include "commands/judging/marks.h"
#include "learn/settings.h"
#include "learn/view.h"
#include "shell/answer_file.h"
#include "shell/output.h"
#include "shell/position.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What a policy must meet to pass. */
typedef struct standard {
    double threshold;               /* of exploitability; NaN for none */
    RGL_ARRAY(model_answer) models; /* it must be like one of them, if there are any */
} standard;

static bool has_verdicts(const standard *held_to)
{
    return held_to->models.count || !isnan(held_to->threshold);
}

static bool take_model(shell *sh, const char *name, model_answer *model)
{
    if (!take_whole_policy(sh, name, (policy_options){0}, &model->policy))
        return false;
    const run *from = model->policy.from;
    if (from && !run_iteration(from))
        return FAIL(sh, "%s has no iterations yet; step it as far as the homework goes",
                    model->policy.name.text);
    if (from && rgl_solver_settings(from->solver)->sampling)
        say(sh,
            "%s samples, so only the same random numbers give its policy. pass= suits that better.",
            model->policy.name.text);
    return true;
}

static bool set_standard(shell *sh, const marking_request *asked, standard *held_to)
{
    *held_to = (standard){.threshold = (double)NAN};
    if (asked->pass && !parse_exploitability(sh, "pass=", asked->pass, &held_to->threshold))
        return false;
    if (asked->within && !asked->against.count)
        return FAIL(sh, "within= needs against=, which names the run to compare with");
    double within = USUAL_WITHIN;
    if (asked->within &&
        (!rgl_parse_typed_number(asked->within, &within) || within < 0 || within >= 1))
        return FAIL(sh, "within= takes a difference of probabilities, such as 0.01, not '%.60s'",
                    asked->within);
    bool ok = true;
    for (size_t i = 0; ok && i < asked->against.count; i++) {
        MUST_PUSH(held_to->models,
                  ((model_answer){.within = within, .is_chosen = asked->within != NULL}));
        ok = take_model(sh, asked->against.items[i], &held_to->models.items[i]);
    }
    return ok;
}

static void state_standard(shell *sh, const standard *held_to)
{
    rgl_phrase names = {""};
    for (size_t i = 0; i < held_to->models.count; i++) {
        const named_policy *model = &held_to->models.items[i].policy;
        rgl_phrase_join(&names, " or ", model->name.text);
        if (model->from)
            rgl_phrase_join(&names, " ",
                            rgl_phrase_of("(%s iterations, %s updates)",
                                          rgl_grouped(run_iteration(model->from)).text,
                                          rgl_setting_text(rgl_find_setting("update", NULL),
                                                           rgl_solver_settings(model->from->solver))
                                              .text)
                                .text);
    }
    if (held_to->models.count)
        remark(sh, "To pass, every probability must be within %g of %s.",
               held_to->models.items->within, names.text);
    if (!isnan(held_to->threshold))
        remark(sh, "To pass, exploitability must be at most %s.%s",
               with_unit(current_game(sh), EXPLOITABILITY, held_to->threshold).text,
               held_to->threshold >= current_game(sh)->payoff_limit / 2
                   ? " That is very high: pass= is in payoffs, unless it ends in mbb or m."
                   : "");
}

/* One file's results. */
typedef struct entry {
    named_policy policy;
    marks scored;
    const model_answer *model; /* the one that it is most like */
    likeness alike;
    rgl_error problem; /* empty unless it could not be marked */
    bool passes;
} entry;

/* Here a file comes before a run of the same name. */
static bool take_marked(shell *sh, const char *path, policy_options options, named_policy *policy)
{
    const policy_source source = find_policy(sh, path);
    const bool is_file = source == FILE_POLICY || source == NO_POLICY || rgl_is_ordinary_file(path);
    if (!is_file)
        return take_policy(sh, path, options, policy);
    if (is_folder(path))
        return FAIL(sh, "%s: the folder has no file to mark", path);
    if (holds_answers(path))
        return FAIL(sh, "%s: these are answers to an exercise; add against=KEY.rgl to mark them",
                    path);
    return read_policy_file(sh, path, options, policy);
}

/* Lower is nearer: it passes, it has a known mistake, or it is merely so far off. */
static double rank_of(const likeness *alike)
{
    return !alike->states ? 0 : alike->faults ? alike->faults : 3 + alike->most;
}

static bool find_nearest_model(shell *sh, standard *held_to, entry *one)
{
    for (size_t i = 0; i < held_to->models.count && (!i || one->alike.states); i++) {
        likeness alike;
        if (!find_likeness(sh, &held_to->models.items[i], &one->policy, &alike))
            return false;
        if (!i || rank_of(&alike) < rank_of(&one->alike)) {
            one->alike = alike;
            one->model = &held_to->models.items[i];
        }
    }
    return true;
}

/* Free its policy even after a failure. */
static bool mark_file(shell *sh, const char *path, policy_options options, standard *held_to,
                      entry *one)
{
    *one = (entry){.policy.name = rgl_phrase_of("%s", path),
                   .alike = {.most = (double)NAN, .mistake = "", .doubt = ""}};
    if (!take_marked(sh, path, options, &one->policy) ||
        !mark_policy(sh, &one->policy, &one->scored) || !find_nearest_model(sh, held_to, one)) {
        one->scored = no_marks();
        one->problem = sh->error;
        return false;
    }
    one->passes = one->scored.half == SIZE_MAX && !one->alike.states &&
                  !(one->scored.scores.exploitability > held_to->threshold);
    return true;
}

static rgl_phrase describe_likeness(const rgl_game *game, const likeness *alike)
{
    if (!alike->states || *alike->mistake)
        return rgl_phrase_of("%s", alike->mistake);
    return rgl_phrase_of("differs in %s of %s states, most at %s, by %s",
                         rgl_grouped(alike->states).text, rgl_grouped(game->states.count).text,
                         rgl_game_state_name(game, alike->worst), rounded(alike->most, 2).text);
}

static rgl_phrase describe_doubt(const likeness *alike)
{
    return rgl_phrase_of("The file has too few decimals to rule out this mistake: %s.",
                         alike->doubt);
}

static rgl_phrase notes_on(const rgl_game *game, gradebook *book, const standard *held_to,
                           const entry *one)
{
    const marks *scored = &one->scored;
    rgl_phrase note = scored->half == SIZE_MAX
                          ? without_name(one->problem.message, one->policy.name.text)
                          : rgl_phrase_of("player %zu alone", scored->half + 1);
    rgl_phrase_join(&note, "; ", describe_likeness(game, &one->alike).text);
    if (scored->blame.count && !held_to->models.count && !(one->passes && has_verdicts(held_to)))
        rgl_phrase_join(
            &note, "; ",
            rgl_phrase_of("worst at %s", rgl_game_state_name(game, scored->blame.worst->state))
                .text);
    rgl_phrase_join(&note, ". ", describe_untried(game, &scored->blame).text);
    if (*one->alike.doubt)
        rgl_phrase_join(&note, " ", footnote(book, describe_doubt(&one->alike).text).text);
    rgl_phrase_join(&note, " ", footnote(book, one->policy.file.how.text).text);
    return note;
}

static void put_entry(const shell *sh, table *rows, gradebook *book, const standard *held_to,
                      const entry *one)
{
    const rgl_game *game = current_game(sh);
    const marks *scored = &one->scored;
    const rgl_mistake *worst = scored->blame.count ? scored->blame.worst : NULL;
    const char *verdict = *one->problem.message ? "error" : one->passes ? "pass" : "fail";
    put_word(rows, "game", NULL, game->name);
    put_file(rows, book, one->policy.name.text);
    put_milli(rows, "exploitability", "exploitability", game->big_blind,
              scored->scores.exploitability);
    put_number(rows, "nash_conv", NULL, scored->scores.nash_conv);
    put_milli(rows, "value", has_verdicts(held_to) ? NULL : "value", game->big_blind,
              scored->scores.value[0]);
    put_players(rows, game, &scored->scores);
    put_number(rows, "player", NULL,
               scored->half == SIZE_MAX ? (double)NAN : (double)scored->half + 1);
    put_word(rows, "worst_state", NULL, worst ? rgl_game_state_name(game, worst->state) : "");
    put_number(rows, "worst_cost", NULL, worst ? worst->cost : (double)NAN);
    put_word(rows, "reading", NULL, one->policy.file.how.text);
    put_word(rows, "error", NULL, one->problem.message);
    put_whole(rows, "untried_states", NULL, scored->blame.untried);
    put_whole(rows, "missing_states", NULL, one->policy.file.missing.count);
    if (has_verdicts(held_to))
        put_word(rows, "verdict", "verdict", verdict);
    if (held_to->models.count) {
        put_number(rows, "different_states", NULL,
                   *one->problem.message ? (double)NAN : (double)one->alike.states);
        put_number(rows, "difference", NULL, one->alike.most);
        put_word(rows, "mistake", NULL, one->alike.mistake);
        put_word(rows, "not_ruled_out", NULL, one->alike.doubt);
    }
    put_word(rows, NULL, "notes", notes_on(game, book, held_to, one).text);
    end_row(rows);
}

static void tell_verdict(shell *sh, const standard *held_to, const entry *one)
{
    if (one->alike.states)
        print_unlike_states(sh, one->model, &one->policy, &one->alike);
    state_standard(sh, held_to);
    if (*one->alike.doubt)
        remark(sh, "%s", describe_doubt(&one->alike).text);
    if (*one->alike.mistake)
        remark(sh, "It fails. Its numbers fit this mistake: %s.", one->alike.mistake);
    else if (one->alike.states)
        remark(sh, "It fails: it %s.", describe_likeness(current_game(sh), &one->alike).text);
    else if (has_verdicts(held_to))
        remark(sh, "It %s.",
               one->passes                    ? "passes"
               : one->scored.half == SIZE_MAX ? "fails"
                                              : "fails, since a player is missing");
}

/* One file gets all that there is to say. */
static bool evaluate_file(shell *sh, const marking_request *asked, standard *held_to,
                          gradebook *book)
{
    entry one;
    const bool ok = mark_file(sh, book->paths.items[0], asked->reading, held_to, &one);
    list_missing_states(sh, &one.policy);
    if (ok) {
        table record = new_table(sh, "evaluation");
        if (sh->format != FORMAT_TABLE)
            put_entry(sh, &record, book, held_to, &one);
        /* Beside a model, the way to a better policy is not what was asked. */
        if (sh->format == FORMAT_TABLE && held_to->models.count)
            say(sh, "%s%sIts exploitability is %s.", one.policy.file.how.text,
                *one.policy.file.how.text ? " " : "",
                with_unit(current_game(sh), EXPLOITABILITY, one.scored.scores.exploitability).text);
        else
            print_marks(sh, &one.policy, &one.scored, &record);
        tell_verdict(sh, held_to, &one);
        put_entry(sh, &book->saved, book, held_to, &one);
    }
    free_policy(&one.policy);
    return ok;
}

static void count_mistakes(shell *sh, const string_list *mistakes)
{
    bool of_order = false;
    for (size_t i = 0; i < mistakes->count; i++) {
        size_t before = 0, all = 0;
        for (size_t k = 0; k < mistakes->count; k++) {
            const bool is_same = strcmp(mistakes->items[k], mistakes->items[i]) == 0;
            before += is_same && k < i;
            all += is_same;
        }
        if (!before)
            remark(sh, "%zu with %s.", all, mistakes->items[i]);
        of_order |= rgl_ends_with(mistakes->items[i], "simultaneous") ||
                    rgl_ends_with(mistakes->items[i], "alternating");
    }
    if (of_order)
        remark(sh, "Both orders of updates are CFR. To accept either, make a second run with 'set "
                   "update', and name both: against=A,B.");
}

static bool evaluate_files(shell *sh, const marking_request *asked, standard *held_to,
                           gradebook *book)
{
    string_list mistakes = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < book->paths.count; i++) {
        entry one;
        book->marked += mark_file(sh, book->paths.items[i], asked->reading, held_to, &one);
        book->passed += one.passes;
        put_entry(sh, &book->shown, book, held_to, &one);
        put_entry(sh, &book->saved, book, held_to, &one);
        free_policy(&one.policy);
        if (*one.alike.mistake)
            string_list_add(&mistakes, one.alike.mistake);
        ok = rgl_progress_report(&sh->progress, "marking", (double)i / (double)book->paths.count,
                                 &sh->error);
    }
    if (ok) {
        state_standard(sh, held_to);
        remark(sh, "%s. Figures are in %s.", count_marks(book, has_verdicts(held_to)).text,
               milli_unit(current_game(sh)->poker));
        count_mistakes(sh, &mistakes);
        if (asked->pass && !held_to->models.count && book->marked && !book->passed)
            remark(sh, "Even correct CFR is exploitable after few iterations. against=RUN checks "
                       "the files against a run of the same length.");
        print_gradebook(sh, book);
    }
    string_list_free(&mistakes);
    return ok && (book->marked || FAIL(sh, "no file could be marked"));
}

/* A game that is large is listed only once there is a file to read. */
static bool can_evaluate(shell *sh, const gradebook *book)
{
    const char *first = book->paths.items[0];
    if (!sh->lab.current)
        return holds_answers(first)
                   ? FAIL(sh, "these are answers to an exercise; add against=KEY.rgl to mark them")
                   : FAIL(sh, "no game is loaded; try 'load kuhn', or 'games' for the list");
    if (book->paths.count == 1 && find_policy(sh, first) == NO_POLICY)
        return FAIL(sh, "%s: %s", first, strerror(ENOENT));
    return needs_list(sh, "'evaluate'");
}

bool mark_policies(shell *sh, const marking_request *asked, bool in_full, gradebook *book)
{
    standard held_to = {0};
    const bool ok = can_evaluate(sh, book) && set_standard(sh, asked, &held_to) &&
                    (in_full ? evaluate_file : evaluate_files)(sh, asked, &held_to, book);
    for (size_t i = 0; i < held_to.models.count; i++)
        free_model_answer(&held_to.models.items[i]);
    free(held_to.models.items);
    return ok;
}
