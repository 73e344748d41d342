// SPDX-License-Identifier: GPL-3.0-or-later
// Approximate (Phi, f)-regret matching for one online decision problem.
#include "config.h"

#include "algorithms/algorithm.h"
#include "algorithms/swap_regret.h"
#include "base/memory.h"
#include "learn/schedule.h"
#include "learn/settings.h"
#include "links/links.h"

#include <regretlab/learner.h>

#include <math.h>
#include <stdlib.h>

enum { MOST_EXTERNAL_ACTIONS = 1000000, MOST_INTERNAL_ACTIONS = 1000 };

struct rgl_learner {
    rgl_settings settings;
    rgl_formulas formulas;
    rgl_link link;
    rgl_error callback_failure;
    bool internal, decided;
    size_t actions;
    rgl_bound_terms terms;
    double product, limit;
    double *regrets, *gradient, *estimated_gradient, *policy, *scratch;
};

size_t rgl_learner_transformations(const rgl_learner *learner)
{
    return learner->internal ? rgl_internal_count(learner->actions) : learner->actions;
}

rgl_learner *rgl_learner_new(size_t actions, double reward_limit, const rgl_settings *settings,
                             rgl_error *error)
{
    const rgl_settings chosen = settings ? *settings : rgl_default_settings();
    const bool internal = chosen.regret == RGL_INTERNAL;
    const size_t most = internal ? MOST_INTERNAL_ACTIONS : MOST_EXTERNAL_ACTIONS;
    if (actions < 1 || actions > most || !(reward_limit > 0 && reward_limit <= 1e100)) {
        rgl_error_set(error,
                      "a learner needs 1 to %zu actions and a reward limit above 0, up to 1e100",
                      most);
        return NULL;
    }
    rgl_learner *learner = rgl_allocate(1, sizeof *learner);
    if (learner) {
        *learner = (rgl_learner){.settings = chosen, .internal = internal, .actions = actions};
        rgl_read_formulas(&chosen, &learner->formulas);
        const size_t count = rgl_learner_transformations(learner);
        learner->terms = (rgl_bound_terms){.reward_limit = reward_limit,
                                           .transformations = (double)count,
                                           .activation = (double)actions - 1};
        learner->regrets = rgl_allocate_doubles(3 * count + actions +
                                                (internal ? rgl_internal_scratch(actions) : 0));
        if (learner->regrets) {
            learner->gradient = learner->regrets + count;
            learner->estimated_gradient = learner->gradient + count;
            learner->policy = learner->estimated_gradient + count;
            learner->scratch = learner->policy + actions;
            return learner;
        }
    }
    free(learner);
    rgl_error_set(error, "out of memory");
    return NULL;
}

void rgl_learner_free(rgl_learner *learner)
{
    if (learner)
        free(learner->regrets);
    free(learner);
}

const double *rgl_learner_regrets(const rgl_learner *learner)
{
    return learner->regrets;
}

/* The policy that follows round t uses t, and the first uses 1. */
static bool apply_link(rgl_learner *learner, const double estimates[], rgl_error *error)
{
    const double t = fmax(learner->terms.rounds, 1);
    const size_t count = rgl_learner_transformations(learner) - learner->internal;
    if (!rgl_follow_schedules(&learner->formulas, t, &learner->settings, error))
        return false;
    learner->link = rgl_link_of(&learner->settings, &learner->formulas.link, t);
    learner->link.failure = &learner->callback_failure;
    *learner->callback_failure.message = '\0';
    learner->decided = learner->internal
                           ? rgl_internal_policy(&learner->link, learner->actions, estimates,
                                                 learner->policy, learner->scratch)
                           : rgl_link_policy(&learner->link, count, estimates, learner->policy);
    if (*learner->callback_failure.message) {
        learner->decided = false;
        return RGL_FAIL(error, "%s", learner->callback_failure.message);
    }
    if (learner->decided)
        return true;
    size_t blamed;
    const rgl_phrase advice =
        rgl_blame_weight(&learner->link, count, estimates, learner->gradient, &blamed);
    return RGL_FAIL(error, "the link gives the weight %g to estimate %zu, which is %g. %s",
                    learner->gradient[blamed], blamed, estimates[blamed], advice.text);
}

/* NaN where no theorem covers the link. */
static void find_gradient(const rgl_learner *learner, const double estimates[], double gradient[])
{
    const size_t count = rgl_learner_transformations(learner);
    if (learner->link.type->gradient)
        learner->link.type->gradient(&learner->link, count, estimates, gradient);
    for (size_t i = 0; !learner->link.type->gradient && i < count; i++)
        gradient[i] = (double)NAN;
}

bool rgl_learner_decide(rgl_learner *learner, const double estimates[], double policy[],
                        rgl_error *error)
{
    const size_t count = rgl_learner_transformations(learner);
    if (!estimates)
        estimates = learner->regrets;
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(estimates[i]) <= 1e300))
            return RGL_FAIL(error, "estimate %zu is %g; it must be within 1e300", i, estimates[i]);
    }
    if (!apply_link(learner, estimates, error))
        return false;
    find_gradient(learner, estimates, learner->estimated_gradient);
    for (size_t a = 0; a < learner->actions; a++)
        policy[a] = learner->policy[a];
    return true;
}

static void add_regret(rgl_learner *learner, size_t transformation, double regret)
{
    double *total = &learner->regrets[transformation];
    learner->product += learner->gradient[transformation] * regret;
    *total = rgl_add_regret(*total, regret, (rgl_discount){1, 1});
}

bool rgl_learner_observe(rgl_learner *learner, const double rewards[], rgl_error *error)
{
    const size_t actions = learner->actions, count = rgl_learner_transformations(learner);
    const double limit = learner->terms.reward_limit, *policy = learner->policy;
    if (!learner->decided)
        return RGL_FAIL(error, "a decision must come before each observation");
    double expected = 0, magnitude = 0;
    for (size_t a = 0; a < actions; a++) {
        if (!(fabs(rewards[a]) <= limit))
            return RGL_FAIL(error, "reward %zu is %g, beyond the limit of %g", a, rewards[a],
                            limit);
        expected += policy[a] * rewards[a];
        magnitude += policy[a] * fabs(rewards[a]);
    }

    /* The paper's first theorem: g(R) . regret <= 2 U |g(R) - g(estimate)|. */
    double link_error = 0;
    find_gradient(learner, learner->regrets, learner->gradient);
    for (size_t i = 0; i < count; i++)
        link_error += fabs(learner->gradient[i] - learner->estimated_gradient[i]);
    learner->limit = 2 * limit * link_error;
    learner->product = 0;
    for (size_t a = 0; a < actions; a++) {
        if (!learner->internal)
            add_regret(learner, a, rgl_drop_rounding(rewards[a] - expected, magnitude));
        for (size_t b = 0; learner->internal && b < actions; b++) {
            if (b != a)
                add_regret(learner, rgl_swap_index(actions, a, b),
                           policy[a] * (rewards[b] - rewards[a]));
        }
    }
    learner->terms.link_error += link_error;
    learner->terms.rounds++;
    learner->decided = false;
    return true;
}

double rgl_learner_blackwell_product(const rgl_learner *learner)
{
    return learner->product;
}

double rgl_learner_blackwell_limit(const rgl_learner *learner)
{
    return learner->limit;
}

double rgl_learner_average_regret(const rgl_learner *learner)
{
    double largest = -HUGE_VAL;
    for (size_t i = 0; i < rgl_learner_transformations(learner); i++)
        largest = fmax(largest, learner->regrets[i]);
    return learner->terms.rounds > 0 ? largest / learner->terms.rounds : (double)NAN;
}

double rgl_learner_regret_bound(const rgl_learner *learner)
{
    const bool covered =
        learner->terms.rounds > 0 && learner->link.type->bound && !learner->formulas.link_varies;
    return covered ? learner->link.type->bound(&learner->link, &learner->terms) : (double)NAN;
}
