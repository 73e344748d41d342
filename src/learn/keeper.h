// SPDX-License-Identifier: GPL-3.0-or-later
// Most runs keep arrays over a list of the game's states. A keeper stands in for those where such a
// list would be too large, or too slow. It takes a turn of the loop in its own way, with the run's
// algorithm and link, and answers what view.h asks.
#ifndef REGRETLAB_LEARN_KEEPER_H
#define REGRETLAB_LEARN_KEEPER_H

#include "estimate/estimator.h"
#include "traverse/profile.h"

#include <regretlab/solver.h>

typedef struct rgl_kept_action {
    double regret, estimate, current;
    double sum; /* in proportion to the average policy, or 0 for all actions if there is none */
} rgl_kept_action;

typedef struct rgl_keeper {
    /* Checks the settings, and asks for its arrays. They are allocated when the run first needs
     * them. */
    bool (*open)(rgl_solver *solver, rgl_error *error);
    /* These two may be NULL. The second follows a change to the arrays, and is false if they make
     * no sense. */
    void (*close)(rgl_solver *solver);
    bool (*restore)(rgl_solver *solver);

    /* Updates some players at once. It notes any failure among the solver's faults. */
    void (*take_turn)(rgl_solver *solver, size_t first, size_t players);

    /* The current policy or the average, after the first turn. False if memory runs out. */
    bool (*profile)(const rgl_solver *solver, bool average, rgl_profile *profile);
    /* All but `current`. */
    bool (*read)(const rgl_solver *solver, size_t state, rgl_kept_action *actions);
    /* How many iterations take as long as measuring the run once; 0 if that is quick anyway. */
    double (*measuring_cost)(const rgl_solver *solver);
    double (*count_parameters)(const rgl_solver *solver);

    /* These may be NULL. The bytes are beside those of the arena's kept arrays. The error is that
     * of one state, or of all for SIZE_MAX. */
    double (*count_bytes)(const rgl_solver *solver);
    double (*measure_error)(const rgl_solver *solver, size_t state);
    void (*itemize)(const rgl_solver *solver, size_t state, size_t action, rgl_terms terms);
} rgl_keeper;

extern const rgl_keeper rgl_public_table, rgl_sampled_store;

#endif
