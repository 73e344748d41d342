// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/excerpt.h"

#include "base/number.h"
#include "formats/lines.h"
#include "game/public_states.h"
#include "lab/must.h"
#include "learn/probes.h"
#include "learn/view.h"
#include "measure/public_values.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_IN_AN_OVERVIEW = 7000,
    MOST_LOOKED_AT = 3000000,
    MOST_WHILE_TYPING = 200000,
    MOST_VALUES = 30,
    THINNED_VALUES = 12
};

bool name_matches(const char *pattern, const char *name)
{
    return strpbrk(pattern, "*?") ? fnmatch(pattern, name, 0) == 0 : strstr(name, pattern) != NULL;
}

rgl_phrase suited_pattern(const rgl_game *game, const char *pattern)
{
    return game->merged && strchr(pattern, ':') ? rgl_strip_suits(pattern)
                                                : rgl_phrase_of("%s", pattern);
}

static bool starts_a_name(const char *pattern)
{
    return strchr(pattern, ':') && *pattern != ':' && !strpbrk(pattern, "*?");
}

/* Which values of one attribute will do. */
typedef struct sieve {
    const char *text; /* NULL, or the only one */
    double low, high;
    size_t count; /* 0, or they are just these */
    double kept[THINNED_VALUES];
} sieve;

typedef struct search {
    const rgl_game *game;
    const char *pattern;
    size_t player; /* SIZE_MAX for either */
    sieve sieves[RGL_MOST_RULED_ATTRIBUTES];
    bool sifts;
    size_t depth; /* SIZE_MAX for any */
    size_t skipped, most, looked_at;
    bool goes_deeper;
    const rgl_progress *progress;
    rgl_buffer line, name;
    excerpt *found;
} search;

static bool passes(search *work, const rgl_position *at, bool public_ones)
{
    const rgl_rules *rules = work->game->rules;
    for (size_t i = 0; work->sifts && i < rules->attribute_count; i++) {
        const sieve *test = &work->sieves[i];
        if (rules->attributes[i].is_public != public_ones ||
            (!test->text && !test->count && isinf(test->low)))
            continue;
        const double value = rgl_attribute_at(rules, at, i);
        bool is_kept = !test->count || (rules->attributes[i].has_none && value == 0);
        for (size_t k = 0; k < test->count; k++)
            is_kept |= value == test->kept[k];
        rgl_buffer_truncate(&work->name, 0);
        if (test->text)
            rgl_name_value(rules, i, value, &work->name);
        if (!is_kept || value < test->low || value > test->high ||
            (test->text && strcasecmp(test->text, rgl_buffer_text(&work->name)) != 0))
            return false;
    }
    return true;
}

static bool has_wanted_name(search *work, uint32_t hand)
{
    const rgl_rules *rules = work->game->rules;
    if (!work->pattern || !*work->pattern)
        return true;
    const rgl_position deal = rgl_first_position(rules);
    rgl_buffer_truncate(&work->name, 0);
    rules->type->name_move(rules, &deal, hand, &work->name);
    rgl_buffer_add(&work->name, ":");
    rgl_buffer_add(&work->name, rgl_buffer_text(&work->line));
    const char *name = rgl_buffer_text(&work->name);
    return starts_a_name(work->pattern) ? rgl_starts_with(name, work->pattern)
                                        : name_matches(work->pattern, name);
}

/* False once it has enough. */
static bool keep_state(search *work, size_t state)
{
    work->found->has_more = work->found->states.count == work->most;
    if (work->skipped)
        work->skipped--;
    else if (!work->found->has_more)
        MUST_PUSH(work->found->states, state);
    return !work->found->has_more;
}

static bool may_go_on(search *work, const rgl_spot *spot)
{
    if (work->progress)
        return rgl_progress_report(work->progress, "searching",
                                   (double)spot->state / (double)work->game->states.count, NULL);
    work->found->has_more |= work->looked_at > (work->sifts ? MOST_LOOKED_AT : MOST_WHILE_TYPING);
    return !work->found->has_more;
}

static rgl_next look_at_spot(void *context, const rgl_spot *spot)
{
    search *work = context;
    const rgl_public_tree *tree = work->game->public_tree;
    const rgl_next next = spot->depth < work->depth ? RGL_GO_DEEPER : RGL_PASS_OVER;
    work->looked_at++;
    work->goes_deeper |= next == RGL_PASS_OVER;
    if (!may_go_on(work, spot))
        return RGL_STOP_VISITING;
    if (!rgl_is_decision(spot->node) || (work->depth != SIZE_MAX && spot->depth != work->depth) ||
        (work->player != SIZE_MAX && spot->node->mover != work->player) ||
        !passes(work, &spot->at, true))
        return next;
    rgl_buffer_truncate(&work->line, 0);
    tree->rules->public_rules->name_line(tree->rules, &spot->at, &work->line);
    work->looked_at += tree->hands;
    size_t place = spot->state;
    for (uint32_t hand = 0; hand < tree->hands; hand++) {
        if (!rgl_hand_is_possible(tree, spot, hand))
            continue;
        const rgl_position at = rgl_holding(tree->rules, spot->at, hand);
        const size_t state = rgl_state_in_place(tree, place++);
        if (passes(work, &at, false) && has_wanted_name(work, hand) && !keep_state(work, state))
            return RGL_STOP_VISITING;
    }
    return next;
}

static void add_reaches(rgl_solver *solver, bool average, excerpt *found)
{
    const rgl_game *game = rgl_solver_game(solver);
    double *by_hand = must_allocate(game->public_tree->padded, sizeof *by_hand);
    rgl_profile profile;
    bool ok = rgl_solver_profile(solver, average, &profile);
    for (size_t i = 0, known_spot = SIZE_MAX; ok && i < found->states.count; i++) {
        const rgl_public_state located =
            rgl_locate_state(game->public_tree, found->states.items[i]);
        ok = located.spot.state == known_spot ||
             rgl_reaches_at_spot(game, profile.sources, &located.spot, by_hand);
        known_spot = located.spot.state;
        MUST_PUSH(found->reaches, by_hand[located.hand]);
    }
    if (!ok)
        out_of_memory();
    free(profile.owned);
    free(by_hand);
}

static bool keep_named(void *context, size_t state, const char *name)
{
    (void)name;
    return keep_state(context, state);
}

bool find_page(rgl_solver *solver, const char *pattern, size_t skipped, size_t count,
               const rgl_progress *progress, excerpt *found, rgl_error *error)
{
    const rgl_game *game = rgl_solver_game(solver);
    *found = (excerpt){0};
    const rgl_phrase suited = suited_pattern(game, pattern);
    pattern = suited.text;
    search work = {game,
                   pattern,
                   .player = SIZE_MAX,
                   .depth = SIZE_MAX,
                   .skipped = skipped,
                   .most = count,
                   .progress = progress,
                   .found = found};
    /* The start of a name leads straight to its states. */
    if (starts_a_name(pattern))
        rgl_visit_names(game->public_tree, pattern, RGL_MAX_LABEL, keep_named, &work);
    else
        rgl_visit_spots(game->public_tree, look_at_spot, &work);
    rgl_buffer_free(&work.line);
    rgl_buffer_free(&work.name);
    if (rgl_progress_stopped(progress))
        return RGL_FAIL(error, "interrupted");
    add_reaches(solver, true, found);
    return true;
}

void find_probes(rgl_solver *solver, const char *pattern, excerpt *found)
{
    const rgl_game *game = rgl_solver_game(solver);
    const rgl_phrase suited = suited_pattern(game, pattern);
    rgl_probes probes = {0};
    rgl_buffer name = {0};
    *found = (excerpt){0};
    if (!rgl_choose_probes(&probes, game->rules, rgl_solver_settings(solver)->seed))
        out_of_memory();
    for (size_t i = 0, state; i < probes.positions.count; i++) {
        rgl_buffer_truncate(&name, 0);
        game->rules->type->name_state(game->rules, &probes.positions.items[i], &name);
        if (name_matches(suited.text, rgl_buffer_text(&name)) &&
            rgl_game_find_state(game, rgl_buffer_text(&name), &state))
            MUST_PUSH(found->states, state);
    }
    rgl_buffer_free(&name);
    rgl_free_probes(&probes);
    add_reaches(solver, true, found);
}

static bool find_value(const rgl_rules *rules, size_t attribute, const rgl_values *values,
                       const char *text, double *value, rgl_error *error)
{
    rgl_buffer name = {0};
    bool is_found = false;
    for (size_t level = 0; !is_found && level < values->count; level++) {
        rgl_buffer_truncate(&name, 0);
        rgl_name_value(rules, attribute, *value = rgl_value_number(values, level), &name);
        is_found = strcasecmp(rgl_buffer_text(&name), text) == 0;
    }
    rgl_buffer_free(&name);
    return is_found || RGL_FAIL(error, "%s is never '%.60s'; 'attributes' lists its values",
                                rules->attributes[attribute].name, text);
}

/* A filter for the values that were left out after the first. */
static rgl_phrase example_of(const rgl_rules *rules, size_t attribute, const rgl_values *values,
                             size_t first)
{
    rgl_buffer range = {0};
    rgl_name_value(rules, attribute, rgl_value_number(values, first + 1), &range);
    rgl_buffer_add(&range, "..");
    rgl_name_value(rules, attribute, rgl_value_number(values, first + THINNED_VALUES), &range);
    const rgl_phrase filter =
        rgl_phrase_of("%s=%s", rules->attributes[attribute].name, rgl_buffer_text(&range));
    rgl_buffer_free(&range);
    return filter;
}

static void thin_out(const rgl_rules *rules, size_t attribute, const rgl_values *values,
                     sieve *test, excerpt *found)
{
    const rgl_attribute_rule *rule = &rules->attributes[attribute];
    size_t first = rule->has_none && rgl_value_number(values, 0) == 0, end = values->count;
    while (first < end && rgl_value_number(values, first) < test->low)
        first++;
    while (first < end && rgl_value_number(values, end - 1) > test->high)
        end--;
    if (end - first <= MOST_VALUES || !rgl_is_one_of(rule->name, "card board die"))
        return;
    for (; test->count < THINNED_VALUES; test->count++)
        test->kept[test->count] = rgl_value_number(values, first + test->count * (end - first - 1) /
                                                                       (THINNED_VALUES - 1));
    if (!*found->thinned.text)
        found->example = example_of(rules, attribute, values, first);
    rgl_phrase_join(&found->thinned, " and ", rule->name);
}

static bool make_sieve(search *work, size_t attribute, const wanted_values *wanted,
                       rgl_error *error)
{
    const rgl_rules *rules = work->game->rules;
    sieve *test = &work->sieves[attribute];
    *test = (sieve){.low = -HUGE_VAL, .high = HUGE_VAL};
    if (rules->attributes[attribute].categorical) {
        test->text = wanted ? wanted->low : NULL;
        return !wanted || wanted->low == wanted->high ||
               RGL_FAIL(error, "%s has no order, so give one value of it",
                        rules->attributes[attribute].name);
    }
    rgl_values values;
    if (!rgl_list_values(rules, attribute, &values))
        out_of_memory();
    const bool ok =
        !wanted || (find_value(rules, attribute, &values, wanted->low, &test->low, error) &&
                    find_value(rules, attribute, &values, wanted->high, &test->high, error));
    thin_out(rules, attribute, &values, test, work->found);
    free(values.listed);
    return ok;
}

static bool make_sieves(search *work, const wanted_values *filters, size_t count, rgl_error *error)
{
    const size_t ruled = work->game->rules->attribute_count;
    const wanted_values *wanted[RGL_MOST_RULED_ATTRIBUTES] = {0};
    for (const wanted_values *filter = filters; filter < filters + count; filter++) {
        if (filter->attribute == SIZE_MAX)
            work->player = strtoul(filter->low, NULL, 10) - 1;
        else if (filter->attribute < ruled)
            wanted[filter->attribute] = filter;
        else
            return RGL_FAIL(
                error, "in a game this large, a filter must be one of the game's own attributes");
    }
    for (size_t i = 0; i < ruled; i++) {
        if (!make_sieve(work, i, wanted[i], error))
            return false;
    }
    return true;
}

static void add_attributes(const rgl_game *game, excerpt *found)
{
    for (size_t i = 0; i < game->attributes.count; i++) {
        rgl_attribute attribute = rgl_attribute_named(game->attributes.items[i].name);
        bool ok = true;
        for (size_t place = 0; ok && place < found->states.count; place++) {
            const rgl_attribute_value value =
                rgl_state_attribute(game, i, found->states.items[place]);
            ok = rgl_give_attribute(&attribute, place, value.text, value.number);
        }
        if (!ok || !rgl_settle_attribute(&attribute, found->states.count))
            out_of_memory();
        MUST_PUSH(found->attributes, attribute);
    }
}

/* It goes one move deeper at a time, and keeps whole levels if it can. */
bool find_overview(rgl_solver *solver, bool average, const char *pattern,
                   const wanted_values *filters, size_t filter_count, excerpt *found,
                   rgl_error *error)
{
    const rgl_game *game = rgl_solver_game(solver);
    *found = (excerpt){0};
    search work = {game,
                   pattern,
                   .player = SIZE_MAX,
                   .sifts = true,
                   .most = MOST_IN_AN_OVERVIEW,
                   .goes_deeper = true,
                   .found = found};
    if (!make_sieves(&work, filters, filter_count, error))
        return false;
    if (pattern && strchr(pattern, ':') && *pattern != ':') { /* it names its own cards */
        for (size_t i = 0; i < game->rules->attribute_count; i++)
            work.sieves[i].count *= game->rules->attributes[i].is_public && !strchr(pattern, '/');
        *found->thinned.text = '\0';
    }
    for (; work.goes_deeper && !found->has_more; work.depth++) {
        const size_t before = found->states.count;
        work.goes_deeper = false;
        rgl_visit_spots(game->public_tree, look_at_spot, &work);
        found->states.count = found->has_more && before ? before : found->states.count;
        found->moves = work.depth + !before;
    }
    rgl_buffer_free(&work.line);
    rgl_buffer_free(&work.name);
    add_reaches(solver, average, found);
    add_attributes(game, found);
    return true;
}

void free_excerpt(excerpt *found)
{
    for (size_t i = 0; i < found->attributes.count; i++)
        rgl_free_attribute(&found->attributes.items[i]);
    free(found->attributes.items);
    free(found->states.items);
    free(found->reaches.items);
}
