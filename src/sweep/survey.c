// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/survey.h"

#include "sweep/figures.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const rgl_setting *setting_of(size_t quantity)
{
    return quantity >= SETTING && quantity < NO_QUANTITY ? rgl_setting_list[quantity - SETTING]
                                                         : NULL;
}

setting_mask bit_of(size_t quantity)
{
    return setting_of(quantity) ? nth_setting(quantity - SETTING) : 0;
}

const char *name_of(size_t quantity)
{
    return setting_of(quantity)  ? setting_of(quantity)->name
           : quantity == METRICS ? "iteration"
                                 : rgl_figures[quantity]->title;
}

bool applies(size_t quantity, const result_group *group)
{
    return !setting_of(quantity) ||
           rgl_setting_matters(setting_of(quantity), &group->runs->settings);
}

group_list values_of(const group_list *groups, size_t quantity)
{
    group_list values = {0};
    for (size_t i = 0; setting_of(quantity) && i < groups->count; i++) {
        size_t at = 0;
        int order = 1;
        while (at < values.count &&
               (order = rgl_setting_compare(setting_of(quantity), &groups->items[i]->runs->settings,
                                            &values.items[at]->runs->settings)) > 0)
            at++;
        if (order == 0 || !applies(quantity, groups->items[i]))
            continue;
        MUST_PUSH(values, NULL);
        memmove(&values.items[at + 1], &values.items[at],
                (values.count - 1 - at) * sizeof *values.items);
        values.items[at] = groups->items[i];
    }
    return values;
}

size_t place_of(const group_list *values, size_t quantity, const result_group *group)
{
    size_t at = 0;
    while (at < values->count && rgl_setting_compare(setting_of(quantity), &group->runs->settings,
                                                     &values->items[at]->runs->settings))
        at++;
    return at;
}

bool has_only_numbers(const group_list *groups, size_t quantity)
{
    bool numbers = true;
    for (size_t i = 0; i < groups->count; i++)
        numbers &= rgl_holds_number(setting_of(quantity), &groups->items[i]->runs->settings);
    return numbers;
}

survey survey_of(const results *all, size_t game)
{
    survey from = {all, game, .varied = varied_settings(all, game)};
    for (const result_group *group = all->groups.items;
         group < all->groups.items + all->groups.count; group++) {
        if (group->runs->game == game && !group->diverged)
            MUST_PUSH(from.groups, group);
    }
    /* These follow the algorithm and the fit, unless they were swept themselves. */
    static const char *const followers[] = {"update", "rate"};
    for (size_t k = 0; k < RGL_COUNT(followers); k++) {
        bool unusual = false;
        for (size_t i = 0; i < from.groups.count; i++)
            unusual |= (unusual_settings(&from.groups.items[i]->runs->settings) &
                        setting_bit(followers[k])) != 0;
        from.varied &= unusual ? from.varied : ~setting_bit(followers[k]);
    }
    return from;
}

bool find_quantity(const char *name, size_t *quantity, rgl_error *error)
{
    const char *names[NO_QUANTITY];
    for (size_t i = 0; i < NO_QUANTITY; i++)
        names[i] = i < METRICS    ? rgl_figures[i]->name
                   : i == METRICS ? "iterations"
                                  : rgl_setting_list[i - SETTING]->name;
    rgl_phrase newer = rgl_newer_settings();
    rgl_phrase_join(&newer, " ", newer_metrics().text);
    return rgl_match_older_first(RGL_WORDS(names), newer.text, "setting or figure",
                                 strcasecmp(name, "tau") == 0 ? "temperature" : name, quantity,
                                 error);
}

/* By Student's t at 95%: paired where both have the same seeds, and otherwise Welch's. */
static bool is_within_noise(const result_group *a, const result_group *b)
{
    bool paired = a->count == b->count;
    double squares = 0;
    for (size_t i = 0; paired && i < a->count; i++) {
        paired = a->runs[i].settings.seed == b->runs[i].settings.seed;
        squares += pow(last_point(&b->runs[i])->figure[EXPLOITABILITY] -
                           last_point(&a->runs[i])->figure[EXPLOITABILITY] - (b->mean - a->mean),
                       2);
    }
    const double m = (double)a->count, n = (double)b->count;
    if (m < 2 || n < 2)
        return false;
    /* The variances of the two means, and Welch and Satterthwaite's degrees of freedom. */
    const double u = pow(a->deviation, 2) / m, v = pow(b->deviation, 2) / n;
    const double variance = paired ? squares / (n - 1) / n : u + v;
    const double freedom =
        paired ? n - 1 : 1 / (pow(u / variance, 2) / (m - 1) + pow(v / variance, 2) / (n - 1));
    return variance > 0 && b->mean - a->mean <= gsl_cdf_tdist_Pinv(0.975, freedom) * sqrt(variance);
}

rgl_phrase judge_best(const results *all, size_t game)
{
    const survey from = survey_of(all, game);
    rgl_phrase verdict = {""}, ranks = {""};
    size_t close = 0;
    for (size_t i = 1; i < from.groups.count; i++) {
        if (is_within_noise(from.groups.items[0], from.groups.items[i]) && ++close <= 5)
            rgl_phrase_join(&ranks, ", ", rgl_grouped(i + 1).text);
    }
    if (close)
        verdict = rgl_phrase_of("The best is within seed noise of rank%s %s%s.",
                                close > 1 ? "s" : "", ranks.text,
                                close > 5 ? rgl_phrase_of(" and %zu more", close - 5).text : "");
    else if (from.groups.count > 1 && from.groups.items[0]->count == 1 &&
             rgl_setting_matters(rgl_find_setting("seed", NULL),
                                 &from.groups.items[0]->runs->settings))
        verdict = rgl_phrase_of("One seed cannot tell these from seed noise; add seed=1..5.");
    if (from.groups.count > 1 &&
        rgl_min_size(from.groups.items[0]->count, from.groups.items[1]->count) == 2)
        rgl_phrase_join(&verdict, " ", "From two seeds this verdict is weak; try seed=1..5.");
    for (size_t quantity = SETTING; from.groups.count && quantity < NO_QUANTITY; quantity++) {
        const group_list values = values_of(&from.groups, quantity);
        const size_t place = place_of(&values, quantity, from.groups.items[0]);
        const bool at_floor =
            place == 0 && !setting_of(quantity)->above_least &&
            rgl_setting_number(setting_of(quantity), &from.groups.items[0]->runs->settings) ==
                setting_of(quantity)->least;
        if (values.count > 2 && bit_of(quantity) != setting_bit("seed") &&
            has_only_numbers(&from.groups, quantity) && applies(quantity, from.groups.items[0]) &&
            !at_floor && (place == 0 || place + 1 == values.count))
            rgl_phrase_join(
                &verdict, " ",
                rgl_phrase_of("The best %s is at the edge of the range, so try %s ones.",
                              name_of(quantity), place ? "larger" : "smaller")
                    .text);
        free(values.items);
    }
    free(from.groups.items);
    return verdict;
}
