// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_write.h"

#include "base/csv.h"
#include "base/number.h"

bool rgl_write_policy_csv(const rgl_game *game, const double *policy, const char *more_names,
                          const char *more_cells, FILE *stream)
{
    rgl_buffer names = {0};
    fprintf(stream, "player,state,action,probability%s\n", more_names);
    for (size_t state = 0; state < game->states.count; state++) {
        for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
            rgl_buffer_truncate(&names, 0);
            rgl_csv_add_text(&names, rgl_game_state_name(game, state));
            rgl_buffer_add(&names, ",");
            rgl_csv_add_text(&names, rgl_game_action_name(game, state, a));
            fprintf(
                stream, "%d,%s,%s%s\n", rgl_game_state_player(game, state), rgl_buffer_text(&names),
                rgl_exact(policy[rgl_sequence(&game->states.items[state], a)]).text, more_cells);
        }
    }
    const bool ok = !names.failed;
    rgl_buffer_free(&names);
    return ok;
}

json_t *rgl_policy_object(const rgl_game *game, const double *policy)
{
    json_t *states = json_object();
    int failures = 0;
    for (size_t state = 0; state < game->states.count; state++) {
        json_t *actions = json_object();
        for (size_t a = 0; a < rgl_game_actions(game, state); a++)
            failures |=
                json_object_set_new(actions, rgl_game_action_name(game, state, a),
                                    json_real(policy[rgl_sequence(&game->states.items[state], a)]));
        failures |= json_object_set_new(states, rgl_game_state_name(game, state), actions);
    }
    if (!failures)
        return states;
    json_decref(states);
    return NULL;
}

bool rgl_write_policy_json(json_t *document, FILE *stream)
{
    const bool ok =
        document &&
        (json_dumpf(document, stream, JSON_INDENT(1) | JSON_ENSURE_ASCII) == 0 || ferror(stream));
    fputc('\n', stream);
    json_decref(document);
    return ok;
}
