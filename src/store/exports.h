// SPDX-License-Identifier: GPL-3.0-or-later
// Files for other tools. Each goes to a stream that the caller opens and commits.
#ifndef REGRETLAB_STORE_EXPORTS_H
#define REGRETLAB_STORE_EXPORTS_H

#include "lab/workspace.h"

#include <stdio.h>

/* Every run on the current game. */
void export_curves(const workspace *lab, FILE *stream);
typedef enum policy_kind { AVERAGE_KIND, CURRENT_KIND, BEST_KIND, POLICY_KINDS } policy_kind;
extern const char *const policy_kind_names[POLICY_KINDS];
void export_policy_csv(const run *one, policy_kind kind, FILE *stream);
bool export_policy_json(const run *one, policy_kind kind, FILE *stream, rgl_error *error);
/* For a prepared solver with features. */
void export_features(const rgl_solver *solver, FILE *stream);

#endif
