// SPDX-License-Identifier: GPL-3.0-or-later
// Timing for the benchmarks.
#ifndef REGRETLAB_TESTS_BENCH_STOPWATCH_H
#define REGRETLAB_TESTS_BENCH_STOPWATCH_H

#include "lab/clock.h"

#include <math.h>

/* Microseconds for one call, in the fastest of several spells: other load can only add time. */
static inline double microseconds_per_call(void (*work)(void *context), void *context)
{
    enum { SPELLS = 8 };
    const double spell_seconds = 0.1;
    double fastest = HUGE_VAL;
    for (int spell = 0; spell < SPELLS; spell++) {
        const double start = seconds_now();
        double calls = 0, elapsed;
        do {
            work(context);
            calls++;
            elapsed = seconds_now() - start;
        } while (elapsed < spell_seconds);
        fastest = fmin(fastest, 1e6 * elapsed / calls);
    }
    return fastest;
}

#endif
