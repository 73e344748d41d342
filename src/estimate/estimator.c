// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/estimator.h"

#include "estimate/noise.h"

#include <stdlib.h>
#include <string.h>

const rgl_fit rgl_fits[] = {{"ridge", &rgl_ridge},
                            {"gradient", &rgl_gradient},
                            {"tree", &rgl_tree},
                            {"network", &rgl_network},
                            [RGL_CALLBACK_FIT] = {"callback", &rgl_callback_estimator}};

rgl_words rgl_fit_names(void)
{
    return RGL_NAMES(rgl_fits, RGL_CALLBACK_FIT);
}

const rgl_estimator_type *rgl_estimator_type_of(const rgl_settings *settings)
{
    const rgl_estimator_type *type = rgl_fits[settings->fit].type;
    return type->featureless && !settings->partitions && !*settings->features ? type->featureless
                                                                              : type;
}

bool rgl_same_model(const rgl_settings *a, const rgl_settings *b)
{
    return a->partitions == b->partitions && a->buckets == b->buckets && a->seed == b->seed &&
           a->ridge == b->ridge && a->regret == b->regret && a->fit == b->fit &&
           strcmp(a->features, b->features) == 0 && a->hidden == b->hidden &&
           a->leaves == b->leaves && a->holdout == b->holdout && a->table == b->table &&
           a->unseen == b->unseen && (a->attributes == b->attributes || !rgl_reads_attributes(a));
}

static bool plan_model(rgl_estimator *self, rgl_error *error)
{
    self->model = rgl_allocate(1, sizeof *self->model);
    if (!self->model)
        return RGL_NO_MEMORY(error);
    self->model->users = 1;
    if (!rgl_list_regressions(&self->model->regressions, self->targets, self->settings))
        return RGL_NO_MEMORY(error);
    for (size_t i = 0; i < self->model->regressions.count; i++) {
        for (size_t later = self->model->regressions.items[i].player + 1; later <= RGL_MAX_PLAYERS;
             later++)
            self->model->first[later]++;
    }
    if (self->type->makes_own_inputs)
        return self->type->plan(self, error);
    const rgl_regressions *list = &self->model->regressions;
    const rgl_game *game = self->targets->game;
    if (!rgl_fits_linearly(self->settings)
            ? !rgl_find_cells(list, game, self->settings, &self->model->cells, error)
            : *self->settings->features && !rgl_apply_formula(list, game, self->settings, error))
        return false;
    self->parameters = 0;
    for (size_t i = 0; i < list->count; i++) {
        list->items[i].first_column = (size_t)self->parameters;
        self->parameters += (double)list->items[i].columns;
    }
    return self->type->plan(self, error);
}

bool rgl_estimator_open(rgl_estimator *self, rgl_arena *arena, rgl_error *error)
{
    self->type = rgl_estimator_type_of(self->settings);
    for (size_t state = 0; state < self->targets->game->states.count; state++)
        self->parameters += (double)rgl_target_count(self->targets, state);
    const bool ok = !self->type->plan || plan_model(self, error);
    if (ok && self->type->lay_out)
        self->type->lay_out(self, arena);
    if (self->type->fit || self->settings->noise > 0)
        rgl_add_by_target(self->targets, arena, "estimate", &self->estimate);
    if (self->targets->held_out)
        rgl_add_by_target(self->targets, arena, NULL, &self->training);
    if (self->settings->noise > 0)
        rgl_build_ziggurat(&self->noise);
    rgl_estimator_release(self);
    return ok;
}

bool rgl_estimator_prepare(rgl_estimator *self, const rgl_progress *progress, rgl_error *error)
{
    if (self->model || !self->type->plan ||
        (plan_model(self, error) &&
         (!self->type->build || self->type->build(self, progress, error))))
        return true;
    rgl_estimator_release(self);
    return false;
}

void rgl_estimator_share(rgl_estimator *self, const rgl_estimator *other)
{
    if (!self->model && other->model && self->targets->game == other->targets->game &&
        self->kernels == other->kernels && rgl_same_model(self->settings, other->settings)) {
        self->model = other->model;
        self->model->users++;
    }
}

void rgl_estimator_release(rgl_estimator *self)
{
    if (self->model && --self->model->users == 0) {
        if (self->type->release)
            self->type->release(self->model);
        rgl_free_cells(self->model->cells, self->model->regressions.count);
        rgl_free_regressions(&self->model->regressions);
        free(self->model);
    }
    self->model = NULL;
}

size_t rgl_estimator_scratch(const rgl_estimator *self, size_t runs)
{
    size_t most = 0;
    for (size_t part = 0; self->model && part < self->model->regressions.count; part++)
        most = rgl_max_size(most, self->type->scratch(self, part, runs));
    return most;
}

size_t rgl_first_part(const rgl_estimator *self, size_t player)
{
    return self->model ? self->model->first[player] : self->type->fit ? player : 0;
}

double rgl_estimator_finish(rgl_estimator *self, size_t player)
{
    if (!self->estimate)
        return 0;
    const size_t start = self->targets->start[player],
                 length = self->targets->start[player + 1] - start;
    if (self->fitted || !self->type->fit)
        memcpy(self->estimate + start, (self->fitted ? self->fitted : self->target) + start,
               length * sizeof *self->estimate);
    if (self->settings->noise > 0)
        rgl_add_noise(&self->noise, self->targets, self->settings, self->iteration, player,
                      self->estimate);
    return self->kernels->distance(length, self->target + start, self->estimate + start);
}

double rgl_estimator_parameters(const rgl_estimator *self)
{
    return self->type->count_parameters ? self->type->count_parameters(self) : self->parameters;
}
