// SPDX-License-Identifier: GPL-3.0-or-later
// Where history and unsaved work are kept between uses: the XDG folder for state.
#ifndef REGRETLAB_STORE_RECOVERY_H
#define REGRETLAB_STORE_RECOVERY_H

#include "lab/workspace.h"

/* Unsaved work is kept in a few numbered files, the latest as 1. */
enum { RECOVERY_FILES = 5 };

/* A file in the user's folder for state, which `create` makes. NULL if there is no such folder. */
char *state_file(const char *name, bool create);
/* NULL if there is none. */
char *recovery_file(size_t number);
bool keep_for_recovery(const workspace *lab, rgl_error *error);

#endif
