// SPDX-License-Identifier: GPL-3.0-or-later
// Some fraction is close to any number, so closeness proves nothing. But if the payoffs are
// multiples of 1/d, and a plan's entries of 1/n, a best response to it gets a multiple of 1/(d n).
// While d n is small, rounding cannot hide which. Each player's plan so gives an exact bound on the
// value, one from below and one from above. If they meet, that is the value.
#include "config.h"

#include "measure/fraction.h"

#include <float.h>

enum { LONGEST_PART = 99999 };
/* Of d n times a payoff. A sum of a million terms is then off by much less than 1/2. */
#define MOST_STEPS 1e9
/* A payoff is taken for the fraction that it was rounded from. */
#define PAYOFF_ERROR (8 * DBL_EPSILON)
/* This only suggests fractions, which are then checked. */
#define PLAN_ERROR 1e-12

/* The multiple of `common` that makes the number whole, by continued fractions. Over MOST_STEPS if
 * there is none. */
static double widen(double common, double number, double error)
{
    const double scaled = fabs(number) * common;
    double factor = 1, previous = 0, rest = scaled;
    while (common * factor <= MOST_STEPS &&
           fabs(scaled * factor - round(scaled * factor)) > error * common * factor) {
        rest = 1 / (rest - floor(rest));
        const double next = floor(rest) * factor + previous;
        previous = factor;
        factor = next;
    }
    return common * factor;
}

static double payoff_denominator(const rgl_game *game)
{
    double common = widen(1, game->payoff_sum, PAYOFF_ERROR * fabs(game->payoff_sum));
    for (size_t player = 0; player < 2; player++) {
        const rgl_payoff_matrix *matrix = &game->sides[player].payoffs;
        for (size_t i = 0; i < matrix->strips.count; i++) {
            const double *payoffs = &matrix->patterns[matrix->strips.items[i].pattern];
            for (size_t k = 0; k < RGL_LINE; k++)
                common = widen(common, payoffs[k], PAYOFF_ERROR * fabs(payoffs[k]));
        }
    }
    return common;
}

/* Multiplies the player's plan by n, into whole numbers. False unless those are exactly a plan. */
static bool make_whole(const rgl_game *game, size_t player, double *plan)
{
    const rgl_side *side = &game->sides[player];
    double common = 1;
    for (size_t i = side->root; i < side->end; i++)
        common = widen(common, plan[i], PLAN_ERROR);
    if (common > MOST_STEPS)
        return false;
    for (size_t i = side->root; i < side->end; i++)
        plan[i] = round(plan[i] * common);
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        if (state->player != player)
            continue;
        double total = 0;
        for (size_t a = 0; a < state->width; a++)
            total += plan[rgl_sequence(state, a)];
        if (total != plan[rgl_action_sequence(game, player, state->parent)])
            return false;
    }
    return true;
}

static rgl_fraction in_lowest_terms(double numerator, double denominator)
{
    int64_t divisor = (int64_t)denominator;
    for (int64_t rest = (int64_t)fabs(numerator); rest;) {
        const int64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return (rgl_fraction){(int64_t)numerator / divisor, (int64_t)denominator / divisor};
}

/* What player 1 gets when `responder` best responds to the other's plan. */
static bool find_bound(rgl_evaluator *evaluator, size_t responder, double denominator, double *plan,
                       rgl_fraction *bound)
{
    const rgl_game *game = evaluator->game;
    const rgl_side *side = &game->sides[responder];
    if (!make_whole(game, 1 - responder, plan))
        return false;
    const double steps = denominator * plan[game->sides[1 - responder].root];
    if (steps * fmax(1, game->payoff_limit + fabs(game->payoff_sum)) > MOST_STEPS)
        return false;
    rgl_immediate_payoffs(evaluator, responder, plan, 0, 1);
    evaluator->kernels->best_response(side, evaluator->value);
    const double got = round(evaluator->value[side->root] * denominator);
    *bound = in_lowest_terms(responder == 0 ? got : round(game->payoff_sum * steps) - got, steps);
    return true;
}

bool rgl_prove_value(rgl_evaluator *evaluator, double *plan, rgl_fraction *value)
{
    const double denominator = payoff_denominator(evaluator->game);
    rgl_fraction lower;
    return find_bound(evaluator, 0, denominator, plan, value) &&
           find_bound(evaluator, 1, denominator, plan, &lower) &&
           value->numerator == lower.numerator && value->denominator == lower.denominator &&
           value->denominator <= LONGEST_PART && value->numerator <= LONGEST_PART &&
           value->numerator >= -LONGEST_PART;
}
