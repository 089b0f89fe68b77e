/* Sorting updates by time, stably, however many there are.
 *
 * It takes at most 48 MiB, and less under a low cap. What does not fit goes to a temporary file,
 * at 24 bytes an update. */
#pragma once

#include "stream/tape/tape.h"

/* Set `runs.env`, and leave the rest zero. */
struct sorter {
    struct spool runs; /* sorted runs of `run_length` updates each */
    uint64_t run_length;
    VEC(struct timed_edge) waiting;
};

/* A timed_visitor, whose context is the sorter. */
weir_status sorter_add(void *context, const struct edge *updates, const double *times,
                       size_t count);
/* Says that no more will come, and frees what memory it can. Draining does so too. */
weir_status sorter_finish(struct sorter *sorter);
/* Shows all the updates in order. After this the sorter can only be freed. */
weir_status sorter_drain(struct sorter *sorter, timed_visitor visit, void *context);
void sorter_free(struct sorter *sorter);
