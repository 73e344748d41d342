// SPDX-License-Identifier: GPL-3.0-or-later
// Estimators: regrets in, estimates out. Each kind is a constant type, in a file of its own.
#ifndef REGRETLAB_ESTIMATE_ESTIMATOR_H
#define REGRETLAB_ESTIMATE_ESTIMATOR_H

#include "base/setting.h"
#include "estimate/features.h"
#include "estimate/groups.h"
#include "estimate/noise.h"

/* The part of an estimator that never changes once it is built, so that runs can share it. */
typedef struct rgl_model {
    rgl_regressions regressions;
    size_t first[RGL_MAX_PLAYERS + 1]; /* each player's regression, and the end */
    rgl_cells *cells;                  /* NULL, or by regression */
    void *own;                         /* the type's */
    size_t users;
} rgl_model;

typedef struct rgl_estimator rgl_estimator;

/* A regression as it stands, for people: each estimate is the sum of its row's signed weights. */
typedef struct rgl_picture {
    rgl_codes features;
    size_t columns;
    double *weights;
    rgl_buffer names;    /* one after another, each with its NUL */
    size_t *name_starts; /* by column */
} rgl_picture;

/* Takes the terms of a sum, one by one. */
typedef struct rgl_terms {
    void (*add)(void *context, const char *name, double value);
    void *context;
} rgl_terms;

/* A type does its work in parts. With a model, a part is a regression; without one, a player.
 * A function that a type has no use for is NULL. */
typedef struct rgl_estimator_type {
    rgl_parameters parameters;
    double usual_rate;      /* what `rate auto` means, if that is not 0.1 */
    const char *phrase;     /* it completes "The estimate ..." */
    const char *sharing;    /* what states have in common, in a picture */
    const char *divergence; /* NULL if it cannot diverge; otherwise what to call the fit */
    bool needs_instant;
    bool makes_own_inputs;                        /* so its model has no features and no cells */
    bool may_be_slow;                             /* then its fit heeds `progress` */
    const struct rgl_estimator_type *featureless; /* what stands in when there are no features */
    /* Asks for its own arrays. */
    void (*lay_out)(rgl_estimator *self, rgl_arena *arena);
    /* Checks the limits and counts the parameters, quickly, and then builds. A type with a plan has
     * a model. */
    bool (*plan)(rgl_estimator *self, rgl_error *error);
    bool (*build)(const rgl_estimator *self, const rgl_progress *progress, rgl_error *error);
    void (*release)(rgl_model *model);
    /* The doubles that it works in, for so many runs at once. */
    size_t (*scratch)(const rgl_estimator *self, size_t part, size_t runs);
    /* Brings `estimate` up to date, or `fitted` if it has that, in runs that share their model. */
    void (*fit)(rgl_estimator *const group[], size_t count, size_t part, double *scratch);
    /* In place, applies the linear map from regrets to estimates to an array by target. */
    void (*smooth)(const rgl_estimator *self, size_t part, double *numbers, double *scratch);
    /* If that changes as it learns. */
    double (*count_parameters)(const rgl_estimator *self);
    /* Fills a picture. False if memory runs out. */
    bool (*depict)(const rgl_estimator *self, size_t part, rgl_picture *picture, double *scratch);
    /* The terms of one estimate, where they are not the picture's. */
    void (*itemize)(const rgl_estimator *self, size_t part, size_t row, rgl_terms terms,
                    double *scratch);
} rgl_estimator_type;

extern const rgl_estimator_type rgl_table, rgl_ridge, rgl_gradient, rgl_tree, rgl_network;
extern const rgl_estimator_type rgl_callback_estimator;

/* The values of the setting `fit`. The last has no place among the names, since nobody types it. */
typedef struct rgl_fit {
    const char *name;
    const rgl_estimator_type *type;
} rgl_fit;

extern const rgl_fit rgl_fits[];
rgl_words rgl_fit_names(void);

extern const rgl_setting rgl_ridge_penalty, rgl_rate, rgl_leaves, rgl_hidden, rgl_epochs;

struct rgl_estimator {
    /* Its owner provides these, and keeps them up to date. */
    const rgl_targets *targets;
    const rgl_settings *settings;
    const rgl_kernels *kernels;
    const double *target, *instant; /* cumulative regrets, and the last iteration's */
    rgl_discount discount;          /* that of the iteration in hand */
    uint64_t iteration;             /* those that came before it */
    const rgl_progress *progress;   /* NULL, or a long fit gives up once this has stopped */
    rgl_error *failure;             /* where a callback's failure is noted */

    const rgl_estimator_type *type;
    rgl_model *model; /* NULL until it is prepared */
    double *fitted;   /* by target: the answer of a type that builds on it, apart from the noise */
    double *weights;  /* what it has learned, where that is not `fitted` alone */
    double *state;    /* whatever else the type keeps or works in */
    double *estimate; /* by target: with noise added; NULL if that is the target itself */
    double *training; /* NULL, or to work in: see holdout.h */
    double parameters;
    rgl_ziggurat noise;
};

const rgl_estimator_type *rgl_estimator_type_of(const rgl_settings *settings);
/* Whether two runs on one game would have the same model. */
bool rgl_same_model(const rgl_settings *a, const rgl_settings *b);

/* Chooses the type, checks its limits and asks for its arrays. It builds nothing large. */
bool rgl_estimator_open(rgl_estimator *self, rgl_arena *arena, rgl_error *error);
/* Builds the model, if one is needed and missing. */
bool rgl_estimator_prepare(rgl_estimator *self, const rgl_progress *progress, rgl_error *error);
/* Takes the other's model if it is the same one. */
void rgl_estimator_share(rgl_estimator *self, const rgl_estimator *other);
void rgl_estimator_release(rgl_estimator *self);

size_t rgl_estimator_scratch(const rgl_estimator *self, size_t runs);
/* The parts of a player start here, and end where the next player's start. */
size_t rgl_first_part(const rgl_estimator *self, size_t player);
/* After the fit, adds the noise. Gives the player's L1 distance from the targets. */
double rgl_estimator_finish(rgl_estimator *self, size_t player);

/* The numbers that it stores, to give its estimates. */
double rgl_estimator_parameters(const rgl_estimator *self);

#endif
