// SPDX-License-Identifier: GPL-3.0-or-later
// Information states as tables, for the commands and for the screen's panes.
#ifndef REGRETLAB_SHELL_STATE_VIEW_H
#define REGRETLAB_SHELL_STATE_VIEW_H

#include "lab/excerpt.h"
#include "shell/shell.h"

typedef enum state_order {
    BY_GAME,
    BY_REGRET,
    BY_ERROR,
    BY_REACH,
    BY_NAME,
    BY_HARM,
    STATE_ORDERS
} state_order;
extern const char *const state_order_names[STATE_ORDERS];

typedef struct listed_state {
    size_t state;
    double regret; /* the largest of its actions' */
    double error, reach;
    double harm; /* reach times rgl_policy_shift() */
    double key;  /* for sorting */
    const char *name;
} listed_state;

typedef RGL_ARRAY(listed_state) state_list;

/* For qsort(): by key, and then by state. */
int compare_listed(const void *left, const void *right);
/* The caller frees the items. The second needs a listed game. */
state_list list_excerpt(const run *one, const excerpt *page);
state_list list_states(const run *one, const char *pattern, state_order order);
void add_state_row(table *rows, const run *one, const listed_state *listed, state_order order);
/* Its name and its two policies, for people. */
void add_watch_row(table *rows, const run *one, size_t state);
/* A row for each action. Bars are as long as `width` allows. `payoffs` is NULL, or by action
 * for one more column. A state with more than `patience` states below it gets no values. */
void add_action_rows(table *rows, run *one, size_t state, const double *payoffs, size_t width,
                     size_t patience);
/* "Ks:r  (player 2 holds Ks, facing a raise)" */
rgl_phrase state_title(const run *one, size_t state);
void print_state(shell *sh, size_t state, const double *payoffs);
/* Unless the screen shows them already. */
void print_watches(shell *sh);

#endif
