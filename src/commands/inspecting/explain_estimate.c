// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/inspecting/explain_estimate.h"

#include "algorithms/algorithms.h"
#include "lab/estimates.h"
#include "shell/arguments.h"
#include "shell/output.h"

#include <stdlib.h>
#include <strings.h>

enum { SHOWN_PARTITIONS = 10, SHOWN_PULLS = 3, SHOWN_TERMS = 10 };

/* One estimate, and the tables that it adds to. */
typedef struct subject {
    const rgl_solver *solver;
    const rgl_regression *regression; /* NULL with table off; the row is then the state */
    size_t part, row;
    rgl_buffer action;
    rgl_picture picture;
    double *scratch;
    table buckets, terms, pulls;
    size_t term_count;
    double sum, unshown;
} subject;

static const char *state_name(const subject *one, size_t row)
{
    if (!one->regression)
        return rgl_game_state_name(rgl_solver_game(one->solver), row);
    return rgl_game_state_name(rgl_solver_game(one->solver), one->regression->states[row]);
}

static void add_bucket_row(subject *one)
{
    const rgl_codes *features = &one->picture.features;
    table *rows = &one->buckets;
    const size_t shown = rows->format == FORMAT_TABLE
                             ? rgl_min_size(features->partitions, SHOWN_PARTITIONS)
                             : features->partitions;
    rgl_buffer buckets = {0};
    for (size_t k = 0; k < shown; k++) {
        const uint32_t code = features->codes[one->row * features->partitions + k];
        rgl_buffer_printf(&buckets, "%s%c%zu", k ? " " : "", code % 2 ? '-' : '+',
                          bucket_number(one->regression, code / 2));
    }
    rgl_buffer_add(&buckets, shown < features->partitions ? " …" : "");
    put_word(rows, "state", NULL, state_name(one, one->row));
    put_word(rows, "action", "action", rgl_buffer_text(&one->action));
    put_word(rows, "buckets", "sign and bucket in each partition", rgl_buffer_text(&buckets));
    end_row(rows);
    rgl_buffer_free(&buckets);
}

static void add_term_row(subject *one, const char *name, double value)
{
    one->sum += value;
    put_word(&one->terms, "state", NULL, state_name(one, one->row));
    put_word(&one->terms, "action", "action", rgl_buffer_text(&one->action));
    put_number(&one->terms, "value", "adds", value);
    put_number(&one->terms, "sum", "sum", rgl_drop_rounding(one->sum, fabs(value)));
    put_word(&one->terms, "term", "from", name);
    end_row(&one->terms);
}

static void add_term(void *context, const char *name, double value)
{
    subject *one = context;
    const size_t most =
        rgl_has_partitions(rgl_solver_settings(one->solver)) ? SHOWN_PULLS : SHOWN_TERMS;
    if (++one->term_count <= most || one->terms.format != FORMAT_TABLE ||
        rgl_solver_settings(one->solver)->fit == RGL_TREE)
        add_term_row(one, name, value);
    else
        one->unshown += value;
}

static void add_terms(subject *one)
{
    const rgl_estimator *estimator = rgl_solver_estimator(one->solver);
    const rgl_codes *features = &one->picture.features;
    one->sum = one->unshown = 0;
    one->term_count = 0;
    if (estimator->type->itemize)
        estimator->type->itemize(estimator, one->part, one->row, (rgl_terms){add_term, one},
                                 one->scratch);
    for (size_t k = 0; !estimator->type->itemize && k < features->partitions; k++) {
        const uint32_t code = features->codes[one->row * features->partitions + k];
        char *name = format_text("%sthe weight of %s", code % 2 ? "minus " : "",
                                 rgl_column_name(&one->picture, code / 2));
        add_term(one, name, rgl_code_sign(code) * one->picture.weights[code / 2]);
        free(name);
    }
    if (one->unshown != 0)
        add_term_row(one, "the other terms, which CSV and JSON list", one->unshown);
    const double estimate =
        rgl_solver_estimator(one->solver)->estimate[one->regression->targets[one->row]];
    if (fabs(estimate - one->sum) >
        (one->terms.format == FORMAT_TABLE ? 1e-5 : 1e-10) * fabs(estimate))
        add_term_row(one,
                     rgl_solver_settings(one->solver)->noise > 0 ? "noise"
                     : estimator->fitted ? "rounding, or steps before a version 1 save"
                                         : "rounding",
                     estimate - one->sum);
}

static void add_pull_row(subject *one, const char *source, double weight, double regret,
                         double pull)
{
    put_word(&one->pulls, "action", "action", rgl_buffer_text(&one->action));
    put_word(&one->pulls, "from", "from state", source);
    put_number(&one->pulls, "weight", "weight", weight);
    put_number(&one->pulls, "regret", "its regret", regret);
    put_number(&one->pulls, "pull", "pull", pull);
    end_row(&one->pulls);
}

/* By target: what each regret counts for in the estimate. A smoother is symmetric, so applying it
 * to a unit vector gives this state's row of it. A leaf takes the mean of its states. A state that
 * is held out counts for nothing. */
static double *pull_weights(const subject *one)
{
    const rgl_estimator *estimator = rgl_solver_estimator(one->solver);
    const uint32_t *targets = one->regression->targets, *codes = one->picture.features.codes;
    double *weights = rgl_allocate_doubles(estimator->targets->count), mates = 0;
    if (!weights)
        out_of_memory();
    if (estimator->type->smooth) {
        weights[targets[one->row]] = 1;
        estimator->type->smooth(estimator, one->part, weights, one->scratch);
    } else {
        for (size_t row = 0; row < one->picture.features.rows; row++)
            mates += codes[row] == codes[one->row] && !rgl_row_is_held_out(one->regression, row);
        for (size_t row = 0; mates > 0 && row < one->picture.features.rows; row++)
            weights[targets[row]] = (codes[row] == codes[one->row]) / mates;
    }
    for (size_t row = 0; row < one->picture.features.rows; row++) {
        if (rgl_row_is_held_out(one->regression, row))
            weights[targets[row]] = 0;
    }
    return weights;
}

static void add_pull_rows(subject *one)
{
    const double *target = rgl_solver_estimator(one->solver)->target;
    const uint32_t *targets = one->regression->targets;
    const size_t count = one->regression->features.rows;
    const size_t most =
        rgl_solver_settings(one->solver)->fit == RGL_TREE && one->pulls.format != FORMAT_TABLE
            ? count
            : SHOWN_PULLS;
    double *weights = pull_weights(one), *sizes = must_allocate(count, sizeof *sizes), rest = 0;
    for (size_t row = 0; row < count; row++)
        sizes[row] = fabs(weights[targets[row]]) *
                     fmax(fabs(target[targets[row]]),
                          rgl_solver_settings(one->solver)->fit == RGL_TREE ? 1e-200 : 0);
    for (size_t shown = 0, row = one->row;
         shown <= most && (shown == 0 || rgl_find_largest(sizes, count, &row)); shown++) {
        const size_t at = targets[row];
        add_pull_row(one, row == one->row ? "(itself)" : state_name(one, row), weights[at],
                     target[at], weights[at] * target[at]);
        sizes[row] = weights[at] = 0;
    }
    for (size_t row = 0; row < count; row++)
        rest += weights[targets[row]] * target[targets[row]];
    if (rest != 0 || one->regression->buckets)
        add_pull_row(one, "(all others)", (double)NAN, (double)NAN, rest);
    free(sizes);
    free(weights);
}

static void explain_without_table(shell *sh, const rgl_solver *solver, size_t state)
{
    const rgl_game *game = rgl_solver_game(solver);
    subject one = {solver, .row = state, .terms = new_table(sh, "term")};
    for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
        rgl_buffer_truncate(&one.action, 0);
        rgl_buffer_add(&one.action, rgl_game_action_name(game, state, a));
        one.sum = one.unshown = 0;
        one.term_count = 0;
        rgl_itemize_estimate(solver, state, a, (rgl_terms){add_term, &one});
        if (one.unshown != 0)
            add_term_row(&one, "the other terms, which CSV and JSON list", one.unshown);
    }
    remark(sh, "5. The run keeps nothing for this state. These terms add up to each estimate:");
    print_table(sh, &one.terms);
    rgl_buffer_free(&one.action);
}

void explain_estimate(shell *sh, const rgl_solver *solver, size_t state)
{
    if (rgl_solver_settings(solver)->table == RGL_TABLE_OFF) {
        explain_without_table(sh, solver, state);
        return;
    }
    const rgl_regressions *list = &rgl_solver_estimator(solver)->model->regressions;
    const rgl_settings *settings = rgl_solver_settings(solver);
    subject one = {solver, .scratch = scratch_for(solver), .buckets = new_table(sh, "buckets"),
                   .terms = new_table(sh, "term"), .pulls = new_table(sh, "pull")};
    for (; one.part < list->count; one.part++) {
        one.regression = &list->items[one.part];
        if ((one.row = row_of(one.regression, state)) == SIZE_MAX)
            continue;
        one.picture = picture_of(solver, one.part);
        rgl_name_regression(rgl_solver_game(solver), one.regression, &one.action);
        if (one.regression->buckets)
            add_bucket_row(&one);
        add_terms(&one);
        if (settings->fit != RGL_NETWORK)
            add_pull_rows(&one);
        rgl_free_picture(&one.picture);
    }
    if (rgl_state_is_held_out(rgl_solver_estimator(solver)->targets, state))
        say(sh, "%s is held out: the fit never sees its regrets.",
            rgl_game_state_name(rgl_solver_game(solver), state));
    remark(sh, "5. %s",
           settings->fit == RGL_TREE ? "Each action's path through its tree ends at the estimate:"
           : settings->fit == RGL_NETWORK ? "The active hidden units add up to each estimate:"
                                          : "The weights in use add up to each estimate:");
    print_table(sh, &one.buckets);
    print_table(sh, &one.terms);
    if (one.pulls.columns)
        remark(sh, "6. States that share a %s pull on each other. Pull = weight × regret. %s",
               rgl_solver_estimator(solver)->type->sharing,
               settings->fit != RGL_GRADIENT || !rgl_algorithm_at(settings->algorithm)->discount
                   ? "An action's pulls add up to its estimate, before any noise:"
                   : "With discounting, gradient steps follow these only roughly:");
    print_table(sh, &one.pulls);
    rgl_buffer_free(&one.action);
    free(one.scratch);
}

static void add_rule_rows(table *rows, const rgl_solver *solver, size_t part, const char *action)
{
    rgl_picture picture = picture_of(solver, part);
    size_t *states = must_allocate(picture.columns, sizeof *states);
    for (size_t i = 0; i < picture.features.rows * picture.features.partitions; i++)
        states[picture.features.codes[i] / 2]++;
    for (size_t column = 0; column < picture.columns; column++) {
        put_whole(rows, "player", "player",
                  rgl_solver_estimator(solver)->model->regressions.items[part].player + 1);
        put_word(rows, "action", "action", action);
        put_number(rows, "weight", picture.features.partitions > 1 ? "weight" : "estimate",
                   picture.weights[column]);
        put_whole(rows, "states", "states", states[column]);
        put_word(rows, "rule", "where", rgl_column_name(&picture, column));
        end_row(rows);
    }
    free(states);
    rgl_free_picture(&picture);
}

bool explain_rules(shell *sh, const char *action)
{
    rgl_solver *solver = sh->lab.current->solver;
    if (!needs_features(sh))
        return false;
    table rows = new_table(sh, "rule");
    rgl_buffer name = {0};
    for (size_t part = 0; part < rgl_solver_estimator(solver)->model->regressions.count; part++) {
        rgl_name_regression(rgl_solver_game(solver),
                            &rgl_solver_estimator(solver)->model->regressions.items[part], &name);
        if (!action || strcasecmp(action, rgl_buffer_text(&name)) == 0)
            add_rule_rows(&rows, solver, part, rgl_buffer_text(&name));
    }
    const bool found = rows.columns;
    print_table(sh, &rows);
    rgl_buffer_free(&name);
    return found || FAIL(sh, "no estimator is for an action '%.60s'", action ? action : "");
}
