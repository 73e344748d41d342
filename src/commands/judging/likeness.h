// SPDX-License-Identifier: GPL-3.0-or-later
// Whether a policy is the one that was asked for, state by state, and if not which usual mistake
// would give its numbers.
#ifndef REGRETLAB_COMMANDS_JUDGING_LIKENESS_H
#define REGRETLAB_COMMANDS_JUDGING_LIKENESS_H

#include "commands/judging/policies.h"

/* By so much a probability may differ. With at least this, it may also be rounded to two decimals.
 */
#define USUAL_WITHIN 0.001

typedef struct variant {
    rgl_phrase mistake;
    double *policy;
    int faults;
    bool is_slight; /* it is only an iteration off */
} variant;

/* What homework is held to. */
typedef struct model_answer {
    named_policy policy;
    double within;
    bool is_chosen;    /* the user gave `within` */
    bool has_variants; /* they are worked out when they are first needed */
    RGL_ARRAY(variant) variants;
} model_answer;

typedef struct likeness {
    size_t states;       /* that differ */
    double most;         /* by which a probability differs */
    size_t worst;        /* the state of that */
    const char *mistake; /* empty if none fits */
    int faults;          /* in that */
    const char *doubt;   /* empty, or a mistake that the file is too rounded to rule out */
} likeness;

/* False if it was interrupted. */
bool find_likeness(shell *sh, model_answer *model, const named_policy *policy, likeness *found);
/* Lists the states that differ. */
void print_unlike_states(shell *sh, const model_answer *model, const named_policy *policy,
                         const likeness *found);
void free_model_answer(model_answer *model);

#endif
