// SPDX-License-Identifier: GPL-3.0-or-later
// The settings' values, to and from text. setting_list.h has their declarations.
#ifndef REGRETLAB_LEARN_SETTINGS_H
#define REGRETLAB_LEARN_SETTINGS_H

#include "base/number.h"
#include "base/text.h"
#include "learn/combining.h"
#include "learn/setting_list.h"

rgl_settings rgl_default_settings(void);
const rgl_setting *rgl_find_setting(const char *name, rgl_error *error);
/* Checks the value alone; rgl_settings_check() checks how settings combine. */
bool rgl_setting_parse(const rgl_setting *setting, const char *text, rgl_settings *settings,
                       rgl_error *error);

double rgl_setting_number(const rgl_setting *setting, const rgl_settings *settings);
int rgl_setting_compare(const rgl_setting *setting, const rgl_settings *a, const rgl_settings *b);
/* Text that parses back to the same value. */
rgl_phrase rgl_setting_text(const rgl_setting *setting, const rgl_settings *settings);
rgl_phrase rgl_setting_range(const rgl_setting *setting);

bool rgl_settings_equal(const rgl_settings *a, const rgl_settings *b);

static inline bool rgl_setting_is_number(const rgl_setting *setting)
{
    return setting->kind == RGL_WHOLE || setting->kind == RGL_REAL;
}

/* Whether it has a number now, and no formula in its place. */
static inline bool rgl_holds_number(const rgl_setting *setting, const rgl_settings *settings)
{
    return rgl_setting_is_number(setting) && !*rgl_typed_text(setting, settings);
}

/* Fails unless a run can go on from one set of settings with the other. */
bool rgl_settings_carry_over(const rgl_settings *from, const rgl_settings *to, rgl_error *error);

#endif
