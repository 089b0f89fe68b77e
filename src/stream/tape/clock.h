/* The times of a stretch of the stream, in brief.
 *
 * An update that brings no time has the time of the one before it. Until one brings a time, an
 * update's time is its position, counted from 1. Times never go back, except where a merge has put
 * one stream after another that covers the same period. */
#pragma once

#include <math.h>

#include "base/times.h"
#include "graph/edges.h"

/* As the time of an update: it brings none. */
#define NO_TIME ((double)NAN)

struct clock {
    enum time_kind kind;     /* TIME_NONE if no update has brought a time; the rest is then unset */
    bool unordered;          /* somewhere the times go back */
    double earliest, latest; /* of the times that updates brought */
};

/* Is shown updates, a batch at a time. The arrays last only for the call. */
typedef weir_status (*tape_visitor)(void *context, const struct edge *updates, size_t count);
typedef weir_status (*timed_visitor)(void *context, const struct edge *updates, const double *times,
                                     size_t count);

/* Makes `clock` cover the stretch that follows it, too. */
static inline void clock_join(struct clock *clock, struct clock next)
{
    if (!next.kind) return;
    if (!clock->kind) {
        *clock = next;
        return;
    }

    clock->kind = MAX(clock->kind, next.kind);
    clock->unordered |= next.unordered || next.earliest < clock->latest;
    clock->earliest = MIN(clock->earliest, next.earliest);
    clock->latest = MAX(clock->latest, next.latest);
}

/* The time that an update without one inherits: NO_TIME while that is still its position. */
static inline double clock_carry(const struct clock *clock)
{
    return clock->kind ? clock->latest : NO_TIME;
}

/* Gives times to `count` updates that bring none, and that follow `position` others. */
static inline void times_inherit(double carry, uint64_t position, double *times, size_t count)
{
    for (size_t i = 0; i < count; i++) times[i] = isnan(carry) ? (double)(position + i + 1) : carry;
}
