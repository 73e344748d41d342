// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/machine.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* Infinite if the file is missing, or says "max". */
static double limit_in(const char *path)
{
    char line[32] = "";
    FILE *file = fopen(path, "r");
    const bool has_line = file && fgets(line, sizeof line, file);
    if (file)
        fclose(file);
    const double bytes = has_line ? (double)strtoull(line, NULL, 10) : 0;
    return bytes > 0 ? bytes : HUGE_VAL;
}

double rgl_memory_for_a_table(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double bytes = physical > 0 ? physical : HUGE_VAL;
    bytes = fmin(bytes, limit_in("/sys/fs/cgroup/memory.max"));
    bytes = fmin(bytes, limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)space.rlim_cur);
    return bytes / 3;
}
