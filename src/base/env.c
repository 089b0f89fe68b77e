#include "base/env.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/machine.h"
#include "base/number.h"

void env_init(struct env *env)
{
    const struct machine machine = machine_measure("");
    const uint64_t cap = machine.memory / 4 * 3;

    *env = (struct env){ .max_memory = MIN(cap, SIZE_MAX / 2),
                         .max_cache = UINT64_MAX,
                         .portable = getenv("WEIR_PORTABLE") != NULL,
                         .threads = machine.cores };
}

static _Thread_local char *diverted;

void env_divert_errors(char *buffer)
{
    diverted = buffer;
}

void env_set_error(struct env *env, const char *format, ...)
{
    char message[MESSAGE_SIZE]; /* the old message may be one of the arguments */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(diverted ? diverted : env->error, message, strlen(message) + 1);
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
    if (!env->on_warning || env->muting >= MUTE_WARNINGS) return;

    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    env->on_warning(env->listener, message);
}

struct muting_use muting_begin(struct env *env, enum muting level)
{
    const struct muting_use use = { env, env->muting };
    env->muting = MAX(env->muting, level);
    return use;
}

void muting_end(const struct muting_use *use)
{
    use->env->muting = use->before;
}

weir_status report_progress(const struct env *env, struct progress progress)
{
    if (env->on_progress && env->muting < MUTE_WARNINGS_AND_PROGRESS)
        env->on_progress(env->listener, &progress);
    return check_interrupt(env);
}
