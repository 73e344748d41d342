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

typedef struct exported_policy {
    const run *one; /* with `given`, any run on the game */
    policy_kind kind;
    const double *given; /* NULL, or a policy of no run, in place of the average */
    const char *name;    /* of `given` */
} exported_policy;

void export_policy_csv(const exported_policy *what, FILE *stream);
bool export_policy_json(const exported_policy *what, FILE *stream, rgl_error *error);
/* For a prepared solver with features. */
void export_features(const rgl_solver *solver, FILE *stream);

#endif
