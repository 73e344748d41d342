// SPDX-License-Identifier: GPL-3.0-or-later
// The estimator that a caller of the library supplies. Like a tree, it is fitted again to each
// player's and action's regrets in every iteration. Once it has failed it is not called again,
// until its owner has seen the failure and cleared it.
#include "config.h"

#include "base/machine.h"
#include "base/number.h"
#include "estimate/estimator.h"
#include "estimate/inputs.h"

#include <stdlib.h>
#include <string.h>

/* Far beyond any regret, and small enough for sums and differences of estimates. */
#define LARGEST_ESTIMATE 1e200

/* One regression as the caller sees it, with the rows that are held out last. */
typedef struct problem {
    rgl_buffer action;
    size_t fitted_rows;
    size_t *states, *targets;
    double *inputs;
} problem;

typedef struct problems {
    size_t columns;
    rgl_buffer text; /* of the names */
    const char **names;
    problem *items;
} problems;

static bool choose_attributes(const rgl_estimator *self, rgl_selection *chosen, rgl_error *error)
{
    const rgl_settings *settings = self->settings;
    return rgl_select_attributes(self->targets->game, settings->attributes, settings->features,
                                 SIZE_MAX, chosen, error) &&
           (chosen->count ||
            RGL_FAIL(error, "a caller's estimator needs attributes of the states, and %s has none",
                     settings->attributes ? "the formula in features" : "this game"));
}

static bool plan(rgl_estimator *self, rgl_error *error)
{
    rgl_selection chosen;
    if (!choose_attributes(self, &chosen, error))
        return false;
    rgl_regressions *list = &self->model->regressions;
    const double row_bytes =
        (double)rgl_count_inputs(self->targets->game, &chosen) * sizeof(double);
    double bytes = 0;
    for (size_t part = 0; part < list->count; part++)
        bytes += (double)list->items[part].features.rows * row_bytes;
    list->bytes = bytes;
    self->parameters = (double)NAN; /* only the caller knows */
    return bytes <= rgl_memory_for_a_table() ||
           RGL_FAIL(error,
                    "the inputs of a caller's estimator would take %s, and there is room for %s; "
                    "name fewer attributes in features",
                    rgl_bytes(bytes).text, rgl_bytes(rgl_memory_for_a_table()).text);
}

static bool name_columns(problems *all, const rgl_game *game, const rgl_selection *chosen)
{
    all->columns = rgl_count_inputs(game, chosen);
    all->names = rgl_allocate(all->columns, sizeof *all->names);
    rgl_name_inputs(game, chosen, &all->text);
    if (!all->names || all->text.failed)
        return false;
    const char *name = all->text.bytes;
    for (size_t column = 0; column < all->columns; column++, name += strlen(name) + 1)
        all->names[column] = name;
    return true;
}

static bool pose_problem(problem *posed, const rgl_regression *regression, const rgl_game *game,
                         const rgl_selection *chosen)
{
    const size_t rows = regression->features.rows, columns = rgl_count_inputs(game, chosen);
    rgl_name_regression(game, regression, &posed->action);
    posed->fitted_rows = rgl_training_rows(regression);
    posed->states = rgl_allocate(rows, sizeof *posed->states);
    posed->targets = rgl_allocate(rows, sizeof *posed->targets);
    posed->inputs = rgl_allocate_doubles(rows * columns);
    if (posed->action.failed || !posed->states || !posed->targets || !posed->inputs)
        return false;
    size_t next_fitted = 0, next_held_out = posed->fitted_rows;
    for (size_t row = 0; row < rows; row++) {
        const size_t place = rgl_row_is_held_out(regression, row) ? next_held_out++ : next_fitted++;
        posed->states[place] = regression->states[row];
        posed->targets[place] = regression->targets[row];
        rgl_fill_inputs(game, chosen, regression->states[row], &posed->inputs[place * columns]);
    }
    return true;
}

static bool build(const rgl_estimator *self, const rgl_progress *progress, rgl_error *error)
{
    (void)progress;
    const rgl_regressions *list = &self->model->regressions;
    const rgl_game *game = self->targets->game;
    rgl_selection chosen;
    if (!choose_attributes(self, &chosen, error))
        return false;
    problems *all = self->model->own = rgl_allocate(1, sizeof *all);
    if (!all)
        return RGL_NO_MEMORY(error);
    all->items = rgl_allocate(list->count, sizeof *all->items);
    bool ok = all->items && name_columns(all, game, &chosen);
    for (size_t part = 0; ok && part < list->count; part++)
        ok = pose_problem(&all->items[part], &list->items[part], game, &chosen);
    return ok || RGL_NO_MEMORY(error);
}

static void release(rgl_model *model)
{
    problems *all = model->own;
    if (!all)
        return;
    for (size_t part = 0; all->items && part < model->regressions.count; part++) {
        rgl_buffer_free(&all->items[part].action);
        free(all->items[part].states);
        free(all->items[part].targets);
        free(all->items[part].inputs);
    }
    free(all->items);
    free(all->names);
    rgl_buffer_free(&all->text);
    free(all);
}

/* For the regrets and the estimates. */
static size_t scratch_length(const rgl_estimator *self, size_t part, size_t runs)
{
    (void)runs;
    return 2 * self->model->regressions.items[part].features.rows;
}

static bool ask_caller(const rgl_estimator *self, const rgl_fit_task *task)
{
    rgl_error why = {"the estimator failed"};
    const unsigned saved = rgl_allow_subnormals();
    const bool ok =
        self->settings->callbacks.fit(self->settings->callbacks.fit_context, task, &why);
    rgl_restore_subnormals(saved);
    if (!ok)
        return RGL_FAIL(self->failure, "%s", *why.message ? why.message : "the estimator failed");
    for (size_t row = 0; row < task->rows; row++) {
        const double estimate = task->estimates[row];
        if (!(fabs(estimate) <= LARGEST_ESTIMATE))
            return RGL_FAIL(self->failure,
                            "the estimator gives %g for %.60s at %.100s; an estimate must be a "
                            "number within ±%g",
                            isnan(estimate) ? (double)NAN : estimate, task->action,
                            rgl_game_state_name(self->targets->game, task->states[row]),
                            LARGEST_ESTIMATE);
    }
    return true;
}

static void fit_one(rgl_estimator *self, size_t part, double *scratch)
{
    const problems *all = self->model->own;
    const problem *posed = &all->items[part];
    const rgl_regression *regression = &self->model->regressions.items[part];
    const size_t rows = regression->features.rows;
    double *regrets = scratch, *estimates = scratch + rows;
    memset(scratch, 0, 2 * rows * sizeof *scratch);
    for (size_t row = 0; row < posed->fitted_rows; row++)
        regrets[row] = self->target[posed->targets[row]];
    const rgl_fit_task task = {
        .regression = part,
        .player = (int)regression->player + 1,
        .action = rgl_buffer_text(&posed->action),
        .seed = self->settings->seed,
        .rows = rows,
        .columns = all->columns,
        .fitted_rows = posed->fitted_rows,
        .states = posed->states,
        .column_names = all->names,
        .inputs = posed->inputs,
        .regrets = regrets,
        .estimates = estimates,
    };
    /* With every row held out there is nothing to learn from, and the estimates are 0. */
    if (posed->fitted_rows && !ask_caller(self, &task))
        return;
    for (size_t row = 0; row < rows; row++)
        self->estimate[posed->targets[row]] = estimates[row];
}

static void fit(rgl_estimator *const group[], size_t count, size_t part, double *scratch)
{
    for (size_t run = 0; run < count; run++) {
        if (!*group[run]->failure->message)
            fit_one(group[run], part, scratch);
    }
}

const rgl_estimator_type rgl_callback_estimator = {
    .phrase = "is what the caller's estimator predicts",
    .makes_own_inputs = true,
    .plan = plan,
    .build = build,
    .release = release,
    .scratch = scratch_length,
    .fit = fit,
};
