// SPDX-License-Identifier: GPL-3.0-or-later
// A run's past, which is not stored but made again from its checkpoints.
#ifndef REGRETLAB_LAB_REPLAY_H
#define REGRETLAB_LAB_REPLAY_H

#include "lab/run.h"
#include "learn/trace.h"

/* Takes the present state as one that came from a file. */
void run_mark_saved(run *one);
/* Settles `replays`, if the run is to be replayed from as early as `iteration`. */
bool run_check_past(run *one, uint64_t iteration, const rgl_progress *progress, rgl_error *error);
/* The earliest iteration that it can go back to, once that is settled. */
uint64_t run_earliest(const run *one);

/* To any iteration from run_earliest() on. If that is interrupted on the way back, the run stays
 * where it was. */
bool run_go_to(run *one, uint64_t target, const rgl_progress *progress, rgl_error *error);
/* Makes a biased run again, from its start up to `target`. If that fails, it stays as it was. */
bool run_correct(run *one, uint64_t target, const rgl_progress *progress, rgl_error *error);

/* A second solver at an earlier iteration of the run, for the caller to free. */
rgl_solver *run_replay(run *one, uint64_t iteration, const rgl_progress *progress,
                       rgl_error *error);

/* Fills a watch with the last iteration's samples, or leaves it empty if they cannot be had. */
bool run_last_samples(run *one, rgl_sample_watch *watch, const rgl_progress *progress,
                      rgl_error *error);
/* Records more from now on, and replays the run to get its past. */
bool run_follow(run *one, const focus *wanted, const rgl_progress *progress, rgl_error *error);

#endif
