/* A stream of updates that can be read again: all that this folder knows of tapes and files. */
#pragma once

#include "base/spool.h"
#include "graph/edges.h"

/* Takes the next batch, which lasts only for the call. A failure ends the reading. */
typedef weir_status (*edge_visitor)(void *context, const struct edge *edges, size_t count);

/* Which of a stream's first updates are cancelled, kept from one netting to the next. */
struct netted {
    struct spool cancelled; /* a bit for each update */
    uint64_t length, deletions;
};

/* Call it when any of those updates is taken back, and in the end. */
static inline void netted_forget(struct netted *netted)
{
    spool_free(&netted->cancelled);
    netted->length = 0;
    netted->deletions = 0;
}

struct stream {
    struct env *env;
    void *owner;

    /* Shows the updates from position `from` up to `length`, and reports progress as `task`. */
    weir_status (*read)(void *owner, uint64_t from, const char *task, edge_visitor visit,
                        void *context);
    /* Fails with a message about a deletion that cancels nothing. If NULL, such are ignored. */
    weir_status (*refuse)(void *owner, struct edge deletion);

    uint64_t length, loops;
    uint64_t deletions, first_deletion; /* loops aside; the second is a position */
    uint32_t vertices;
    bool weighted; /* some weight may differ from 1 */

    /* NULL, or where netting keeps its work. It needs `refuse`, as a deletion that was ignored
     * might cancel an insertion that is still to come. */
    struct netted *netted;
};

/* What a reading of the stream needs for itself: a share of a small cap, and a little more. */
enum { READING_SHARE = 4, READING_MOST = 12 << 20, READING_EXTRA = 256 << 10 };

/* The bytes that may still be allocated beside that. */
static inline size_t room_beside_reading(const struct env *env)
{
    const size_t reading = MIN(env->max_memory / READING_SHARE, READING_MOST) + READING_EXTRA;
    const size_t taken = atomic_load(&env->used) + reading;
    return env->max_memory - MIN(taken, env->max_memory);
}

/* A memory cap, in whole MiB, under which room_beside_reading would now be at least `bytes`. */
static inline double cap_with_room_for(const struct env *env, double bytes)
{
    const double needed = (double)atomic_load(&env->used) + bytes + READING_EXTRA;
    const double cap = needed + fmin(needed / (READING_SHARE - 1), READING_MOST);
    return ceil(1.02 * cap / 0x1p20) * 0x1p20;
}
