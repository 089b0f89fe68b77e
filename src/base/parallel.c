#include "base/parallel.h"

#include <signal.h>

struct crew_round {
    worker_function function;
    void *work;
    unsigned workers; /* that take part */
    weir_status status[MAX_WORKERS];
};

/* The crew whose round this thread is leading, if it can take on another. */
static _Thread_local struct crew *at_hand;

static inline void relax(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
}

static inline bool has_reached(const atomic_uint *counter, unsigned value)
{
    return (int)(atomic_load(counter) - value) >= 0;
}

/* Most waits are shorter than falling asleep and being woken, so it watches for a moment first. */
static void await(struct crew *crew, const atomic_uint *counter, unsigned value)
{
    enum { LOOKS = 5000 };
    for (int look = 0; look < LOOKS; look++) {
        if (has_reached(counter, value)) return;
        relax();
    }

    pthread_mutex_lock(&crew->lock);
    while (!has_reached(counter, value)) pthread_cond_wait(&crew->news, &crew->lock);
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

    for (unsigned number = 1;; number++) {
        await(crew, &crew->begun, number);
        struct crew_round *round = crew->rounds[number % 2];
        if (!round) return NULL;

        if (worker < round->workers)
            round->status[worker] = round->function(round->work, worker, round->workers);
        count_up(crew, &crew->finished);
    }
}

static void begin(struct crew *crew, struct crew_round *round)
{
    crew->rounds[(atomic_load(&crew->begun) + 1) % 2] = round;
    count_up(crew, &crew->begun);
}

/* Only a round that is not itself within another may have one within it. */
static weir_status lead(struct crew *crew, struct crew_round round)
{
    struct crew *const outer = at_hand;
    begin(crew, &round);

    at_hand = outer == crew ? NULL : crew;
    weir_status status = round.function(round.work, 0, round.workers);
    at_hand = outer;

    await(crew, &crew->finished, atomic_load(&crew->begun) * (crew->workers - 1));
    for (unsigned i = 1; i < round.workers && status == WEIR_OK; i++) status = round.status[i];
    return status;
}

static unsigned workers_for(const struct env *env, size_t wanted)
{
    const size_t allowed = MIN(env->threads, MAX_WORKERS);
    return (unsigned)MIN(wanted, allowed);
}

void crew_start(struct crew *crew, const struct env *env, size_t wanted)
{
    const unsigned workers = workers_for(env, wanted);
    *crew = (struct crew){ .workers = 1,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .news = PTHREAD_COND_INITIALIZER };
    if (workers <= 1) return;

    /* Signals are for the calling thread, and new threads inherit this mask. */
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);

    for (; crew->workers < workers; crew->workers++) {
        struct member *member = &crew->members[crew->workers];
        member->crew = crew;
        if (pthread_create(&member->thread, NULL, serve, member)) break;
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
}

weir_status crew_run(struct crew *crew, worker_function function, void *work)
{
    return lead(crew, (struct crew_round){ function, work, crew->workers });
}

void crew_stop(struct crew *crew)
{
    begin(crew, NULL);
    for (unsigned i = 1; i < crew->workers; i++) pthread_join(crew->members[i].thread, NULL);

    pthread_cond_destroy(&crew->news);
    pthread_mutex_destroy(&crew->lock);
}

weir_status run_parallel(const struct env *env, size_t wanted, worker_function function, void *work)
{
    const unsigned workers = workers_for(env, wanted);
    if (workers <= 1) return function(work, 0, 1);
    if (at_hand && at_hand->workers >= workers)
        return lead(at_hand, (struct crew_round){ function, work, workers });

    struct crew crew;
    crew_start(&crew, env, wanted);
    const weir_status status = crew_run(&crew, function, work);
    crew_stop(&crew);
    return status;
}
