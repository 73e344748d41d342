// SPDX-License-Identifier: GPL-3.0-or-later
// The one table that drives the settings' parsing, help, completion and saving.
#ifndef REGRETLAB_LEARN_SETTINGS_H
#define REGRETLAB_LEARN_SETTINGS_H

#include "base/number.h"
#include "base/setting.h"
#include "base/text.h"
#include "links/link.h"

/* In CSV the first ones keep their places, and the later ones follow all other columns. */
enum { RGL_FIRST_SETTINGS = 17, RGL_SETTINGS = 27 };
extern const rgl_setting rgl_setting_table[RGL_SETTINGS];

rgl_settings rgl_default_settings(void);
const rgl_setting *rgl_find_setting(const char *name, rgl_error *error);
/* Checks the value alone; rgl_settings_check() checks how settings combine. */
bool rgl_setting_parse(const rgl_setting *setting, const char *text, rgl_settings *settings,
                       rgl_error *error);
bool rgl_settings_check(const rgl_settings *settings, rgl_error *error);

double rgl_setting_number(const rgl_setting *setting, const rgl_settings *settings);
int rgl_setting_compare(const rgl_setting *setting, const rgl_settings *a, const rgl_settings *b);
/* Text that parses back to the same value. */
rgl_phrase rgl_setting_text(const rgl_setting *setting, const rgl_settings *settings);
rgl_phrase rgl_setting_range(const rgl_setting *setting);
bool rgl_setting_matters(const rgl_setting *setting, const rgl_settings *settings);

/* The link that a run has: its algorithm's own, or else the one that was set. */
rgl_link rgl_settings_link(const rgl_settings *settings);

/* With each `auto` replaced by what it means. */
rgl_settings rgl_settings_resolved(const rgl_settings *settings);
bool rgl_settings_equal(const rgl_settings *a, const rgl_settings *b);

static inline bool rgl_setting_is_number(const rgl_setting *setting)
{
    return setting->kind == RGL_WHOLE || setting->kind == RGL_REAL;
}

/* Fails unless a run can go on from one set of settings with the other. */
bool rgl_settings_carry_over(const rgl_settings *from, const rgl_settings *to, rgl_error *error);

#endif
