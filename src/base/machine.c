#include "base/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A line of /proc/self/cgroup: "0::/PATH" in version 2, and "N:CONTROLLER,...:/PATH" in 1. */
struct group {
    const char *root;
    const char *controllers;
    char *path;
};

struct limits {
    double memory, cores;
};

/* The number at this place (0 or 1) in one of the group's files. The kernel writes "max" or -1
 * for no limit, and that gives infinity, as a missing file does. */
static double read_limit(const struct group *group, const char *name, int place)
{
    char path[PATH_MAX];
    char line[64] = "";

    snprintf(path, sizeof path, "%s/sys/fs/cgroup/%s%s/%s", group->root, group->controllers,
             group->path, name);
    FILE *file = fopen(path, "re");
    if (!file) return INFINITY;
    const bool has_line = fgets(line, sizeof line, file);
    fclose(file);

    const char *word = place ? line + strcspn(line, " ") : line;
    const long long number = has_line ? strtoll(word, NULL, 10) : 0;
    return number > 0 ? (double)number : INFINITY;
}

/* A quota is so many microseconds of processor time in each period. */
static double cores_in(double quota, double period)
{
    return isinf(period) ? INFINITY : ceil(quota / period);
}

static struct limits limits_of(const struct group *group)
{
    if (!*group->controllers) {
        const double quota = read_limit(group, "cpu.max", 0);
        return (struct limits){ read_limit(group, "memory.max", 0),
                                cores_in(quota, read_limit(group, "cpu.max", 1)) };
    }

    const double quota = read_limit(group, "cpu.cfs_quota_us", 0);
    return (struct limits){ read_limit(group, "memory.limit_in_bytes", 0),
                            cores_in(quota, read_limit(group, "cpu.cfs_period_us", 0)) };
}

/* A limit on any of a group's parents binds it too. This uses up the group's path. */
static void tighten(struct limits *least, const struct group *group)
{
    for (char *end = strchr(group->path, '\0'); end; end = strrchr(group->path, '/')) {
        *end = '\0';
        const struct limits own = limits_of(group);
        least->memory = fmin(least->memory, own.memory);
        least->cores = fmin(least->cores, own.cores);
    }
}

static void tighten_by_groups(struct limits *least, const char *root)
{
    char line[PATH_MAX];

    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(line, "re");
    if (!groups) return;

    while (fgets(line, sizeof line, groups)) {
        char *rest = line;
        struct group group = { .root = root };
        (void)strsep(&rest, ":");
        group.controllers = strsep(&rest, ":");
        group.path = strsep(&rest, "\n");
        if (group.path) tighten(least, &group);
    }
    fclose(groups);
}

static long usable_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t cores;
    if (!sched_getaffinity(0, sizeof cores, &cores)) return CPU_COUNT(&cores);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

struct machine machine_measure(const char *root)
{
    const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct limits least = { memory, (double)usable_cores() };

    tighten_by_groups(&least, root);
    return (struct machine){ (uint64_t)least.memory, (unsigned)fmax(least.cores, 1) };
}
