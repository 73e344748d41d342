// SPDX-License-Identifier: GPL-3.0-or-later
// A program written against release 1. It calls every public function, and prints JSON.
#include <regretlab/regretlab.h>

#include <stdio.h>
#include <stdlib.h>

static rgl_error error;

static void need(bool done)
{
    if (!done) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static rgl_game *bluffing_game(void)
{
    static const char *const cards[] = {"high", "low"}, *const moves[] = {"fold", "stay"};
    static const double chances[] = {0.4, 0.6}, showdown[] = {2, -2};
    rgl_builder *builder = rgl_builder_new("bluff");
    need(rgl_builder_chance(builder, 2, cards, chances));
    for (size_t card = 0; card < 2; card++) {
        need(rgl_builder_decision(builder, 1, cards[card], 2, moves));
        need(rgl_builder_terminal(builder, -1, 1));
        need(rgl_builder_decision(builder, 2, "bet", 2, moves));
        need(rgl_builder_terminal(builder, 1, -1));
        need(rgl_builder_terminal(builder, showdown[card], -showdown[card]));
    }
    return rgl_builder_finish(builder, &error);
}

static void solve(rgl_game *game, const rgl_settings *settings, const char *name)
{
    need(game != NULL);
    rgl_solver *solver = rgl_solver_new(game, settings, &error);
    size_t state = 0;
    need(solver && rgl_solver_step(solver, 7, &error) && rgl_game_find_state(game, name, &state));
    printf("{\"type\":\"solver\",\"states\":%zu,\"iteration\":%llu,\"exploitability\":%.17g,"
           "\"value\":%.17g}\n",
           rgl_game_states(game), (unsigned long long)rgl_solver_iteration(solver),
           rgl_solver_exploitability(solver), rgl_solver_value(solver));
    for (size_t a = 0; a < rgl_game_actions(game, state); a++)
        printf("{\"type\":\"action\",\"index\":%zu,\"state\":\"%s\",\"player\":%d,"
               "\"action\":\"%s\",\"average\":%.17g,\"current\":%.17g,\"regret\":%.17g}\n",
               state, rgl_game_state_name(game, state), rgl_game_state_player(game, state),
               rgl_game_action_name(game, state, a), rgl_solver_average_policy(solver, state, a),
               rgl_solver_current_policy(solver, state, a), rgl_solver_regret(solver, state, a));
    rgl_solver_free(solver);
    rgl_game_free(game);
}

static void learn(const rgl_settings *settings, const double *estimates)
{
    static const double rewards[][3] = {{1, 0, -1}, {-0.5, 1, 0.25}, {0, -1, 0.75}};
    rgl_learner *learner = rgl_learner_new(3, 1, settings, &error);
    need(learner != NULL);
    for (size_t round = 0; round < 3; round++) {
        double policy[3];
        need(rgl_learner_decide(learner, estimates, policy, &error) &&
             rgl_learner_observe(learner, rewards[round], &error));
        printf("{\"type\":\"round\",\"policy\":[%.17g,%.17g,%.17g],\"transformations\":%zu,"
               "\"regret\":%.17g,\"product\":%.17g,\"limit\":%.17g,\"average\":%.17g,"
               "\"bound\":%.17g}\n",
               policy[0], policy[1], policy[2], rgl_learner_transformations(learner),
               rgl_learner_regrets(learner)[1], rgl_learner_blackwell_product(learner),
               rgl_learner_blackwell_limit(learner), rgl_learner_average_regret(learner),
               rgl_learner_regret_bound(learner));
    }
    rgl_learner_free(learner);
}

int main(void)
{
    rgl_settings *settings = rgl_settings_new();
    need(settings && !rgl_settings_set(settings, "p", "1", &error) && *error.message);
    solve(bluffing_game(), NULL, "bet");
    solve(rgl_game_read("smuggler.efg", &error), settings, "ship:");
    learn(settings, (const double[]){0.5, -1, 2});
    need(rgl_settings_set(settings, "link", "exp", &error) &&
         rgl_settings_set(settings, "temperature", "2", &error) &&
         rgl_settings_set(settings, "partitions", "5", &error));
    solve(rgl_game_builtin("leduc ranks=2", &error), settings, "Ks:r");
    need(rgl_settings_set(settings, "regret", "internal", &error));
    learn(settings, NULL);
    rgl_settings_free(settings);
    return 0;
}
