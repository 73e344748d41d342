// SPDX-License-Identifier: GPL-3.0-or-later
// A small network for each player and action: an input for each level of each attribute, one layer
// of ReLUs, and a linear output. Each iteration trains it on, from the weights that it had, with a
// few steps of Adam on all states. Regrets grow, so it sees them scaled to a root mean square of 1.
#include "config.h"

#include "base/file_read.h"
#include "base/random.h"
#include "estimate/estimator.h"
#include "estimate/holdout.h"
#include "estimate/picture.h"

#include <stdlib.h>
#include <string.h>

const rgl_setting rgl_hidden = {RGL_WHOLE_FIELD(hidden, 1, 1024), .initial = "64",
                                .is_parameter = true, .summary = "hidden units in each network"};
const rgl_setting rgl_epochs = {RGL_WHOLE_FIELD(epochs, 1, 1000), .initial = "5",
                                .is_parameter = true, .carries_over = true,
                                .summary = "training steps in each iteration"};

enum { MOST_MEGABYTES = 1024, SETTLING_ITERATIONS = 1000, CELLS_AT_ONCE = 1024 };

/* What a run keeps of each network, after its weights and Adam's two averages. */
enum { SCALE, MEAN_FADE, SQUARE_FADE, SCALARS = RGL_LINE };

static size_t padded_units(const rgl_estimator *self)
{
    return rgl_round_up(self->settings->hidden, RGL_UNITS);
}

static size_t weight_count(const rgl_estimator *self, size_t part)
{
    return (self->model->cells[part].inputs.count + RGL_EXTRA_ROWS) * padded_units(self);
}

static bool plan(rgl_estimator *self, rgl_error *error)
{
    const size_t count = self->model->regressions.count;
    size_t *starts = self->model->own = rgl_allocate(count + 1, sizeof *starts);
    if (!starts)
        return RGL_NO_MEMORY(error);
    for (size_t part = 0; part < count; part++) {
        starts[part + 1] = starts[part] + 3 * weight_count(self, part) + SCALARS;
        self->parameters +=
            (double)(self->model->cells[part].inputs.count + 2) * self->settings->hidden + 1;
    }
    const size_t megabytes = starts[count] * sizeof(double) / RGL_MEGABYTE;
    return megabytes <= MOST_MEGABYTES ||
           RGL_FAIL(error,
                    "these networks need %zu MB; the limit is %d MB, so use fewer hidden units, or "
                    "name fewer attributes in 'features'",
                    megabytes, MOST_MEGABYTES);
}

static void release(rgl_model *model)
{
    free(model->own);
}

static size_t start_of(const rgl_estimator *self, size_t part)
{
    return ((const size_t *)self->model->own)[part];
}

static void lay_out(rgl_estimator *self, rgl_arena *arena)
{
    rgl_arena_add(arena, "network", &self->weights, start_of(self, self->model->regressions.count),
                  RGL_FLAT);
}

static size_t scratch_length(const rgl_estimator *self, size_t part, size_t runs)
{
    (void)runs;
    return weight_count(self, part) + padded_units(self) + 3 * self->model->cells[part].count;
}

static double *scalars_of(const rgl_estimator *self, size_t part)
{
    return self->weights + start_of(self, part + 1) - SCALARS;
}

/* A working copy in the scratch, with no gradient yet. */
static rgl_net net_of(const rgl_estimator *self, size_t part, double *scratch)
{
    const rgl_cells *cells = &self->model->cells[part];
    const size_t count = weight_count(self, part), units = padded_units(self);
    float *floats = (void *)scratch, *by_cell = floats + 2 * count + units;
    const double *kept = self->weights + start_of(self, part);
    for (size_t i = 0; i < count; i++)
        floats[i] = (float)kept[i];
    return (rgl_net){cells->count,
                     cells->varying.count,
                     cells->inputs.count,
                     units,
                     cells->inputs_of,
                     floats,
                     NULL,
                     by_cell,
                     by_cell + cells->count,
                     by_cell + 2 * cells->count,
                     floats + 2 * count};
}

/* Uniform, with the variance that keeps a unit's sum and the output near 1 in size. */
static void draw_weights(const rgl_estimator *self, size_t part)
{
    const rgl_cells *cells = &self->model->cells[part];
    double *weights = self->weights + start_of(self, part);
    uint64_t stream = rgl_random_stream(self->settings->seed, UINT64_MAX - part);
    for (size_t row = 0; row < cells->inputs.count + 2; row++) {
        const size_t terms =
            row <= cells->inputs.count ? cells->varying.count + 1 : self->settings->hidden;
        for (size_t unit = 0; unit < self->settings->hidden; unit++)
            weights[row * padded_units(self) + unit] =
                (2 * rgl_random_fraction(&stream) - 1) * sqrt(3 / (double)terms);
    }
    scalars_of(self, part)[MEAN_FADE] = scalars_of(self, part)[SQUARE_FADE] = 1;
}

/* Gives the scale. */
static double set_targets(const rgl_estimator *self, size_t part, const rgl_net *net, double *sums)
{
    const rgl_cells *cells = &self->model->cells[part];
    const rgl_regression *regression = &self->model->regressions.items[part];
    const double *target = rgl_training_targets(self, part);
    const double rows = (double)rgl_training_rows(regression);
    double squares = 0;
    for (size_t row = 0; row < regression->features.rows; row++)
        squares += target[regression->targets[row]] * target[regression->targets[row]];
    const double scale = rows > 0 ? sqrt(squares / rows) : 0;
    rgl_sum_cells(cells, regression, target, sums);
    for (size_t cell = 0; scale > 0 && cell < cells->count; cell++) {
        const double size = cells->sizes[cell]; /* 0 if all its states are held out */
        net->targets[cell] = size > 0 ? (float)(sums[cell] / size / scale) : 0;
        net->shares[cell] = (float)(size / rows);
    }
    return scale;
}

/* Forwards, and backwards if the net has a gradient. False if it was stopped. */
static bool pass(const rgl_estimator *self, const rgl_net *net)
{
    for (size_t first = 0; first < net->cells; first += CELLS_AT_ONCE) {
        if (rgl_progress_stopped(self->progress))
            return false;
        rgl_net some = *net;
        some.cells = rgl_min_size(CELLS_AT_ONCE, net->cells - first);
        some.inputs_of += first * net->active;
        some.targets += first;
        some.shares += first;
        some.outputs += first;
        self->kernels->network(&some);
    }
    return true;
}

static void train(const rgl_estimator *self, size_t part, rgl_net net)
{
    const size_t count = weight_count(self, part);
    double *kept = self->weights + start_of(self, part), *scalars = scalars_of(self, part);
    net.gradient = memset(net.weights + count, 0, count * sizeof *net.gradient);
    /* The scaled regrets move less in each iteration, and a step that did not shrink would drown
     * that. */
    const double rate =
        self->settings->rate / sqrt(1 + (double)self->iteration / SETTLING_ITERATIONS);
    for (size_t epoch = 0; epoch < self->settings->epochs; epoch++) {
        scalars[MEAN_FADE] *= RGL_MEAN_DECAY;
        scalars[SQUARE_FADE] *= RGL_SQUARE_DECAY;
        const double square_correction = sqrt(1 - scalars[SQUARE_FADE]);
        if (!pass(self, &net))
            return;
        self->kernels->adam(&net, &(rgl_adam){kept, kept + count, kept + 2 * count,
                                              rate * square_correction / (1 - scalars[MEAN_FADE]),
                                              1e-8 * square_correction});
    }
}

static void fit_one(const rgl_estimator *self, size_t part, double *scratch)
{
    const rgl_regression *regression = &self->model->regressions.items[part];
    const rgl_cells *cells = &self->model->cells[part];
    if (self->iteration == 0)
        draw_weights(self, part);
    const rgl_net net = net_of(self, part, scratch);
    const double scale = scalars_of(self, part)[SCALE] =
        set_targets(self, part, &net, scratch + scratch_length(self, part, 1) - cells->count);
    if (scale > 0)
        train(self, part, net);
    if (!pass(self, &net))
        return;
    bool sane = true;
    for (size_t i = 0; i < weight_count(self, part); i++)
        sane &= isfinite(net.weights[i]) != 0;
    for (size_t cell = 0; cell < cells->count; cell++)
        sane &= fabs((double)net.outputs[cell]) < 1000 * sqrt((double)regression->features.rows);
    /* Divergence leaves numbers that can be shown and saved, and an error that stops the run. */
    if (!sane)
        memset(self->weights + start_of(self, part), 0,
               3 * weight_count(self, part) * sizeof(double));
    for (size_t row = 0; row < regression->features.rows; row++)
        self->estimate[regression->targets[row]] =
            scale * (double)(sane ? net.outputs[cells->of_row[row]] : FLT_MAX) + 0;
}

static void fit(rgl_estimator *const group[], size_t count, size_t part, double *scratch)
{
    for (size_t run = 0; run < count && !rgl_progress_stopped(group[run]->progress); run++)
        fit_one(group[run], part, scratch);
}

static bool depict(const rgl_estimator *self, size_t part, rgl_picture *picture, double *scratch)
{
    const rgl_regression *regression = &self->model->regressions.items[part];
    const rgl_cells *cells = &self->model->cells[part];
    const rgl_net net = net_of(self, part, scratch);
    if (!rgl_start_picture(picture, regression->features.rows, 1, cells->count))
        return false;
    self->kernels->network(&net);
    for (size_t row = 0; row < regression->features.rows; row++) {
        const uint32_t cell = cells->of_row[row];
        picture->features.codes[row] = 2 * cell;
        picture->weights[cell] = scalars_of(self, part)[SCALE] * (double)net.outputs[cell];
        if (!picture->name_starts[cell]) {
            rgl_start_name(picture, cell);
            rgl_describe_group(self->targets->game, &cells->varying, regression->states[row],
                               &picture->names);
        }
    }
    return !picture->names.failed;
}

static void itemize(const rgl_estimator *self, size_t part, size_t row, rgl_terms terms,
                    double *scratch)
{
    rgl_net net = net_of(self, part, scratch);
    net.inputs_of += self->model->cells[part].of_row[row] * net.active;
    net.cells = 1;
    self->kernels->network(&net);
    const double scale = scalars_of(self, part)[SCALE];
    const float *output = &net.weights[(net.inputs + 1) * net.units];
    terms.add(terms.context, "the output's bias", scale * (double)output[net.units]);
    for (size_t unit = 0; unit < net.units; unit++) {
        const double activity = (double)net.hidden[unit], weight = scale * (double)output[unit];
        if (activity > 0)
            terms.add(
                terms.context,
                rgl_phrase_of("unit %zu: activity %.4g × weight %.4g", unit + 1, activity, weight)
                    .text,
                activity * weight);
    }
}

const rgl_estimator_type rgl_network = {
    .parameters = {&rgl_rate, &rgl_hidden, &rgl_epochs},
    .usual_rate = 0.01,
    .phrase = "is the network's output",
    .sharing = "input",
    .divergence = "the network",
    .may_be_slow = true,
    .lay_out = lay_out,
    .plan = plan,
    .release = release,
    .scratch = scratch_length,
    .fit = fit,
    .depict = depict,
    .itemize = itemize,
};
