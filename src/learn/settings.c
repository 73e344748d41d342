// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/settings.h"

#include "base/memory.h"
#include "learn/schedule.h"
#include "links/links.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

rgl_settings rgl_default_settings(void)
{
    rgl_settings settings = {0};
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        rgl_setting_parse(rgl_setting_list[i], rgl_setting_list[i]->initial, &settings, NULL);
    return settings;
}

const rgl_setting *rgl_find_setting(const char *name, rgl_error *error)
{
    if (strcasecmp(name, "tau") == 0 || strcmp(name, "τ") == 0)
        name = "temperature";
    size_t index;
    if (!rgl_match_older_first(rgl_setting_names((const char *[RGL_SETTINGS]){0}),
                               rgl_newer_settings().text, "setting", name, &index, error))
        return NULL;
    return rgl_setting_list[index];
}

rgl_phrase rgl_setting_range(const rgl_setting *setting)
{
    if (setting->kind == RGL_FORMULA)
        return rgl_phrase_of("hash, or a formula such as card*board+betting");
    rgl_phrase range = setting->kind == RGL_CHOICE ? rgl_list_words(rgl_setting_choices(setting))
                                                   : rgl_number_range(setting);
    if (setting->typed_offset)
        rgl_phrase_join(&range, ", or ",
                        setting->typed_range ? setting->typed_range : "a formula in t");
    return range;
}

static bool parse_value(const rgl_setting *setting, const char *text, double *value)
{
    size_t choice;
    uint64_t count;
    if (setting->kind == RGL_CHOICE) {
        if (!rgl_match_word(rgl_setting_choices(setting), setting->name, text, &choice, NULL))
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
    return rgl_setting_allows(setting, *value);
}

static bool parse_formula(const char *text, rgl_settings *settings, rgl_error *error)
{
    if (!rgl_expand_formula(text, settings->features, error))
        return false;
    if (strcasecmp(settings->features, "hash") == 0)
        memset(settings->features, 0, sizeof settings->features);
    return true;
}

static bool name_start(const char *name, rgl_settings *settings, rgl_error *error)
{
    if (strlen(name) >= RGL_START_BYTES || !rgl_utf8_valid(name))
        return RGL_FAIL(error, "the name of a start must be UTF-8 of at most %d bytes",
                        RGL_START_BYTES - 1);
    settings->start = RGL_UNIFORM_START;
    memcpy(settings->typed.start, name, strlen(name) + 1);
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
    if (setting->offset == offsetof(rgl_settings, link))
        return rgl_parse_link(text, settings, error);
    double value;
    if (!parse_value(setting, text, &value)) {
        if (setting->offset == offsetof(rgl_settings, start) && *text)
            return name_start(text, settings, error);
        if (setting->kind == RGL_REAL && setting->typed_offset &&
            !rgl_parse_typed_number(text, &value))
            return rgl_parse_schedule(setting, text, settings, error);
        return RGL_FAIL(error, "%s must be %s, not '%.60s'", setting->name,
                        rgl_setting_range(setting).text, text);
    }
    if (setting->typed_offset)
        *((char *)settings + setting->typed_offset) = '\0';
    void *field = (char *)settings + setting->offset;
    if (setting->kind == RGL_REAL)
        *(double *)field = value;
    else
        *(uint32_t *)field = (uint32_t)value;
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
    const char *left = rgl_typed_text(setting, a), *right = rgl_typed_text(setting, b);
    if (*left || *right)
        return strcmp(left, right);
    return RGL_ORDER(rgl_setting_number(setting, a), rgl_setting_number(setting, b));
}

rgl_phrase rgl_setting_text(const rgl_setting *setting, const rgl_settings *settings)
{
    const double number = rgl_setting_number(setting, settings);
    if (setting->kind == RGL_FORMULA)
        return rgl_phrase_of("%s", *settings->features ? settings->features : "hash");
    if (*rgl_typed_text(setting, settings))
        return rgl_phrase_of("%s", rgl_typed_text(setting, settings));
    if (setting->kind == RGL_CHOICE)
        return rgl_phrase_of("%s", rgl_word(rgl_setting_choices(setting), (size_t)number));
    return rgl_phrase_of("%s", setting->has_auto && number == 0 ? "auto" : rgl_exact(number).text);
}

bool rgl_settings_equal(const rgl_settings *a, const rgl_settings *b)
{
    const rgl_settings left = rgl_settings_resolved(a), right = rgl_settings_resolved(b);
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        if (rgl_setting_compare(rgl_setting_list[i], &left, &right))
            return false;
    }
    return true;
}

bool rgl_settings_carry_over(const rgl_settings *from, const rgl_settings *to, rgl_error *error)
{
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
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

static bool adopt(rgl_settings *settings, const rgl_settings *changed, rgl_error *error)
{
    if (!rgl_settings_check(changed, error))
        return false;
    *settings = *changed;
    return true;
}

bool rgl_settings_set(rgl_settings *settings, const char *name, const char *value, rgl_error *error)
{
    const rgl_setting *setting = rgl_find_setting(name, error);
    rgl_settings changed = *settings;
    return setting && rgl_setting_parse(setting, value, &changed, error) &&
           adopt(settings, &changed, error);
}

bool rgl_settings_set_link(rgl_settings *settings, rgl_link_callback *link, void *context,
                           rgl_error *error)
{
    rgl_settings changed = *settings;
    *changed.typed.link = '\0';
    changed.callbacks.link = link;
    changed.callbacks.link_context = context;
    return link ? adopt(settings, &changed, error) : RGL_FAIL(error, "the link is NULL");
}

bool rgl_settings_set_fit(rgl_settings *settings, rgl_fit_callback *fit, void *context,
                          rgl_error *error)
{
    rgl_settings changed = *settings;
    changed.fit = RGL_CALLBACK_FIT;
    changed.callbacks.fit = fit;
    changed.callbacks.fit_context = context;
    return fit ? adopt(settings, &changed, error) : RGL_FAIL(error, "the estimator is NULL");
}

void rgl_settings_free(rgl_settings *settings)
{
    free(settings);
}

const char *rgl_settings_name(size_t index)
{
    return index < RGL_SETTINGS ? rgl_setting_list[index]->name : NULL;
}

bool rgl_settings_heed(const rgl_settings *settings, const char *name, rgl_error *error)
{
    const rgl_setting *setting = rgl_find_setting(name, error);
    return setting && (rgl_setting_matters(setting, settings) ||
                       RGL_FAIL(error, "%s takes effect only with %s", setting->name,
                                rgl_setting_condition(setting).text));
}
