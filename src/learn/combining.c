// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/combining.h"

#include "algorithms/algorithms.h"
#include "estimate/estimator.h"
#include "estimate/store.h"
#include "links/links.h"

/* "a, b or c", of the choices that pass a test. */
static rgl_phrase list_choices(rgl_words names, bool (*passes)(size_t choice, const void *what),
                               const void *what)
{
    const char *chosen[32];
    size_t count = 0;
    for (size_t i = 0; i < names.count && count < RGL_COUNT(chosen); i++) {
        if (passes(i, what))
            chosen[count++] = rgl_word(names, i);
    }
    return count ? rgl_list_words((rgl_words){chosen, count, sizeof *chosen}) : (rgl_phrase){""};
}

/* `flag` is the offset of a bool in rgl_algorithm. */
static bool algorithm_has(size_t choice, const void *flag)
{
    return *(const bool *)((const char *)rgl_algorithm_at(choice) + *(const size_t *)flag);
}

static rgl_phrase algorithms_with(size_t flag)
{
    return list_choices(rgl_algorithm_names(), algorithm_has, &flag);
}

static bool fits_sums(size_t choice, const void *unused)
{
    (void)unused;
    return !rgl_fits[choice].type->needs_instant;
}

/* NULL, or a parameter that each has its own use for. */
static const rgl_setting *shared_parameter(const rgl_algorithm *algorithm, size_t fit)
{
    for (const rgl_setting *const *each = algorithm->parameters; *each; each++) {
        if (rgl_lists(rgl_fits[fit].type->parameters, *each))
            return *each;
    }
    return NULL;
}

static bool fits_scores(size_t choice, const void *algorithm)
{
    return fits_sums(choice, NULL) && !shared_parameter(algorithm, choice);
}

static bool suits_no_table(const rgl_settings *settings, rgl_error *error)
{
    const rgl_algorithm *algorithm = rgl_algorithm_at(settings->algorithm);
    const char *name = rgl_word(rgl_algorithm_names(), settings->algorithm);
    if (!algorithm->samples)
        return RGL_FAIL(
            error,
            "table off needs algorithm %s, because %s changes every state in every iteration",
            algorithms_with(offsetof(rgl_algorithm, samples)).text, name);
    if (algorithm->discount && !algorithm->weighs_regrets &&
        rgl_store_type_of(settings) != &rgl_one_term)
        return RGL_FAIL(error,
                        "with table off, %s needs a formula of one term, because a regression has "
                        "no sum of regrets to cut off at 0",
                        name);
    const char *lacking = settings->regret == RGL_INTERNAL ? "regret internal"
                          : settings->fit == RGL_GRADIENT  ? "fit gradient"
                          : settings->noise > 0            ? "noise"
                          : settings->holdout > 0          ? "holdout"
                          : settings->start != RGL_UNIFORM_START || *settings->typed.start
                              ? "a start other than uniform"
                              : NULL;
    return !lacking ||
           RGL_FAIL(error, "%s needs table on, because it keeps something for each state", lacking);
}

bool rgl_settings_check(const rgl_settings *settings, rgl_error *error)
{
    const rgl_algorithm *algorithm = rgl_algorithm_at(settings->algorithm);
    const char *name = rgl_word(rgl_algorithm_names(), settings->algorithm);
    const bool internal = settings->regret == RGL_INTERNAL, steps = !fits_sums(settings->fit, NULL);
    if (settings->callbacks.link && algorithm->link)
        return RGL_FAIL(error, "algorithm %s cannot have a caller's link, because it has its own",
                        name);
    if (settings->table == RGL_TABLE_OFF && settings->fit == RGL_CALLBACK_FIT)
        return RGL_FAIL(error, "a caller's estimator needs table on, because it is fitted to the "
                               "regrets of every state");
    if (settings->table == RGL_TABLE_OFF && !suits_no_table(settings, error))
        return false;
    if (settings->sampling && internal)
        return RGL_FAIL(error, "sampling needs regret external, because a sample estimates one "
                               "number per action, not per pair");
    if (settings->sampling && !algorithm->samples)
        return RGL_FAIL(
            error, "sampling needs algorithm %s, because %s changes every state in every iteration",
            algorithms_with(offsetof(rgl_algorithm, samples)).text, name);
    if (internal && !algorithm->internal)
        return RGL_FAIL(
            error,
            "regret internal needs algorithm %s, because %s is defined for external regret only",
            algorithms_with(offsetof(rgl_algorithm, internal)).text, name);
    if (internal && steps)
        return RGL_FAIL(error,
                        "regret internal needs fit %s, because the gradient step's "
                        "target is one number per action, not per pair",
                        list_choices(rgl_fit_names(), fits_sums, NULL).text);
    if (algorithm->score_phrase && steps)
        return RGL_FAIL(error,
                        "algorithm %s needs fit %s, because a gradient step follows the regrets, "
                        "and here the estimate %s",
                        name, list_choices(rgl_fit_names(), fits_scores, algorithm).text,
                        algorithm->score_phrase);
    const rgl_setting *contested = shared_parameter(algorithm, settings->fit);
    return !contested ||
           RGL_FAIL(error, "algorithm %s cannot have fit %s, because each has its own use for %s",
                    name, rgl_fits[settings->fit].name, contested->name);
}

bool rgl_setting_matters(const rgl_setting *setting, const rgl_settings *settings)
{
    if (!setting->is_parameter)
        return !setting->matters || setting->matters(settings);
    const rgl_algorithm *algorithm = rgl_algorithm_at(settings->algorithm);
    return rgl_lists(algorithm->parameters, setting) ||
           rgl_lists(rgl_estimator_type_of(settings)->parameters, setting) ||
           (!algorithm->link && rgl_link_uses(settings, setting));
}

static bool link_lists(size_t choice, const void *setting)
{
    return rgl_lists(rgl_link_type_at(choice)->parameters, setting);
}

static bool algorithm_lists(size_t choice, const void *setting)
{
    return rgl_lists(rgl_algorithm_at(choice)->parameters, setting);
}

static bool fit_lists(size_t choice, const void *setting)
{
    return rgl_lists(rgl_fits[choice].type->parameters, setting);
}

rgl_phrase rgl_setting_condition(const rgl_setting *setting)
{
    if (setting->condition || !setting->is_parameter)
        return rgl_phrase_of("%s", setting->condition ? setting->condition : "");
    const char *const kinds[] = {"link", "fit", "algorithm"};
    const rgl_phrase users[] = {list_choices(rgl_link_names(), link_lists, setting),
                                list_choices(rgl_fit_names(), fit_lists, setting),
                                list_choices(rgl_algorithm_names(), algorithm_lists, setting)};
    rgl_phrase condition = {""};
    for (size_t i = 0; i < RGL_COUNT(kinds); i++) {
        if (*users[i].text)
            rgl_phrase_join(&condition, ", or ",
                            rgl_phrase_of("%s %s", kinds[i], users[i].text).text);
    }
    if (*users[0].text)
        rgl_phrase_join(&condition, ", or ", "a typed link that uses it");
    return condition;
}

rgl_settings rgl_settings_resolved(const rgl_settings *settings)
{
    const rgl_algorithm *algorithm = rgl_algorithm_at(settings->algorithm);
    const double fits_rate = rgl_fits[settings->fit].type->usual_rate;
    rgl_settings resolved = *settings;
    if (rgl_is_sampled(settings) && !settings->sampling)
        resolved.sampling = RGL_EXTERNAL_SAMPLING;
    if (resolved.update == RGL_UPDATE_AUTO)
        resolved.update =
            algorithm->alternates || resolved.sampling ? RGL_ALTERNATING : RGL_SIMULTANEOUS;
    if (resolved.rate == 0)
        resolved.rate = algorithm->usual_rate > 0 ? algorithm->usual_rate
                        : fits_rate > 0           ? fits_rate
                                                  : 0.1;
    return resolved;
}

rgl_link rgl_settings_link(const rgl_settings *settings, const rgl_expression *formula, double t)
{
    const rgl_link *own = rgl_algorithm_at(settings->algorithm)->link;
    return own ? *own : rgl_link_of(settings, formula, t);
}
