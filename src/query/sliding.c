#include "query/sliding.h"

static void timed_edges_free(struct timed_edges *list)
{
    VEC_FREE(&list->edges);
    VEC_FREE(&list->times);
}

void sliding_free(struct sliding *sliding)
{
    timed_edges_free(&sliding->insertions);
    timed_edges_free(&sliding->survivors);
    bag_free(&sliding->deleted);
}

static inline int64_t copies_present(const struct bag_entry *entry)
{
    return (int64_t)entry->scratch;
}

static weir_status collect_deletions(void *context, const struct edge *updates, size_t count)
{
    struct sliding *sliding = context;
    struct env *env = sliding->tape->env;

    for (size_t i = 0; i < count; i++)
        if (is_deletion(updates[i]) && updates[i].u != updates[i].v)
            TRY(bag_update(env, &sliding->deleted, updates[i]));

    /* The rows need room too. */
    const double bytes = (double)mem_size(sliding->deleted.slots);
    return mem_would_fit(env, 2 * bytes) ? WEIR_OK : WEIR_NO_MEMORY;
}

static weir_status count_copies(void *context, const struct edge *updates, size_t count)
{
    enum { AHEAD = 16 };
    struct sliding *sliding = context;

    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) bag_prefetch(&sliding->deleted, updates[i + AHEAD]);

        struct bag_entry *entry = bag_find(&sliding->deleted, updates[i]);
        if (!entry) continue;

        sliding->overdrawn -= copies_present(entry) < 0;
        entry->scratch += is_deletion(updates[i]) ? UINT64_MAX : 1;
        sliding->overdrawn += copies_present(entry) < 0;
    }
    return WEIR_OK;
}

/* Reads on for the edges that will be deleted, and then back for their copies so far. */
static weir_status begin_counting(struct sliding *sliding)
{
    struct tape *tape = sliding->tape;
    sliding->passes++;

    const weir_status status =
        tape_read(tape, sliding->position, tape->length, collect_deletions, sliding);
    if (status == WEIR_NO_MEMORY) {
        sliding_free(sliding);
        sliding->start = 0;
        sliding->lost = true;
        return WEIR_OK;
    }

    TRY(status);
    return tape_read(tape, 0, sliding->position, count_copies, sliding);
}

static bool has_deletion(const struct edge *updates, size_t count)
{
    bool found = false;

    for (size_t i = 0; i < count; i++)
        found |= is_deletion(updates[i]) & (updates[i].u != updates[i].v);
    return found;
}

static weir_status enqueue(struct env *env, struct timed_edges *queue, const struct edge *updates,
                           const double *times, size_t count)
{
    size_t length = queue->edges.count;
    TRY(VEC_RESERVE(env, &queue->edges, length + count));
    TRY(VEC_RESERVE(env, &queue->times, length + count));

    for (size_t i = 0; i < count; i++) {
        queue->edges.at[length] = updates[i];
        queue->times.at[length] = times[i];
        length += !is_deletion(updates[i]) & (updates[i].u != updates[i].v);
    }

    queue->edges.count = length;
    queue->times.count = length;
    return WEIR_OK;
}

weir_status sliding_take(struct sliding *sliding, const struct edge *updates, const double *times,
                         size_t count)
{
    if (!sliding->passes && has_deletion(updates, count)) TRY(begin_counting(sliding));
    sliding->position += count;
    if (sliding->lost) return WEIR_OK;

    if (sliding->deleted.count) TRY(count_copies(sliding, updates, count));
    return enqueue(sliding->tape->env, &sliding->insertions, updates, times, count);
}

static struct stretch stretch_from(const struct timed_edges *list, size_t first)
{
    const size_t count = list->edges.count - first;
    if (!count) return (struct stretch){ 0 };

    return (struct stretch){ list->edges.at + first, list->times.at + first, count };
}

bool sliding_let_out(struct sliding *sliding, double after)
{
    struct timed_edges *queue = &sliding->insertions;
    const size_t before = sliding->start;
    if (sliding->lost) return true;

    while (sliding->start < queue->times.count && queue->times.at[sliding->start] <= after)
        sliding->start++;
    const bool any_left = sliding->start > before;

    const struct stretch rest = stretch_from(queue, sliding->start);
    if (sliding->start <= rest.count / 2) return any_left;

    if (rest.count) {
        memmove(queue->edges.at, rest.updates, rest.count * sizeof *rest.updates);
        memmove(queue->times.at, rest.times, rest.count * sizeof *rest.times);
    }
    queue->edges.count = rest.count;
    queue->times.count = rest.count;
    sliding->start = 0;
    return any_left;
}

weir_status sliding_edges(struct sliding *sliding, struct stretch *edges)
{
    struct timed_edges *survivors = &sliding->survivors;
    const struct stretch all = stretch_from(&sliding->insertions, sliding->start);
    assert(sliding_knows(sliding));

    *edges = all;
    if (!sliding->deleted.count) return WEIR_OK;

    TRY(VEC_EXTEND(sliding->tape->env, &survivors->edges, all.count));
    TRY(VEC_EXTEND(sliding->tape->env, &survivors->times, all.count));

    /* From the newest back, each survivor takes one of the copies that are present. */
    size_t first = survivors->edges.count;
    for (size_t left = all.count; left; left--) {
        struct bag_entry *entry = bag_find(&sliding->deleted, all.updates[left - 1]);
        if (entry && !copies_present(entry)) continue;
        if (entry) entry->scratch--;

        first--;
        survivors->edges.at[first] = all.updates[left - 1];
        survivors->times.at[first] = all.times[left - 1];
    }
    *edges = stretch_from(survivors, first);

    for (size_t i = 0; i < edges->count; i++) {
        struct bag_entry *entry = bag_find(&sliding->deleted, edges->updates[i]);
        if (entry) entry->scratch++;
    }
    return WEIR_OK;
}
