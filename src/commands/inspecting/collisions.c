// SPDX-License-Identifier: GPL-3.0-or-later
// collisions.
#include "config.h"

#include "chart/glyphs.h"
#include "commands/commands.h"
#include "lab/estimates.h"
#include "shell/completion.h"
#include "shell/output.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DRAWN = 200, LISTED_PAIRS = 8 };

/* Two rows of a regression that would set a weight that they share far apart. */
typedef struct collision {
    size_t part, rows[2];
    double gap;
    bool same_sign;
} collision;

typedef struct survey {
    const rgl_solver *solver;
    size_t state; /* or SIZE_MAX for all */
    collision worst[LISTED_PAIRS];
    size_t count;
    table drawing;
    rgl_buffer action;
} survey;

static const rgl_regression *regression_of(const survey *found, size_t part)
{
    return &rgl_solver_estimator(found->solver)->model->regressions.items[part];
}

/* The weight that would give a row its regret, if it were the row's only one. */
static double wish(const survey *found, size_t part, const rgl_codes *features, size_t i)
{
    return rgl_code_sign(features->codes[i]) *
           rgl_solver_estimator(found->solver)
               ->target[regression_of(found, part)->targets[i / features->partitions]];
}

static void consider(survey *found, size_t part, const rgl_codes *features, size_t a, size_t b)
{
    const size_t row_a = a / features->partitions, row_b = b / features->partitions;
    const bool swapped = found->state == SIZE_MAX && row_b < row_a;
    const collision pair = {part,
                            {swapped ? row_b : row_a, swapped ? row_a : row_b},
                            fabs(wish(found, part, features, a) - wish(found, part, features, b)),
                            features->codes[a] == features->codes[b]};
    size_t place = 0;
    for (; place < found->count && found->worst[place].gap >= pair.gap; place++) {
        if (found->worst[place].part == part &&
            memcmp(found->worst[place].rows, pair.rows, sizeof pair.rows) == 0)
            return;
    }
    if (place == LISTED_PAIRS || pair.gap <= 1e-9 * fabs(wish(found, part, features, a)))
        return;
    found->count += found->count < LISTED_PAIRS;
    memmove(&found->worst[place + 1], &found->worst[place],
            (found->count - place - 1) * sizeof pair);
    found->worst[place] = pair;
}

/* A state that is held out pulls on no weight. */
static bool pulls(const survey *found, size_t part, const rgl_codes *features, size_t i)
{
    return !rgl_row_is_held_out(regression_of(found, part), i / features->partitions);
}

/* The widest gap at each weight, or each gap to the chosen state. */
static void find_collisions(survey *found, size_t part, const rgl_picture *picture)
{
    const rgl_codes *features = &picture->features;
    const size_t entries = features->rows * features->partitions,
                 own = row_of(regression_of(found, part), found->state);
    for (size_t i = 0; own != SIZE_MAX && i < entries; i++) {
        const size_t mine = own * features->partitions + i % features->partitions;
        if (features->codes[i] / 2 == features->codes[mine] / 2 && pulls(found, part, features, i))
            consider(found, part, features, mine, i);
    }
    if (found->state != SIZE_MAX)
        return;
    size_t(*ends)[2] =
        must_allocate(picture->columns, sizeof *ends); /* lowest and highest, plus 1 */
    for (size_t i = 0; i < entries; i++) {
        size_t *end = ends[features->codes[i] / 2];
        for (size_t high = 0; high < 2 && pulls(found, part, features, i); high++) {
            if (!end[high] ||
                RGL_ORDER(wish(found, part, features, i),
                          wish(found, part, features, end[high] - 1)) == (high ? 1 : -1))
                end[high] = i + 1;
        }
    }
    for (size_t column = 0; column < picture->columns; column++) {
        if (ends[column][0])
            consider(found, part, features, ends[column][0] - 1, ends[column][1] - 1);
    }
    free(ends);
}

/* People get a line for each weight, and programs a record for each of its states. */
static void draw_weight(survey *found, size_t part, const rgl_picture *picture, size_t column)
{
    const rgl_regression *regression = regression_of(found, part);
    const rgl_codes *features = &picture->features;
    table *rows = &found->drawing;
    rgl_buffer members = {0};
    size_t left = 0;
    bool wanted = found->state == SIZE_MAX;
    for (size_t i = 0; i < features->rows * features->partitions; i++) {
        left += features->codes[i] / 2 == column;
        wanted |= features->codes[i] / 2 == column &&
                  regression->states[i / features->partitions] == found->state;
    }
    for (size_t i = 0; wanted && left; i++) {
        if (features->codes[i] / 2 != column)
            continue;
        const size_t row = i / features->partitions;
        const char *state =
            rgl_game_state_name(rgl_solver_game(found->solver), regression->states[row]);
        const double regret = rgl_solver_estimator(found->solver)->target[regression->targets[row]];
        const bool held_out = rgl_row_is_held_out(regression, row);
        rgl_buffer_printf(&members, "%s%c%s (%s%s)", members.length ? "  " : "",
                          features->codes[i] % 2 ? '-' : '+', state, rounded(regret, 3).text,
                          held_out ? ", held out" : "");
        if (--left && rows->format == FORMAT_TABLE)
            continue;
        put_whole(rows, "player", "player", regression->player + 1);
        put_word(rows, "action", "action", rgl_buffer_text(&found->action));
        put_whole(rows, "partition", NULL, i % features->partitions + 1);
        put_whole(rows, "bucket", NULL, bucket_number(regression, column));
        put_word(rows, "feature",
                 rgl_solver_settings(found->solver)->fit == RGL_TREE ? "leaf" : "feature",
                 rows->format == FORMAT_TABLE && strlen(rgl_column_name(picture, column)) > 26
                     ? rgl_grouped(column + 1).text
                     : rgl_column_name(picture, column));
        put_number(rows, "weight", "weight", picture->weights[column]);
        put_word(rows, "state", NULL, state);
        put_number(rows, "sign", NULL, rgl_code_sign(features->codes[i]));
        put_number(rows, "regret", NULL, regret);
        put_whole(rows, "held_out", NULL, held_out);
        put_word(rows, NULL, "sign, state and (true regret)", rgl_buffer_text(&members));
        end_row(rows);
    }
    rgl_buffer_free(&members);
}

/* Those are what the features would need to see. */
static void name_separating_attributes(shell *sh, const survey *found)
{
    const rgl_game *game = rgl_solver_game(found->solver);
    rgl_buffer names = {0};
    for (size_t k = 0; k < game->attributes.count; k++) {
        const rgl_attribute *attribute = &game->attributes.items[k];
        size_t pairs = 0;
        for (size_t i = 0; i < found->count; i++) {
            const collision *pair = &found->worst[i];
            const rgl_regression *regression = regression_of(found, pair->part);
            pairs += attribute->of_state.items[regression->states[pair->rows[0]]] !=
                     attribute->of_state.items[regression->states[pair->rows[1]]];
        }
        if (pairs && !rgl_attribute_is_hidden(game->attributes.items, game->attributes.count, k))
            rgl_buffer_join(&names, ", ", rgl_phrase_of("%s %zu", attribute->name, pairs).text);
    }
    if (names.length)
        remark(sh,
               "Of the %zu worst pairs, each attribute tells so many apart: %s. Multiply one into "
               "'features' to separate those.",
               found->count, names.bytes);
    rgl_buffer_free(&names);
}

static void print_collisions(shell *sh, survey *found)
{
    static const char *const keys[2][2] = {{"state", "regret"}, {"other", "other_regret"}};
    table rows = new_table(sh, "collision");
    for (size_t i = 0; i < found->count && (i < LISTED_PAIRS / 2 || !found->drawing.columns ||
                                            sh->format != FORMAT_TABLE);
         i++) {
        const collision *pair = &found->worst[i];
        const rgl_regression *regression = regression_of(found, pair->part);
        rgl_name_regression(rgl_solver_game(found->solver), regression, &found->action);
        put_whole(&rows, "player", NULL, regression->player + 1);
        put_word(&rows, "action", "action", rgl_buffer_text(&found->action));
        for (size_t k = 0; k < 2; k++) {
            put_word(&rows, keys[k][0], k ? "shares with" : "state",
                     rgl_game_state_name(rgl_solver_game(found->solver),
                                         regression->states[pair->rows[k]]));
            put_number(
                &rows, keys[k][1], "regret",
                rgl_solver_estimator(found->solver)->target[regression->targets[pair->rows[k]]]);
        }
        put_word(&rows, "signs", regression->buckets ? "signs" : NULL,
                 pair->same_sign ? "same" : "opposite");
        put_number(&rows, "gap", "gap", pair->gap);
        end_row(&rows);
    }
    const char *sharing = rgl_solver_estimator(found->solver)->type->sharing;
    if (found->state != SIZE_MAX &&
        rgl_state_is_held_out(rgl_solver_estimator(found->solver)->targets, found->state))
        say(sh, "%s is held out, so the others decide its estimates.",
            rgl_game_state_name(rgl_solver_game(found->solver), found->state));
    if (found->drawing.columns)
        remark(sh, "A state's estimate is the sum of its weights, each times its sign.");
    print_table(sh, &found->drawing);
    if (found->count)
        remark(sh, "These states share their %s, and want it furthest apart:", sharing);
    else
        say(sh, "No states that share their %s want different things%s.", sharing,
            rgl_solver_iteration(found->solver) ? "" : " yet; 'step' first");
    print_table(sh, &rows);
    if (*rgl_solver_settings(found->solver)->features)
        name_separating_attributes(sh, found);
}

static bool cmd_collisions(shell *sh, arguments args)
{
    survey found = {sh->lab.current->solver, SIZE_MAX, .drawing = new_table(sh, "share")};
    if (args.count && !parse_state(sh, args.words[0], &found.state))
        return false;
    if (!rgl_solver_estimator(found.solver)->type->depict &&
        sh->lab.current->settings.table == RGL_TABLE_ON) {
        say(sh, "A table gives each state its own numbers, so nothing collides; try 'set "
                "partitions 1'.");
        return true;
    }
    if (!needs_features(sh))
        return false;
    const rgl_regressions *list = &rgl_solver_estimator(found.solver)->model->regressions;
    size_t entries = 0;
    for (size_t part = 0; part < list->count; part++)
        entries += list->items[part].features.rows *
                   rgl_max_size(list->items[part].features.partitions, 1);
    for (size_t part = 0; part < list->count; part++) {
        rgl_picture picture = picture_of(found.solver, part);
        rgl_name_regression(rgl_solver_game(found.solver), &list->items[part], &found.action);
        for (size_t column = 0; entries <= MOST_DRAWN && column < picture.columns; column++)
            draw_weight(&found, part, &picture, column);
        find_collisions(&found, part, &picture);
        rgl_free_picture(&picture);
    }
    print_collisions(sh, &found);
    rgl_buffer_free(&found.action);
    return true;
}

const command collisions_commands[] = {
    {"collisions", "[STATE]", "show which states share a weight", cmd_collisions, 0, 1,
     "In a small game it draws every weight with its states and signs. In any game it lists the "
     "states that share a weight or a leaf, and whose regrets pull it furthest apart.",
     .complete = complete_state, .needs_game = true,
     .example = "load kuhn partitions=1 buckets=2; step 1000; collisions"},
    {0}};
