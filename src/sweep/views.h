// SPDX-License-Identifier: GPL-3.0-or-later
// Charts of whatever a sweep varied.
#ifndef REGRETLAB_SWEEP_VIEWS_H
#define REGRETLAB_SWEEP_VIEWS_H

#include "sweep/survey.h"

typedef struct view_choice {
    size_t x, y, by;
} view_choice;

/* Where the choice is NO_QUANTITY it picks from what varied. */
void add_views(const results *all, size_t game, view_choice choice, chart_list *charts);

#endif
