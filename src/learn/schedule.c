// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/schedule.h"

#include "kernels/portable.h"
#include "learn/combining.h"
#include "learn/setting_list.h"
#include "links/links.h"

#include <stdio.h>
#include <string.h>

static bool value_at(const rgl_setting *setting, const rgl_expression *formula, double t,
                     double *value, rgl_error *error)
{
    *value = rgl_value_of(formula, (const double[RGL_VARIABLES]){[RGL_T] = t});
    return rgl_setting_allows(setting, *value) ||
           RGL_FAIL(error, "%s %s is %g at t = %.0f, but must be %s", setting->name, formula->text,
                    isnan(*value) ? (double)NAN : *value, t, rgl_number_range(setting).text);
}

static void store(const rgl_setting *setting, double value, rgl_settings *settings)
{
    void *field = (char *)settings + setting->offset;
    *(double *)field = value;
}

bool rgl_parse_schedule(const rgl_setting *setting, const char *text, rgl_settings *settings,
                        rgl_error *error)
{
    rgl_expression formula;
    rgl_error why;
    double first;
    if (!rgl_read_expression(text, RGL_T + 1, &formula, &why))
        return RGL_FAIL(error, "%s must be %s, or a formula in t, not '%.60s': %s", setting->name,
                        rgl_number_range(setting).text, text, why.message);
    if (strlen(formula.text) >= RGL_SCHEDULE_BYTES)
        return RGL_FAIL(error, "the formula for %s has more than %d characters", setting->name,
                        RGL_SCHEDULE_BYTES - 1);
    if (!value_at(setting, &formula, 1, &first, error))
        return false;
    store(setting, first, settings);
    snprintf((char *)settings + setting->typed_offset, RGL_SCHEDULE_BYTES, "%.*s",
             RGL_SCHEDULE_BYTES - 1, rgl_uses_variable(formula.text, RGL_T) ? formula.text : "");
    return true;
}

void rgl_read_formulas(const rgl_settings *settings, rgl_formulas *formulas)
{
    if (*settings->typed.link)
        rgl_read_expression(settings->typed.link, RGL_VARIABLES, &formulas->link, NULL);
    formulas->link_varies =
        rgl_uses_variable(settings->typed.link, RGL_T) || rgl_link_has_schedule(settings);
    formulas->count = 0;
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        const char *text = rgl_typed_text(setting, settings);
        if (setting->kind != RGL_REAL || !*text || !rgl_setting_matters(setting, settings))
            continue;
        rgl_read_expression(text, RGL_T + 1, &formulas->schedules[formulas->count], NULL);
        formulas->scheduled[formulas->count++] = setting;
    }
}

bool rgl_follow_schedules(const rgl_formulas *formulas, double t, rgl_settings *settings,
                          rgl_error *error)
{
    double values[RGL_MOST_SCHEDULES];
    for (size_t i = 0; i < formulas->count; i++) {
        if (!value_at(formulas->scheduled[i], &formulas->schedules[i], t, &values[i], error))
            return false;
    }
    for (size_t i = 0; i < formulas->count; i++)
        store(formulas->scheduled[i], values[i], settings);
    return true;
}
