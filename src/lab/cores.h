// SPDX-License-Identifier: GPL-3.0-or-later
// How many threads this process can keep busy.
#ifndef REGRETLAB_LAB_CORES_H
#define REGRETLAB_LAB_CORES_H

#include <stddef.h>

enum { MOST_THREADS = 1024 };

/* The cores that it may run on, or fewer if its control group has a smaller quota. */
size_t available_cores(void);
/* The tightest quota, in cores, on the groups in a list like /proc/self/cgroup and on those above
 * them. `root` is where they are mounted. HUGE_VAL if there is none. */
double cpu_quota(const char *list, const char *root);

#endif
