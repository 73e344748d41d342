// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "measure/joint_play.h"

static const rgl_state *state_of(const rgl_game *game, size_t player)
{
    return &game->states.items[rgl_matrix_state(game, player)];
}

double rgl_find_joint_share(const rgl_subject *run, size_t profile)
{
    return run->joint[profile] / run->tables->tally.weight;
}

/* `gains` receives what the player would have earned with each action, on the occasions when they
 * played `played`. */
static void add_replacement_payoffs(const rgl_subject *run, size_t player, size_t played,
                                    double *gains)
{
    const rgl_game *game = run->game;
    const rgl_state *states[RGL_MAX_PLAYERS];
    for (size_t each = 0; each < game->players; each++)
        states[each] = state_of(game, each);
    const uint32_t first = state_of(game, player)->first_action;
    for (size_t i = 0; i < game->entries; i++) {
        const uint32_t *actions = &game->entry_actions.items[i * game->players];
        size_t profile = 0;
        for (size_t each = 0; each < game->players; each++)
            profile = profile * states[each]->width +
                      (each == player ? played : actions[each] - states[each]->first_action);
        gains[actions[player] - first] += rgl_find_joint_share(run, profile) *
                                          game->entry_payoffs.items[i * game->players + player];
    }
}

typedef struct gaps {
    double correlated; /* the largest average internal regret */
    double coarse;     /* the largest average external regret */
} gaps;

/* Both are NaN except in a matrix game that has been played. */
static gaps find_gaps(const rgl_subject *run)
{
    /* The work is the cube of the width, and is repeated for every point of a curve. */
    if (!run->joint || run->tables->tally.iteration == 0 ||
        run->game->widest > RGL_MAX_INTERNAL_WIDTH)
        return (gaps){(double)NAN, (double)NAN};
    gaps found = {0, -HUGE_VAL};
    for (size_t player = 0; player < run->game->players; player++) {
        const size_t width = rgl_game_actions(run->game, rgl_matrix_state(run->game, player));
        double external[RGL_MAX_INTERNAL_WIDTH] = {0};
        for (size_t played = 0; played < width; played++) {
            double payoffs[RGL_MAX_INTERNAL_WIDTH] = {0};
            add_replacement_payoffs(run, player, played, payoffs);
            for (size_t b = 0; b < width; b++) {
                const double regret =
                    rgl_drop_rounding(payoffs[b] - payoffs[played], fabs(payoffs[b]));
                found.correlated = fmax(found.correlated, regret);
                external[b] += regret;
            }
        }
        for (size_t b = 0; b < width; b++)
            found.coarse = fmax(found.coarse, external[b]);
    }
    return found;
}

static double measure_ce_gap(const rgl_subject *run)
{
    return find_gaps(run).correlated;
}

const rgl_figure rgl_ce_gap_figure = {
    .name = "ce_gap",
    .title = "CE gap",
    .meaning = "in a matrix game, the largest average internal regret",
    .measure = measure_ce_gap,
    .milli = true,
};

double rgl_matrix_cce_gap(const rgl_subject *run)
{
    return find_gaps(run).coarse;
}
