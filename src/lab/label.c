// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/label.h"

#include "learn/settings.h"
#include "links/links.h"

#include <string.h>

setting_mask setting_bit(const char *name)
{
    return nth_setting(rgl_setting_index(rgl_find_setting(name, NULL)));
}

setting_mask differing_settings(const rgl_settings *a, const rgl_settings *b)
{
    const rgl_settings left = rgl_settings_resolved(a), right = rgl_settings_resolved(b);
    setting_mask mask = 0;
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        if (rgl_setting_matters(setting, &left) && rgl_setting_matters(setting, &right) &&
            rgl_setting_compare(setting, &left, &right))
            mask |= nth_setting(i);
    }
    /* Estimators of different kinds are each named in full. */
    if ((rgl_reads_attributes(a) || rgl_reads_attributes(b)) &&
        mask & (setting_bit("fit") | setting_bit("features")))
        mask |= setting_bit("partitions");
    if (mask & setting_bit("table"))
        mask |= setting_bit("partitions");
    if (a->rate == 0 && b->rate == 0)
        mask &= ~setting_bit("rate");
    /* Where each has its algorithm's usual update, the algorithm says it all. */
    if (a->update == RGL_UPDATE_AUTO && b->update == RGL_UPDATE_AUTO)
        mask &= ~setting_bit("update");
    return mask;
}

setting_mask unusual_settings(const rgl_settings *settings)
{
    setting_mask mask = 0;
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        rgl_settings usual = *settings;
        rgl_setting_parse(setting, setting->initial, &usual, NULL);
        const rgl_settings left = rgl_settings_resolved(settings),
                           right = rgl_settings_resolved(&usual);
        mask |= (setting_mask)(rgl_setting_matters(setting, settings) &&
                               rgl_setting_compare(setting, &left, &right))
                << i;
    }
    if (settings->table == RGL_TABLE_OFF && !settings->sampling)
        mask &= ~setting_bit("sampling");
    return mask | (rgl_reads_attributes(settings) ? setting_bit("partitions") : 0);
}

setting_mask notable_settings(const rgl_settings *settings)
{
    return unusual_settings(settings) | setting_bit("link") | setting_bit("partitions") |
           setting_bit("seed");
}

/* The link, and the parameters of every link. */
static setting_mask link_settings(void)
{
    setting_mask mask = setting_bit("link");
    for (size_t i = 0; i < rgl_link_names().count; i++) {
        for (const rgl_setting *const *each = rgl_link_type_at(i)->parameters; *each; each++)
            mask |= nth_setting(rgl_setting_index(*each));
    }
    return mask;
}

/* Such as "exp τ=0.1". An algorithm with a link of its own has none to name. */
static rgl_phrase describe_link(const rgl_settings *settings)
{
    const rgl_setting *link = rgl_find_setting("link", NULL);
    if (!rgl_setting_matters(link, settings))
        return (rgl_phrase){""};
    rgl_phrase label = rgl_setting_text(link, settings);
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        if (!rgl_link_uses(settings, setting))
            continue;
        const char *name = setting->symbol ? setting->symbol : setting->name;
        const rgl_phrase value = rgl_holds_number(setting, settings)
                                     ? rgl_phrase_of("%.10g", rgl_setting_number(setting, settings))
                                     : rgl_setting_text(setting, settings);
        rgl_phrase_join(&label, " ", rgl_phrase_of("%s=%s", name, value.text).text);
    }
    return label;
}

static rgl_phrase describe_estimator(const rgl_settings *settings)
{
    const char *on = *settings->features ? " on " : "";
    if (settings->fit == RGL_TREE)
        return rgl_phrase_of("%u-leaf trees%s%s", settings->leaves, on, settings->features);
    if (settings->fit == RGL_NETWORK)
        return rgl_phrase_of("%u-unit networks%s%s", settings->hidden, on, settings->features);
    if (rgl_has_partitions(settings))
        return rgl_phrase_of("%u×%u features", settings->partitions, settings->buckets);
    if (rgl_takes_usual_features(settings))
        return rgl_phrase_of("usual features");
    return rgl_phrase_of("%s", *settings->features ? settings->features : "table");
}

rgl_phrase describe_settings(const rgl_settings *settings, setting_mask chosen)
{
    return describe_shared(settings, chosen, 0);
}

rgl_phrase describe_shared(const rgl_settings *settings, setting_mask chosen, setting_mask varied)
{
    const rgl_settings resolved = rgl_settings_resolved(settings);
    setting_mask link = link_settings();
    setting_mask features = setting_bit("partitions") | setting_bit("buckets") |
                            setting_bit("features") | setting_bit("leaves") | setting_bit("hidden");
    /* Each group makes one phrase, unless that would name a setting that varies. */
    link = link & varied ? 0 : link;
    features = features & varied ? 0 : features;
    rgl_phrase label = {""};
    if (chosen & link)
        label = describe_link(settings);
    if (chosen & features) {
        rgl_phrase_join(&label, " · ", describe_estimator(settings).text);
        features |=
            settings->fit == RGL_GRADIENT || rgl_has_partitions(settings) ? 0 : setting_bit("fit");
        if (settings->table == RGL_TABLE_ON && !(varied & setting_bit("table")))
            features |= setting_bit("table");
    }
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        if (!(chosen & ~link & ~features & nth_setting(i)) ||
            !rgl_setting_matters(setting, settings))
            continue;
        const bool named = setting->kind != RGL_CHOICE || i >= RGL_FIRST_SETTINGS ||
                           strcmp(setting->name, "bounds") == 0;
        rgl_phrase_join(&label, " · ", named ? setting->name : "");
        rgl_phrase_join(&label, named ? " " : " · ", rgl_setting_text(setting, &resolved).text);
    }
    return label;
}
