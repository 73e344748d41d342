// SPDX-License-Identifier: GPL-3.0-or-later
// The operator moves probability from a to b at a rate f(R(a, b)), so its fixed point is the
// stationary distribution of a Markov chain. State reduction (Grassmann, Taksar and Heyman, 1985)
// finds it without a subtraction, and so to full precision however uneven the rates are.
#include "config.h"

#include "algorithms/swap_regret.h"

#include <math.h>
#include <string.h>

typedef struct chain {
    size_t size;
    double *rates;      /* size by size */
    double *mass;       /* of the uniform start that has flowed to each state */
    double *outflow;    /* of a removed state when it went; 0 while it is in the chain */
    double *removed;    /* the states in order of removal */
    double *stationary; /* of one closed class */
} chain;

size_t rgl_internal_scratch(size_t actions)
{
    return 2 * actions * actions + 4 * actions;
}

static bool remains(const chain *c, size_t state)
{
    return c->outflow[state] == 0;
}

/* Removes the state that is left fastest, which keeps every later quotient at most 1, and
 * reroutes the flow through it. False when only absorbing states remain. */
static bool remove_state(chain *c, size_t step)
{
    const size_t n = c->size;
    size_t gone = 0;
    double fastest = 0;
    for (size_t a = 0; a < n; a++) {
        double outflow = 0;
        for (size_t b = 0; remains(c, a) && b < n; b++)
            outflow += b != a && remains(c, b) ? c->rates[a * n + b] : 0;
        if (outflow > fastest) {
            fastest = outflow;
            gone = a;
        }
    }
    if (fastest == 0)
        return false;
    c->outflow[gone] = fastest;
    c->removed[step] = (double)gone;
    for (size_t b = 0; b < n; b++) {
        if (!remains(c, b))
            continue;
        const double share = c->rates[gone * n + b] / fastest;
        c->mass[b] += c->mass[gone] * share;
        for (size_t a = 0; a < n; a++)
            c->rates[a * n + b] += remains(c, a) ? c->rates[a * n + gone] * share : 0;
    }
    return true;
}

/* Each state that remains stands for one closed class. Puts the others back, in reverse. */
static void add_class(const chain *c, size_t anchor, size_t removals, double *policy)
{
    const size_t n = c->size;
    memset(c->stationary, 0, n * sizeof *c->stationary);
    c->stationary[anchor] = 1;
    for (size_t step = removals; step-- > 0;) {
        const size_t back = (size_t)c->removed[step];
        double weight = 0;
        for (size_t a = 0; a < n; a++)
            weight += c->stationary[a] > 0
                          ? c->stationary[a] * (c->rates[a * n + back] / c->outflow[back])
                          : 0;
        c->stationary[back] = weight;
        for (size_t a = 0; a < n; a++)
            c->stationary[a] /= 1 + weight;
    }
    for (size_t a = 0; a < n; a++)
        policy[a] += c->mass[anchor] * c->stationary[a];
}

bool rgl_internal_policy(const rgl_link *link, size_t actions, const double *regrets,
                         double *policy, double *scratch)
{
    const size_t n = actions;
    double *weights = scratch, *vectors = scratch + 2 * n * n;
    chain c = {n, scratch + n * n, vectors, vectors + n, vectors + 2 * n, vectors + 3 * n};
    /* The identity only makes the chain lazy, which moves no fixed point. */
    const bool valid = rgl_link_weights(link, rgl_internal_count(n) - 1, regrets, weights);
    for (size_t a = 0; a < n; a++) {
        for (size_t b = 0; b < n; b++)
            c.rates[a * n + b] = a == b ? 0 : weights[rgl_swap_index(n, a, b)];
        c.mass[a] = 1 / (double)n;
        c.outflow[a] = policy[a] = 0;
    }
    size_t removals = 0;
    while (remove_state(&c, removals))
        removals++;
    for (size_t a = 0; a < n; a++) {
        if (remains(&c, a))
            add_class(&c, a, removals, policy);
    }
    return valid;
}

void rgl_add_swap_regrets(const rgl_targets *targets, size_t player, const rgl_regret_pass *pass,
                          double *swaps)
{
    for (size_t i = 0; i < targets->game->states.count; i++) {
        const rgl_state *state = &targets->game->states.items[i];
        double *swap = &swaps[targets->first_swap[i]];
        for (size_t a = 0; state->player == player && a < state->width; a++) {
            const size_t from = rgl_sequence(state, a);
            for (size_t b = 0; b < state->width; b++) {
                if (b == a)
                    continue;
                const size_t to = rgl_sequence(state, b);
                const double regret = pass->policy[from] * (pass->value[to] - pass->value[from]);
                const double magnitude =
                    pass->policy[from] * (pass->magnitude[to] + pass->magnitude[from]);
                *swap = rgl_drop_rounding(*swap + regret, fabs(*swap) + magnitude);
                swap++;
            }
        }
    }
}

bool rgl_swap_policies(const rgl_targets *targets, size_t player, const rgl_link *link,
                       const double *estimate, double *policy, double *scratch)
{
    bool valid = true;
    for (size_t i = 0; i < targets->game->states.count; i++) {
        const rgl_state *state = &targets->game->states.items[i];
        if (state->player != player)
            continue;
        valid &= rgl_internal_policy(link, state->width, &estimate[targets->first_swap[i]], scratch,
                                     scratch + state->width);
        for (size_t a = 0; a < state->width; a++)
            policy[rgl_sequence(state, a)] = scratch[a];
    }
    return valid;
}
