// SPDX-License-Identifier: GPL-3.0-or-later
// The list of settings: those of the loop, and the parameters that its parts declare.
#ifndef REGRETLAB_LEARN_SETTING_LIST_H
#define REGRETLAB_LEARN_SETTING_LIST_H

#include "base/setting.h"

/* CSV has its columns in this order, so add new ones at the end. */
// clang-format off
#define RGL_SETTING_LIST(ROW) \
    ROW(rgl_link_choice) \
    ROW(rgl_p) \
    ROW(rgl_temperature) \
    ROW(rgl_partitions) \
    ROW(rgl_buckets) \
    ROW(rgl_ridge_penalty) \
    ROW(rgl_seed) \
    ROW(rgl_update_choice) \
    ROW(rgl_algorithm_choice) \
    ROW(rgl_alpha) \
    ROW(rgl_beta) \
    ROW(rgl_gamma) \
    ROW(rgl_regret_choice) \
    ROW(rgl_fit_choice) \
    ROW(rgl_rate) \
    ROW(rgl_noise) \
    ROW(rgl_bounds_choice) \
    ROW(rgl_features) \
    ROW(rgl_leaves) \
    ROW(rgl_hidden) \
    ROW(rgl_epochs) \
    ROW(rgl_sampling_choice) \
    ROW(rgl_explore) \
    ROW(rgl_batch) \
    ROW(rgl_mu) \
    ROW(rgl_period) \
    ROW(rgl_start_choice) \
    ROW(rgl_holdout) \
    ROW(rgl_table_choice) \
    ROW(rgl_samples)
// clang-format on

#define RGL_SETTING_PLACE(setting) PLACE_OF_##setting,
enum { RGL_SETTING_LIST(RGL_SETTING_PLACE) RGL_SETTINGS };
/* How many release 1 had, and release 2. Later ones move none of their columns in CSV, and take
 * none of their abbreviations. */
enum {
    RGL_FIRST_SETTINGS = PLACE_OF_rgl_features,
    RGL_OLDER_SETTINGS = PLACE_OF_rgl_start_choice + 1
};

extern const rgl_setting *const rgl_setting_list[RGL_SETTINGS];

size_t rgl_setting_index(const rgl_setting *setting);
/* `room` holds them. */
rgl_words rgl_setting_names(const char *room[RGL_SETTINGS]);
/* The names of those since release 2, for rgl_match_older_first(). */
rgl_phrase rgl_newer_settings(void);

#endif
