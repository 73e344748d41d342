// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/run_label.h"

#include <inttypes.h>

#include "lab/label.h"
#include "lab/locks.h"
#include "learn/settings.h"

#include <stdlib.h>
#include <string.h>

static rgl_phrase label_of(const run *one, setting_mask chosen, bool with_locks)
{
    rgl_phrase label = rgl_phrase_of("%s%s", one->name, *one->name ? ":" : "");
    for (size_t i = 1; i < one->phases.count; i++)
        chosen |=
            differing_settings(&one->phases.items[i - 1].settings, &one->phases.items[i].settings);
    rgl_phrase_join(&label, " ", describe_settings(run_settings_at(one, 0), chosen).text);
    for (size_t i = 1; i < one->phases.count; i++) {
        const rgl_phase *phase = &one->phases.items[i];
        const rgl_phrase change = describe_settings(
            &phase->settings, differing_settings(&phase->settings, &phase[-1].settings));
        rgl_phrase_join(&label, " → ",
                        rgl_phrase_of("%s at %s", *change.text ? change.text : "forked",
                                      rgl_grouped(phase->from).text)
                            .text);
    }
    char *commands = locks_describe(&one->locks, one->loaded->game);
    rgl_phrase_join(&label, " · ", !with_locks ? "" : strlen(commands) > 40 ? "locked" : commands);
    rgl_phrase_join(&label, " · ", one->biased ? "biased average" : "");
    free(commands);
    return label;
}

rgl_phrase describe_run(const run *one)
{
    return label_of(one, notable_settings(run_settings_at(one, 0)), true);
}

rgl_phrase unique_label(const workspace *lab, const run *one)
{
    const rgl_phrase label = describe_run(one);
    for (size_t i = 0; lab->runs.items[i] != one; i++) {
        const run *other = lab->runs.items[i];
        if (!differing_settings(run_settings_at(one, 0), run_settings_at(other, 0)) &&
            strcmp(describe_run(other).text, label.text) == 0)
            return rgl_phrase_of("%s · #%zu", label.text, one->number);
    }
    return label;
}

static setting_mask shared_settings(const workspace *lab, const run *one, setting_mask *differing,
                                    bool *locks_differ)
{
    setting_mask shared = unusual_settings(run_settings_at(one, 0));
    *differing = 0;
    *locks_differ = false;
    for (size_t i = 0; i < lab->runs.count; i++) {
        const run *other = lab->runs.items[i];
        if (other->loaded == one->loaded) {
            *differing |= differing_settings(run_settings_at(one, 0), run_settings_at(other, 0));
            shared &= unusual_settings(run_settings_at(other, 0));
            *locks_differ |= !locks_equal(&one->locks, &other->locks);
        }
    }
    return shared & ~*differing;
}

rgl_phrase tell_run_apart(const workspace *lab, const run *one)
{
    setting_mask differing;
    bool locks_differ;
    const setting_mask own = ~shared_settings(lab, one, &differing, &locks_differ) &
                             unusual_settings(run_settings_at(one, 0));
    return label_of(one, differing | own ? differing | own : setting_bit("link"), locks_differ);
}

rgl_phrase describe_loaded_game(const workspace *lab)
{
    const run *one = lab->current;
    setting_mask differing;
    bool locks_differ;
    rgl_phrase caption = rgl_phrase_of("%s", rgl_base_name(one->loaded->game->name));
    const setting_mask shared = shared_settings(lab, one, &differing, &locks_differ);
    rgl_phrase_join(&caption, " · ",
                    describe_shared(run_settings_at(one, 0), shared, differing).text);
    rgl_phrase_join(&caption, " · ", one->locks.states.count && !locks_differ ? "locked" : "");
    return caption;
}

rgl_phrase describe_forks(const run *one)
{
    rgl_phrase commands = {""};
    for (size_t k = 1; k < one->phases.count; k++) {
        const rgl_phase *phase = &one->phases.items[k];
        rgl_phrase_join(&commands, "; ", rgl_phrase_of("goto %" PRIu64 "; fork", phase->from).text);
        for (size_t place = 0; place < RGL_SETTINGS; place++) {
            const rgl_setting *setting = rgl_setting_list[place];
            if (rgl_setting_compare(setting, &phase->settings, &phase[-1].settings))
                commands = rgl_phrase_of("%s %s %s", commands.text, setting->name,
                                         rgl_setting_text(setting, &phase->settings).text);
        }
    }
    return commands;
}
