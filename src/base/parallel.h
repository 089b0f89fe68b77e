/* Running one function on several threads. */
#pragma once

#include <pthread.h>

#include "base/env.h"

/* Most workers scan a whole batch for their share, so more than this gains nothing. */
enum { MAX_WORKERS = 16 };

/* A worker may allocate and check for interruption. Only worker 0, which is the calling thread, may
 * write messages. */
typedef weir_status (*worker_function)(void *work, unsigned worker, unsigned workers);

/* Runs `function` for each worker, on at most `wanted` threads, and returns the first failure. */
weir_status run_parallel(const struct env *env, size_t wanted, worker_function function,
                         void *work);

/* Threads that stay for many short rounds of work, where starting them anew would cost as much as
 * a round. The thread that starts a crew is its worker 0, and alone may run it and stop it.
 *
 * If worker 0 calls run_parallel during a round, the others take that on when they have done their
 * share of the round. So there are never more threads than cores. */
struct crew {
    unsigned workers;
    struct member {
        struct crew *crew;
        pthread_t thread;
    } members[MAX_WORKERS];

    struct crew_round *rounds[2]; /* the latest two, by number; NULL tells the members to leave */
    atomic_uint begun, finished;  /* rounds, and members' shares of them */
    pthread_mutex_t lock;
    pthread_cond_t news;
};

/* It cannot fail: if threads cannot be had, the crew is smaller. The crew must not move. */
void crew_start(struct crew *crew, const struct env *env, size_t wanted);
/* As run_parallel. */
weir_status crew_run(struct crew *crew, worker_function function, void *work);
void crew_stop(struct crew *crew);
