// SPDX-License-Identifier: GPL-3.0-or-later
// The settings of a solver or a learner. See libregretlab(3).
#ifndef REGRETLAB_SETTINGS_H
#define REGRETLAB_SETTINGS_H

#include <regretlab/error.h>

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct rgl_settings rgl_settings;

/* The defaults, which are tabular CFR. NULL if memory runs out. */
rgl_settings *rgl_settings_new(void);
/* Names and values are those of the `set` command. A failure changes nothing. */
bool rgl_settings_set(rgl_settings *settings, const char *name, const char *value,
                      rgl_error *error);
void rgl_settings_free(rgl_settings *settings);

/* The settings' names, from 0. NULL after the last. */
const char *rgl_settings_name(size_t index);
/* Fails, with the reason, if the setting would have no effect beside the others. */
bool rgl_settings_heed(const rgl_settings *settings, const char *name, rgl_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
