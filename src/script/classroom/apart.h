/* Jobs that each run in a process of their own, so that one may hang or crash and harm no other. */
#pragma once

#include "render/value.h"

struct job {
    json_t *report; /* the last one that it sent, or NULL */
    double seconds; /* of processor time */
    bool timed_out;
};

struct jobs {
    struct env *env;
    double most_seconds; /* of processor time for each, so that a busy machine fails nobody */
    /* Runs in a copy of this process, and so can change nothing here. */
    void (*work)(void *context, size_t index, int channel);
    void *context;
    VEC(struct job) all; /* zeroed, one for each job */
};

/* Runs as many at a time as there are threads. An interruption kills those under way. */
weir_status jobs_run(struct jobs *jobs);
void jobs_free(struct jobs *jobs);

/* For `work`. A job should report as it goes, since it may be stopped at any moment. */
void job_report(int channel, const json_t *report);
