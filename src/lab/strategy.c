// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/strategy.h"

#include "base/number.h"
#include "lab/estimates.h"
#include "lab/excerpt.h"
#include "lab/must.h"
#include "learn/view.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DOWN, ACROSS, MOST_FILTERS = 8, USUAL_TILES = 60, LISTED_STATES = 40, MOST_TILES = 3000 };
enum { AVERAGE, CURRENT, ERROR, HARM };
/* A cell is rarely reached below this share of the mean reach of the cells. */
#define RARE 0.05

typedef struct filter {
    const rgl_attribute *attribute; /* NULL for the player */
    size_t low, high;               /* levels */
} filter;

typedef struct view {
    const rgl_solver *solver;
    const rgl_game *game;
    const double *policy; /* NULL for the solver's own */
    size_t shown;
    rgl_selection axes[2];
    bool chosen[2];
    wanted_values wanted[MOST_FILTERS];
    size_t wanted_count;
    filter filters[MOST_FILTERS + 1];
    size_t filter_count;
    /* The game's states and attributes, or those of an excerpt, by their places in it. */
    const excerpt *part;
    const rgl_attributes *attributes;
    const char *pattern; /* NULL, or the text of `suited` */
    rgl_phrase suited;
    rgl_phrase title;
    double *reaches;
    RGL_ARRAY(uint32_t) states;
} view;

static size_t number_of(const view *asked, size_t state)
{
    return asked->part ? asked->part->states.items[state] : state;
}

static uint32_t player_of(const view *asked, size_t state)
{
    return (uint32_t)rgl_game_state_player(asked->game, number_of(asked, state)) - 1;
}

static const char *const shown_names[] = {"average", "current", "error", "harm"};

static bool find_level(const rgl_attribute *attribute, const char *text, size_t *level,
                       rgl_error *error)
{
    for (*level = 0; *level < attribute->numbers.count; ++*level) {
        if (strcasecmp(rgl_intern_key(&attribute->levels, *level), text) == 0)
            return true;
    }
    return RGL_FAIL(error, "%s is never '%.60s'; 'attributes' lists its values", attribute->name,
                    text);
}

static bool add_filter(view *asked, const char *name, char *value, rgl_error *error)
{
    const rgl_attributes *list = &asked->game->attributes;
    size_t index;
    uint64_t player;
    if (asked->wanted_count == MOST_FILTERS)
        return RGL_FAIL(error, "the limit is %d filters", MOST_FILTERS);
    rgl_phrase_join(&asked->title, ", ", rgl_phrase_of("%s=%s", name, value).text);
    if (strcasecmp(name, "player") == 0 && rgl_parse_count(value, &player))
        index = SIZE_MAX;
    else if (!rgl_match_attribute(list->items, list->count, name, &index, error))
        return false;
    char *dots = strstr(value, "..");
    if (dots)
        *dots = '\0';
    asked->wanted[asked->wanted_count++] = (wanted_values){index, value, dots ? dots + 2 : value};
    return true;
}

static bool find_levels(view *asked, rgl_error *error)
{
    for (const wanted_values *wanted = asked->wanted; wanted < asked->wanted + asked->wanted_count;
         wanted++) {
        filter *added = &asked->filters[asked->filter_count++];
        uint64_t player;
        if (wanted->attribute == SIZE_MAX && rgl_parse_count(wanted->low, &player)) {
            *added = (filter){NULL, (size_t)player - 1, (size_t)player - 1};
            continue;
        }
        added->attribute = &asked->attributes->items[wanted->attribute];
        if (!find_level(added->attribute, wanted->low, &added->low, error) ||
            !find_level(added->attribute, wanted->high, &added->high, error))
            return false;
    }
    return true;
}

static bool parse_word(view *asked, char *word, rgl_error *error)
{
    static const char *const axis_names[] = {"down", "across", "rows", "columns", "y", "x"};
    char *value = strchr(word, '='), formula[RGL_FORMULA_BYTES];
    for (size_t i = 0; !value && i < RGL_COUNT(shown_names); i++) {
        if (strcasecmp(word, shown_names[i]) == 0) {
            asked->shown = i;
            return true;
        }
    }
    if (!value) {
        asked->suited = suited_pattern(asked->game, word);
        rgl_phrase_join(&asked->title, ", ", asked->pattern = asked->suited.text);
        return true;
    }
    *value++ = '\0';
    for (size_t i = 0; i < RGL_COUNT(axis_names); i++) {
        if (strcasecmp(word, axis_names[i]) == 0 && (asked->chosen[i % 2] = true))
            return rgl_expand_formula(value, formula, error) &&
                   rgl_select_attributes(asked->game, asked->game->attributes.count, formula,
                                         SIZE_MAX, &asked->axes[i % 2], error);
    }
    return add_filter(asked, word, value, error);
}

/* Private information goes down, and the public line across. Failing those, the first attributes.
 */
static void choose_axes(view *asked)
{
    static const char *const usual[2][4] = {{"card*board", "card", "hand", "die"},
                                            {"betting", "results", "bid", "bid"}};
    const rgl_game *game = asked->game;
    for (size_t axis = 0; axis < 2; axis++) {
        bool found = asked->chosen[axis];
        for (size_t i = 0; !found && i < RGL_COUNT(*usual); i++)
            found = rgl_select_attributes(game, game->attributes.count, usual[axis][i], SIZE_MAX,
                                          &asked->axes[axis], NULL);
        if (!found)
            asked->axes[axis] =
                (rgl_selection){axis < game->attributes.count && !rgl_game_is_matrix(game),
                                .items = {(uint32_t)axis}};
    }
    /* What has been chosen for one axis is not repeated on the other. */
    for (size_t axis = 0; axis < 2; axis++) {
        rgl_selection *own = &asked->axes[axis];
        for (size_t i = 0; !asked->chosen[axis] && i < asked->axes[!axis].count; i++) {
            for (size_t k = 0; k < own->count; k++)
                own->items[k] = own->items[k] == asked->axes[!axis].items[i]
                                    ? own->items[--own->count]
                                    : own->items[k];
        }
    }
}

bool is_strategy_word(const rgl_game *game, const char *word)
{
    bool known = strchr(word, '=') != NULL;
    for (size_t i = 0; !known && i < RGL_COUNT(shown_names); i++)
        known = strcasecmp(word, shown_names[i]) == 0;
    if (is_excerpted(game))
        return known || strpbrk(word, ":/*?");
    for (size_t state = 0; !known && state < game->states.count; state++)
        known = name_matches(suited_pattern(game, word).text, rgl_game_state_name(game, state));
    return known;
}

static void select_states(view *asked)
{
    asked->states.count = 0;
    const size_t count = asked->part ? asked->part->states.count : asked->game->states.count;
    for (uint32_t state = 0; state < count; state++) {
        bool kept = asked->part || !asked->pattern ||
                    name_matches(asked->pattern, rgl_game_state_name(asked->game, state));
        for (const filter *test = asked->filters; test < asked->filters + asked->filter_count;
             test++) {
            const size_t level =
                test->attribute ? test->attribute->of_state.items[state] : player_of(asked, state);
            kept &= level >= test->low && level <= test->high;
        }
        if (kept)
            MUST_PUSH(asked->states, state);
    }
}

/* A state, with what places it on one axis. */
typedef struct placed {
    const view *asked;
    const rgl_selection *by;
    uint32_t state, band, index;
} placed;

static int compare_places(const void *left, const void *right)
{
    const placed *a = left, *b = right;
    int order = RGL_ORDER(a->band, b->band);
    for (size_t k = 0; !order && k < a->by->count; k++) {
        order = RGL_ORDER(rgl_selected_level(a->asked->attributes, a->by, k, a->state),
                          rgl_selected_level(a->asked->attributes, a->by, k, b->state));
    }
    return order;
}

static heading heading_for(const view *asked, const rgl_selection *by, size_t state)
{
    rgl_phrase text = {""};
    for (size_t k = 0; k < by->count; k++) {
        rgl_buffer value = {0};
        rgl_name_binned(&asked->attributes->items[by->items[k]], by->bins[k], state, &value);
        rgl_phrase_join(
            &text, " ",
            k && strcmp(rgl_buffer_text(&value), "none") == 0 ? "" : rgl_buffer_text(&value));
        rgl_buffer_free(&value);
    }
    return heading_of(text.text);
}

/* Gives each state's row or column. A line of betting is split at its last round. */
static size_t *place_on_axis(const view *asked, size_t axis, heading_list *headings)
{
    const size_t count = asked->states.count;
    placed *sorted = must_allocate(count, sizeof *sorted);
    size_t *places = must_allocate(count, sizeof *places);
    for (uint32_t i = 0; i < count; i++)
        sorted[i] = (placed){asked, &asked->axes[axis], asked->states.items[i],
                             axis == ACROSS ? player_of(asked, asked->states.items[i]) : 0, i};
    qsort(sorted, count, sizeof *sorted, compare_places);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || compare_places(&sorted[i - 1], &sorted[i]) != 0) {
            const heading whole = heading_for(asked, sorted[i].by, sorted[i].state);
            const char *own = axis == ACROSS ? rgl_base_name(whole.label) : whole.label;
            heading head = heading_of(*own || own == whole.label ? own : "-");
            memcpy(head.group, whole.label, (size_t)(own - whole.label));
            snprintf(head.band, sizeof head.band, "P%u", sorted[i].band % 100 + 1);
            MUST_PUSH(*headings, head);
        }
        places[sorted[i].index] = headings->count - 1;
    }
    free(sorted);
    return places;
}

/* Actions keep the order that they have within states. */
static size_t share_of(mosaic *grid, const char *action)
{
    const heading wanted = heading_of(action);
    for (size_t k = 0; k < grid->shares.count; k++) {
        if (strcmp(grid->shares.items[k].label, wanted.label) == 0)
            return k;
    }
    if (grid->shares.count == MOST_SHARES)
        grid->shares.items[MOST_SHARES - 1] = heading_of("others");
    else
        MUST_PUSH(grid->shares, wanted);
    return grid->shares.count - 1;
}

static double probability_of(const view *asked, size_t state, size_t action)
{
    return asked->policy ? asked->policy[rgl_sequence(&asked->game->states.items[state], action)]
                         : rgl_policy(asked->solver, asked->shown == AVERAGE, state, action);
}

/* States merge by reach, and count equally where none is reached. */
static void add_state(const view *asked, mosaic *grid, tile *one, size_t place)
{
    const double reach = asked->reaches[place], weight = reach + 1e-200;
    const size_t state = number_of(asked, place), width = rgl_game_actions(asked->game, state);
    if (!one->marked || reach > asked->reaches[one->source])
        one->source = place;
    one->marked = true;
    if (asked->shown >= ERROR) {
        one->value += asked->shown == HARM ? 1000 * reach * rgl_policy_shift(asked->solver, state)
                                           : rgl_state_error(asked->solver, state);
        one->shares[0] += weight;
        return;
    }
    one->value += weight;
    for (size_t a = 0; a < width; a++)
        one->shares[share_of(grid, rgl_game_action_name(asked->game, state, a))] +=
            weight * probability_of(asked, state, a);
}

static int compare_tiles(const void *left, const void *right)
{
    const tile *a = left, *b = right;
    return a->row != b->row ? RGL_ORDER(a->row, b->row) : RGL_ORDER(a->column, b->column);
}

static void finish_tiles(const view *asked, mosaic *grid)
{
    double total = 0;
    for (size_t i = 0; i < asked->states.count; i++)
        total += asked->reaches[asked->states.items[i]];
    for (tile *one = grid->tiles.items; one < grid->tiles.items + grid->tiles.count; one++) {
        const double reach = asked->shown >= ERROR ? one->shares[0] : one->value;
        for (size_t k = 0; k < grid->shares.count; k++)
            one->shares[k] /= reach;
        one->dim = reach < RARE * total / (double)grid->tiles.count;
        one->value = asked->shown == HARM  ? round(10 * one->value) / 10
                     : one->value > 1e-100 ? one->value
                                           : 0;
        one->marked = false;
        one->source = number_of(asked, one->source);
    }
    if (grid->tiles.count)
        qsort(grid->tiles.items, grid->tiles.count, sizeof(tile), compare_tiles);
}

static void name_shares(const view *asked, mosaic *grid)
{
    size_t widest = number_of(asked, asked->states.items[0]);
    for (size_t i = 0; i < asked->states.count; i++) {
        const size_t state = number_of(asked, asked->states.items[i]);
        widest = rgl_game_actions(asked->game, state) > rgl_game_actions(asked->game, widest)
                     ? state
                     : widest;
    }
    for (size_t a = 0; asked->shown < ERROR && a < rgl_game_actions(asked->game, widest); a++)
        share_of(grid, rgl_game_action_name(asked->game, widest, a));
}

/* False if it would have more than so many tiles. */
static bool fill_grid(const view *asked, mosaic *grid, size_t most)
{
    size_t *rows = place_on_axis(asked, DOWN, &grid->rows),
           *columns = place_on_axis(asked, ACROSS, &grid->columns);
    rgl_intern seen = {0};
    name_shares(asked, grid);
    for (size_t i = 0; i < asked->states.count && grid->tiles.count <= most; i++) {
        const size_t key[] = {rows[i], columns[i]}, number = rgl_intern_add(&seen, key, sizeof key);
        if (number >= grid->tiles.count)
            MUST_PUSH(grid->tiles, ((tile){.row = rows[i], .column = columns[i]}));
        add_state(asked, grid, &grid->tiles.items[rgl_min_size(number, grid->tiles.count - 1)],
                  asked->states.items[i]);
    }
    finish_tiles(asked, grid);
    rgl_intern_free(&seen);
    free(rows);
    free(columns);
    return grid->tiles.count <= most;
}

/* Without attributes: a bar for each of the most reached states. */
static void fill_list(view *asked, mosaic *grid, rgl_phrase *hint)
{
    const size_t all = asked->states.count;
    double *reaches = must_allocate(all, sizeof *reaches);
    for (size_t i = 0; i < all; i++)
        reaches[i] = asked->reaches[asked->states.items[i]] + 1e-200;
    for (size_t listed = 0, best; listed < LISTED_STATES && rgl_find_largest(reaches, all, &best);
         listed++)
        reaches[best] = -1;
    asked->states.count = 0;
    for (size_t i = 0; i < all; i++) {
        if (reaches[i] < 0)
            asked->states.items[asked->states.count++] = asked->states.items[i];
    }
    name_shares(asked, grid);
    MUST_PUSH(grid->columns, heading_of(""));
    for (size_t i = 0; i < asked->states.count; i++) {
        MUST_PUSH(grid->rows, heading_of(rgl_game_state_name(
                                  asked->game, number_of(asked, asked->states.items[i]))));
        MUST_PUSH(grid->tiles, ((tile){.row = i}));
        add_state(asked, grid, &grid->tiles.items[i], asked->states.items[i]);
    }
    finish_tiles(asked, grid);
    if (all > asked->states.count)
        *hint =
            rgl_phrase_of("These are the %d most reached of %zu states; a pattern picks others.",
                          LISTED_STATES, all);
    free(reaches);
}

/* Unless something was asked for, a large game shows the first rounds that fit. */
static bool fill_first_rounds(view *asked, mosaic *grid, rgl_phrase *hint)
{
    const rgl_attributes *list = asked->attributes;
    const size_t index = rgl_find_attribute(list->items, list->count, "round");
    if (asked->wanted_count || asked->pattern || asked->chosen[DOWN] || asked->chosen[ACROSS] ||
        index == SIZE_MAX)
        return fill_grid(asked, grid, MOST_TILES);
    filter *rounds = &asked->filters[asked->filter_count++];
    *rounds = (filter){&list->items[index], 0, list->items[index].numbers.count - 1};
    bool fits;
    while (!(fits = fill_grid(asked, grid, rounds->high ? USUAL_TILES : MOST_TILES)) &&
           rounds->high) {
        free_mosaic(grid);
        *grid = (mosaic){0};
        *hint = rgl_phrase_of("'strategy round=%s' shows the next round.",
                              rgl_intern_key(&rounds->attribute->levels, rounds->high--));
        asked->title = rgl_phrase_of(rounds->high ? "round=%s..%s" : "round=%s",
                                     rgl_intern_key(&rounds->attribute->levels, 0),
                                     rgl_intern_key(&rounds->attribute->levels, rounds->high));
        select_states(asked);
    }
    return fits;
}

static bool gather_states(const run *one, view *asked, excerpt *part, rgl_error *error)
{
    const bool average = asked->shown != CURRENT;
    if (is_excerpted(asked->game) && !asked->policy) {
        asked->part = part;
        asked->attributes = &part->attributes;
        if (!find_overview(one->solver, average, asked->pattern, asked->wanted, asked->wanted_count,
                           part, error))
            return false;
        asked->reaches = part->reaches.items;
    } else {
        asked->attributes = &asked->game->attributes;
        if (!find_levels(asked, error))
            return false;
        asked->reaches = asked->policy ? policy_reaches(one->solver, asked->policy)
                                       : state_reaches(one->solver, average);
    }
    select_states(asked);
    return true;
}

static void hint_at_excerpt(const excerpt *part, rgl_phrase *hint)
{
    if (*part->thinned.text)
        rgl_phrase_join(
            hint, " ",
            rgl_phrase_of("These are evenly spaced values of %s; a filter such as %s shows others.",
                          part->thinned.text, part->example.text)
                .text);
    if (part->has_more)
        rgl_phrase_join(
            hint, " ",
            rgl_phrase_of("Only states within the first %zu public moves are counted.", part->moves)
                .text);
}

static rgl_phrase name_axis(const view *asked, size_t axis)
{
    rgl_phrase names = {""};
    for (size_t i = 0; i < asked->axes[axis].count; i++)
        rgl_phrase_join(&names, " and ",
                        asked->game->attributes.items[asked->axes[axis].items[i]].name);
    return names;
}

static void write_key(const view *asked, mosaic *grid)
{
    const rgl_phrase down = name_axis(asked, DOWN), across = name_axis(asked, ACROSS);
    rgl_phrase key =
        rgl_phrase_of("Rows: %s. Columns: player", *down.text ? down.text : "all states");
    rgl_phrase_join(&key, ", ", across.text);
    if (!*down.text && !*across.text)
        key = rgl_phrase_of("Rows: states");
    else if (asked->game->poker && strstr(across.text, "betting"))
        rgl_phrase_join(&key, " ",
                        rgl_intern_find_text(&asked->game->labels, "pass") != RGL_NONE
                            ? "(p pass, b bet)"
                            : "(c check or call, r raise, f fold, / next round)");
    else if (strstr(across.text, "results"))
        rgl_phrase_join(&key, " ", "(w won, l lost, t tied)");
    else if (strcmp(across.text, "bid") == 0)
        rgl_phrase_join(&key, " ", "(2x3 is two 3s)");
    snprintf(grid->key, sizeof grid->key, "%.150s. %s", key.text,
             asked->shown < ERROR ? "A bar is split by probability." : "Darker is larger.");
}

bool add_policy_chart(const run *one, const double *policy, const char *name, const char *words,
                      chart_list *charts, rgl_phrase *hint, rgl_error *error)
{
    static const char *const titles[] = {"average policy", "current policy", "error", "harm ×1000"};
    view asked = {one->solver, one->loaded->game, policy, .shown = AVERAGE};
    rgl_phrase text = rgl_phrase_of("%s", words), unwanted;
    for (char *rest, *word = strtok_r(text.text, " ", &rest); word;
         word = strtok_r(NULL, " ", &rest)) {
        if (!parse_word(&asked, word, error))
            return false;
    }
    if (policy && asked.shown != AVERAGE)
        return RGL_FAIL(error, "'%s' is for the current run; leave out that or the policy's name",
                        shown_names[asked.shown]);
    choose_axes(&asked);
    excerpt part = {0};
    mosaic grid = {0};
    bool ok = gather_states(one, &asked, &part, error);
    ok = ok &&
         (asked.states.count || RGL_FAIL(error, "no state matches %s",
                                         *asked.title.text ? asked.title.text : "in this game"));
    if (ok && !asked.axes[DOWN].count && !asked.axes[ACROSS].count)
        fill_list(&asked, &grid, hint ? hint : &unwanted);
    else if (ok)
        ok = fill_first_rounds(&asked, &grid, hint ? hint : &unwanted) ||
             RGL_FAIL(error,
                      "that grid has over %d cells; choose other attributes, or add a filter such "
                      "as round=1",
                      MOST_TILES);
    write_key(&asked, &grid);
    rgl_phrase title =
        policy ? rgl_phrase_of("policy %s", name) : rgl_phrase_of("%s", titles[asked.shown]);
    rgl_phrase_join(&title, ", ", asked.title.text);
    if (!ok || !add_chart(charts,
                          (chart){.name = "strategy",
                                  .x_label = "",
                                  .scale_y = asked.shown == HARM ? 1000 : 0,
                                  .tiles = grid},
                          title.text, ""))
        free_mosaic(&grid);
    if (ok && hint && asked.part)
        hint_at_excerpt(&part, hint);
    if (!asked.part)
        free(asked.reaches);
    free_excerpt(&part);
    free(asked.states.items);
    return ok;
}

bool add_strategy_chart(const run *one, const char *words, chart_list *charts, rgl_phrase *hint,
                        rgl_error *error)
{
    return add_policy_chart(one, NULL, NULL, words, charts, hint, error);
}
