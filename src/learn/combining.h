// SPDX-License-Identifier: GPL-3.0-or-later
// How a run's parts go together. All of it follows from what each part declares.
#ifndef REGRETLAB_LEARN_COMBINING_H
#define REGRETLAB_LEARN_COMBINING_H

#include "links/link.h"

/* Fails, with the reason, if they do not. */
bool rgl_settings_check(const rgl_settings *settings, rgl_error *error);
/* Whether the setting affects the run, and in words when it would. */
bool rgl_setting_matters(const rgl_setting *setting, const rgl_settings *settings);
rgl_phrase rgl_setting_condition(const rgl_setting *setting);

/* With each `auto` replaced by what it means. */
rgl_settings rgl_settings_resolved(const rgl_settings *settings);
/* The link that a run has: its algorithm's own, or else the one that was set. */
rgl_link rgl_settings_link(const rgl_settings *settings, const rgl_expression *formula, double t);

#endif
