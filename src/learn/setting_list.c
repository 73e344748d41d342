// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/setting_list.h"

#include "algorithms/algorithms.h"
#include "estimate/holdout.h"
#include "estimate/reservoir.h"
#include "links/links.h"

static rgl_words updates(void)
{
    static const char *const words[] = {"simultaneous", "alternating", "auto"};
    return RGL_WORDS(words);
}

static rgl_words regrets(void)
{
    static const char *const words[] = {"external", "internal"};
    return RGL_WORDS(words);
}

static rgl_words samplings(void)
{
    static const char *const words[] = {"none", "chance", "external", "outcome"};
    return RGL_WORDS(words);
}

static rgl_words starts(void)
{
    static const char *const words[] = {"uniform", "random"};
    return RGL_WORDS(words);
}

static rgl_words switches(void)
{
    static const char *const words[] = {"off", "on"};
    return RGL_WORDS(words);
}

static rgl_words tables(void)
{
    static const char *const words[] = {"on", "off"};
    return RGL_WORDS(words);
}

static bool needs_link(const rgl_settings *settings)
{
    return !rgl_algorithm_at(settings->algorithm)->link;
}

static bool hashes(const rgl_settings *settings)
{
    return !rgl_reads_attributes(settings);
}

static bool explores(const rgl_settings *settings)
{
    return settings->sampling == RGL_OUTCOME_SAMPLING;
}

static bool is_random(const rgl_settings *settings)
{
    return rgl_has_partitions(settings) || rgl_is_sampled(settings) ||
           settings->start == RGL_RANDOM_START || settings->fit == RGL_NETWORK ||
           settings->fit == RGL_CALLBACK_FIT || settings->noise > 0 || rgl_holds_out(settings);
}

#define CHOICE(field, list) RGL_FIELD(field, RGL_CHOICE), .choices = (list)
#define WHEN(test, words) .matters = (test), .condition = (words)

static const rgl_setting rgl_link_choice = {
    CHOICE(link, rgl_link_names),
    RGL_MAY_BE_TYPED(link),
    .typed_range = "a formula such as softplus(10*r)",
    .initial = "poly",
    .carries_over = true,
    WHEN(needs_link, "an algorithm that plays by its regrets"),
    .summary = "how regrets become a policy"};
static const rgl_setting rgl_partitions = {RGL_WHOLE_FIELD(partitions, 0, 10000), .initial = "0",
                                           WHEN(hashes, "features hash, and fit ridge or gradient"),
                                           .summary = "random partitions; 0 is an exact table"};
static const rgl_setting rgl_buckets = {RGL_WHOLE_FIELD(buckets, 1, 100000), .initial = "10",
                                        WHEN(rgl_has_partitions, "partitions above 0"),
                                        .summary = "buckets in each partition"};
static const rgl_setting rgl_seed = {
    RGL_WHOLE_FIELD(seed, 0, UINT32_MAX - 1), .initial = "1",
    WHEN(is_random, "partitions, noise, sampling, holdout, a network or start random"),
    .summary = "draws whatever is random"};
static const rgl_setting rgl_update_choice = {CHOICE(update, updates), .initial = "auto",
                                              .carries_over = true,
                                              .summary = "all players at once, or in turn"};
static const rgl_setting rgl_algorithm_choice = {CHOICE(algorithm, rgl_algorithm_names),
                                                 .initial = "cfr",
                                                 .summary = "how regrets and averages accumulate"};
static const rgl_setting rgl_regret_choice = {CHOICE(regret, regrets), .initial = "external",
                                              .summary = "regret per action, or per swap of two"};
static const rgl_setting rgl_fit_choice = {CHOICE(fit, rgl_fit_names), .initial = "ridge",
                                           .summary = "the kind of estimator"};
static const rgl_setting rgl_noise = {RGL_REAL_FIELD(noise, 0, 1e100), .initial = "0",
                                      .carries_over = true,
                                      .summary = "standard deviation added to estimates"};
static const rgl_setting rgl_bounds_choice = {CHOICE(bounds, switches), .initial = "on",
                                              .summary = "track link error and any costly cce_gap"};
static const rgl_setting rgl_features = {RGL_FIELD(features, RGL_FORMULA), .initial = "hash",
                                         .summary = "random, or a formula of attributes"};
static const rgl_setting rgl_sampling_choice = {CHOICE(sampling, samplings), .initial = "none",
                                                .summary = "which moves are drawn, not all tried"};
static const rgl_setting rgl_explore = {RGL_POSITIVE_FIELD(explore, 1), .initial = "0.6",
                                        .carries_over = true, WHEN(explores, "sampling outcome"),
                                        .summary = "chance of a uniformly random move"};
static const rgl_setting rgl_batch = {RGL_WHOLE_FIELD(batch, 1, 1000000), .initial = "1",
                                      .carries_over = true, WHEN(rgl_is_sampled, "sampling"),
                                      .summary = "traversals per player and iteration"};
static const rgl_setting rgl_start_choice = {CHOICE(start, starts), RGL_MAY_BE_TYPED(start),
                                             .typed_range = "'exact', a run or a policy's file",
                                             .initial = "uniform", .summary = "the first policy"};

static const rgl_setting rgl_table_choice = {CHOICE(table, tables), .initial = "on",
                                             .summary = "off keeps nothing for each state"};

#define ADDRESS(setting) &(setting),
const rgl_setting *const rgl_setting_list[RGL_SETTINGS] = {RGL_SETTING_LIST(ADDRESS)};

size_t rgl_setting_index(const rgl_setting *setting)
{
    size_t index = 0;
    while (index + 1 < RGL_SETTINGS && rgl_setting_list[index] != setting)
        index++;
    return index;
}

rgl_words rgl_setting_names(const char *room[RGL_SETTINGS])
{
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        room[i] = rgl_setting_list[i]->name;
    return (rgl_words){room, RGL_SETTINGS, sizeof *room};
}

rgl_phrase rgl_newer_settings(void)
{
    rgl_phrase names = {""};
    for (size_t i = RGL_OLDER_SETTINGS; i < RGL_SETTINGS; i++)
        rgl_phrase_join(&names, " ", rgl_setting_list[i]->name);
    return names;
}
