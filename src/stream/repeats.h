/* Finding the edges that repeat an earlier edge's pair, in memory that grows only with the
 * vertices.
 *
 *     repeats_add for all the edges  ->  repeats_find  ->  repeats_next for each, in the same order
 */
#pragma once

#include "stream/sorter.h"

struct repeats {
    struct sorter by_end;
    struct spool found; /* the places of the repeats, in order */
    uint64_t added, asked;

    /* The part of `found` that is being read. */
    uint64_t offset;
    double places[512];
    size_t next, filled;
};

void repeats_begin(struct repeats *repeats, struct env *env);
/* A timed_visitor, whose context is the `struct repeats`. It ignores the times. */
weir_status repeats_add(void *context, const struct edge *edges, const double *times, size_t count);
/* The ends are below `vertices`. It costs two sorts, on disk if need be. */
weir_status repeats_find(struct repeats *repeats, uint32_t vertices);
/* Tells whether the next edge is a repeat. */
weir_status repeats_next(struct repeats *repeats, bool *is_repeat);
/* It may be all zero. */
void repeats_free(struct repeats *repeats);
