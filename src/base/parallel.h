/* Running one function on several threads. */
#pragma once

#include "base/env.h"

/* A worker may allocate and check for interruption. Only worker 0, which is the calling thread, may
 * write messages. */
typedef weir_status (*worker_function)(void *work, unsigned worker, unsigned workers);

/* Runs `function` for each worker, on at most `wanted` threads, and returns the first failure. */
weir_status run_parallel(const struct env *env, size_t wanted, worker_function function,
                         void *work);
