// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/fault.h"

#include "base/number.h"
#include "learn/combining.h"

#include <stdlib.h>

/* What the link saw there. */
static void copy_estimates(const rgl_solver *solver, size_t state, double *estimates)
{
    const size_t player = solver->game->states.items[state].player;
    for (size_t k = 0; k < rgl_target_count(&solver->targets, state); k++) {
        const size_t at = rgl_target(&solver->targets, state, k);
        estimates[k] =
            solver->weighted ? solver->shrink[player] * solver->weighted[at] : solver->estimate[at];
    }
}

static void blame(rgl_error *fault, const rgl_link *link, const char *action, const char *state,
                  double estimate, double weight, rgl_phrase advice)
{
    rgl_error_set(
        fault, "at iteration %s the link gives the weight %g to %.60s at %.100s, where r is %g. %s",
        rgl_grouped((uint64_t)link->t).text, isnan(weight) ? (double)NAN : weight, action, state,
        estimate, advice.text);
}

/* `numbers` has room for the estimates and the weights. */
static void look_at_state(rgl_solver *solver, const rgl_link *link, size_t state, double *numbers)
{
    const rgl_game *game = solver->game;
    const size_t count = rgl_target_count(&solver->targets, state);
    double *weights = numbers + count;
    size_t blamed;
    copy_estimates(solver, state, numbers);
    const rgl_phrase advice = rgl_blame_weight(link, count, numbers, weights, &blamed);
    if (blamed < count)
        blame(&solver->faults[game->states.items[state].player], link,
              solver->swaps ? "a swap" : rgl_game_action_name(game, state, blamed),
              rgl_game_state_name(game, state), numbers[blamed], weights[blamed], advice);
}

bool rgl_note_fault_at(rgl_solver *solver, const rgl_link *link, const rgl_position *at,
                       double *estimates)
{
    const rgl_rules *rules = solver->game->rules;
    rgl_error *fault = &solver->faults[at->mover];
    double *weights = estimates + at->moves;
    size_t blamed;
    const rgl_phrase advice = rgl_blame_weight(link, at->moves, estimates, weights, &blamed);
    if (blamed == at->moves || *fault->message)
        return blamed < at->moves;
    rgl_buffer action = {0}, state = {0};
    rules->type->name_move(rules, at, (uint32_t)blamed, &action);
    rules->type->name_state(rules, at, &state);
    blame(fault, link, rgl_buffer_text(&action), rgl_buffer_text(&state), estimates[blamed],
          weights[blamed], advice);
    rgl_buffer_free(&action);
    rgl_buffer_free(&state);
    return true;
}

void rgl_note_link_fault(rgl_solver *solver, const rgl_link *link, size_t player)
{
    const rgl_game *game = solver->game;
    rgl_error *fault = &solver->faults[player];
    const size_t widest = solver->swaps ? rgl_internal_count(game->widest) : game->widest;
    double *numbers = rgl_allocate(2 * widest, sizeof *numbers);
    if (!numbers)
        rgl_error_set(fault, "out of memory");
    for (size_t i = 0; numbers && !*fault->message && i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        if (state->player == player && !rgl_is_locked(&solver->tables, state->first_sequence))
            look_at_state(solver, link, i, numbers);
    }
    free(numbers);
}

bool rgl_turn_clock_to(rgl_solver *solver, double t)
{
    const bool ok = rgl_follow_schedules(&solver->formulas, t, &solver->settings, solver->faults);
    solver->link = rgl_settings_link(&solver->settings, &solver->formulas.link, t);
    solver->link.failure = &solver->callback_failure;
    return ok;
}

void rgl_forget_faults(rgl_solver *solver)
{
    for (size_t player = 0; player < solver->game->players; player++)
        *solver->faults[player].message = '\0';
}

bool rgl_is_faultless(const rgl_solver *solver, rgl_error *error)
{
    for (size_t player = 0; player < solver->game->players; player++) {
        if (*solver->faults[player].message)
            return RGL_FAIL(error, "%s", solver->faults[player].message);
    }
    return true;
}
