#include "base/parallel.h"

#include <pthread.h>
#include <signal.h>

/* Each worker scans the whole batch for its share, so more than this gains nothing. */
enum { MAX_WORKERS = 16 };

struct job {
    worker_function function;
    void *work;
    unsigned worker, workers;
    weir_status status;
    bool threaded;
    pthread_t thread;
};

static void *run_job(void *argument)
{
    struct job *job = argument;
    job->status = job->function(job->work, job->worker, job->workers);
    return NULL;
}

weir_status run_parallel(const struct env *env, size_t wanted, worker_function function, void *work)
{
    struct job jobs[MAX_WORKERS];
    const unsigned allowed = MIN(env->threads, MAX_WORKERS);
    const unsigned workers = (unsigned)MIN(wanted, allowed);
    if (workers <= 1) return function(work, 0, 1);
    /* Signals are for the calling thread, and new threads inherit this mask. */
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    for (unsigned i = 0; i < workers; i++) {
        jobs[i] =
            (struct job){ .function = function, .work = work, .worker = i, .workers = workers };
        jobs[i].threaded = i > 0 && !pthread_create(&jobs[i].thread, NULL, run_job, &jobs[i]);
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    weir_status status = WEIR_OK;
    for (unsigned i = 0; i < workers; i++) {
        if (jobs[i].threaded)
            pthread_join(jobs[i].thread, NULL);
        else
            run_job(&jobs[i]);
        if (status == WEIR_OK) status = jobs[i].status;
    }
    return status;
}
