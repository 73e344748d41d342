// SPDX-License-Identifier: GPL-3.0-or-later
// Deep CFR. A network for each player and action learns the mean regret from a reservoir of visits,
// and a second learns the average policy from another. The first is trained on from its last
// weights as visits come in. The second is trained afresh when the average is wanted.
//
// Brown, Lerer, Gross and Sandholm, "Deep Counterfactual Regret Minimization", ICML 2019.
#include "config.h"

#include "base/random.h"
#include "estimate/reservoir.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A quarter of each batch of regrets is from the latest visits. Without them a network answers its
 * own mistakes too slowly, and ends over twice as exploitable. */
enum { BATCH = 256, LATEST_IN_BATCH = 64 };
enum { TRAVERSALS_PER_EPOCHS = 32, SETTLING_STEPS = 100, MOST_AVERAGE_STEPS = 3000 };

/* A number with many levels is seen in groups of three sizes, so neighbours share most inputs. */
static const uint32_t fineness[] = {4, 16, 64};
enum { MOST_ACTIVE = RGL_MOST_FACTORS * RGL_COUNT(fineness) };

typedef struct input_group {
    uint32_t factor, levels, inputs, first;
} input_group;

typedef struct rgl_networks {
    size_t groups, inputs, units, weights; /* the last is of one network */
    input_group items[MOST_ACTIVE];
    _Alignas(RGL_LINE * sizeof(double)) /* for the vector passes */
        float floats[]; /* by regression: the regrets' weights, and then the average's */
} networks;

/* After a network's weights and Adam's two averages. */
enum { MEAN_FADE, SQUARE_FADE, STEPS, SCALARS = RGL_LINE };

static size_t kept_length(const networks *nets)
{
    return 3 * nets->weights + SCALARS;
}

static float *floats_of(const rgl_store *self, size_t regression, bool average)
{
    networks *nets = self->own;
    return nets->floats + (2 * regression + average) * nets->weights;
}

static void add_group(networks *nets, size_t factor, size_t levels, size_t inputs)
{
    nets->items[nets->groups++] =
        (input_group){(uint32_t)factor, (uint32_t)levels, (uint32_t)inputs, (uint32_t)nets->inputs};
    nets->inputs += inputs;
}

static bool open_networks(rgl_store *self, rgl_arena *arena, rgl_error *error)
{
    if (!rgl_open_reservoirs(self, arena, error))
        return false;
    networks shape = {.units = rgl_round_up(self->settings->hidden, RGL_UNITS)};
    for (size_t i = 0; i < self->factors.count; i++) {
        const size_t levels = rgl_count_levels(&self->factors.items[i]);
        const bool is_fine = !self->factors.items[i].categorical && levels > fineness[1];
        for (size_t k = 0; k < (is_fine ? RGL_COUNT(fineness) : levels > 1); k++)
            add_group(&shape, i, levels, is_fine ? rgl_min_size(fineness[k], levels) : levels);
    }
    shape.weights = (shape.inputs + RGL_EXTRA_ROWS) * shape.units;
    const size_t regressions = rgl_count_regressions(self);
    if ((double)regressions * (double)kept_length(&shape) * sizeof(double) > 1e9)
        return RGL_FAIL(error, "these networks are over the limit of 1 GB; use fewer hidden units, "
                               "or name fewer attributes in 'features'");
    self->own = rgl_allocate_doubles(sizeof shape / sizeof(double) + regressions * shape.weights);
    if (!self->own)
        return RGL_NO_MEMORY(error);
    memcpy(self->own, &shape, sizeof shape);
    rgl_arena_add(arena, "networks", &self->numbers, regressions * kept_length(&shape), RGL_FLAT);
    self->scratch = shape.units;
    self->cost = 80;
    self->learning_cost = 8000.0 * self->settings->epochs;
    self->fitting_cost = 5e8;
    return true;
}

static void find_inputs(const networks *nets, const uint8_t *levels, uint32_t *inputs)
{
    for (size_t k = 0; k < nets->groups; k++) {
        const input_group *group = &nets->items[k];
        const uint32_t level = levels[group->factor];
        inputs[k] =
            group->first +
            (group->inputs == group->levels ? level : level * group->inputs / group->levels);
    }
}

/* Regrets are learned in this unit, which makes most of them about 1 in size. */
static double unit_of(const rgl_store *self, bool average)
{
    return average || self->game->payoff_limit == 0 ? 1 : self->game->payoff_limit / 4;
}

/* It leaves the hidden units' activity in `scratch`. */
static double output_of(const rgl_store *self, size_t regression, bool average,
                        const uint32_t *inputs, double *scratch)
{
    const networks *nets = self->own;
    float output;
    self->kernels->network(&(rgl_net){1, nets->groups, nets->inputs, nets->units, inputs,
                                      floats_of(self, regression, average), .outputs = &output,
                                      .hidden = (float *)scratch});
    return (double)output * unit_of(self, average);
}

static void inputs_of_sight(const rgl_store *self, rgl_sight sight, uint32_t *inputs)
{
    uint8_t levels[RGL_MOST_FACTORS] = {0};
    for (size_t i = 0; i < self->factors.count; i++)
        levels[i] = (uint8_t)sight.code[i];
    find_inputs(self->own, levels, inputs);
}

static void predict(const rgl_store *self, rgl_sight sight, rgl_prediction wanted, double *numbers,
                    double *scratch)
{
    uint32_t inputs[MOST_ACTIVE];
    inputs_of_sight(self, sight, inputs);
    for (uint32_t move = 0; move < sight.at->moves; move++)
        numbers[move] = output_of(self, rgl_regression_of(self, sight.at, move),
                                  wanted == RGL_FOR_AVERAGE, inputs, scratch) *
                        rgl_prediction_scale(self, sight.at, wanted);
}

static bool observe(rgl_store *self, rgl_sight sight, const rgl_observation *seen)
{
    return rgl_keep_visit(self, sight, seen) && rgl_keep_latest_visit(self, sight, seen);
}

// Training

/* One player's networks, and a batch of visits sorted by action. */
typedef struct trainer {
    rgl_store *store;
    size_t player;
    bool average;
    double *kept; /* by action */
    size_t *counts;
    uint32_t *inputs;
    float *targets, *shares, *outputs, *gradient;
} trainer;

/* The output starts at 0, so that the first policy is uniform. */
static void draw_weights(const trainer *work, size_t action)
{
    const networks *nets = work->store->own;
    const size_t regression = work->player * work->store->game->rules->actions + action;
    double *kept = work->kept + action * kept_length(nets);
    float *floats = floats_of(work->store, regression, work->average);
    uint64_t stream =
        rgl_random_stream(work->store->settings->seed, UINT64_MAX - 2 * regression - work->average);
    for (size_t i = 0; i < nets->weights; i++) {
        const bool is_drawn =
            i / nets->units <= nets->inputs && i % nets->units < work->store->settings->hidden;
        kept[i] =
            is_drawn ? (2 * rgl_random_fraction(&stream) - 1) * sqrt(3 / ((double)nets->groups + 1))
                     : 0;
        floats[i] = (float)kept[i];
    }
    kept[3 * nets->weights + MEAN_FADE] = kept[3 * nets->weights + SQUARE_FADE] = 1;
}

/* Gives the sum of the visits' weights. */
static double draw_batch(const trainer *work, uint64_t stream)
{
    const rgl_store *self = work->store;
    const networks *nets = self->own;
    const rgl_reservoir all = rgl_reservoir_of(self, work->player, rgl_visits_for(work->average)),
                        latest = rgl_reservoir_of(self, work->player, RGL_LATEST_VISITS);
    const float scale = (float)(1 / unit_of(self, work->average));
    double total = 0;
    memset(work->counts, 0, self->game->rules->actions * sizeof *work->counts);
    for (size_t drawn = 0; drawn < BATCH; drawn++) {
        const rgl_reservoir reservoir =
            !work->average && drawn < LATEST_IN_BATCH && latest.count ? latest : all;
        rgl_kept_visit visit;
        uint32_t inputs[MOST_ACTIVE];
        rgl_read_visit(reservoir, (size_t)(rgl_random_fraction(&stream) * (double)reservoir.count),
                       &visit);
        find_inputs(nets, visit.levels, inputs);
        total += visit.weight;
        for (size_t move = 0; move < visit.moves; move++) {
            float target;
            const size_t action = rgl_read_move(self, &visit, move, &target);
            if (work->counts[action] == BATCH)
                continue;
            const size_t place = action * BATCH + work->counts[action]++;
            memcpy(&work->inputs[place * nets->groups], inputs, nets->groups * sizeof *inputs);
            work->targets[place] = target * scale;
            work->shares[place] = (float)visit.weight;
        }
    }
    return total;
}

static void take_step(const trainer *work, size_t action, double total, double rate)
{
    const rgl_store *self = work->store;
    const networks *nets = self->own;
    double *kept = work->kept + action * kept_length(nets), *scalars = kept + 3 * nets->weights;
    const size_t first = action * BATCH;
    for (size_t i = first; i < first + work->counts[action]; i++)
        work->shares[i] = (float)((double)work->shares[i] / total);
    if (scalars[STEPS]++ == 0)
        draw_weights(work, action);
    float *floats =
        floats_of(self, work->player * self->game->rules->actions + action, work->average);
    const rgl_net net = {work->counts[action],
                         nets->groups,
                         nets->inputs,
                         nets->units,
                         &work->inputs[first * nets->groups],
                         floats,
                         work->gradient,
                         &work->targets[first],
                         &work->shares[first],
                         work->outputs,
                         work->gradient + nets->weights};
    self->kernels->network(&net);
    scalars[MEAN_FADE] *= RGL_MEAN_DECAY;
    scalars[SQUARE_FADE] *= RGL_SQUARE_DECAY;
    const double correction = sqrt(1 - scalars[SQUARE_FADE]);
    self->kernels->adam(&net, &(rgl_adam){kept, kept + nets->weights, kept + 2 * nets->weights,
                                          rate * correction / (1 - scalars[MEAN_FADE]),
                                          1e-8 * correction});
}

/* The step shrinks: slowly for the regrets, which go on changing, and to 0 for the average. */
static double rate_at(const trainer *work, uint64_t step, uint64_t end)
{
    const double rate = work->store->settings->rate;
    return work->average ? rate * (double)(end - step) / (double)end
                         : rate / sqrt(1 + (double)step / SETTLING_STEPS);
}

static bool is_sane(const trainer *work)
{
    const size_t actions = work->store->game->rules->actions,
                 length = kept_length(work->store->own);
    for (size_t i = 0; i < actions * length; i++) {
        if (!(fabs(work->kept[i]) < 1e15)) {
            memset(work->kept, 0, actions * length * sizeof *work->kept);
            return RGL_FAIL(work->store->error,
                            "the network diverged with rate %g; set a smaller rate",
                            work->store->settings->rate);
        }
    }
    return true;
}

/* Takes the steps from `first` to `end`. */
static bool train(rgl_store *self, size_t player, bool average, double *kept, uint64_t first,
                  uint64_t end)
{
    const networks *nets = self->own;
    const size_t actions = self->game->rules->actions, places = actions * BATCH;
    float *floats =
        (float *)rgl_allocate_doubles((nets->weights + nets->units + 2 * places + BATCH) / 2);
    trainer work = {self, player, average, .counts = rgl_allocate(actions, sizeof(size_t)),
                    .inputs = rgl_allocate(places * nets->groups, sizeof(uint32_t))};
    work.kept = kept;
    const bool has_visits = rgl_reservoir_of(self, player, rgl_visits_for(average)).count > 0;
    const bool ok = floats && kept && work.counts && work.inputs;
    if (ok) {
        work.gradient = floats;
        work.targets = floats + nets->weights + nets->units;
        work.shares = work.targets + places;
        work.outputs = work.shares + places;
    }
    for (uint64_t step = first;
         ok && step < end && has_visits && !rgl_progress_stopped(self->progress); step++) {
        const double total =
            draw_batch(&work, rgl_random_stream(~(self->settings->seed +
                                                  (UINT64_C(1) << 40) * (2 * player + average + 1)),
                                                step));
        for (size_t action = 0; total > 0 && action < actions; action++) {
            if (work.counts[action])
                take_step(&work, action, total, rate_at(&work, step, end));
        }
    }
    free(floats);
    free(work.counts);
    free(work.inputs);
    return ok && is_sane(&work);
}

/* `epochs` steps follow the first traversal, and then every 32nd. */
static bool fit(rgl_store *self, size_t player)
{
    double *counts = rgl_counts_of(self, player);
    const double due = ceil(counts[RGL_TRAVERSALS] / TRAVERSALS_PER_EPOCHS),
                 rounds = due - ceil(counts[RGL_FITTED_AT] / TRAVERSALS_PER_EPOCHS);
    if (rounds <= 0)
        return true;
    const uint64_t first = (uint64_t)counts[RGL_STEPS];
    counts[RGL_FITTED_AT] = counts[RGL_TRAVERSALS];
    counts[RGL_STEPS] += rounds * self->settings->epochs;
    return train(self, player, false,
                 self->numbers + player * self->game->rules->actions * kept_length(self->own),
                 first, (uint64_t)counts[RGL_STEPS]);
}

static bool fit_average(rgl_store *self, size_t player)
{
    const size_t actions = self->game->rules->actions;
    const networks *nets = self->own;
    for (size_t action = 0; action < actions; action++)
        memset(floats_of(self, player * actions + action, true), 0, nets->weights * sizeof(float));
    double *kept = rgl_allocate_doubles(actions * kept_length(nets));
    const size_t steps = rgl_min_size(
        100 + rgl_reservoir_of(self, player, RGL_AVERAGE_VISITS).count / 16, MOST_AVERAGE_STEPS);
    const bool ok = train(self, player, true, kept, 0, steps);
    free(kept);
    return ok;
}

static bool restore(rgl_store *self)
{
    const networks *nets = self->own;
    for (size_t regression = 0; regression < rgl_count_regressions(self); regression++) {
        for (size_t i = 0; i < nets->weights; i++)
            floats_of(self, regression, false)[i] =
                (float)fmin(fmax(self->numbers[regression * kept_length(nets) + i], -1e15), 1e15);
    }
    return rgl_reservoirs_are_whole(self);
}

static double count_parameters(const rgl_store *self)
{
    const networks *nets = self->own;
    return (double)rgl_count_regressions(self) *
           ((double)(nets->inputs + 2) * self->settings->hidden + 1);
}

static void itemize(const rgl_store *self, rgl_sight sight, uint32_t move, rgl_terms terms)
{
    const networks *nets = self->own;
    const size_t regression = rgl_regression_of(self, sight.at, move);
    const double scale = unit_of(self, false) * rgl_prediction_scale(self, sight.at, RGL_FOR_LINK);
    const float *output = floats_of(self, regression, false) + (nets->inputs + 1) * nets->units;
    double *scratch = rgl_allocate_doubles(nets->units);
    uint32_t inputs[MOST_ACTIVE];
    inputs_of_sight(self, sight, inputs);
    if (scratch)
        output_of(self, regression, false, inputs, scratch);
    terms.add(terms.context, "the output's bias", scale * (double)output[nets->units]);
    for (size_t unit = 0; scratch && unit < nets->units; unit++) {
        float activity;
        memcpy(&activity, (const char *)scratch + unit * sizeof activity, sizeof activity);
        const double weight = scale * (double)output[unit];
        if (activity > 0)
            terms.add(terms.context,
                      rgl_phrase_of("unit %zu: activity %.4g × weight %.4g", unit + 1,
                                    (double)activity, weight)
                          .text,
                      (double)activity * weight);
    }
    free(scratch);
}

const rgl_store_type rgl_deep_cfr = {
    .phrase = "is the network's mean regret of a visit, times the iterations",
    .lifts = true,
    .open = open_networks,
    .encode = rgl_encode_levels,
    .predict = predict,
    .observe = observe,
    .fit = fit,
    .fit_average = fit_average,
    .restore = restore,
    .count_parameters = count_parameters,
    .itemize = itemize,
};
