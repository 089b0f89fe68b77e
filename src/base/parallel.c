#include "base/parallel.h"

#include <signal.h>

static inline void relax(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
}

/* Most waits are shorter than falling asleep and being woken, so it watches for a moment first. */
static void await(struct crew *crew, const atomic_uint *counter, unsigned value)
{
    enum { LOOKS = 5000 };
    for (int look = 0; look < LOOKS; look++) {
        if (atomic_load(counter) == value) return;
        relax();
    }

    pthread_mutex_lock(&crew->lock);
    while (atomic_load(counter) != value) pthread_cond_wait(&crew->news, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

static void count_up(struct crew *crew, atomic_uint *counter)
{
    pthread_mutex_lock(&crew->lock);
    atomic_fetch_add(counter, 1);
    pthread_mutex_unlock(&crew->lock);
    pthread_cond_broadcast(&crew->news);
}

static void *serve(void *argument)
{
    struct member *member = argument;
    struct crew *crew = member->crew;
    const unsigned worker = (unsigned)(member - crew->members);

    for (unsigned round = 1;; round++) {
        await(crew, &crew->begun, round);
        if (!crew->function) return NULL;

        member->status = crew->function(crew->work, worker, crew->workers);
        count_up(crew, &crew->finished);
    }
}

void crew_start(struct crew *crew, const struct env *env, size_t wanted)
{
    const size_t allowed = MIN(env->threads, MAX_WORKERS);
    *crew = (struct crew){ .workers = 1,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .news = PTHREAD_COND_INITIALIZER };
    if (MIN(wanted, allowed) <= 1) return;

    /* Signals are for the calling thread, and new threads inherit this mask. */
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);

    for (; crew->workers < MIN(wanted, allowed); crew->workers++) {
        struct member *member = &crew->members[crew->workers];
        member->crew = crew;
        if (pthread_create(&member->thread, NULL, serve, member)) break;
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
}

weir_status crew_run(struct crew *crew, worker_function function, void *work)
{
    assert(function && crew->workers);
    crew->function = function;
    crew->work = work;
    count_up(crew, &crew->begun);

    weir_status status = function(work, 0, crew->workers);
    await(crew, &crew->finished, atomic_load(&crew->begun) * (crew->workers - 1));

    for (unsigned i = 1; i < crew->workers && status == WEIR_OK; i++)
        status = crew->members[i].status;
    return status;
}

void crew_stop(struct crew *crew)
{
    crew->function = NULL;
    count_up(crew, &crew->begun);
    for (unsigned i = 1; i < crew->workers; i++) pthread_join(crew->members[i].thread, NULL);

    pthread_cond_destroy(&crew->news);
    pthread_mutex_destroy(&crew->lock);
}

weir_status run_parallel(const struct env *env, size_t wanted, worker_function function, void *work)
{
    if (wanted <= 1 || env->threads <= 1) return function(work, 0, 1);

    struct crew crew;
    crew_start(&crew, env, wanted);
    const weir_status status = crew_run(&crew, function, work);
    crew_stop(&crew);
    return status;
}
