/* A child sends each report down a pipe, as a line of JSON. The pipe closes when the child ends,
 * however it ends, and that is when the parent collects it. */
#include "script/classroom/apart.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_CHILDREN = 64 };

struct child {
    pid_t id;
    int channel;
    struct job *job;
    struct text line; /* that has come so far */
};

struct brood {
    struct child at[MOST_CHILDREN];
    size_t count;
};

static void collect(struct child *child)
{
    struct rusage used = { 0 };
    int outcome = 0;

    close(child->channel);
    text_free(&child->line);
    while (wait4(child->id, &outcome, 0, &used) < 0 && errno == EINTR) continue;

    struct timeval total;
    timeradd(&used.ru_utime, &used.ru_stime, &total);
    child->job->seconds = (double)total.tv_sec + (double)total.tv_usec / 1e6;
    child->job->timed_out = WIFSIGNALED(outcome) && WTERMSIG(outcome) == SIGPROF;
}

static void brood_kill(struct brood *brood)
{
    for (size_t i = 0; i < brood->count; i++) {
        kill(brood->at[i].id, SIGKILL);
        collect(&brood->at[i]);
    }
}

/* The timer's signal ends the process, whatever it is doing. */
static bool confine(double seconds)
{
    const struct itimerval timer = { .it_value = { (time_t)seconds,
                                                   (suseconds_t)(fmod(seconds, 1) * 1e6) } };
    sigset_t none;

    sigemptyset(&none);
    return signal(SIGPROF, SIG_DFL) != SIG_ERR && !sigprocmask(SIG_SETMASK, &none, NULL) &&
           !setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 }) && !setitimer(ITIMER_PROF, &timer, NULL);
}

static weir_status start(const struct jobs *jobs, size_t index, struct brood *brood)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC)) return fail_errno(jobs->env, "make", "a pipe");

    const pid_t id = fork();
    if (!id) {
        close(ends[0]);
        if (confine(jobs->most_seconds)) jobs->work(jobs->context, index, ends[1]);
        _exit(0); /* buffers and temporary files are the parent's to see to */
    }

    const weir_status status = id < 0 ? fail_errno(jobs->env, "start", "a process") : WEIR_OK;
    close(ends[1]);
    if (id < 0) close(ends[0]);
    TRY(status);

    brood->at[brood->count++] =
        (struct child){ id, ends[0], &jobs->all.at[index], { .env = jobs->env } };
    return WEIR_OK;
}

static weir_status listen_to(struct child *child, bool *ended)
{
    char bytes[4096];
    const ssize_t count = read(child->channel, bytes, sizeof bytes);
    *ended = !count || (count < 0 && errno != EINTR);

    for (ssize_t i = 0; i < count; i++) {
        text_add(&child->line, &bytes[i], 1);
        if (bytes[i] != '\n') continue;

        TRY(child->line.status);
        json_decref(child->job->report);
        child->job->report = json_loads(text_string(&child->line), 0, NULL);
        text_clear(&child->line);
    }
    return WEIR_OK;
}

/* Waits a moment for news, and collects the children that have ended. */
static weir_status attend(struct brood *brood)
{
    enum { MILLISECONDS = 100 };
    struct pollfd watched[MOST_CHILDREN];

    for (size_t i = 0; i < brood->count; i++)
        watched[i] = (struct pollfd){ brood->at[i].channel, POLLIN };
    if (poll(watched, brood->count, MILLISECONDS) <= 0) return WEIR_OK;

    for (size_t i = brood->count; i-- > 0;) {
        bool ended = false;
        if (watched[i].revents) TRY(listen_to(&brood->at[i], &ended));
        if (!ended) continue;

        collect(&brood->at[i]);
        brood->count--;
        brood->at[i] = brood->at[brood->count];
    }
    return WEIR_OK;
}

weir_status jobs_run(struct jobs *jobs)
{
    const size_t at_a_time = MIN(MAX(jobs->env->threads, 1), MOST_CHILDREN);
    const size_t count = jobs->all.count;
    OWNED(brood_kill) struct brood brood = { 0 };

    for (size_t started = 0; started < count || brood.count;) {
        for (; started < count && brood.count < at_a_time; started++)
            TRY(start(jobs, started, &brood));
        TRY(attend(&brood));

        const size_t done = started - brood.count;
        const double share = (double)done / (double)count;
        TRY(report_progress(jobs->env, (struct progress){ "marking", "files", done, share }));
    }
    return WEIR_OK;
}

void jobs_free(struct jobs *jobs)
{
    EACH (job, &jobs->all) json_decref(job->report);
    VEC_FREE(&jobs->all);
}

void job_report(int channel, const json_t *report)
{
    char *line = json_dumps(report, JSON_COMPACT);

    /* Nobody is listening, or nothing more can be said. */
    if (!line || dprintf(channel, "%s\n", line) < 0) _exit(1);
    free(line);
}
