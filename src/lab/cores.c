// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/cores.h"

#include "base/file_read.h"
#include "lab/must.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The number that is the file's first or second word, or 0. */
static double number_in(const char *folder, const char *name, bool second)
{
    char *path = format_text("%s/%s", folder, name), *end;
    rgl_buffer text = {0};
    rgl_read_bytes(path, RGL_MEGABYTE, &text, NULL);
    const double first = strtod(rgl_buffer_text(&text), &end),
                 number = second ? strtod(end, NULL) : first;
    rgl_buffer_free(&text);
    free(path);
    return number;
}

/* Version 2 has "max" for no quota, and version 1 has -1. */
static double own_quota(const char *folder, bool unified)
{
    const double quota = number_in(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", false);
    const double period = number_in(folder, unified ? "cpu.max" : "cpu.cfs_period_us", unified);
    return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

/* A line is NUMBER:CONTROLLERS:PATH, and version 2 names no controllers. */
double cpu_quota(const char *list, const char *root)
{
    rgl_buffer text = {0};
    double least = HUGE_VAL;
    char *rest, *line = rgl_read_text(list, RGL_MEGABYTE, &text, NULL)
                            ? strtok_r(text.bytes, "\n", &rest)
                            : NULL;
    for (; line; line = strtok_r(NULL, "\n", &rest)) {
        char *controllers = strchr(line, ':'),
             *path = controllers ? strchr(++controllers, ':') : NULL;
        if (!path)
            continue;
        *path++ = '\0';
        if (*controllers && !strstr(rgl_phrase_of(",%s,", controllers).text, ",cpu,"))
            continue;
        char *folder = format_text("%s/%s%s/", root, controllers, path);
        for (char *slash; (slash = strrchr(folder + strlen(root), '/'));) {
            *slash = '\0';
            least = fmin(least, own_quota(folder, !*controllers));
        }
        free(folder);
    }
    rgl_buffer_free(&text);
    return least;
}

size_t available_cores(void)
{
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cores = CPU_COUNT(&allowed);
#endif
    const double quota = ceil(cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup"));
    return (size_t)fmax(1, fmin(fmin((double)cores, quota), MOST_THREADS));
}
