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

static void start_part(rgl_buffer *label, size_t start)
{
    rgl_buffer_add(label, label->length > start ? " · " : "");
}

void describe_settings(rgl_buffer *label, const rgl_settings *settings, setting_mask chosen)
{
    const rgl_settings resolved = rgl_settings_resolved(settings);
    const setting_mask link = setting_bit("link") | setting_bit("p") | setting_bit("temperature");
    const setting_mask features = setting_bit("partitions") | setting_bit("buckets");
    const size_t start = label->length;
    if (chosen & link && settings->link == RGL_POLY)
        rgl_buffer_printf(label, "poly p=%.10g", settings->p);
    else if (chosen & link)
        rgl_buffer_printf(label, "exp τ=%.10g", settings->temperature);
    if (chosen & features) {
        start_part(label, start);
        if (settings->partitions)
            rgl_buffer_printf(label, "%u×%u features", settings->partitions, settings->buckets);
        else
            rgl_buffer_add(label, "table");
    }
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = &rgl_setting_table[i];
        if (!(chosen & ~link & ~features & 1U << i) || !rgl_setting_matters(setting, settings))
            continue;
        start_part(label, start);
        if (setting->kind != RGL_CHOICE || strcmp(setting->name, "bounds") == 0)
            rgl_buffer_printf(label, "%s ", setting->name);
        rgl_buffer_add(label, rgl_setting_text(setting, &resolved).text);
    }
}
