// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/settings.h"

#include "algorithms/algorithms.h"
#include "base/memory.h"
#include "estimate/estimator.h"
#include "links/links.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_poly(const rgl_settings *settings)
{
    return settings->link == RGL_POLY;
}

static bool is_exp(const rgl_settings *settings)
{
    return settings->link == RGL_EXP;
}

static bool hashes(const rgl_settings *settings)
{
    return !rgl_reads_attributes(settings);
}

static bool fits_tree(const rgl_settings *settings)
{
    return settings->fit == RGL_TREE;
}

static bool fits_network(const rgl_settings *settings)
{
    return settings->fit == RGL_NETWORK;
}

static bool has_rate(const rgl_settings *settings)
{
    return settings->fit == RGL_GRADIENT || settings->fit == RGL_NETWORK;
}

static bool fits_ridge(const rgl_settings *settings)
{
    return (settings->partitions || *settings->features) && settings->fit == RGL_RIDGE;
}

static bool samples(const rgl_settings *settings)
{
    return settings->sampling != RGL_NO_SAMPLING;
}

static bool explores(const rgl_settings *settings)
{
    return settings->sampling == RGL_OUTCOME_SAMPLING;
}

static bool is_random(const rgl_settings *settings)
{
    return rgl_has_partitions(settings) || samples(settings) ||
           settings->start == RGL_RANDOM_START || fits_network(settings) || settings->noise > 0;
}

static bool is_anchored(const rgl_settings *settings)
{
    return settings->algorithm == RGL_RTCFR_PLUS;
}

static bool is_dcfr(const rgl_settings *settings)
{
    return settings->algorithm == RGL_DCFR;
}

static bool fits_gradient(const rgl_settings *settings)
{
    return settings->fit == RGL_GRADIENT;
}

static const char *const updates[] = {"simultaneous", "alternating", "auto"};
static const char *const algorithms[] = {"cfr", "cfr+", "linear", "dcfr", "pcfr+", "rtcfr+"};
static const char *const regrets[] = {"external", "internal"};
static const char *const samplings[] = {"none", "chance", "external", "outcome"};
static const char *const starts[] = {"uniform", "random"};
static const char *const switches[] = {"off", "on"};

#define WORDS(list)                                                                                \
    static rgl_words list##_words(void)                                                            \
    {                                                                                              \
        return RGL_WORDS(list);                                                                    \
    }
WORDS(updates)
WORDS(algorithms)
WORDS(regrets) WORDS(samplings) WORDS(starts) WORDS(switches) static rgl_words fit_words(void)
{
    return RGL_NAMES(rgl_fits, RGL_FITS);
}
#define FIELD RGL_FIELD
#define CHOICE(field, words) FIELD(field, RGL_CHOICE), .choices = words##_words
#define WHOLE RGL_WHOLE_FIELD
#define REAL RGL_REAL_FIELD
#define ABOVE(field, from, to) REAL(field, from, to), .above_least = true
#define CARRIES .carries_over = true
#define WHEN(test, words) .matters = (test), .condition = (words)

const rgl_setting rgl_setting_table[RGL_SETTINGS] = {
    {FIELD(link, RGL_CHOICE), .choices = rgl_link_names, CARRIES, .initial = "poly",
     .summary = "how regrets become a policy"},
    {ABOVE(p, 1, DBL_MAX), CARRIES, .initial = "2", WHEN(is_poly, "link poly"),
     .summary = "positive regrets are raised to p-1"},
    {ABOVE(temperature, 0, DBL_MAX), CARRIES, .initial = "0.1", WHEN(is_exp, "link exp"),
     .summary = "softmax temperature, also called tau"},
    {WHOLE(partitions, 0, 10000), .initial = "0",
     WHEN(hashes, "features hash, and fit ridge or gradient"),
     .summary = "random partitions; 0 is an exact table"},
    {WHOLE(buckets, 1, 100000), .initial = "10", WHEN(rgl_has_partitions, "partitions above 0"),
     .summary = "buckets in each partition"},
    {ABOVE(ridge, 0, 1e9), .initial = "0.001",
     WHEN(fits_ridge, "fit ridge, and partitions above 0 or a formula"),
     .summary = "penalty on the regression's weights"},
    {WHOLE(seed, 0, UINT32_MAX - 1), .initial = "1",
     WHEN(is_random, "partitions, noise, sampling, a network or start random"),
     .summary = "draws whatever is random"},
    {CHOICE(update, updates), CARRIES, .initial = "auto",
     .summary = "all players at once, or in turn"},
    {CHOICE(algorithm, algorithms), .initial = "cfr",
     .summary = "how regrets and averages accumulate"},
    {REAL(alpha, -1000, 1000), CARRIES, .initial = "1.5", WHEN(is_dcfr, "algorithm dcfr"),
     .summary = "dcfr's discount of positive regret"},
    {REAL(beta, -1000, 1000), CARRIES, .initial = "0", WHEN(is_dcfr, "algorithm dcfr"),
     .summary = "dcfr's discount of negative regret"},
    {REAL(gamma, 0, 16), CARRIES, .initial = "2", WHEN(is_dcfr, "algorithm dcfr"),
     .summary = "dcfr weighs iteration t by t^gamma"},
    {CHOICE(regret, regrets), .initial = "external",
     .summary = "regret per action, or per swap of two"},
    {FIELD(fit, RGL_CHOICE), .choices = fit_words, .initial = "ridge",
     .summary = "the kind of estimator"},
    {ABOVE(rate, 0, 1e100), CARRIES, .initial = "auto", .has_auto = true,
     WHEN(has_rate, "fit gradient or network"), .summary = "size of a gradient step"},
    {REAL(noise, 0, 1e100), CARRIES, .initial = "0",
     .summary = "standard deviation added to estimates"},
    {CHOICE(bounds, switches), .initial = "on", .summary = "track the link error for the bounds"},
    {FIELD(features, RGL_FORMULA), .initial = "hash",
     .summary = "random, or a formula of attributes"},
    {WHOLE(leaves, 1, 100000), .initial = "32", WHEN(fits_tree, "fit tree"),
     .summary = "most leaves in each tree"},
    {WHOLE(hidden, 1, 1024), .initial = "64", WHEN(fits_network, "fit network"),
     .summary = "hidden units in each network"},
    {WHOLE(epochs, 1, 1000), CARRIES, .initial = "5", WHEN(fits_network, "fit network"),
     .summary = "training steps in each iteration"},
    {CHOICE(sampling, samplings), .initial = "none",
     .summary = "which moves are drawn, not all tried"},
    {ABOVE(explore, 0, 1), CARRIES, .initial = "0.6", WHEN(explores, "sampling outcome"),
     .summary = "chance of a uniformly random move"},
    {WHOLE(batch, 1, 1000000), CARRIES, .initial = "1", WHEN(samples, "sampling"),
     .summary = "traversals per player and iteration"},
    {ABOVE(mu, 0, 1e9), CARRIES, .initial = "0.001", WHEN(is_anchored, "algorithm rtcfr+"),
     .summary = "rtcfr+'s pull towards its anchor"},
    {WHOLE(period, 1, 1000000000), CARRIES, .initial = "100", WHEN(is_anchored, "algorithm rtcfr+"),
     .summary = "iterations until the anchor moves"},
    {CHOICE(start, starts), .initial = "uniform", .summary = "the first policy"},
};

rgl_settings rgl_default_settings(void)
{
    rgl_settings settings = {0};
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        rgl_setting_parse(&rgl_setting_table[i], rgl_setting_table[i].initial, &settings, NULL);
    return settings;
}

const rgl_setting *rgl_find_setting(const char *name, rgl_error *error)
{
    if (strcasecmp(name, "tau") == 0 || strcmp(name, "τ") == 0)
        name = "temperature";
    size_t index;
    if (!rgl_match_word(RGL_NAMES(rgl_setting_table, RGL_SETTINGS), "setting", name, &index, error))
        return NULL;
    return &rgl_setting_table[index];
}

rgl_phrase rgl_setting_range(const rgl_setting *setting)
{
    if (setting->kind == RGL_CHOICE)
        return rgl_list_words(setting->choices());
    if (setting->kind == RGL_FORMULA)
        return rgl_phrase_of("hash, or a formula such as card*board+betting");
    if (setting->kind == RGL_WHOLE)
        return rgl_phrase_of("a whole number from %g to %s", setting->least,
                             rgl_grouped((uint64_t)setting->most).text);
    if (setting->most == DBL_MAX)
        return rgl_phrase_of("a number above %g", setting->least);
    return rgl_phrase_of(setting->above_least ? "a number above %g, up to %g"
                                              : "a number from %g to %g",
                         setting->least, setting->most);
}

static bool parse_value(const rgl_setting *setting, const char *text, double *value)
{
    size_t choice;
    uint64_t count;
    if (setting->kind == RGL_CHOICE) {
        if (!rgl_match_word(setting->choices(), setting->name, text, &choice, NULL))
            return false;
        *value = (double)choice;
        return true;
    }
    *value = 0;
    if (setting->has_auto && strcasecmp(text, "auto") == 0)
        return true;
    if (setting->kind == RGL_WHOLE && rgl_parse_count(text, &count))
        *value = (double)count;
    else if (setting->kind == RGL_WHOLE || !rgl_parse_typed_number(text, value))
        return false;
    return *value <= setting->most &&
           (setting->above_least ? *value > setting->least : *value >= setting->least);
}

static bool parse_formula(const char *text, rgl_settings *settings, rgl_error *error)
{
    if (!rgl_expand_formula(text, settings->features, error))
        return false;
    if (strcasecmp(settings->features, "hash") == 0)
        memset(settings->features, 0, sizeof settings->features);
    return true;
}

bool rgl_setting_parse(const rgl_setting *setting, const char *text, rgl_settings *settings,
                       rgl_error *error)
{
    if (setting->kind == RGL_FORMULA)
        return parse_formula(text, settings, error);
    if (setting->offset == offsetof(rgl_settings, algorithm) && strcasestr(text, "mccfr"))
        return RGL_FAIL(error, "Monte Carlo CFR is CFR with sampling: try 'set sampling external', "
                               "or chance or outcome");
    double value;
    if (!parse_value(setting, text, &value))
        return RGL_FAIL(error, "%s must be %s, not '%.60s'", setting->name,
                        rgl_setting_range(setting).text, text);
    void *field = (char *)settings + setting->offset;
    if (setting->kind == RGL_REAL)
        *(double *)field = value;
    else
        *(uint32_t *)field = (uint32_t)value;
    return true;
}

bool rgl_settings_check(const rgl_settings *settings, rgl_error *error)
{
    if (samples(settings) && settings->regret == RGL_INTERNAL)
        return RGL_FAIL(error, "sampling needs regret external, because a sample estimates one "
                               "number per action, not per pair");
    if (samples(settings) && settings->algorithm > RGL_LINEAR)
        return RGL_FAIL(error,
                        "sampling needs algorithm cfr, cfr+ or linear, because %s changes every "
                        "state in every iteration",
                        algorithms[settings->algorithm]);
    if (settings->regret == RGL_INTERNAL && settings->algorithm != RGL_CFR)
        return RGL_FAIL(
            error,
            "regret internal needs algorithm cfr, because %s is defined for external regret only",
            algorithms[settings->algorithm]);
    if (settings->regret == RGL_INTERNAL && fits_gradient(settings))
        return RGL_FAIL(
            error, "regret internal needs fit ridge, tree or network, because the gradient step's "
                   "target is one number per action, not per pair");
    if (settings->algorithm == RGL_PCFR_PLUS && fits_gradient(settings))
        return RGL_FAIL(
            error,
            "algorithm pcfr+ needs fit ridge, tree or network, because a gradient step would "
            "keep a prediction that must last one iteration");
    return true;
}

double rgl_setting_number(const rgl_setting *setting, const rgl_settings *settings)
{
    const void *field = (const char *)settings + setting->offset;
    if (setting->kind == RGL_FORMULA)
        return (double)NAN;
    return setting->kind == RGL_REAL ? *(const double *)field : *(const uint32_t *)field;
}

int rgl_setting_compare(const rgl_setting *setting, const rgl_settings *a, const rgl_settings *b)
{
    if (setting->kind == RGL_FORMULA)
        return strcmp(a->features, b->features);
    return RGL_ORDER(rgl_setting_number(setting, a), rgl_setting_number(setting, b));
}

rgl_phrase rgl_setting_text(const rgl_setting *setting, const rgl_settings *settings)
{
    const double number = rgl_setting_number(setting, settings);
    if (setting->kind == RGL_FORMULA)
        return rgl_phrase_of("%s", *settings->features ? settings->features : "hash");
    if (setting->kind == RGL_CHOICE)
        return rgl_phrase_of("%s", rgl_word(setting->choices(), (size_t)number));
    return rgl_phrase_of("%s", setting->has_auto && number == 0 ? "auto" : rgl_exact(number).text);
}

bool rgl_setting_matters(const rgl_setting *setting, const rgl_settings *settings)
{
    return !setting->matters || setting->matters(settings);
}

rgl_link rgl_settings_link(const rgl_settings *settings)
{
    const rgl_link *own = rgl_algorithm_at(settings->algorithm)->link;
    return own ? *own : rgl_link_of(settings);
}

rgl_settings rgl_settings_resolved(const rgl_settings *settings)
{
    rgl_settings resolved = *settings;
    if (resolved.update == RGL_UPDATE_AUTO)
        resolved.update = resolved.algorithm == RGL_CFR && !samples(settings) ? RGL_SIMULTANEOUS
                                                                              : RGL_ALTERNATING;
    if (resolved.rate == 0)
        resolved.rate = fits_network(settings) ? 0.01 : 0.1;
    return resolved;
}

bool rgl_settings_equal(const rgl_settings *a, const rgl_settings *b)
{
    const rgl_settings left = rgl_settings_resolved(a), right = rgl_settings_resolved(b);
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        if (rgl_setting_compare(&rgl_setting_table[i], &left, &right))
            return false;
    }
    return true;
}

bool rgl_settings_carry_over(const rgl_settings *from, const rgl_settings *to, rgl_error *error)
{
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = &rgl_setting_table[i];
        if (!setting->carries_over && rgl_setting_compare(setting, from, to))
            return RGL_FAIL(error,
                            "%s cannot change in the middle of a run, because what the run has "
                            "stored depends on it; 'set' starts a new run",
                            setting->name);
    }
    return (from->noise > 0) == (to->noise > 0) ||
           RGL_FAIL(error, "noise can change its size in the middle of a run, but not start or "
                           "stop; 'set' starts a new run");
}

rgl_settings *rgl_settings_new(void)
{
    rgl_settings *settings = malloc(sizeof *settings);
    if (settings)
        *settings = rgl_default_settings();
    return settings;
}

bool rgl_settings_set(rgl_settings *settings, const char *name, const char *value, rgl_error *error)
{
    const rgl_setting *setting = rgl_find_setting(name, error);
    rgl_settings changed = *settings;
    if (!setting || !rgl_setting_parse(setting, value, &changed, error) ||
        !rgl_settings_check(&changed, error))
        return false;
    *settings = changed;
    return true;
}

void rgl_settings_free(rgl_settings *settings)
{
    free(settings);
}
