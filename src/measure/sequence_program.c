// SPDX-License-Identifier: GPL-3.0-or-later
// The linear program of Koller, Megiddo and von Stengel (1994). Player 1 chooses a plan x, and a
// value v for each state of player 2:
//
//     maximize   v(start)
//     such that  x(root) = 1 and x >= 0
//                x(the actions of s) = x(the sequence before s)         for each state s of player
//                1 v(the state of b) <= v(the states after b) + xA(b)     for each sequence b of 2
//
// Several actions or states stand for their sum. So player 1's sequences and player 2's states are
// columns, and the other two kinds are rows. Player 2's plan is the dual solution.
#include "config.h"

#include "measure/sequence_program.h"

#include <glpk.h>
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { MILLISECONDS_BETWEEN_REPORTS = 20 };
/* Rational arithmetic takes too long in a larger program. */
enum { MOST_RATIONAL_ENTRIES = 2000, RATIONAL_PIVOTS = 5, WHOLE_BITS = 100 };
/* Shares of the largest payoff. */
#define USUAL_TOLERANCE 1e-9
#define TIGHT_TOLERANCE 1e-11
enum { VALUE_COLUMN = 1 }; /* v(start). GLPK counts from 1. */

struct rgl_sequence_program {
    const rgl_game *game;
    glp_prob *problem;
    bool *allowed;                /* by sequence */
    int *of_sequence, *of_state;  /* its row or column, or 0 while it has none */
    RGL_ARRAY(int) rows, columns; /* of the matrix's entries, from index 1 */
    RGL_ARRAY(double) coefficients;
    double largest_payoff;

    const char *task;
    const rgl_progress *progress;
    rgl_error *error;
    jmp_buf escape;
};

rgl_sequence_program *rgl_program_new(const rgl_game *game)
{
    rgl_sequence_program *self = rgl_allocate(1, sizeof *self);
    if (!self)
        return NULL;
    self->game = game;
    self->allowed = rgl_allocate(game->sequences, sizeof *self->allowed);
    self->of_sequence = rgl_allocate(game->sequences, sizeof *self->of_sequence);
    self->of_state = rgl_allocate(game->states.count, sizeof *self->of_state);
    const rgl_payoff_matrix *payoffs = &game->sides[0].payoffs;
    for (size_t i = 0; i < payoffs->strips.count; i++) {
        const double *strip = &payoffs->patterns[payoffs->strips.items[i].pattern];
        for (size_t k = 0; k < RGL_LINE; k++)
            self->largest_payoff = fmax(self->largest_payoff, fabs(strip[k]));
    }
    if (self->allowed && self->of_sequence && self->of_state && glp_init_env() <= 1)
        return self;
    rgl_program_free(self);
    return NULL;
}

void rgl_program_free(rgl_sequence_program *self)
{
    if (!self)
        return;
    glp_free_env(); /* and with it the problem and the hooks, even after a jump out of GLPK */
    free(self->allowed);
    free(self->of_sequence);
    free(self->of_state);
    free(self->rows.items);
    free(self->columns.items);
    free(self->coefficients.items);
    free(self);
}

bool rgl_program_allow(rgl_sequence_program *self, const double *plan)
{
    bool grew = false;
    for (size_t i = 0; i < self->game->sequences; i++) {
        if (plan[i] > 0 && !self->allowed[i])
            grew = self->allowed[i] = true;
    }
    return grew;
}

static int add_row(glp_prob *problem, int bounds)
{
    const int row = glp_add_rows(problem, 1);
    glp_set_row_bnds(problem, row, bounds, 0, 0);
    return row;
}

static int add_column(glp_prob *problem, int bounds, double bound)
{
    const int column = glp_add_cols(problem, 1);
    glp_set_col_bnds(problem, column, bounds, bound, bound);
    return column;
}

static void start_problem(rgl_sequence_program *self)
{
    glp_prob *problem = self->problem = glp_create_prob();
    glp_set_obj_dir(problem, GLP_MAX);
    glp_set_obj_coef(problem, add_column(problem, GLP_FR, 0), 1);
    self->of_sequence[self->game->sides[0].root] = add_column(problem, GLP_FX, 1);
    self->of_sequence[self->game->sides[1].root] = add_row(problem, GLP_UP);
}

/* A state's first action pairs a column with a row, and the column takes the row's place in the
 * basis. So the state starts by playing that action, which saves a pivot. */
static void add_state(rgl_sequence_program *self, size_t state, size_t sequence)
{
    const bool first_player = self->game->states.items[state].player == 0;
    const int own = first_player ? add_row(self->problem, GLP_FX)
                                 : add_column(self->problem, GLP_FR, 0),
              other = self->of_sequence[sequence];
    glp_set_row_stat(self->problem, first_player ? own : other, GLP_NU);
    glp_set_col_stat(self->problem, first_player ? other : own, GLP_BS);
    self->of_state[state] = own;
}

/* A new row is basic and a new column is not, so the last basis carries over. */
static void add_allowed(rgl_sequence_program *self)
{
    for (size_t i = 0; i < self->game->states.count; i++) {
        const rgl_state *state = &self->game->states.items[i];
        for (size_t a = 0; a < state->width; a++) {
            const size_t sequence = rgl_sequence(state, a);
            if (!self->allowed[sequence] || self->of_sequence[sequence])
                continue;
            self->of_sequence[sequence] = state->player == 0 ? add_column(self->problem, GLP_LO, 0)
                                                             : add_row(self->problem, GLP_UP);
            if (!self->of_state[i])
                add_state(self, i, sequence);
        }
    }
}

/* It leaves out what is not in the program yet. */
static bool add_entry(rgl_sequence_program *self, int row, int column, double coefficient)
{
    return !row || !column ||
           (RGL_PUSH(self->rows, row) && RGL_PUSH(self->columns, column) &&
            RGL_PUSH(self->coefficients, coefficient));
}

/* A state's actions have +1 in its row or column, and the sequence that leads to it has -1. */
static bool list_states(rgl_sequence_program *self)
{
    const rgl_game *game = self->game;
    bool ok = add_entry(self, self->of_sequence[game->sides[1].root], VALUE_COLUMN, 1);
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        for (size_t a = 0; ok && self->of_state[i] && a <= state->width; a++) {
            const bool leads = a == state->width;
            const size_t sequence = leads ? rgl_action_sequence(game, state->player, state->parent)
                                          : rgl_sequence(state, a);
            const int row = state->player == 0 ? self->of_state[i] : self->of_sequence[sequence],
                      column = state->player == 0 ? self->of_sequence[sequence] : self->of_state[i];
            ok = add_entry(self, row, column, leads ? -1 : 1);
        }
    }
    return ok;
}

/* GLPK's tolerances suit numbers of about 1. Its rational simplex method reads only whole numbers
 * exactly. Either scale leaves the plans as they are, and a power of 2 rounds nothing. */
static double scaled(const rgl_sequence_program *self, double payoff, bool whole)
{
    const double share = ldexp(payoff, -ilogb(self->largest_payoff));
    return whole ? round(ldexp(share, WHOLE_BITS)) : share;
}

static bool list_payoffs(rgl_sequence_program *self, bool whole)
{
    const rgl_payoff_matrix *payoffs = &self->game->sides[0].payoffs;
    bool ok = true;
    for (size_t p = 0; p + 1 < payoffs->panels.count; p++) {
        const rgl_panel *panel = &payoffs->panels.items[p];
        for (size_t i = panel[0].first_strip; i < panel[1].first_strip; i++) {
            const rgl_strip *strip = &payoffs->strips.items[i];
            const int row = self->of_sequence[strip->column];
            for (size_t k = 0; ok && row && k < RGL_LINE; k++) {
                const double payoff = payoffs->patterns[strip->pattern + k];
                if (payoff != 0)
                    ok = add_entry(self, row, self->of_sequence[panel->first_row + k],
                                   -scaled(self, payoff, whole));
            }
        }
    }
    return ok;
}

static bool load_matrix(rgl_sequence_program *self, bool whole)
{
    self->rows.count = self->columns.count = self->coefficients.count = 0;
    /* GLPK skips the first entry. */
    const bool ok = add_entry(self, 1, 1, 0) && list_states(self) && list_payoffs(self, whole);
    if (ok)
        glp_load_matrix(self->problem, (int)self->rows.count - 1, self->rows.items,
                        self->columns.items, self->coefficients.items);
    return ok || RGL_NO_MEMORY(self->error);
}

/* Far more than it needs, unless rounding sends it in circles. */
static int most_pivots(glp_prob *problem)
{
    return 20 * (glp_get_num_rows(problem) + glp_get_num_cols(problem));
}

/* The defaults are the fastest: primal simplex with steepest edges, no scaling, and no presolver,
 * which would discard the basis. */
static bool pivot_in_doubles(glp_prob *problem, double tolerance)
{
    glp_smcp options;
    glp_init_smcp(&options);
    options.out_frq = MILLISECONDS_BETWEEN_REPORTS;
    options.tol_bnd = options.tol_dj = tolerance;
    options.it_lim = most_pivots(problem);
    return glp_simplex(problem, &options) == 0 && glp_get_status(problem) == GLP_OPT;
}

static bool give_up(rgl_error *error)
{
    return RGL_FAIL(error, "rounding defeats the linear program, as when payoffs differ greatly in "
                           "size; try 'set algorithm dcfr; run'");
}

/* It goes a few pivots at a time, since a jump out of it would leak its numbers. */
static bool pivot_in_fractions(rgl_sequence_program *self)
{
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.it_lim = RATIONAL_PIVOTS;
    for (int done = 0; done < most_pivots(self->problem); done += RATIONAL_PIVOTS) {
        if (!rgl_progress_report(self->progress, self->task, 0, self->error))
            return false;
        const int code = glp_exact(self->problem, &options);
        if (code == 0)
            return glp_get_status(self->problem) == GLP_OPT || give_up(self->error);
        if (code != GLP_EITLIM) /* rounding had hidden that the basis was singular */
            glp_std_basis(self->problem);
    }
    return give_up(self->error);
}

static bool optimize(rgl_sequence_program *self, bool careful)
{
    if (!load_matrix(self, false))
        return false;
    const bool small = glp_get_num_nz(self->problem) <= MOST_RATIONAL_ENTRIES;
    const bool solved =
        pivot_in_doubles(self->problem, careful && !small ? TIGHT_TOLERANCE : USUAL_TOLERANCE);
    if (small && (careful || !solved))
        return load_matrix(self, true) && pivot_in_fractions(self);
    return solved || give_up(self->error);
}

static void read_plan(const rgl_sequence_program *self, double *plan)
{
    for (size_t i = 0; i < self->game->sequences; i++) {
        const int index = self->of_sequence[i];
        if (!index)
            plan[i] = 0;
        else if (i < self->game->sides[0].end)
            plan[i] = glp_get_col_prim(self->problem, index);
        else
            plan[i] = glp_get_row_dual(self->problem, index);
    }
}

static void escape(void *program)
{
    longjmp(((rgl_sequence_program *)program)->escape, 1);
}

/* The simplex method has no callback but this one, for the lines that it would print. A time limit
 * could stop it too, but then the clock would choose among the equilibria. */
static int hear_line(void *program, const char *line)
{
    rgl_sequence_program *self = program;
    if (glp_at_error()) {
        rgl_error_set(self->error, "GLPK failed: %.*s", (int)strcspn(line, "\n"), line);
        escape(self);
    }
    if (!rgl_progress_report(self->progress, self->task, 0, self->error))
        escape(self);
    return 1; /* print nothing */
}

bool rgl_program_solve(rgl_sequence_program *self, bool careful, double *plan, const char *task,
                       const rgl_progress *progress, rgl_error *error)
{
    self->task = task;
    self->progress = progress;
    self->error = error;
    if (setjmp(self->escape))
        return false;
    glp_term_hook(hear_line, self);
    glp_error_hook(escape, self);
    if (!self->problem)
        start_problem(self);
    add_allowed(self);
    if (!optimize(self, careful))
        return false;
    read_plan(self, plan);
    return true;
}
