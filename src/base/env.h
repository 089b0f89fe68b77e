/* What all work shares: the memory account, the last error, and the way to stop and to be heard. */
#pragma once

#include <assert.h>
#include <stdatomic.h>

#include "weir.h"

#define TRY(call)                                     \
    do {                                              \
        const weir_status try_status = (call);        \
        if (try_status != WEIR_OK) return try_status; \
    } while (0)

#define PRINTF(string, first) __attribute__((format(printf, string, first)))
/* For a function that only prefetches, which a compiler would drop as having no effect. */
#define PREFETCHER static inline __attribute__((always_inline)) void
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define SWAP(a, b)                      \
    do {                                \
        const __typeof__(a) held = (a); \
        (a) = (b);                      \
        (b) = held;                     \
    } while (0)

enum { MESSAGE_SIZE = 2048 };

struct progress {
    const char *task;
    const char *unit;
    uint64_t done;
    double fraction; /* negative when the end is not known */
};

/* Each level includes the one before it. */
enum muting { MUTE_NOTHING, MUTE_WARNINGS, MUTE_WARNINGS_AND_PROGRESS };

struct env {
    atomic_size_t used;
    size_t max_memory;
    bool on_reserve;                /* small blocks may pass the cap; see ON_RESERVE */
    atomic_long failing_allocation; /* for tests: counts down, and fails the one that reaches 0 */
    atomic_bool interrupted;
    atomic_bool uninterruptible;
    bool portable; /* use no instructions that some processors lack */
    unsigned threads;
    struct file_guard *guards; /* who objects to replacing a file; see base/replace.h */
    uint64_t max_cache;        /* bytes of temporary files that passes may keep; 0 for none */
    uint64_t cached;           /* how many they keep now */
    char error[MESSAGE_SIZE];
    void (*on_warning)(void *listener, const char *text);
    void (*on_progress)(void *listener, const struct progress *progress);
    void *listener;
    enum muting muting; /* what the listener is not told; see MUTED */
};

/* All the cores, and three quarters of the memory, that the machine or its cgroup allows. */
void env_init(struct env *env);

void env_set_error(struct env *env, const char *format, ...) PRINTF(2, 3);
/* Until this is called with NULL, errors of this thread go to `buffer`, which has MESSAGE_SIZE
 * bytes. A worker can then fail while the calling thread uses env->error. */
void env_divert_errors(char *buffer);

/* These are macros so that analysers see that they never yield WEIR_OK. */
#define fail_as(env, status, ...) (env_set_error(env, __VA_ARGS__), (weir_status)(status))
#define fail(env, ...) fail_as(env, WEIR_INVALID, __VA_ARGS__)
#define fail_errno(env, verb, path) (env_set_errno(env, verb, path), WEIR_IO_ERROR)
void env_set_errno(struct env *env, const char *verb, const char *path);

/* The reason for `status`. Workers report memory and interruption by status alone. */
const char *env_error(struct env *env, weir_status status);

/* Tells the listener, if there is one and it is not muted. For the calling thread only. */
void warn(const struct env *env, const char *format, ...) PRINTF(2, 3);

/* Until the scope ends, the listener is spared what `level` names. It is for work on a copy that
 * the user cannot see. An inner scope never lifts what an outer one has muted. */
#define MUTED(env, level)                                                             \
    __attribute__((cleanup(muting_end), unused)) const struct muting_use muting_use = \
        muting_begin(env, level)

struct muting_use {
    struct env *env;
    enum muting before;
};

struct muting_use muting_begin(struct env *env, enum muting level);
void muting_end(const struct muting_use *use);

static inline weir_status check_interrupt(const struct env *env)
{
    const bool asked = atomic_load_explicit(&env->interrupted, memory_order_relaxed);
    return asked && !env->uninterruptible ? WEIR_INTERRUPTED : WEIR_OK;
}

/* Reports progress, from the calling thread only, and checks for an interruption. */
weir_status report_progress(const struct env *env, struct progress progress);
