#include "base/env.h"

#include <errno.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/number.h"

static uint64_t limit_in_file(const char *folder, const char *group, const char *name)
{
    char path[1200];
    char line[32] = "";
    snprintf(path, sizeof path, "%s%s/%s", folder, group, name);
    FILE *file = fopen(path, "re");
    if (!file) return UINT64_MAX;
    const uint64_t limit = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    fclose(file);
    return limit ? limit : UINT64_MAX;
}

/* The tightest limit on this process's control groups, version 1 or 2, and on their parents. */
static uint64_t cgroup_memory(void)
{
    uint64_t least = UINT64_MAX;
    char line[1024];
    FILE *groups = fopen("/proc/self/cgroup", "re");
    if (!groups) return least;
    while (fgets(line, sizeof line, groups)) {
        const bool unified = !strncmp(line, "0::", 3);
        char *group = strchr(line, '/');
        if (!group || (!unified && !strstr(line, ":memory:"))) continue;
        for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
            *end = '\0';
            const uint64_t limit =
                unified ? limit_in_file("/sys/fs/cgroup", group, "memory.max")
                        : limit_in_file("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes");
            least = MIN(least, limit);
        }
    }
    fclose(groups);
    return least;
}

static unsigned usable_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t cores;
    if (!sched_getaffinity(0, sizeof cores, &cores)) return (unsigned)CPU_COUNT(&cores);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}

void env_init(struct env *env)
{
    const uint64_t machine = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    const uint64_t cgroup = cgroup_memory();
    const uint64_t cap = MIN(machine, cgroup) / 4 * 3;
    *env = (struct env){ .max_memory = MIN(cap, SIZE_MAX / 2),
                         .max_cache = UINT64_MAX,
                         .portable = getenv("WEIR_PORTABLE") != NULL,
                         .threads = usable_cores() };
}

void env_set_error(struct env *env, const char *format, ...)
{
    char message[MESSAGE_SIZE]; /* the old message may be one of the arguments */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(env->error, message, strlen(message) + 1);
}

static const char *remedy_for(int error)
{
    switch (error) {
    case ENOENT: return "; check the name and the working folder";
    case ENOSPC:
    case EDQUOT:
    case EFBIG: return "; free some space, or choose another place";
    case EACCES: return "; check its permissions";
    case EISDIR: return "; name a file inside it";
    default: return "";
    }
}

void env_set_errno(struct env *env, const char *verb, const char *path)
{
    const int error = errno;
    env_set_error(env, "cannot %s %s: %s%s", verb, path, strerror(error), remedy_for(error));
}

const char *env_error(struct env *env, weir_status status)
{
    if (status == WEIR_INTERRUPTED) env_set_error(env, "interrupted");
    if (status == WEIR_NO_MEMORY)
        env_set_error(env,
                      "out of memory (the cap is %s); `stop` a summary, choose a smaller one, or "
                      "raise the cap with --max-memory or `set max-memory`",
                      BYTES(env->max_memory));
    return env->error;
}

void warn(const struct env *env, const char *format, ...)
{
    if (!env->on_warning) return;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    env->on_warning(env->listener, message);
}

weir_status report_progress(const struct env *env, struct progress progress)
{
    if (env->on_progress) env->on_progress(env->listener, &progress);
    return check_interrupt(env);
}
