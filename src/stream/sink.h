/* Where a source of updates sends them, a batch at a time. */
#pragma once

#include "base/times.h"
#include "stream/vertices.h"

/* The weight of a deletion that names none. */
#define UNNAMED_WEIGHT (-(double)INFINITY)

static inline double deletion_weight(double weight, bool named)
{
    return named ? -weight : UNNAMED_WEIGHT;
}

/* From `take`: nothing is wrong, but no more is wanted. */
#define SINK_FULL ((weir_status)64)

#define NO_CULPRIT SIZE_MAX

struct sink {
    struct vertices *vertices;
    /* May change the updates. If one is at fault, sets `culprit` so that its line can be named. */
    weir_status (*take)(struct sink *sink, struct edge *updates, size_t count);
    /* Every vertex in the table exists from here on, with or without edges. May be NULL. */
    weir_status (*declare)(struct sink *sink);
    size_t culprit;
    bool keeps_prefix; /* what came before a fault is still wanted */

    /* The source sets these before each `take`: a time for each update, or NULL and TIME_NONE. */
    double *times;
    enum time_kind time_kind;

    /* The sink's owner sets these: the time of the stream's last update, unless the kind is
     * TIME_NONE. A file's times must go on from there. */
    double latest_time;
    enum time_kind stream_time_kind;
    bool ignores_times; /* so that a later pass need not read them */

    /* The times that this source has given turned out to be unusable, and it gives no more. The
     * updates stand. May be NULL. */
    weir_status (*drop_times)(struct sink *sink);
    /* Times that were taken cannot be dropped, as the source cannot be read again. The source then
     * gives an update with a bad time that of the one before, and counts it. */
    bool keeps_times;
    uint64_t bad_times;
};

/* Large enough to be worth a thread, and small beside the memory cap. */
static inline size_t batch_size(const struct env *env)
{
    return MAX(MIN(1 << 16, env->max_memory / 512), 64);
}

static inline weir_status sink_declare(struct sink *sink)
{
    return sink->declare ? sink->declare(sink) : WEIR_OK;
}

/* Declares the vertices `first` to `first + count - 1`. */
static inline weir_status sink_declare_numbers(struct sink *sink, uint64_t first, uint64_t count)
{
    TRY(vertices_check_room(sink->vertices, count));
    for (uint64_t i = 0; i < count; i++) {
        uint32_t id;
        TRY(check_interrupt(sink->vertices->env));
        TRY(vertices_add_number(sink->vertices, first + i, &id));
    }
    return sink_declare(sink);
}
