// SPDX-License-Identifier: GPL-3.0-or-later
// The simplex method, on the opponent's side of the game. With 1 added to each payoff, the opponent
// gives each reply a weight, and makes their sum as large as it can while no action gets more
// than 1. The table has a row for each basic variable and a column for each of the others.
//
// These programs are small and dense, and are solved again after each reply. GLPK is several times
// slower on them.
#include "config.h"

#include "measure/maximin.h"

#include <math.h>
#include <stdlib.h>

#define NEGLIGIBLE 1e-11
#define SMALLEST_PIVOT 1e-9

static size_t reply_count(const rgl_maximin *self)
{
    return self->width ? self->payoffs.count / self->width : 0;
}

/* Column 0 has the basic variables' values. The last entry of each column is the objective's. */
static double *column_of(const rgl_maximin *self, size_t column)
{
    return &self->table.items[column * (self->width + 1)];
}

/* A label below the width is that action's slack, and the others are the replies. */
static size_t *column_label(const rgl_maximin *self, size_t column)
{
    return &self->labels.items[self->width + column - 1];
}

static void add_multiple(size_t count, double factor, const double *from, double *to)
{
    for (size_t i = 0; factor != 0 && i < count; i++)
        to[i] += factor * from[i];
}

static bool add_column(rgl_maximin *self, double entry, double objective)
{
    bool ok = true;
    for (size_t row = 0; ok && row <= self->width; row++)
        ok = RGL_PUSH(self->table, row < self->width ? entry : objective);
    return ok;
}

/* The slacks record the pivots so far, so a reply can join without starting again. */
static bool enter_reply(rgl_maximin *self, size_t reply)
{
    const size_t width = self->width;
    if (!add_column(self, 0, -1) || !RGL_PUSH(self->labels, width + reply))
        return false;
    const double *payoffs = &self->payoffs.items[reply * width];
    double *added = column_of(self, reply + 1);
    for (size_t row = 0; row < width; row++) {
        if (self->labels.items[row] < width)
            added[row] = payoffs[self->labels.items[row]] + 1;
    }
    for (size_t column = 1; column <= reply; column++) {
        const size_t label = *column_label(self, column);
        if (label < width)
            add_multiple(width + 1, payoffs[label] + 1, column_of(self, column), added);
    }
    return true;
}

static bool start_table(rgl_maximin *self)
{
    self->table.count = self->labels.count = 0;
    bool ok = add_column(self, 1, 0);
    for (size_t a = 0; ok && a < self->width; a++)
        ok = RGL_PUSH(self->labels, a);
    for (size_t reply = 0; ok && reply < reply_count(self); reply++)
        ok = enter_reply(self, reply);
    return ok;
}

/* The one that raises the objective fastest, or 0 at the optimum. */
static size_t choose_column(const rgl_maximin *self)
{
    size_t chosen = 0;
    double steepest = 0;
    for (size_t column = 1; column <= reply_count(self); column++) {
        const double *entries = column_of(self, column), cost = entries[self->width];
        if (cost >= -NEGLIGIBLE)
            continue;
        double squares = 1;
        for (size_t row = 0; row < self->width; row++)
            squares += entries[row] * entries[row];
        if (cost * cost / squares > steepest) {
            steepest = cost * cost / squares;
            chosen = column;
        }
    }
    return chosen;
}

/* Of the rows that all but tie in the ratio test, the one with the largest entry (Harris, 1973).
 * The width if there is none. */
static size_t choose_row(const rgl_maximin *self, size_t column)
{
    const double *values = column_of(self, 0), *entries = column_of(self, column);
    double step = HUGE_VAL, largest = SMALLEST_PIVOT;
    for (size_t row = 0; row < self->width; row++) {
        if (entries[row] > SMALLEST_PIVOT)
            step = fmin(step, (fmax(values[row], 0) + NEGLIGIBLE) / entries[row]);
    }
    size_t chosen = self->width;
    for (size_t row = 0; row < self->width; row++) {
        if (entries[row] > largest && values[row] / entries[row] <= step) {
            largest = entries[row];
            chosen = row;
        }
    }
    return chosen;
}

static void pivot(rgl_maximin *self, size_t row, size_t column)
{
    double *entries = column_of(self, column);
    const double divisor = entries[row];
    for (size_t other = 0; other <= reply_count(self); other++) {
        if (other == column)
            continue;
        double *changed = column_of(self, other);
        const double ratio = changed[row] / divisor;
        add_multiple(self->width + 1, -ratio, entries, changed);
        changed[row] = ratio;
    }
    for (size_t i = 0; i <= self->width; i++)
        entries[i] = (i == row ? 1 : -entries[i]) / divisor;
    const size_t leaving = self->labels.items[row];
    self->labels.items[row] = *column_label(self, column);
    *column_label(self, column) = leaving;
}

/* The limit ends a cycle among ties. The bound then shows that the answer is not the best. */
static void optimize(rgl_maximin *self)
{
    for (size_t left = 100 * (self->width + reply_count(self)); left; left--) {
        const size_t column = choose_column(self),
                     row = column ? choose_row(self, column) : self->width;
        if (row == self->width)
            return;
        pivot(self, row, column);
    }
}

/* The most that an action gets against the opponent's mix of replies. */
static double upper_bound(const rgl_maximin *self, double *sums)
{
    double total = 0, most = -HUGE_VAL;
    for (size_t a = 0; a < self->width; a++)
        sums[a] = 0;
    for (size_t row = 0; row < self->width; row++) {
        const size_t label = self->labels.items[row];
        const double weight = fmax(column_of(self, 0)[row], 0);
        if (label >= self->width) {
            add_multiple(self->width, weight,
                         &self->payoffs.items[(label - self->width) * self->width], sums);
            total += weight;
        }
    }
    for (size_t a = 0; a < self->width; a++)
        most = fmax(most, sums[a]);
    return total > 0 ? most / total : HUGE_VAL;
}

/* The player's mix is the dual solution. Gives the least that it gets against the replies. */
static double read_mix(const rgl_maximin *self, double *mix)
{
    double total = 0, least = HUGE_VAL;
    for (size_t a = 0; a < self->width; a++)
        mix[a] = 0;
    for (size_t column = 1; column <= reply_count(self); column++) {
        if (*column_label(self, column) < self->width)
            total += mix[*column_label(self, column)] =
                fmax(column_of(self, column)[self->width], 0);
    }
    for (size_t a = 0; a < self->width; a++)
        mix[a] = total > 0 ? mix[a] / total : 1 / (double)self->width;
    for (size_t reply = 0; reply < reply_count(self); reply++) {
        double payoff = 0;
        for (size_t a = 0; a < self->width; a++)
            payoff += mix[a] * self->payoffs.items[reply * self->width + a];
        least = fmin(least, payoff);
    }
    return least;
}

double rgl_maximin_add(rgl_maximin *self, const double *payoffs, double *mix)
{
    for (size_t a = 0; a < self->width; a++) {
        if (!RGL_PUSH(self->payoffs, payoffs[a]))
            return (double)NAN;
    }
    /* Rounding builds up over the pivots. If the two mixes show that, it starts afresh. */
    for (bool afresh = reply_count(self) == 1;; afresh = true) {
        if (!(afresh ? start_table(self) : enter_reply(self, reply_count(self) - 1)))
            return (double)NAN;
        optimize(self);
        const double most = upper_bound(self, mix), least = read_mix(self, mix);
        if (afresh || most - least <= 100 * NEGLIGIBLE)
            return most;
    }
}

void rgl_maximin_free(rgl_maximin *self)
{
    free(self->payoffs.items);
    free(self->table.items);
    free(self->labels.items);
}
