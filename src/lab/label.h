// SPDX-License-Identifier: GPL-3.0-or-later
// Short descriptions of settings, such as "exp τ=0.1 · 30×10 features · seed 2".
#ifndef REGRETLAB_LAB_LABEL_H
#define REGRETLAB_LAB_LABEL_H

#include "base/text.h"
#include "learn/setting_list.h"

/* Bit i stands for row i of the settings table. */
typedef uint64_t setting_mask;
_Static_assert(RGL_SETTINGS < 64, "a setting_mask has no bit for the last setting");

static inline setting_mask nth_setting(size_t index)
{
    return (setting_mask)1 << index;
}

#define ALL_SETTINGS (nth_setting(RGL_SETTINGS) - 1)

setting_mask setting_bit(const char *name);
/* The settings that differ and affect both runs. */
setting_mask differing_settings(const rgl_settings *a, const rgl_settings *b);
/* Those that affect the run and are not at their default. */
setting_mask unusual_settings(const rgl_settings *settings);
/* The same, with the link, the estimator and the seed. */
setting_mask notable_settings(const rgl_settings *settings);
/* The chosen settings that affect the run. */
rgl_phrase describe_settings(const rgl_settings *settings, setting_mask chosen);

/* The same for several runs, which differ in the `varied` settings. */
rgl_phrase describe_shared(const rgl_settings *settings, setting_mask chosen, setting_mask varied);

#endif
