// SPDX-License-Identifier: GPL-3.0-or-later
// Time, for pacing and progress. No result depends on it.
#ifndef REGRETLAB_LAB_CLOCK_H
#define REGRETLAB_LAB_CLOCK_H

/* On a clock that never jumps. */
double seconds_now(void);
void sleep_seconds(double seconds);

#endif
