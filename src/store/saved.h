// SPDX-License-Identifier: GPL-3.0-or-later
// The workspace as a file. regretlab(5) describes the format.
#ifndef REGRETLAB_STORE_SAVED_H
#define REGRETLAB_STORE_SAVED_H

#include "lab/workspace.h"

bool workspace_save(const workspace *lab, const char *path, rgl_error *error);
/* Fills `opened`, which the caller frees whether or not this succeeds. */
bool workspace_open(workspace *opened, const char *path, const rgl_progress *progress,
                    rgl_error *error);
/* The part of opening that follows the version and the checksum. */
bool workspace_decode(workspace *opened, const unsigned char *body, size_t length,
                      unsigned long version, const rgl_progress *progress, rgl_error *error);
bool is_saved_workspace(const char *path);

#endif
