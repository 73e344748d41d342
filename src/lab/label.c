// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/label.h"

#include "estimate/estimator.h"
#include "learn/settings.h"

#include <string.h>

setting_mask setting_bit(const char *name)
{
    return 1U << (rgl_find_setting(name, NULL) - rgl_setting_table);
}

setting_mask differing_settings(const rgl_settings *a, const rgl_settings *b)
{
    const rgl_settings left = rgl_settings_resolved(a), right = rgl_settings_resolved(b);
    setting_mask mask = 0;
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = &rgl_setting_table[i];
        if (rgl_setting_matters(setting, &left) && rgl_setting_matters(setting, &right) &&
            rgl_setting_number(setting, &left) != rgl_setting_number(setting, &right))
            mask |= 1U << i;
    }
    /* Where each has its algorithm's usual update, the algorithm says it all. */
    if (a->update == RGL_UPDATE_AUTO && b->update == RGL_UPDATE_AUTO)
        mask &= ~setting_bit("update");
    return mask;
}

setting_mask notable_settings(const rgl_settings *settings)
{
    rgl_settings usual = rgl_default_settings();
    usual.partitions = settings->partitions;
    usual.algorithm = settings->algorithm;
    usual.fit = settings->fit;
    return differing_settings(settings, &usual) | setting_bit("link") | setting_bit("partitions") |
           setting_bit("seed") | (settings->algorithm != RGL_CFR ? setting_bit("algorithm") : 0) |
           (settings->fit != RGL_RIDGE ? setting_bit("fit") : 0);
}

rgl_phrase describe_settings(const rgl_settings *settings, setting_mask chosen)
{
    const rgl_settings resolved = rgl_settings_resolved(settings);
    const setting_mask link = setting_bit("link") | setting_bit("p") | setting_bit("temperature");
    const setting_mask features = setting_bit("partitions") | setting_bit("buckets");
    const rgl_phrase hashed =
        rgl_phrase_of("%u×%u features", settings->partitions, settings->buckets);
    rgl_phrase label = {""};
    if (chosen & link)
        label = settings->link == RGL_POLY ? rgl_phrase_of("poly p=%.10g", settings->p)
                                           : rgl_phrase_of("exp τ=%.10g", settings->temperature);
    if (chosen & features)
        rgl_phrase_join(&label, " · ", settings->partitions ? hashed.text : "table");
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = &rgl_setting_table[i];
        if (!(chosen & ~link & ~features & 1U << i) || !rgl_setting_matters(setting, settings))
            continue;
        const bool named = setting->kind != RGL_CHOICE || strcmp(setting->name, "bounds") == 0;
        rgl_phrase_join(&label, " · ", named ? setting->name : "");
        rgl_phrase_join(&label, named ? " " : " · ", rgl_setting_text(setting, &resolved).text);
    }
    return label;
}
